"""Hierarchically subspace-evasive sets (Section 4), used as precodes."""
