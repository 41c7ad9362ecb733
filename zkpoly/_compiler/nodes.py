"""The operations that a formula is made of.

Nodes never change, and compare by identity. Code that gives them a meaning is a `match` with a case
for each kind, so that mypy names every place where a new kind needs one.
"""

from __future__ import annotations

from collections.abc import Iterable

from zkpoly._compiler.columns import BaseColumn


class _Operation:
    """`degree` is an upper bound on its degree as a polynomial, and is -1 for zero."""

    # Only displays read the name. A user's column gets one as it is made, which may be empty.
    name: str | None = None

    def __init__(self, degree: int, *operands: Node) -> None:
        self.degree: int = degree
        self.operands: tuple[Node, ...] = operands


class Read(_Operation):
    """The polynomial f(root^rows X) of a column f. Each row has f's value `rows` further on."""

    def __init__(self, column: BaseColumn, rows: int = 0) -> None:
        super().__init__(column.degree)
        self.column, self.rows = column, rows


class Constant(_Operation):
    def __init__(self, value: int) -> None:
        super().__init__(0 if value else -1)
        self.value = value


class Rotation(_Operation):
    """The polynomial f(root^rows X) of any operand f."""

    def __init__(self, operand: Node, rows: int) -> None:
        super().__init__(operand.degree, operand)
        self.rows = rows


class Product(_Operation):
    def __init__(self, left: Node, right: Node) -> None:
        is_zero = min(left.degree, right.degree) < 0
        super().__init__(-1 if is_zero else left.degree + right.degree, left, right)


class Sum(_Operation):
    """A linear combination. Differences and multiples by a constant are sums too."""

    def __init__(self, terms: Iterable[Term]) -> None:
        self.terms: list[Term] = list(terms)
        degree = max([node.degree for node, weight in self.terms if weight], default=-1)
        super().__init__(degree, *[node for node, _ in self.terms])


Unrotated = Read | Constant | Product | Sum  # A rotation can always be passed down to the reads.
Node = Unrotated | Rotation
Term = tuple[Node, int]


def terms_of(node: Node) -> list[Term]:
    """The terms of a sum. Any other node is its own only term."""
    return node.terms if isinstance(node, Sum) else [(node, 1)]


def multiplied(left: Node, right: Node) -> Node:
    """The product of two nodes, which is a `Sum` of one term if either is a constant."""
    for factor, other in (left, right), (right, left):
        if isinstance(factor, Constant):
            return Sum([(other, factor.value)])
    return Product(left, right)
