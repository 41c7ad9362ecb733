"""Logarithms, exponentials and powers of series. Each gives n terms, for n >= 1."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, power_low, product_terms
from zkpoly._algorithms.series.calculus import derivative, integral
from zkpoly._algorithms.series.inverse import inverse, newton_step
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._algorithms.vectors.arrays import fitted, padded
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._algorithms.vectors.progressions import integers
from zkpoly._kernel import Array, Kernel


def log(kernel: Kernel, f: Array, n: int) -> Array:
    """The logarithm of f, which is the integral of f' / f. It needs f(0) = 1 and n <= p."""
    return integral(kernel, divide_series(kernel, derivative(kernel, f[:n]), f, n - 1))


def exp(kernel: Kernel, f: Array, n: int) -> Array:
    """The exponential g of f. It needs f(0) = 0 and n <= p.

    Newton's step is g <- g (1 + f - log g), and h = 1 / g is extended alongside g.

    With m terms of g known, (f - log g)' = h (g f' - g'). That bracket is zero below X^(m - 1),
    and g' has no term from there on, so m terms of g f' and of h are enough.
    """
    slope = derivative(kernel, f[:n])
    reciprocals = inverses(kernel, integers(kernel, 1, n - 1))
    g, h = padded(kernel, kernel.one, n), padded(kernel, kernel.one, n)
    known = 1
    while known < n:
        new = min(known, n - known)
        if known > 1 and new > known // 2:  # h has known // 2 terms, and needs `new`.
            newton_step(kernel, g, known // 2, out=h[:known])
        factor = Factor(g[:known])
        bracket = product_terms(kernel, slope, factor, known - 1, known - 1 + new)
        correction = kernel.multiply(
            multiply_low(kernel, bracket, h[:known], new), reciprocals[known - 1 : known - 1 + new]
        )
        kernel.copy(multiply_low(kernel, correction, factor, new), g[known : known + new])
        known *= 2
    return g


def unit_period(p: int, n: int) -> int:
    """A power e of p with f^e = 1 modulo X^n whenever f(0) = 1, since f(X)^p = f(X^p)."""
    period = p
    while period < n:
        period *= p
    return period


def unit_power(kernel: Kernel, f: Array, exponent: int, n: int) -> Array:
    """f^exponent, for f(0) = 1 and any integer exponent."""
    period = unit_period(kernel.modulus, n)
    exponent %= period
    if exponent == 0:
        return padded(kernel, kernel.one, n)
    if 2 * exponent > period:
        exponent -= period
    if n <= kernel.modulus and exponent.bit_length() > cutoffs.POWER_BY_SQUARING_BITS:
        return exp(kernel, kernel.scale(log(kernel, f, n), exponent), n)
    result = power_low(kernel, f, abs(exponent), n)
    return inverse(kernel, result, n) if exponent < 0 else fitted(kernel, result, n)
