"""GF(q), its arrays, matrices and polynomials, and power series over the prime field."""
