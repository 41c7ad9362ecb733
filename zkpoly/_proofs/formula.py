"""The arithmetic that a constraint or a summand may use. It only builds a tree of nodes."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, TypeVar

from zkpoly._base.number_theory import invert
from zkpoly._compiler.nodes import Constant, Node, Product, Sum, multiplied
from zkpoly._fields.arguments import Scalar, at_least, residue
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._types.packed import ARRAY_PRIORITY
from zkpoly._types.poly import Operand, Poly, claims
from zkpoly._types.symbolic import Symbolic

_Result = TypeVar("_Result")


class Formula(Symbolic[_Result]):
    """The operators of `Expression`, and of the stand-ins that a sumcheck traces."""

    __slots__ = ("_modulus", "_node")
    __array_priority__ = ARRAY_PRIORITY

    _node: Node
    _modulus: int
    _DIVISION_REFUSAL: str

    @abstractmethod
    def _with(self, node: Node) -> _Result:
        """A formula of this kind, with another tree."""

    @abstractmethod
    def _node_of(self, operand: Any) -> Node:
        """The tree of an operand, or the error that says why this kind of formula refuses it."""

    def _claims(self, operand: Any) -> bool:
        return isinstance(operand, Formula) or claims(operand)

    def _operate(self, other: Any, combine: Callable[[Node, Node], Node]) -> _Result:
        if not self._claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        return self._with(combine(self._node, self._node_of(other)))

    def __add__(self, other: _Result | Operand) -> _Result:
        return self._operate(other, lambda own, given: Sum([(own, 1), (given, 1)]))

    def __sub__(self, other: _Result | Operand) -> _Result:
        return self._operate(other, lambda own, given: Sum([(own, 1), (given, -1)]))

    def __rsub__(self, other: Operand) -> _Result:
        return self._operate(other, lambda own, given: Sum([(given, 1), (own, -1)]))

    def __mul__(self, other: _Result | Operand) -> _Result:
        return self._operate(other, multiplied)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> _Result:
        return 0 - self

    def __pow__(self, exponent: int) -> _Result:
        exponent = at_least(0, exponent, "the exponent")
        result = self._node if exponent else Constant(1)
        # Each bit after the top one squares the result, and a set bit multiplies it once more.
        for bit in f"{exponent:b}"[1:]:
            result = Product(result, result)
            if bit == "1":
                result = Product(result, self._node)
        return self._with(result)

    def __truediv__(self, other: Scalar) -> _Result:
        if isinstance(other, (Formula, Poly, GaloisPoly)):
            raise TypeError(self._DIVISION_REFUSAL)
        return self * invert(residue(self._modulus, other), self._modulus)
