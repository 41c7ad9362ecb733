"""Division with remainder."""

from __future__ import annotations

from typing import Any

from zkpoly._algorithms.division import fastest
from zkpoly._base.options import DivisionMethod
from zkpoly._fields.arguments import choose, is_scalar
from zkpoly._types.coefficients import check_divisor
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Operand, Poly, as_poly, coefficients_of, wrap_poly


def divide(f: Poly, g: Operand, *, method: DivisionMethod = "auto") -> tuple[Poly, Poly]:
    """Divides with remainder: (q, r) with f = q g + r and deg r < deg g.

    Args:
        f: The dividend.
        g: The divisor, a polynomial or a scalar.
        method: "newton" multiplies by the series inverse of the reversed divisor, which it finds
            as `series.inverse` does with method="cc11". "long" is long division. "auto" takes the
            fastest way for these degrees.

    Raises:
        ZeroDivisionError: g is zero.
        FieldMismatchError: f and g are over different fields.

    >>> divide(Poly(GF(17), [1, 2, 3, 4]), Poly(GF(17), [1, 1]), method="newton")
    (Poly(GF(17), 3 + 16*X + 4*X^2), Poly(GF(17), 15))
    """
    algorithm = choose(fastest.METHODS, method)
    context, data = unwrap(as_poly(f, "f"))
    q, r = algorithm(context.kernel, data, check_divisor(coefficients_of(context.kernel, g)))
    return wrap_poly(context, q), wrap_poly(context, r)


class Divisor:
    """A divisor for repeated use. It keeps the series inverse that each division would compute.

    Args:
        g: The polynomial to divide by.

    Raises:
        ZeroDivisionError: g is zero.

    >>> X = Poly.x(GF(17))
    >>> Divisor(X**2 + X + 1).divmod(X**3)
    (Poly(GF(17), 16 + X), Poly(GF(17), 1))
    """

    __module__ = "zkpoly"
    __slots__ = ("_g", "_reducer")

    def __init__(self, g: Poly) -> None:
        self._g = as_poly(g, "g")
        context, data = unwrap(self._g)
        self._reducer = fastest.Reducer(context.kernel, check_divisor(data), reused=True)

    def divmod(self, f: Operand) -> tuple[Poly, Poly]:
        """Divides f by g: gives (q, r) with f = q g + r and deg r < deg g."""
        context, _ = unwrap(self._g)
        q, r = self._reducer.divide(coefficients_of(context.kernel, f))
        if not is_scalar(f):  # The results take the galois class of f, as those of divmod do.
            context, _ = unwrap(as_poly(f, "f"))
        return wrap_poly(context, q), wrap_poly(context, r)

    def __repr__(self) -> str:
        return f"Divisor({self._g!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Divisor, (self._g,)
