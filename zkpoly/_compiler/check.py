"""The work that finds where constraints fail, from their values on the domain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._compiler.batches import Part
from zkpoly._compiler.interpret import columns_of
from zkpoly._compiler.jobs import Totals, Work
from zkpoly._compiler.routines import Routine, on_domain, values_on_domain
from zkpoly._kernel import Array

# Failing constraints are computed again a few at a time, since they may share most of their nodes.
# A pass stores one of them for this many columns that it reads, or more if they are short.
_COLUMNS_PER_STORE = 8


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
            parts = [part for part in parts if part.output_number < min(totals.failures)]
        if parts and not parts[0].is_whole:
            key = _Undecided(parts[0].output_number)
            totals.sums[key] = values_on_domain(self.domain, parts[0].node, totals.sums.get(key))
        elif parts:
            # One pass checks them all, and stores nothing.
            places = Routine(self.domain, [part.node for part in parts]).failing(on_domain)
            failing = sorted((parts[i] for i in places), key=lambda part: part.output_number)
            self._find_rows(totals, failing[:1] if self.first_only else failing)

    def _find_rows(self, totals: Totals, failing: Sequence[Part]) -> None:
        by_width = len(columns_of(part.node for part in failing)) // _COLUMNS_PER_STORE
        step = max(by_width, cutoffs.BATCH_ELEMENTS // self.domain.size, 1)
        for start in range(0, len(failing), step):
            parts = failing[start : start + step]
            routine = Routine(self.domain, [part.node for part in parts])
            for part, values in zip(parts, routine.all_values(on_domain), strict=True):
                self._record(totals, part.output_number, values)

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

    def memory_of_batch(self, parts: Sequence[Part]) -> float:
        stores = len(columns_of(part.node for part in parts)) // _COLUMNS_PER_STORE
        further_stores = 0 if self.first_only else max(min(stores, len(parts)) - 1, 0)
        return super().memory_of_batch(parts) + further_stores


def changed_between_jobs(rows: list[int]) -> NotDivisibleError:
    """The error for two jobs of one call that disagree about these rows."""
    return NotDivisibleError(
        "the constraints held in one pass over the columns, but not in another: "
        "the loader of a lazy column must return the same values each time",
        rows,
    )
