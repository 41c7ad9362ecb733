"""Cuts many constraints into batches that each read few columns, to bound the memory in use."""

import operator
from collections import deque
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain
from typing import NamedTuple

from zkpoly._algorithms import cutoffs
from zkpoly._kernel.program import Code
from zkpoly._proofs.graph import Gate, Graph, Terms
from zkpoly._proofs.nodes import ROTATE


class Part(NamedTuple):
    """A constraint, or one term of a wide one."""

    constraint: int
    terms: Terms
    reads: int  # a bit for each source


Batch = list[Part]


class Plan(NamedTuple):
    whole: list[Batch]  # of constraints that were not split
    split: dict[int, list[Batch]]  # for each of the others, its terms

    def batches(self) -> Iterator[Batch]:
        return chain(self.whole, *self.split.values())


def whole_parts(graph: Graph, constraints: Iterable[int] | None = None) -> list[Part]:
    numbers = range(len(graph.outputs)) if constraints is None else constraints
    return [Part(i, graph.terms[i], graph.reads[graph.outputs[i]]) for i in numbers]


def plan_batches(
    graph: Graph,
    width: int | None = None,
    most: int | None = None,
    constraints: Iterable[int] | None = None,
) -> Plan:
    """Batches of about `width` sources.

    Each batch transforms its own, so the width doubles, up to `most`, until few are in two.
    """
    parts = whole_parts(graph, constraints)
    distinct = reads_of(parts).bit_count()
    width, most = width or cutoffs.BATCH_COLUMNS, min(most or distinct, distinct)
    while True:
        plan = _plan(graph, parts, min(width, most))
        whole = sum(reads_of(batch).bit_count() for batch in plan.whole)
        split = sum(reads_of(batch).bit_count() for batch in chain(*plan.split.values()))
        if width >= most or max(whole, split) <= 1.4 * distinct:
            return plan
        width *= 2


def reads_of(parts: Iterable[Part]) -> int:
    return reduce(operator.or_, (part.reads for part in parts), 0)


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        yield (top := mask.bit_length() - 1)
        mask ^= 1 << top


def _plan(graph: Graph, parts: list[Part], width: int) -> Plan:
    split = {
        number: _packed(
            [
                Part(number, {gate: weight * factor}, graph.reads[gate])
                for term, weight in terms.items()
                for gate, factor in _multiplied_out(graph, term, width) or [(term, 1)]
            ],
            width,
        )
        for number, terms, reads in parts
        if reads.bit_count() > width
    }
    return Plan(_packed([part for part in parts if part.constraint not in split], width), split)


def _multiplied_out(graph: Graph, top: int, width: int) -> list[tuple[int, int]] | None:
    """A wide gate, such as selector * (a + b + ...), as weighted gates that each fit the width.

    None if it is no such sum, or if a wide part of it is used twice, which would multiply the work.
    """
    terms, opened = [], set[int]()
    # A part, its weight, and the products and rotations that lie between it and the top.
    stack: list[tuple[int, int, tuple[Gate, ...], int]] = [(top, 1, (), 0)]
    while stack:
        gate, weight, outer, reads = stack.pop()
        if (graph.reads[gate] | reads).bit_count() <= width:
            for code, _, other in reversed(outer):
                gate = graph.rotated(gate, other) if code is ROTATE else graph.product(gate, other)
            terms.append((gate, weight))
            continue
        code, left, right = graph.gates[gate]
        if gate in opened or code in (Code.LOAD, Code.CONSTANT):
            return None
        opened.add(gate)
        if code is Code.MULTIPLY:
            right, left = sorted((left, right), key=lambda one: graph.reads[one].bit_count())
            reads |= graph.reads[right]
        if code in (Code.MULTIPLY, ROTATE):
            stack.append((left, weight, (*outer, Gate(code, left, right)), reads))
        elif code is Code.SCALE:
            stack.append((left, weight * right % graph.kernel.modulus, outer, reads))
        else:
            sign = -1 if code is Code.SUBTRACT else 1
            stack += (right, sign * weight, outer, reads), (left, weight, outer, reads)
    return terms


def _packed(parts: list[Part], width: int) -> list[Batch]:
    if reads_of(parts).bit_count() <= width:
        return [parts] if parts else []
    batches: list[Batch] = []
    reads = 0
    for part in _neighbours_together(parts, width):
        if not batches or (part.reads & ~reads and (reads | part.reads).bit_count() > width):
            batches.append([])
            reads = 0
        batches[-1].append(part)
        reads |= part.reads
    return batches


def _neighbours_together(parts: list[Part], width: int) -> Iterator[Part]:
    """Breadth first along shared sources, but not along one that is nearly everywhere."""
    readers: dict[int, list[int]] = {}
    for number, part in enumerate(parts):
        for source in bits_of(part.reads):
            readers.setdefault(source, []).append(number)
    everywhere = max(width, len(parts) // 4)
    seen: set[int] = set()
    for first in range(len(parts)):
        queue = deque([first])
        while queue:
            if (number := queue.popleft()) not in seen:
                seen.add(number)
                yield parts[number]
                for source in bits_of(parts[number].reads):
                    if len(others := readers.pop(source, [])) <= everywhere:
                        queue += others
