"""The inverse of a series under composition, by Newton's iteration."""

from zkpoly._algorithms.multiplication.terms import multiply_low
from zkpoly._algorithms.series.calculus import derivative
from zkpoly._algorithms.series.composition import compose_series
from zkpoly._algorithms.series.inverse import halving_precisions
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel


def revert_series(kernel: Kernel, f: Array, n: int) -> Array:
    """At most n terms of the g with f(g) = X modulo X^n, for f(0) = 0 and f'(0) != 0.

    Newton's step subtracts (f(g) - X) / f'(g). As f'(g) is f(g)' / g', the step needs only the one
    composition f(g).
    """
    linear = kernel.pack([0, invert(kernel.item(f, 1), kernel.modulus)])
    if not kernel.trimmed_length(f[2:n]):
        return linear[:n]
    g, known = padded(kernel, linear, n), 2
    for precision in halving_precisions(n)[1:]:
        composed = compose_series(kernel, f, g, precision)
        new = precision - known
        excess = multiply_low(kernel, composed[known:], derivative(kernel, g[:known]), new)
        step = divide_series(kernel, excess, derivative(kernel, composed[: new + 1]), new)
        kernel.scale(step, -1, g[known:precision])
        known = precision
    return g
