"""Newton's iteration for any equation in a series."""

from __future__ import annotations

from collections.abc import Callable

from zkpoly._algorithms.series.inverse import halving_precisions
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._fields.arguments import Scalar, at_least, residue
from zkpoly._fields.context import context_of
from zkpoly._fields.galois_types import Field
from zkpoly._functions.series.arithmetic import divide
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, coefficients_of, wrap_poly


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
    context, n = context_of(field), at_least(0, n, "the precision")
    kernel = context.kernel
    kernel.reserve(n)
    start = residue(kernel.modulus, y0)

    def call(function: Callable[[Poly, int], Poly], y: Poly, m: int) -> Poly:
        return wrap_poly(context, coefficients_of(kernel, function(y, m))[:m])

    def residual(y: Poly, known: int, m: int) -> Poly:
        """phi(y) / X^known. A wrong callable must not give a wrong series in silence."""
        value = call(phi, y, m)
        if value.truncate(known):
            raise ValueError(
                f"Newton's iteration does not converge modulo X^{known}: dphi is not the "
                "derivative of phi, or one of them is not right modulo X^m"
            )
        return wrap_poly(context, unwrap(value)[1][known:])

    y, known = Poly(field, [start]), 1
    if call(phi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: phi(y0) is not 0 at X = 0")
    if not call(dphi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: dphi(y0) is 0 at X = 0")
    for m in halving_precisions(n):
        step = divide(residual(y, known, m), call(dphi, y, m - known), m - known)
        y, known = y - wrap_poly(context, padded(kernel, unwrap(step)[1], m, shift=known)), m
    residual(y, known, known)
    return y.truncate(n)
