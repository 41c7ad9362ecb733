"""Cuts the outputs of a graph into batches that each read few columns, to bound the memory in use.

Each batch transforms the columns that it reads. So narrow batches hold less at a time, but
transform a column again if several of them read it. A set of columns is kept as a bit mask.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain, islice
from operator import or_
from typing import NamedTuple

from zkpoly._base.packing import into_bins
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Term, terms_of

# Batches are widened until a column is transformed at most this often, on average. Constraints on
# neighbouring columns stay well below that, and so keep their narrow batches.
_MOST_TRANSFORMS = 1.4

# They are also widened until they have at most this many times the nodes of the graph. Splitting
# adds a few nodes for each term, but a factor that many batches share is computed by each of them.
_MOST_GROWTH = 6


class Part(NamedTuple):
    """An output of the graph or, if it is not whole, the sum of some of its terms."""

    node: Node
    number: int  # This is the output's place among the outputs.
    degree: int  # This is the degree of the whole output.
    weight: int = 1
    is_whole: bool = True


class Batch(NamedTuple):
    parts: list[Part]
    width: int  # This is the number of columns that they read.


# A plan is a list of groups of batches. One group has all the whole parts. Each other group has the
# parts of one output that was too wide for a batch.
Plan = list[list[Batch]]


class _Factored(NamedTuple):
    """One of the terms into which a wide output is cut. It stands for weight * factor * node."""

    node: Node
    weight: int
    factor: Node | None = None
    reads: int = 0


class ReadMasks:
    """`bits` has a bit for each column that the roots read, and `of` the mask of each node."""

    def __init__(self, roots: Sequence[Node]) -> None:
        self.bits: dict[BaseColumn, int] = {}
        self.of: dict[Node, int] = {}
        for node in in_order(roots):
            self.of[node] = reduce(or_, map(self.of.__getitem__, node.operands), 0)
            if isinstance(node, Read):
                self.of[node] = self.bits.setdefault(node.column, 1 << len(self.bits))


class Planner:
    def __init__(self, parts: Sequence[Part], modulus: int) -> None:
        self._parts, self._p = parts, modulus
        masks = ReadMasks([part.node for part in parts])
        self._reads, self._columns = masks.of, len(masks.bits)

    def plan(self, width: int, most: int | None = None) -> Plan:
        """Batches of about `width` columns. If those repeat much work, it doubles up to `most`."""
        most = min(most or self._columns, self._columns)
        width = min(width, most)
        plan = self._cut(width)
        while width < most and self._repeats_much(list(chain(*plan))):
            width = min(2 * width, most)
            plan = self._cut(width)
        return plan

    def _repeats_much(self, batches: list[Batch]) -> bool:
        whole = sum(batch.width for batch in batches if batch.parts[0].is_whole)
        split = sum(batch.width for batch in batches) - whole
        nodes = chain.from_iterable(in_order([p.node for p in batch.parts]) for batch in batches)
        if max(whole, split) > _MOST_TRANSFORMS * self._columns:
            return True
        most_nodes = _MOST_GROWTH * len(self._reads)  # Counting any further could take long.
        return len(list(islice(nodes, most_nodes + 1))) > most_nodes

    def _cut(self, width: int) -> Plan:
        narrow = [part for part in self._parts if self._reads[part.node].bit_count() <= width]
        wide = [part for part in self._parts if self._reads[part.node].bit_count() > width]
        batches = into_bins([(part, self._reads[part.node]) for part in narrow], width)
        groups = [
            [Batch(*batch) for batch in batches],
            *(self._split(part, width) for part in wide),
        ]
        return [group for group in groups if group]

    def _split(self, part: Part, width: int) -> list[Batch]:
        terms: list[_Factored] = []
        for node, weight in terms_of(part.node):
            unsplit = _Factored(node, weight, None, self._reads[node])
            terms += self._multiplied_out(node, weight, width) or [unsplit]
        return [
            Batch([part._replace(node=_total(members), is_whole=False)], count)
            for members, count in into_bins([(term, term.reads) for term in terms], width)
        ]

    def _multiplied_out(self, top: Node, weight: int, width: int) -> list[_Factored]:
        """Writes a node such as selector * (a + b + ...) as terms that each fit the width.

        It gives none for a wide product, or if a wide node is used twice, because opening that
        would multiply the work.
        """
        terms, opened = [], set[Node]()
        # These terms are still to be looked at, each under a rotation by so many rows. For now,
        # their `reads` count only the columns of their factors.
        waiting = [(_Factored(top, weight), 0)]
        while waiting:
            term, rows = waiting.pop()
            node, reads = term.node, term.reads | self._reads[term.node]
            if reads.bit_count() <= width:
                terms.append(term._replace(node=_rotated(node, rows), reads=reads))
            elif node in opened:
                return []
            else:
                opened.add(node)
                waiting += self._opened(term, rows)
        return terms

    def _opened(self, term: _Factored, rows: int) -> list[tuple[_Factored, int]]:
        """The rotated terms that add up to this one, last first, each one level further down."""
        match node := term.node:
            case Sum():
                scaled = [(inner, w * term.weight % self._p) for inner, w in reversed(node.terms)]
                return [(term._replace(node=inner, weight=w), rows) for inner, w in scaled]
            case Rotation():
                return [(term._replace(node=node.operands[0]), rows + node.rows)]
            case Product():
                narrow, wide = sorted(node.operands, key=lambda one: self._reads[one].bit_count())
                factor = _times(term.factor, _rotated(narrow, rows))
                reads = term.reads | self._reads[narrow]
                return [(_Factored(wide, term.weight, factor, reads), rows)]
            case Read() | Constant():  # The caller meets such a leaf again, and then gives up.
                return [(term, rows)]


def _rotated(node: Node, rows: int) -> Node:
    return Rotation(node, rows) if rows else node


def _times(factor: Node | None, node: Node) -> Node:
    return Product(factor, node) if factor else node


def _total(terms: Iterable[_Factored]) -> Node:
    """The sum of the terms, with one product for all those that have the same factor."""
    by_factor: dict[Node | None, list[Term]] = defaultdict(list)
    for term in terms:
        by_factor[term.factor].append((term.node, term.weight))
    return Sum((_times(factor, Sum(inner)), 1) for factor, inner in by_factor.items())
