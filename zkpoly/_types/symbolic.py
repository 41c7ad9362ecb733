"""How a `Poly` is called on the formulas that the layers above it build."""

from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from zkpoly._fields.galois_types import Element

_Result = TypeVar("_Result")


class Symbolic(Generic[_Result]):
    """A value that only records the arithmetic that is done on it. That gives a `_Result`."""

    __slots__ = ()


def by_horners_rule(coeffs: Iterable[Element], x: Symbolic[_Result]) -> _Result:
    """The polynomial's formula in x. The coefficients are elements, so that x checks the field."""
    variable: Any = x
    *lower, top = coeffs
    formula: Any = variable**0 * top
    for coefficient in reversed(lower):
        formula = formula * variable + coefficient
    result: _Result = formula
    return result
