"""One far term of a linear recurrence, by Bostan and Mori's method."""

from zkpoly._algorithms.multiplication.terms import Factor, multiply_low
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._algorithms.vectors.arrays import concatenate
from zkpoly._kernel import Array, Kernel


def recurrence_term(kernel: Kernel, initial: Array, coefficients: Array, k: int) -> int:
    """Term k of the recurrence with the coefficients c_1, ..., c_d, where d >= 1.

    The sequence is a series P / Q, with Q = 1 - c_1 X - ... - c_d X^d. Multiplying P and Q by Q(-X)
    makes the denominator even. Then only the numerator's terms of the same parity as k matter, and
    term k becomes term k // 2 of a fraction of the same size.
    """
    order = len(coefficients)
    denominator = concatenate(kernel, [kernel.one, kernel.scale(coefficients, -1)])
    numerator = multiply_low(kernel, initial, denominator, order)
    while k >= order:
        mirrored = kernel.copy(denominator)
        kernel.scale(mirrored[1::2], -1, mirrored[1::2])
        factor = Factor(mirrored)
        numerator = multiply_low(kernel, numerator, factor, 2 * order)[k % 2 :: 2]
        denominator = multiply_low(kernel, denominator, factor, 2 * order + 1)[::2]
        k //= 2
    return kernel.item(divide_series(kernel, numerator, denominator, k + 1), k)
