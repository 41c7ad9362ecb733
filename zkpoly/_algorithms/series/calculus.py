"""Derivatives and integrals."""

from zkpoly._algorithms.vectors.arrays import nonzero_indices, padded
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._algorithms.vectors.progressions import integers
from zkpoly._kernel import Array, Kernel


def derivative(kernel: Kernel, f: Array) -> Array:
    return kernel.multiply(f[1:], integers(kernel, 1, len(f[1:])))


def integral(kernel: Kernel, f: Array) -> Array:
    """The integral with constant term 0. A term c X^(k p - 1) has none, and raises ValueError."""
    p = kernel.modulus
    divisors = integers(kernel, 1, len(f))
    if len(f) >= p:
        if blocked := nonzero_indices(f[p - 1 :: p]):
            degree = (blocked[0] + 1) * p - 1
            raise ValueError(f"the integral of the term in X^{degree} needs division by p = {p}")
        divisors[p - 1 :: p] = kernel.one
    return padded(kernel, kernel.multiply(f, inverses(kernel, divisors)), len(f) + 1, shift=1)
