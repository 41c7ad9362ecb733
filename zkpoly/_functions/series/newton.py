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
    """Solves phi(y) = 0 for the series y with y(0) = y0, modulo X^n, by Newton's iteration.

    Args:
        field: A galois class of prime order, such as `BN254`.
        phi: The equation. It is called as phi(y, m), and its result must be right modulo X^m.
        dphi: The derivative of phi with respect to y, which is called in the same way.
        y0: The constant term. It must be a simple root: at X = 0, phi(y0) = 0 and dphi(y0) != 0.
        n: The number of terms.

    Raises:
        ValueError: y0 is not a simple root, or the iteration does not converge.

    >>> X = Poly.x(BN254)
    >>> series.newton(BN254, lambda y, m: X * y * y - y + 1, lambda y, m: 2 * X * y - 1, 1, 6)
    Poly(bn254, 1 + X + 2*X^2 + 5*X^3 + 14*X^4 + 42*X^5)
    """
    context = context_of(field)
    n = at_least(0, n, "the precision")
    kernel = context.kernel
    kernel.reserve(n)
    start = residue(kernel.modulus, y0)

    def call(function: Callable[[Poly, int], Poly], y: Poly, m: int) -> Poly:
        return wrap_poly(context, coefficients_of(kernel, function(y, m))[:m])

    def residual(y: Poly, known: int, m: int) -> Poly:
        """phi(y) modulo X^m, divided by X^known, for a y that should be right to `known` terms.

        If it is not, then phi or dphi is wrong, and that must not give a wrong series in silence.
        """
        value = call(phi, y, m)
        if value.truncate(known):
            raise ValueError(
                f"Newton's iteration does not converge modulo X^{known}: dphi is not the "
                "derivative of phi, or one of them is not right modulo X^m"
            )
        return wrap_poly(context, unwrap(value)[1][known:])

    y = Poly(field, [start])
    known = 1
    if call(phi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: phi(y0) is not 0 at X = 0")
    if not call(dphi, y, 1):
        raise ValueError(f"y0 = {start} is no simple root: dphi(y0) is 0 at X = 0")
    for m in halving_precisions(n):
        # The step is y <- y - phi(y) / dphi(y). It changes only the terms from X^known on.
        quotient = divide(residual(y, known, m), call(dphi, y, m - known), m - known)
        _, new_terms = unwrap(quotient)
        y -= wrap_poly(context, padded(kernel, new_terms, m, shift=known))
        known = m
    residual(y, known, known)  # This call only checks the last step.
    return y.truncate(n)
