"""Evaluates and opens a polynomial at a point z from its values on a coset, in linear time.

The coset has the n points x_i, and L_i is the Lagrange polynomial that is 1 at x_i.
"""

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._algorithms.vectors.sums import dot
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Kernel


def lagrange_at(coset: Coset, z: int) -> Array:
    """Every L_i(z). For a z outside the coset, that is `_weight` times x_i / (x_i - z)."""
    kernel, row = coset.kernel, coset.row_of(z)
    if row is not None:
        return padded(kernel, kernel.one, coset.size, shift=row)
    ratios = _ratios(kernel, z, _inverse_gaps(coset, z, row))
    return kernel.scale(ratios, _weight(coset, z), ratios)


def value_at(coset: Coset, values: Array, z: int) -> int:
    if (row := coset.row_of(z)) is not None:
        return coset.kernel.item(values, row)
    return dot(coset.kernel, values, lagrange_at(coset, z))


def opening(coset: Coset, values: Array, z: int) -> tuple[int, Array]:
    """For the f with these values, returns f(z) and the values of q = (f - f(z)) / (X - z)."""
    kernel, row = coset.kernel, coset.row_of(z)
    inverse_gaps = _inverse_gaps(coset, z, row)
    ratios = _ratios(kernel, z, inverse_gaps)
    if row is None:
        value = dot(kernel, values, ratios) * _weight(coset, z) % kernel.modulus
    else:
        value = kernel.item(values, row)
    rises = kernel.subtract(values, kernel.pack([value]))
    quotient = kernel.multiply(rises, inverse_gaps)
    if row is not None:
        # q has no term in X^(n - 1), so the sum of x_i q(x_i) is zero. That gives the missing q(z).
        missing = -dot(kernel, rises, ratios) * invert(z, kernel.modulus)
        quotient[row : row + 1] = kernel.pack([missing])
    return value, quotient


def _inverse_gaps(coset: Coset, z: int, row: int | None) -> Array:
    """Every 1 / (x_i - z). If z is the point of `row`, that row gets a 1 in place of the pole."""
    kernel, gaps = coset.kernel, coset.points()
    kernel.subtract(gaps, kernel.pack([z]), gaps)
    if row is not None:
        gaps[row : row + 1] = kernel.one
    return inverses(kernel, gaps)


def _ratios(kernel: Kernel, z: int, inverse_gaps: Array) -> Array:
    """Every x_i / (x_i - z), computed as 1 + z / (x_i - z)."""
    return kernel.add_scaled(kernel.one, inverse_gaps, z)


def _weight(coset: Coset, z: int) -> int:
    """The factor (1 - (z / offset)^n) / n, which all the L_i(z) share."""
    p = coset.kernel.modulus
    return (1 - power(z * invert(coset.offset, p), coset.size, p)) * invert(coset.size, p)
