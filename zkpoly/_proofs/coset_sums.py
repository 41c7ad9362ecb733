"""The quotient of a weighted sum of constraints, from their values on other cosets.

Each constraint vanishes on its own, so each has its own quotient, of so many pieces of n terms.
Constraints with as many pieces are summed on that many cosets. So a column is transformed only
onto the cosets of the constraints that name it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import other_cosets
from zkpoly._kernel import Array
from zkpoly._kernel.program import Code
from zkpoly._proofs.batches import Batch, Part
from zkpoly._proofs.evaluation import total_of
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.routine import Routine

# For each number of pieces, the values of that group on each of its cosets.
CosetSums = dict[int, list[Array | None]]


def add_batch(
    graph: Graph,
    domain: Coset,
    batch: Batch,
    weights: Sequence[int],
    pieces: Sequence[int],
    sums: CosetSums,
) -> None:
    """`weights` and `pieces` are those of each constraint."""
    groups: dict[int, list[Part]] = {}
    for part in batch:
        if pieces[part.constraint] > 0:
            groups.setdefault(pieces[part.constraint], []).append(part)
    routines = {
        count: Routine(graph, [total_of(graph, groups[count], weights)], Code.STORE)
        # The group of one piece is last, so that its sum is not held while the most columns are.
        for count in sorted(groups, key=lambda count: (count == 1, count))
    }
    columns = _Columns(
        graph, {source: count for count in sorted(groups) for source in routines[count].sources}
    )
    for number, coset in enumerate(islice(other_cosets(domain), max(groups, default=0))):
        routines = {count: routine for count, routine in routines.items() if count > number}
        columns.move_to(
            coset, chain.from_iterable(routine.sources for routine in routines.values())
        )
        for count, routine in routines.items():
            totals = sums.setdefault(count, [None] * count)
            totals[number] = routine.run(columns.values, onto=totals[number]).stored


class _Columns:
    """Holds each source's coefficients, and its values on one coset, only until their last use."""

    def __init__(self, graph: Graph, cosets_left: dict[int, int]) -> None:
        self._sources, self._cosets_left = graph.sources, cosets_left
        self._coefficients: dict[int, Array] = {}
        self._values: dict[int, Array] = {}

    def move_to(self, coset: Coset, uses: Iterable[int]) -> None:
        self._coset, self._uses_left = coset, Counter(uses)

    def values(self, number: int) -> Array:
        source = self._sources[number]
        if number not in self._values:
            if number not in self._coefficients:
                self._coefficients[number] = source.coefficients()
            self._values[number] = source.on(self._coset, self._coefficients[number])
            self._cosets_left[number] -= 1
            if not self._cosets_left[number]:
                del self._coefficients[number]
        self._uses_left[number] -= 1
        return self._values[number] if self._uses_left[number] else self._values.pop(number)
