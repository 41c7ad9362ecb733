"""Polynomials through their values: on cosets, and at any points."""
