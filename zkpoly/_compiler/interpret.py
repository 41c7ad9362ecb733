"""The one way to evaluate nodes: a rule gives each its meaning, from those of its operands.

A meaning may be anything: a number, an array of coefficients, a value of a kernel program, or a
simplified node.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import TypeVar

from zkpoly._base.walk import evaluated, operands_first
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.nodes import Node, Read, Rotation, Unrotated

T = TypeVar("T")
Rotated = tuple[Node, int]  # (f, k) stands for f(root^k X).


def in_order(roots: Iterable[Node]) -> Iterator[Node]:
    """The roots and all nodes below them, once each, and with operands first."""
    return operands_first(roots, lambda node: node.operands)


def columns_of(roots: Iterable[Node]) -> list[BaseColumn]:
    """The columns that the roots read, once each."""
    return list(dict.fromkeys(node.column for node in in_order(roots) if isinstance(node, Read)))


def interpret(
    roots: Sequence[Node], rule: Callable[[Node, list[T]], T], rewrite: Callable[[Node], Node]
) -> list[T]:
    """The meaning of each root. `rewrite` first replaces each node by one of equal meaning."""
    rewritten = cache(rewrite)
    return evaluated(
        roots,
        lambda node: rewritten(node).operands,
        lambda node, operands: rule(rewritten(node), operands),
    )


def interpret_unrotated(
    roots: Sequence[Node],
    rule: Callable[[Unrotated, list[T]], T],
    size: int,
    stages: Mapping[Node, BaseColumn],
) -> list[T]:
    """`interpret` for rules that can rotate only what they read, on a domain of `size` rows.

    Each rotation is passed down to the reads below it. So a node that is wanted under several
    rotations is evaluated for each. A node in `stages` is read from its column instead.
    """

    def visit(rotated: Rotated, operands: list[T]) -> T:
        node, rows = rotated
        node = Read(stages[node]) if node in stages else node
        if isinstance(node, Read):
            return rule(Read(node.column, (node.rows + rows) % size), [])
        return operands[0] if isinstance(node, Rotation) else rule(node, operands)

    return evaluated([(root, 0) for root in roots], partial(rotated_operands, size, stages), visit)


def rotated_operands(
    size: int, stages: Mapping[Node, BaseColumn], rotated: Rotated
) -> list[Rotated]:
    """What `interpret_unrotated` evaluates before it comes to this rotated node."""
    node, rows = rotated
    rows = (rows + node.rows) % size if isinstance(node, Rotation) else rows
    return [] if node in stages else [(operand, rows) for operand in node.operands]
