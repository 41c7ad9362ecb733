"""Powers and roots of series."""

from __future__ import annotations

from zkpoly._algorithms.series import exponential, radicals
from zkpoly._algorithms.vectors import arrays
from zkpoly._base import number_theory
from zkpoly._fields.arguments import at_least, integer
from zkpoly._fields.context import Context
from zkpoly._functions.series.arguments import invertible, series_arguments
from zkpoly._kernel import Array, Kernel
from zkpoly._types.poly import Poly, wrap_poly


def _factored(kernel: Kernel, f: Array) -> tuple[int, int, Array]:
    """(c, v, u) with f = c X^v u and u(0) = 1, for f != 0."""
    zeros = arrays.valuation(kernel, f)
    lowest = kernel.item(f, zeros)
    return (
        lowest,
        zeros,
        kernel.scale(f[zeros:], number_theory.invert(lowest, kernel.modulus)),
    )


def _assembled(context: Context, lowest: int, zeros: int, unit: Array) -> Poly:
    kernel = context.kernel
    return wrap_poly(
        context, arrays.padded(kernel, kernel.scale(unit, lowest), zeros + len(unit), zeros)
    )


def power(f: Poly, k: int, n: int) -> Poly:
    """f^k modulo X^n, for any integer k, with 0^0 = 1.

    A negative k is a ZeroDivisionError if f(0) is 0.

    >>> X = Poly.x(GF(17))
    >>> series.power(1 - X, -2, 3)
    Poly(GF(17), 1 + 2*X + 3*X^2)
    """
    (context, data, n), k = series_arguments(f, n), integer(k, "k")
    if k < 0:
        invertible(context.kernel, data)
    if k == 0 or not len(data):
        return Poly(context, [0**k]).truncate(n)
    lowest, zeros, unit = _factored(context.kernel, data)
    if k > 0:
        n = min(n, k * (len(data) - 1) + 1)
    if zeros * k >= n:
        return Poly(context, [])
    unit = exponential.unit_power(context.kernel, unit, k, n - zeros * k)
    return _assembled(
        context, number_theory.power(lowest, k, context.kernel.modulus), zeros * k, unit
    )


def root(f: Poly, k: int, n: int) -> Poly:
    """A k-th root of the exact series f, modulo X^n: that with the least lowest coefficient.

    It is a ValueError if f has none.

    >>> X = Poly.x(GF(17))
    >>> series.root((1 + X) ** 3, 3, 5)
    Poly(GF(17), 1 + X)
    """
    (context, data, n), k = series_arguments(f, n), at_least(1, k, "k")
    if not len(data):
        return Poly(context, [])
    kernel, p = context.kernel, context.kernel.modulus
    lowest, zeros, unit = _factored(context.kernel, data)
    if zeros % k:
        raise ValueError(f"f has no root: its lowest degree, {zeros}, is not a multiple of {k}")
    lowest_root = radicals.least_root(kernel, lowest, k)
    if lowest_root is None:
        raise ValueError(f"f has no root: its lowest coefficient, {lowest}, is not x^{k} for any x")
    zeros //= k
    while k % p == 0:  # g(X)^p = g(X^p)
        if any(degree % p for degree in arrays.nonzero_indices(unit)):
            raise ValueError(f"f has no root: p = {p} divides k, but f is not a power of that kind")
        unit, k = unit[::p], k // p
    if zeros >= n:
        return Poly(context, [])
    return _assembled(context, lowest_root, zeros, radicals.unit_root(kernel, unit, k, n - zeros))


def sqrt(f: Poly, n: int) -> Poly:
    """root(f, 2, n).

    >>> series.sqrt(Poly(GF(17), [0, 0, 4, 4, 1]), 5)
    Poly(GF(17), 2*X + X^2)
    """
    return root(f, 2, n)
