"""Sums of many elements, by adding one half of an array onto the other again and again."""

from collections.abc import Sequence

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import add
from zkpoly._base.number_theory import power
from zkpoly._kernel import Array, Kernel


def wrapped(kernel: Kernel, f: Array, size: int, constant: int = 1) -> Array:
    """f modulo X^size - constant, in at most `size` terms."""
    while len(f) > size:
        # Cut f at the first multiple of `size` from its middle on. X^cut is then constant^blocks.
        blocks = (len(f) + 2 * size - 1) // (2 * size)
        cut = blocks * size
        f = add(kernel, f[:cut], f[cut:], power(constant, blocks, kernel.modulus))
    return f


def evaluate(kernel: Kernel, f: Array, z: int) -> int:
    """The value f(z).

    The remainder of f modulo X^k - z^k has the same value at z. For a small k, that remainder is
    short enough for Horner's rule on Python integers.
    """
    p, size = kernel.modulus, cutoffs.SCALAR_LENGTH
    return horner(p, kernel.unpack(wrapped(kernel, f, size, power(z, size, p))), z)


def horner(p: int, coeffs: Sequence[int], z: int) -> int:
    """The value at z of a polynomial whose coefficients are Python integers."""
    value = 0
    for coefficient in reversed(coeffs):
        value = (value * z + coefficient) % p
    return value


def total(kernel: Kernel, values: Array) -> int:
    return evaluate(kernel, values, 1)


def dot(kernel: Kernel, a: Array, b: Array) -> int:
    return total(kernel, kernel.multiply(a, b))
