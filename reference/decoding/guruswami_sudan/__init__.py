"""The decoder of Guruswami and Sudan: interpolate with multiplicities, then find roots."""
