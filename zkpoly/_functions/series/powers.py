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
    """Writes a non-zero f as lowest * X^zeros * unit, where unit(0) = 1, and gives those three."""
    zeros = arrays.valuation(kernel, f)
    lowest = kernel.item(f, zeros)
    unit = kernel.scale(f[zeros:], number_theory.invert(lowest, kernel.modulus))
    return lowest, zeros, unit


def _assembled(context: Context, lowest: int, zeros: int, unit: Array) -> Poly:
    """The polynomial lowest * X^zeros * unit, which undoes `_factored`."""
    kernel = context.kernel
    scaled = kernel.scale(unit, lowest)
    return wrap_poly(context, arrays.padded(kernel, scaled, zeros + len(unit), shift=zeros))


def power(f: Poly, k: int, n: int) -> Poly:
    """The power f^k modulo X^n, for any integer k, with 0^0 = 1.

    A negative k is a ZeroDivisionError if f(0) is 0.

    >>> X = Poly.x(GF(17))
    >>> series.power(1 - X, -2, 3)
    Poly(GF(17), 1 + 2*X + 3*X^2)
    """
    context, data, n = series_arguments(f, n)
    k = integer(k, "k")
    if k < 0:
        invertible(context.kernel, data)
    if k == 0:
        return Poly(context, [1]).truncate(n)
    if not len(data):
        return Poly(context, [])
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
    """A k-th root of f, modulo X^n. All of f counts: its terms from X^n on are not dropped first.

    Of the several roots, it gives the one whose lowest non-zero coefficient is the least integer.

    Raises:
        ValueError: f is not the k-th power of a series, or k is below 1.

    >>> X = Poly.x(GF(17))
    >>> series.root((1 + X) ** 3, 3, 5)
    Poly(GF(17), 1 + X)
    """
    context, data, n = series_arguments(f, n)
    k = at_least(1, k, "k")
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
    # Modulo p, g(X)^p = g(X^p). So a p-th root takes every p-th term, and the others must be zero.
    while k % p == 0:
        if any(degree % p for degree in arrays.nonzero_indices(unit)):
            raise ValueError(f"f has no root: p = {p} divides k, but f is not a power of that kind")
        unit = unit[::p]
        k //= p
    if zeros >= n:
        return Poly(context, [])
    return _assembled(context, lowest_root, zeros, radicals.unit_root(kernel, unit, k, n - zeros))


def sqrt(f: Poly, n: int) -> Poly:
    """A square root of f, modulo X^n. It is the same as root(f, 2, n).

    >>> series.sqrt(Poly(GF(17), [0, 0, 4, 4, 1]), 5)
    Poly(GF(17), 2*X + X^2)
    """
    return root(f, 2, n)
