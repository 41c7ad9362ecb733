"""The tree behind an expression."""

from typing import Any

from zkpoly._kernel.program import Code
from zkpoly._proofs.sources import Source


class Node:
    """A leaf (a constant or a source), a rotation of one operand, or arithmetic on two."""

    __slots__ = ("code", "degree", "operands", "value")

    def __init__(
        self, code: Code | None, operands: tuple["Node", ...], value: Any, degree: int
    ) -> None:
        self.code, self.operands, self.value, self.degree = code, operands, value, degree

    @staticmethod
    def constant(value: int) -> "Node":
        return Node(Code.CONSTANT, (), value, 0 if value else -1)

    @staticmethod
    def leaf(source: Source) -> "Node":
        return Node(Code.LOAD, (), source, source.degree)

    def rotated(self, rows: int) -> "Node":
        return Node(None, (self,), rows, self.degree)

    def combined(self, code: Code, other: "Node") -> "Node":
        degree = max(self.degree, other.degree)
        if code is Code.MULTIPLY:
            degree = self.degree + other.degree if min(self.degree, other.degree) >= 0 else -1
        return Node(code, (self, other), None, degree)
