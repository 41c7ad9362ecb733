"""From the table of a multilinear polynomial to its coefficients, and back.

Coefficient i belongs to the product of the variables whose bits are set in i. As a polynomial in
one variable x, f is f(0) + (f(1) - f(0)) x. So the coefficients come from subtracting, for each bit
in turn, every entry whose index lacks the bit from the entry that has it. This is the Möbius
transform, and adding instead of subtracting undoes it.
"""

from collections.abc import Callable

from zkpoly._algorithms.vectors.arrays import as_rows
from zkpoly._kernel import Array, Kernel


def to_coefficients(kernel: Kernel, table: Array) -> Array:
    return _for_each_bit(kernel.copy(table), kernel.subtract)


def from_coefficients(kernel: Kernel, coefficients: Array) -> Array:
    return _for_each_bit(kernel.copy(coefficients), kernel.add)


def _for_each_bit(values: Array, operation: Callable[[Array, Array, Array], Array]) -> Array:
    """For each bit, sets values[i + bit] to operation(values[i + bit], values[i]), in place."""
    bit = 1
    while bit < len(values):
        rows = as_rows(values, bit)
        operation(rows[1::2], rows[0::2], rows[1::2])
        bit *= 2
    return values
