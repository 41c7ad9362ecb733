"""The tree behind an expression. Nothing that walks one recurses, so its depth has no limit."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, TypeVar

from zkpoly._kernel.program import Code


class Node:
    """A leaf (a constant or a source), a rotation of one operand, or arithmetic on two."""

    __slots__ = ("code", "degree", "operands", "value")

    def __init__(
        self, code: Code | None, operands: tuple[Node, ...], value: Any, degree: int
    ) -> None:
        self.code, self.operands, self.value, self.degree = code, operands, value, degree

    @staticmethod
    def constant(value: int) -> Node:
        return Node(Code.CONSTANT, (), value, 0 if value else -1)

    @staticmethod
    def leaf(source: Hashable, degree: int) -> Node:
        return Node(Code.LOAD, (), source, degree)

    def rotated(self, rows: int) -> Node:
        return Node(ROTATE, (self,), rows, self.degree)

    def combined(self, code: Code, other: Node) -> Node:
        return Node(code, (self, other), None, combined_degree(code, self.degree, other.degree))

    def raised_to(self, exponent: int) -> Node:
        result = self if exponent else Node.constant(1)
        for bit in bin(exponent)[3:]:
            result = result.combined(Code.MULTIPLY, result)
            if bit == "1":
                result = result.combined(Code.MULTIPLY, self)
        return result


ROTATE = None  # in place of a code: the kernel has none, as it rotates only what it loads


def combined_degree(code: Code | None, left: int, right: int) -> int:
    if code is not Code.MULTIPLY:
        return max(left, right)
    return left + right if min(left, right) >= 0 else -1


_Item = TypeVar("_Item", bound=Hashable)


def operands_first(
    roots: Iterable[_Item], operands: Callable[[_Item], Iterable[_Item]]
) -> list[_Item]:
    """Everything that the roots depend on, once each, depth first and from the left."""
    order: list[_Item] = []
    seen: set[_Item] = set()
    stack: list[tuple[Any, Iterator[_Item]]] = [(None, iter(roots))]
    while stack:
        for item in stack[-1][1]:
            if item not in seen:
                seen.add(item)
                stack.append((item, iter(operands(item))))
                break
        else:
            order.append(stack.pop()[0])
    return order[:-1]
