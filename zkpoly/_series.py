"""Arithmetic, powers and roots of power series, and the general solver. See `zkpoly.series`."""

from collections.abc import Callable

from . import _number_theory
from ._algorithms import arrays, division, exponential, multiplication, roots
from ._algorithms.inverse import METHODS, halving_precisions
from ._fields import Field, kernel_of
from ._kernel import Array
from ._poly import Operand, Poly, as_poly, coefficients_of
from ._scalars import Scalar, at_least, choose, integer, residue


def _arguments(f: Poly, n: int) -> tuple[Poly, int]:
    return as_poly(f, "f"), at_least(0, n, "the precision")


def _constant_term(f: Poly) -> int:
    return f._kernel.item(f._data, 0) if f else 0


def _invertible(f: Poly) -> Array:
    if _constant_term(f) == 0:
        raise ZeroDivisionError("a series with constant term 0 has no inverse")
    return f._data


def analytic_arguments(name: str, f: Poly, n: int, constant: int) -> tuple[Poly, int]:
    """For a function whose series has n - 1 among its denominators."""
    f, n = _arguments(f, n)
    if _constant_term(f) != constant:
        raise ValueError(f"{name} needs the constant term {constant}, not {_constant_term(f)}")
    if n > (p := f._kernel.modulus):
        raise ValueError(f"{name} to precision {n} needs division by p = {p}; the most is {p}")
    f._kernel.reserve(n)
    return f, n


def inverse(f: Poly, n: int, *, method: str = "auto") -> Poly:
    """1 / f modulo X^n, for f(0) != 0.

    `method` is "cc11" (doubling up to the power of two at or above n), "halving" (through ...,
    ceil(n / 2), n), "recurrence" (a term at a time) or "auto".

    >>> series.inverse(Poly(GF(7), [1, 2, 3, 2]), 10).coeffs.tolist()
    [1, 5, 1, 2, 4, 5, 2, 1, 3, 1]
    """
    algorithm, (f, n) = choose(METHODS, method), _arguments(f, n)
    return f._with(algorithm(f._kernel, _invertible(f), n))


def multiply(f: Poly, g: Operand, n: int) -> Poly:
    """f g modulo X^n."""
    f, n = _arguments(f, n)
    other = coefficients_of(f._kernel, g)
    n = min(n, len(f._data) + len(other))
    return f._with(multiplication.multiply_low(f._kernel, f._data, other, n))


def divide(f: Poly, g: Operand, n: int) -> Poly:
    """f / g modulo X^n, for g(0) != 0."""
    f, n = _arguments(f, n)
    divisor = _invertible(f._with(coefficients_of(f._kernel, g)))
    return f._with(division.divide_series(f._kernel, f._data, divisor, n))


def log(f: Poly, n: int) -> Poly:
    """The logarithm modulo X^n, for f(0) = 1 and n <= p."""
    f, n = analytic_arguments("log", f, n, constant=1)
    return f._with(exponential.log(f._kernel, f._data, n)) if n else f.truncate(0)


def exp(f: Poly, n: int) -> Poly:
    """The exponential modulo X^n, for f(0) = 0 and n <= p."""
    f, n = analytic_arguments("exp", f, n, constant=0)
    return f._with(exponential.exp(f._kernel, f._data, n)) if n else f.truncate(0)


def _factored(f: Poly) -> tuple[int, int, Array]:
    """(c, v, u) with f = c X^v u and u(0) = 1, for f != 0."""
    kernel = f._kernel
    zeros = arrays.valuation(kernel, f._data)
    lowest = kernel.item(f._data, zeros)
    return (
        lowest,
        zeros,
        kernel.scale(f._data[zeros:], _number_theory.invert(lowest, kernel.modulus)),
    )


def _assembled(like: Poly, lowest: int, zeros: int, unit: Array) -> Poly:
    kernel = like._kernel
    return like._with(arrays.padded(kernel, kernel.scale(unit, lowest), zeros + len(unit), zeros))


def power(f: Poly, k: int, n: int) -> Poly:
    """f^k modulo X^n, for any integer k, with 0^0 = 1. A negative k needs f(0) != 0."""
    (f, n), k = _arguments(f, n), integer(k, "k")
    if k < 0:
        _invertible(f)
    if k == 0 or not f:
        return Poly(f.field, [0**k]).truncate(n)
    lowest, zeros, unit = _factored(f)
    if k > 0:
        n = min(n, k * f.degree + 1)
    if zeros * k >= n:
        return f.truncate(0)
    unit = exponential.unit_power(f._kernel, unit, k, n - zeros * k)
    return _assembled(f, _number_theory.power(lowest, k, f._kernel.modulus), zeros * k, unit)


def root(f: Poly, k: int, n: int) -> Poly:
    """A k-th root of the exact series f, modulo X^n: that with the least lowest coefficient.

    It is a ValueError if f has none.
    """
    (f, n), k = _arguments(f, n), at_least(1, k, "k")
    if not f:
        return f
    kernel, p = f._kernel, f._kernel.modulus
    lowest, zeros, unit = _factored(f)
    if zeros % k:
        raise ValueError(f"f has no root: its lowest degree, {zeros}, is not a multiple of {k}")
    lowest_root = roots.least_root(kernel, lowest, k)
    if lowest_root is None:
        raise ValueError(f"f has no root: its lowest coefficient, {lowest}, is not x^{k} for any x")
    zeros //= k
    while k % p == 0:  # g(X)^p = g(X^p)
        if any(degree % p for degree in arrays.nonzero_indices(unit)):
            raise ValueError(f"f has no root: p = {p} divides k, but f is not a power of that kind")
        unit, k = unit[::p], k // p
    if zeros >= n:
        return f.truncate(0)
    return _assembled(f, lowest_root, zeros, roots.unit_root(kernel, unit, k, n - zeros))


def sqrt(f: Poly, n: int) -> Poly:
    """root(f, 2, n).

    >>> series.sqrt(Poly(GF(17), [0, 0, 4, 4, 1]), 5)
    Poly(GF(17), 2*X + X^2)
    """
    return root(f, 2, n)


def newton(
    field: Field,
    phi: Callable[[Poly, int], Poly],
    dphi: Callable[[Poly, int], Poly],
    y0: Scalar,
    n: int,
) -> Poly:
    """The series y with phi(y) = 0 and y(0) = y0, modulo X^n, where y0 is a simple root at X = 0.

    `phi` and its derivative in y, `dphi`, take (y, m) and must be right modulo X^m.

    >>> X = Poly.x(BN254)
    >>> series.newton(BN254, lambda y, m: X * y * y - y + 1, lambda y, m: 2 * X * y - 1, 1, 6)
    Poly(bn254, 1 + X + 2*X^2 + 5*X^3 + 14*X^4 + 42*X^5)
    """
    kernel, n = kernel_of(field), at_least(0, n, "the precision")
    kernel.reserve(n)
    start = residue(kernel.modulus, y0)

    def call(function: Callable[[Poly, int], Poly], y: Poly, m: int) -> Poly:
        return y._with(coefficients_of(kernel, function(y, m))[:m])

    def residual(y: Poly, known: int, m: int) -> Poly:
        """phi(y) / X^known. A wrong callable must not give a wrong series in silence."""
        value = call(phi, y, m)
        if value.truncate(known):
            raise ValueError(
                f"Newton's iteration does not converge modulo X^{known}: dphi is not the "
                "derivative of phi, or one of them is not right modulo X^m"
            )
        return y._with(value._data[known:])

    y, known = Poly(field, [start]), 1
    if call(phi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: phi(y0) is not 0 at X = 0")
    if not call(dphi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: dphi(y0) is 0 at X = 0")
    for m in halving_precisions(n):
        step = divide(residual(y, known, m), call(dphi, y, m - known), m - known)
        y, known = y + _assembled(y, -1, known, step._data), m
    residual(y, known, known)
    return y.truncate(n)
