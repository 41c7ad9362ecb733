"""Cuts the outputs of a graph into batches that each read few columns, to bound the memory in use.

Each batch transforms the columns that it reads. So narrow batches hold less at a time, but
transform a column again if several of them read it. The planner doubles their width until they
repeat little. It drops a width as soon as that shows, so each try takes about linear time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from math import inf
from operator import or_
from typing import NamedTuple

from zkpoly._base.packing import into_bins
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Node, Read
from zkpoly._compiler.splitting import Splitter

# Batches are widened until a column is transformed at most this often, on average. Constraints on
# neighbouring columns stay well below that, and so keep their narrow batches.
_MOST_TRANSFORMS = 1.4

# They are also widened until they have at most this many times the nodes of the graph. Splitting
# adds a few nodes for each term, but a factor that many batches share is computed by each of them.
_MOST_GROWTH = 6


class Part(NamedTuple):
    """An output of the graph or, if it is not whole, the sum of some of its terms."""

    node: Node
    output_number: int
    output_degree: int
    weight: int = 1
    is_whole: bool = True


class Batch(NamedTuple):
    parts: list[Part]
    column_count: int


# One group has all the whole parts. Each other group has the parts of one output that was too wide.
Group = list[Batch]
Plan = list[Group]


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
    """Plans batches of the parts. It never widens them beyond `widest` columns."""

    def __init__(self, parts: Sequence[Part], modulus: int, widest: int | None = None) -> None:
        self._parts, self._p = parts, modulus
        masks = ReadMasks([part.node for part in parts])
        self._reads, self._column_count = masks.of, len(masks.bits)
        self._widest = min(widest or self._column_count, self._column_count)

    def plan(self, width: int) -> Plan:
        """Batches of about `width` columns, or wider ones if those would repeat much work."""
        while width < self._widest:
            if plan := self._plan_if_cheap(width):
                return plan
            width *= 2
        return self._widest_plan

    @cached_property
    def _widest_plan(self) -> Plan:
        return list(self._groups(self._widest, allowance=inf))

    def _plan_if_cheap(self, width: int) -> Plan | None:
        plan, nodes_left = [], _MOST_GROWTH * len(self._reads)
        # Whole and split outputs count apart, so that local gates keep their narrow batches beside
        # one sum over all the columns.
        transforms_left = dict.fromkeys((True, False), _MOST_TRANSFORMS * self._column_count)
        for group in self._groups(width, allowance=nodes_left):
            for parts, column_count in group:
                transforms_left[parts[0].is_whole] -= column_count
                nodes_left -= len(list(in_order(part.node for part in parts)))
                if min(nodes_left, *transforms_left.values()) < 0:
                    return None
            plan.append(group)
        return plan

    def _groups(self, width: int, allowance: float) -> Iterator[Group]:
        masks = [(part, self._reads[part.node]) for part in self._parts]
        if narrow := [(part, mask) for part, mask in masks if mask.bit_count() <= width]:
            yield [Batch(*batch) for batch in into_bins(narrow, width)]
        splitter = Splitter(self._reads, self._p, width, allowance)
        for part, mask in masks:
            if mask.bit_count() > width:
                yield [
                    Batch([part._replace(node=node, is_whole=False)], column_count)
                    for node, column_count in splitter.split(part.node)
                ]
