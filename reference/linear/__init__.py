"""The evaluation code under everything: a space of functions, places and multipliers."""
