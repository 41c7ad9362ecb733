"""Division with remainder."""

from typing import Any

from ._algorithms import division
from ._poly import Operand, Poly, as_poly, check_divisor, coefficients_of
from ._scalars import choose, is_scalar


def divide(f: Poly, g: Operand, *, method: str = "auto") -> tuple[Poly, Poly]:
    """(q, r) with f = q g + r and deg r < deg g.

    `method` is "newton" (the six steps, with the CC11 inverse), "long", or "auto", which picks
    by the shapes.

    >>> divide(Poly(GF(17), [1, 2, 3, 4]), Poly(GF(17), [1, 1]), method="newton")
    (Poly(GF(17), 3 + 16*X + 4*X^2), Poly(GF(17), 15))
    """
    algorithm, f = choose(division.METHODS, method), as_poly(f, "f")
    q, r = algorithm(f._kernel, f._data, check_divisor(coefficients_of(f._kernel, g)))
    return f._with(q), f._with(r)


class Divisor:
    """A divisor for repeated use. It keeps the inverse of its reversal."""

    __module__ = "zkpoly"
    __slots__ = ("_g", "_reducer")

    def __init__(self, g: Poly) -> None:
        self._g = g = as_poly(g, "g")
        self._reducer = division.Reducer(g._kernel, check_divisor(g._data), reused=True)

    def divmod(self, f: Operand) -> tuple[Poly, Poly]:
        """(q, r) with f = q g + r and deg r < deg g."""
        q, r = self._reducer.divide(coefficients_of(self._g._kernel, f))
        left = self._g if is_scalar(f) else as_poly(f, "f")
        return left._with(q), left._with(r)

    def __repr__(self) -> str:
        return f"Divisor({self._g!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Divisor, (self._g,)
