"""The list decoder of Sections 3.3 and 6.3: interpolate, solve, prune."""
