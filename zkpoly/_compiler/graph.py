"""Simplifies trees into a graph, in which equal values are one node.

A graph has this normal form, on which the later steps rely:

- Equal columns are one column. A rotation of a column is part of its `Read`.
- A run of sums and constant multiples is one `Sum`, in which each node appears once.
- The Lagrange polynomials in a sum are merged, as far as that pays.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import reduce
from itertools import chain

import numpy as np

from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import BaseColumn, KeptColumn, LagrangeSum, StoredColumn
from zkpoly._compiler.interpret import in_order, interpret
from zkpoly._compiler.lagrange import regrouped
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Term, multiplied


class Graph:
    """`outputs` has a simplified node for each tree.

    `columns` has each distinct column of the trees, even one that has cancelled out.
    """

    def __init__(self, domain: Coset, trees: Sequence[Node]) -> None:
        self.domain, self._p = domain, domain.kernel.modulus
        self._nodes: dict[Hashable, Node] = {}
        self._one = self._constant(1)
        self._columns: dict[Hashable, BaseColumn] = {}
        nodes = list(in_order(trees))
        self._uses = Counter(chain(trees, *(node.operands for node in nodes)))
        # Of equal columns the first is taken, and that should be one that keeps its transforms.
        for node in nodes:
            if isinstance(node, Read) and isinstance(node.column, KeptColumn):
                self._read(node.column, 0)
        self.outputs = interpret(trees, self._simplified, self._flattened)
        self.columns = list(self._columns.values())

    def _flattened(self, tree: Node) -> Node:
        """A sum takes in the sums below it that nothing else uses.

        Python's `sum` of n terms is a chain of n sums, and this makes them one in linear time.
        """
        if not isinstance(tree, Sum):
            return tree
        terms, waiting = [], tree.terms[::-1]
        while waiting:
            node, weight = waiting.pop()
            if isinstance(node, Sum) and self._uses[node] == 1:
                waiting += [(inner, w * weight % self._p) for inner, w in reversed(node.terms)]
            else:
                terms.append((node, weight))
        return Sum(terms)

    def _simplified(self, tree: Node, operands: list[Node]) -> Node:
        match tree:
            case Read():
                return self._read(tree.column, tree.rows)
            case Constant():
                return self._constant(tree.value)
            case Rotation():
                return self._rotation(operands[0], tree.rows)
            case Product():
                return self._product(*operands)
            case Sum():
                return self.sum(zip(operands, (weight for _, weight in tree.terms), strict=True))

    def _read(self, column: BaseColumn, rows: int) -> Node:
        first = self._columns.setdefault(column.key(), column)
        # Different stored columns may share a key, and rarely even a fingerprint. Each such clash
        # moves the search on to a further key.
        clashes = 0
        while isinstance(column, StoredColumn) and not _has_same_data(column, first):
            clashes += 1
            first = self._columns.setdefault((column.key(), column.fingerprint, clashes), column)
        rows %= self.domain.size
        return self._nodes.setdefault((Read, first, rows), Read(first, rows))

    def _constant(self, value: int) -> Node:
        return self._nodes.setdefault((Constant, value), Constant(value))

    def _rotation(self, operand: Node, rows: int) -> Node:
        if isinstance(operand, Rotation):
            rows, operand = operand.rows + rows, operand.operands[0]
        if isinstance(operand, Read):
            return self._read(operand.column, operand.rows + rows)
        rows %= self.domain.size
        if not rows or isinstance(operand, Constant):
            return operand
        return self._nodes.setdefault((Rotation, operand, rows), Rotation(operand, rows))

    def _product(self, left: Node, right: Node) -> Node:
        if isinstance(node := multiplied(left, right), Sum):
            return self.sum(node.terms)
        return self._nodes.setdefault((Product, frozenset((left, right))), node)

    def sum(self, terms: Iterable[Term]) -> Node:
        """The node for a linear combination of nodes of this graph."""
        totals: Counter[Node] = Counter()
        for (first, *others), weight in regrouped(self.domain, terms):
            if isinstance(first, Read) and isinstance(first.column, LagrangeSum):  # It may be new.
                first = self._read(first.column, first.rows)
            node = reduce(self._product, others, first)
            if isinstance(node, Constant):  # All constants count as multiples of 1.
                totals[self._one] += weight * node.value
            else:
                totals[node] += weight
        weights = {node: total % self._p for node, total in totals.items() if total % self._p}
        if weights.keys() <= {self._one}:
            return self._constant(weights.get(self._one, 0))
        if list(weights.values()) == [1]:
            return next(iter(weights))
        return self._nodes.setdefault((Sum, frozenset(weights.items())), Sum(weights.items()))


def _has_same_data(column: StoredColumn, other: BaseColumn) -> bool:
    return isinstance(other, StoredColumn) and (
        column.data is other.data
        or (column.fingerprint == other.fingerprint and np.array_equal(column.data, other.data))
    )
