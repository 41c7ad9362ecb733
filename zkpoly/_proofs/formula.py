"""The arithmetic that a constraint may use. It computes nothing, and builds a tree of nodes."""

from __future__ import annotations

from typing import Any, Generic, TypeVar

from zkpoly._base.number_theory import invert
from zkpoly._fields.arguments import Scalar, at_least, residue
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._kernel.program import Code
from zkpoly._proofs.nodes import Node
from zkpoly._types.packed import ARRAY_PRIORITY
from zkpoly._types.poly import Operand, Poly, claims

_Result = TypeVar("_Result")


class Formula(Generic[_Result]):
    __slots__ = ("_node",)
    __array_priority__ = ARRAY_PRIORITY

    _node: Node

    @property
    def _modulus(self) -> int:
        raise NotImplementedError

    def _with(self, node: Node) -> _Result:
        raise NotImplementedError

    def _node_of(self, operand: Any) -> Node:
        raise NotImplementedError

    def _claims(self, operand: Any) -> bool:
        return isinstance(operand, Formula) or claims(operand)

    def _operate(self, code: Code, other: Any, reflected: bool = False) -> _Result:
        if not self._claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        left, right = self._node, self._node_of(other)
        return self._with(right.combined(code, left) if reflected else left.combined(code, right))

    def __add__(self, other: _Result | Operand) -> _Result:
        return self._operate(Code.ADD, other)

    def __radd__(self, other: Operand) -> _Result:
        return self._operate(Code.ADD, other, reflected=True)

    def __sub__(self, other: _Result | Operand) -> _Result:
        return self._operate(Code.SUBTRACT, other)

    def __rsub__(self, other: Operand) -> _Result:
        return self._operate(Code.SUBTRACT, other, reflected=True)

    def __mul__(self, other: _Result | Operand) -> _Result:
        return self._operate(Code.MULTIPLY, other)

    def __rmul__(self, other: Operand) -> _Result:
        return self._operate(Code.MULTIPLY, other, reflected=True)

    def __neg__(self) -> _Result:
        return 0 - self

    def __pow__(self, exponent: int) -> _Result:
        return self._with(self._node.raised_to(at_least(0, exponent, "the exponent")))

    def __truediv__(self, other: Scalar) -> _Result:
        if isinstance(other, (Formula, Poly, GaloisPoly)):
            raise TypeError(
                "an Expression is divided only by a scalar: multiply through by the denominator, "
                "or use vanishing_quotient"
            )
        return self * invert(residue(self._modulus, other), self._modulus)
