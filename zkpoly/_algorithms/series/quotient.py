"""The quotient of two series."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, product_terms
from zkpoly._algorithms.series.inverse import inverse
from zkpoly._algorithms.vectors.arrays import concatenate, subtract
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel


def divide_series(kernel: Kernel, f: Array, g: Array, n: int) -> Array:
    """The first n terms of f / g, for g(0) != 0, by Karp and Markstein's method.

    It inverts g to only half the precision. The product of f and that inverse h is the low half of
    the quotient. The high half is h times what is left of f once g times the low half is taken off.
    """
    if n <= cutoffs.RECURRENCE_PRECISION:
        return kernel.eliminate(f, g, n, n)
    half = ceil_power_of_two(n) // 2
    h = Factor(inverse(kernel, g, half))
    low = multiply_low(kernel, f, h, half)
    error = subtract(kernel, f[half:n], product_terms(kernel, g, low, half, n))
    return concatenate(kernel, [low, multiply_low(kernel, error, h, n - half)])
