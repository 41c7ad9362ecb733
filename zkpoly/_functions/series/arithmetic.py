"""Products, quotients, logarithms and exponentials of series."""

from __future__ import annotations

from zkpoly._algorithms.multiplication.terms import multiply_low
from zkpoly._algorithms.series import exponential
from zkpoly._algorithms.series.inverse import METHODS
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._base.options import InverseMethod
from zkpoly._fields.arguments import choose
from zkpoly._functions.series.arguments import analytic_arguments, invertible, series_arguments
from zkpoly._types.poly import Operand, Poly, coefficients_of, wrap_poly


def inverse(f: Poly, n: int, *, method: InverseMethod = "auto") -> Poly:
    """The inverse 1 / f, modulo X^n.

    Args:
        f: A series with f(0) != 0.
        n: The number of terms.
        method: "cc11" and "halving" are Newton's iteration. The first doubles the precision from 1
            to the power of two at or above n, and the second goes through the precisions ...,
            ceil(n / 2), n. "recurrence" finds one term at a time. "auto" takes the fastest way.

    Raises:
        ZeroDivisionError: f(0) is 0.

    >>> series.inverse(Poly(GF(7), [1, 2, 3, 2]), 10).coeffs.tolist()
    [1, 5, 1, 2, 4, 5, 2, 1, 3, 1]
    """
    algorithm = choose(METHODS, method)
    context, data, n = series_arguments(f, n)
    return wrap_poly(context, algorithm(context.kernel, invertible(context.kernel, data), n))


def multiply(f: Poly, g: Operand, n: int) -> Poly:
    """The product f g modulo X^n, without computing the higher terms. g may be a scalar.

    >>> X = Poly.x(GF(17))
    >>> series.multiply(1 + X, 1 + X, 2)
    Poly(GF(17), 1 + 2*X)
    """
    context, data, n = series_arguments(f, n)
    other = coefficients_of(context.kernel, g)
    n = min(n, len(data) + len(other))
    return wrap_poly(context, multiply_low(context.kernel, data, other, n))


def divide(f: Poly, g: Operand, n: int) -> Poly:
    """The quotient f / g modulo X^n. It is a ZeroDivisionError if g(0) is 0.

    >>> X = Poly.x(GF(17))
    >>> series.divide(X, 1 - X, 4)
    Poly(GF(17), X + X^2 + X^3)
    """
    context, data, n = series_arguments(f, n)
    divisor = invertible(context.kernel, coefficients_of(context.kernel, g))
    return wrap_poly(context, divide_series(context.kernel, data, divisor, n))


def log(f: Poly, n: int) -> Poly:
    """The logarithm of f modulo X^n. It is a ValueError unless f(0) = 1 and n <= p.

    >>> X = Poly.x(GF(17))
    >>> series.log(1 + X, 3) == X - X**2 / 2
    True
    """
    context, data, n = analytic_arguments("log", f, n, constant=1)
    return wrap_poly(context, exponential.log(context.kernel, data, n) if n else data[:0])


def exp(f: Poly, n: int) -> Poly:
    """The exponential of f modulo X^n. It is a ValueError unless f(0) = 0 and n <= p.

    >>> X = Poly.x(GF(17))
    >>> series.exp(X, 3) == 1 + X + X**2 / 2
    True
    """
    context, data, n = analytic_arguments("exp", f, n, constant=0)
    return wrap_poly(context, exponential.exp(context.kernel, data, n) if n else data[:0])
