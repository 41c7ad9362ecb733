"""Circular and hyperbolic functions of series, with no need for a square root of -1.

Each takes f with f(0) = 0, and n <= p. Below, `sign` is 1 for a circular function and -1 for its
hyperbolic twin.
"""

from __future__ import annotations

from zkpoly._functions.series.arguments import analytic_arguments
from zkpoly._functions.series.arithmetic import divide, exp, inverse, multiply
from zkpoly._functions.series.powers import sqrt
from zkpoly._types.poly import Poly, wrap_poly


def _prepared(name: str, f: Poly, n: int) -> tuple[Poly, int]:
    """Checks the arguments of the function `name`, and gives f modulo X^n, and n."""
    context, data, n = analytic_arguments(name, f, n, constant=0)
    return wrap_poly(context, data[:n]), n


def _arctangent(f: Poly, n: int, sign: int) -> Poly:
    """The integral of f' / (1 + sign f^2)."""
    if n <= 2:
        return f
    return divide(f.derivative(), 1 + sign * multiply(f, f, n - 1), n - 1).integral()


def _arcsine(f: Poly, n: int, sign: int) -> Poly:
    """The integral of f' / sqrt(1 - sign f^2)."""
    if n <= 2:
        return f
    denominator = sqrt(1 - sign * multiply(f, f, n - 1), n - 1)
    return divide(f.derivative(), denominator, n - 1).integral()


def _tangent(f: Poly, n: int) -> Poly:
    """Solves atan y = f by Newton's iteration, whose step is y <- y + (1 + y^2) (f - atan y)."""
    if n <= 2:
        return f.truncate(n)
    y = _tangent(f, (n + 1) // 2)
    return y + multiply(1 + multiply(y, y, n // 2), f.truncate(n) - _arctangent(y, n, 1), n)


def _sine_and_cosine(f: Poly, n: int) -> tuple[Poly, Poly]:
    """With t = tan(f / 2) and s = 2 / (1 + t^2), the sine is t s and the cosine is s - 1."""
    if n <= 2:  # As n <= p, this covers p = 2, where the division by 2 below would fail.
        one = f**0
        return f, one.truncate(n)
    t = _tangent(f / 2, n)
    s = 2 * inverse(1 + multiply(t, t, n), n)
    return multiply(t, s, n), s - 1


def _hyperbolic_sine_and_cosine(f: Poly, n: int) -> tuple[Poly, Poly]:
    if n <= 2:
        return _sine_and_cosine(f, n)
    rising = exp(f, n)
    falling = inverse(rising, n)
    return (rising - falling) / 2, (rising + falling) / 2


def sin(f: Poly, n: int) -> Poly:
    """The sine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _sine_and_cosine(*_prepared("sin", f, n))[0]


def cos(f: Poly, n: int) -> Poly:
    """The cosine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _sine_and_cosine(*_prepared("cos", f, n))[1]


def tan(f: Poly, n: int) -> Poly:
    """The tangent of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _tangent(*_prepared("tan", f, n))


def asin(f: Poly, n: int) -> Poly:
    """The inverse sine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _arcsine(*_prepared("asin", f, n), sign=1)


def atan(f: Poly, n: int) -> Poly:
    """The inverse tangent of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _arctangent(*_prepared("atan", f, n), sign=1)


def sinh(f: Poly, n: int) -> Poly:
    """The hyperbolic sine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _hyperbolic_sine_and_cosine(*_prepared("sinh", f, n))[0]


def cosh(f: Poly, n: int) -> Poly:
    """The hyperbolic cosine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _hyperbolic_sine_and_cosine(*_prepared("cosh", f, n))[1]


def tanh(f: Poly, n: int) -> Poly:
    """The hyperbolic tangent of f modulo X^n. It needs f(0) = 0 and n <= p."""
    f, n = _prepared("tanh", f, n)
    if n <= 2:
        return f
    square = exp(2 * f, n)
    return divide(square - 1, square + 1, n)


def asinh(f: Poly, n: int) -> Poly:
    """The inverse hyperbolic sine of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _arcsine(*_prepared("asinh", f, n), sign=-1)


def atanh(f: Poly, n: int) -> Poly:
    """The inverse hyperbolic tangent of f modulo X^n. It needs f(0) = 0 and n <= p."""
    return _arctangent(*_prepared("atanh", f, n), sign=-1)
