"""What a call asks of an executor.

Every call is linear in the parts of its outputs. So a job is work that maps each batch to some
`Totals`, which then add up. An executor is a function from a `Job` to its `Totals`, and does this:

    plan the batches of job.parts
    for each group of the plan:
        for each batch of the group: work.add(totals, batch.parts)
        totals = work.settle(totals)
    totals = work.finish(totals)

It may give batches totals of their own and `merge` those in any order, provided that all the
batches of a group have been merged before the group is settled.

A `LazyColumn` holds no data. An executor that takes those must put what `convert` gives in its
place before `add` sees it, and must convert even one that no batch reads, as that checks it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import arrays
from zkpoly._compiler import cosets, programs
from zkpoly._compiler.batches import Part
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.nodes import Node
from zkpoly._kernel import Array

RESULT = "result"  # This is the key of the sum that a finished job gives.


class Totals(NamedTuple):
    """What some batches have contributed. `add` may write to these arrays, and nothing else may."""

    sums: dict[Hashable, Array]
    failures: dict[int, Array]  # These are the rows of each constraint that fails.


@dataclass(frozen=True)
class Work(ABC):
    """The computation of a job. It holds no node, so it is cheap to send to another process."""

    domain: Coset
    # Work that takes its columns one by one needs no batches to stay within a process's memory.
    holds_many_columns: bool = field(default=True, kw_only=True)

    @abstractmethod
    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        """Adds what one batch contributes to the totals."""

    def settle(self, totals: Totals) -> Totals:
        """Draws the conclusions that need all the batches of a group."""
        return totals

    def finish(self, totals: Totals) -> Totals:
        """Makes the result, once all the groups are in."""
        return totals

    def merge(self, a: Totals, b: Totals) -> Totals:
        sums = a.sums | b.sums
        for key in a.sums.keys() & b.sums.keys():
            sums[key] = arrays.add(self.domain.kernel, a.sums[key], b.sums[key])
        return Totals(sums, a.failures | b.failures)


class Job(NamedTuple):
    work: Work
    parts: Sequence[Part]  # There is a whole part for each output.
    names: Sequence[str]  # These are what a message calls the outputs.
    columns: Sequence[BaseColumn]  # These include any that have cancelled out.


@dataclass(frozen=True)
class Evaluation(Work):
    """Computes an array from the only output, by a function that is linear in its node."""

    function: Callable[[Coset, Node], Array]

    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        own = Totals({RESULT: self.function(self.domain, parts[0].node)}, {})
        totals.sums.update(self.merge(totals, own).sums)


@dataclass(frozen=True)
class _Undecided:
    """The key of a split constraint's values on the domain, while some of its parts are missing."""

    number: int


@dataclass(frozen=True)
class Check(Work):
    """Finds the constraints that fail, or with `first_only` just the earliest of them."""

    first_only: bool

    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        if self.first_only and totals.failures:
            parts = [part for part in parts if part.number < min(totals.failures)]
        if parts and not parts[0].is_whole:
            key = _Undecided(parts[0].number)
            totals.sums[key] = programs.values_on_domain(
                self.domain, parts[0].node, totals.sums.get(key)
            )
        elif parts:
            # One pass checks them all, and only a constraint that fails is computed again.
            places = programs.Routine(self.domain, [part.node for part in parts]).failing(
                lambda column: column.values()
            )
            failing = sorted((parts[place] for place in places), key=lambda part: part.number)
            for part in failing[:1] if self.first_only else failing:
                self._record(totals, part.number, programs.values_on_domain(self.domain, part.node))

    def settle(self, totals: Totals) -> Totals:
        for key in [key for key in totals.sums if isinstance(key, _Undecided)]:
            self._record(totals, key.number, totals.sums.pop(key))
        return totals

    def _record(self, totals: Totals, number: int, values: Array) -> None:
        if self.domain.kernel.trimmed_length(values):
            rows = arrays.nonzero_indices(self.domain.permuted(values))
            totals.failures[number] = np.array(rows, np.intp)

    def merge(self, a: Totals, b: Totals) -> Totals:
        sums, failures = super().merge(a, b)
        wanted = sorted(failures)[:1] if self.first_only else failures
        return Totals(sums, {number: failures[number] for number in wanted})


class Quotient(Check):
    """Checks the constraints. If they hold, the result is the quotient of their weighted sum."""

    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        super().add(totals, parts)
        if not totals.failures:
            cosets.add_on_cosets(self.domain, parts, totals.sums)

    def finish(self, totals: Totals) -> Totals:
        if totals.failures:
            return Totals({}, totals.failures)
        return Totals({RESULT: cosets.quotient_of(self.domain, totals.sums)}, {})
