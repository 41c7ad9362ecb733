"""Cuts many constraints into batches that each read few columns, to bound the memory in use."""

import operator
from collections import deque
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain
from typing import NamedTuple

from zkpoly._algorithms import cutoffs
from zkpoly._proofs.graph import Graph, Terms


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


def plan_batches(
    graph: Graph, width: int | None = None, constraints: Iterable[int] | None = None
) -> Plan:
    """Batches of about `width` sources.

    Without a width, it takes the least at which few sources are in two batches, as each batch
    transforms its own.
    """
    numbers = range(len(graph.outputs)) if constraints is None else constraints
    parts = [Part(i, graph.terms[i], graph.reads[graph.outputs[i]]) for i in numbers]
    if width is not None:
        return _plan(graph, parts, width)
    width, distinct = cutoffs.BATCH_COLUMNS, reads_of(parts).bit_count()
    while True:
        plan = _plan(graph, parts, width)
        whole = sum(reads_of(batch).bit_count() for batch in plan.whole)
        split = sum(reads_of(batch).bit_count() for batch in chain(*plan.split.values()))
        if width >= distinct or max(whole, split) <= 1.4 * distinct:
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
            [Part(number, {gate: weight}, graph.reads[gate]) for gate, weight in terms.items()],
            width,
        )
        for number, terms, reads in parts
        if reads.bit_count() > width
    }
    return Plan(_packed([part for part in parts if part.constraint not in split], width), split)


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
