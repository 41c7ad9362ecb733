"""The composition of two series, and the inverse of a series under composition."""

from __future__ import annotations

from zkpoly._algorithms.series.composition import compose_series
from zkpoly._algorithms.series.reversion import revert_series
from zkpoly._functions.series.arguments import series_arguments
from zkpoly._types.coefficients import constant_term
from zkpoly._types.poly import Operand, Poly, coefficients_of, wrap_poly


def compose(f: Poly, g: Operand, n: int) -> Poly:
    """The composition f(g) modulo X^n.

    g(0) need not be 0. If it is not, the result depends on all terms of f, and not just n of them.

    >>> X = Poly.x(GF(17))
    >>> series.compose(1 + X**2, X + X**2, 4)
    Poly(GF(17), 1 + X^2 + 2*X^3)
    """
    context, data, n = series_arguments(f, n)
    inner = coefficients_of(context.kernel, g)
    if n == 0 or len(data) == 0:
        return wrap_poly(context, data[:0])
    full_degree = (len(data) - 1) * max(len(inner) - 1, 0)
    n = min(n, full_degree + 1)
    return wrap_poly(context, compose_series(context.kernel, data, inner, n))


def revert(f: Poly, n: int) -> Poly:
    """The series g with f(g) = X modulo X^n. It is a ValueError unless f(0) = 0 and f'(0) != 0.

    >>> X = Poly.x(GF(17))
    >>> series.revert(X - X**2, 5)
    Poly(GF(17), X + X^2 + 2*X^3 + 5*X^4)
    """
    context, data, n = series_arguments(f, n)
    if constant := constant_term(context.kernel, data):
        raise ValueError(f"revert needs the constant term 0, not {constant}")
    if not constant_term(context.kernel, data[1:]):
        raise ValueError("revert needs a term in X, but f'(0) is 0")
    return wrap_poly(context, revert_series(context.kernel, data, n))
