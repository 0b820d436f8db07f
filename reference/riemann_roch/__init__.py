"""Functions with no pole but P∞: bases of L(lP∞), semigroups, and the maps ev and κ."""
