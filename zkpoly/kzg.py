"""KZG commitments to polynomials, on a ceremony's powers of tau or on throwaway ones."""

from zkpoly._kzg.setup import Setup

__all__ = ["Setup"]
