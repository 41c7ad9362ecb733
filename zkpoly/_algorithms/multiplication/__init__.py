"""Products of polynomials."""
