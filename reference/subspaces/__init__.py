"""Affine subspaces of F_q^k, and the periodic ones of Definition 1."""
