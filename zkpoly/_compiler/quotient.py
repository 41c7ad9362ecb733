"""The work that divides constraints by the domain's vanishing polynomial."""

from collections.abc import Sequence
from dataclasses import dataclass

from zkpoly._compiler import cosets
from zkpoly._compiler.batches import Part
from zkpoly._compiler.check import Check
from zkpoly._compiler.interpret import columns_of
from zkpoly._compiler.jobs import RESULT, Totals
from zkpoly._compiler.levels import Placed, placed


@dataclass(frozen=True)
class Quotient(Check):
    """Checks all the constraints. If they hold, it divides the weighted sum of those it `takes`.

    The check cannot be left out: values on other cosets give some polynomial even if they fail.
    """

    most_pieces: int

    def takes(self, degree: int) -> bool:
        return degree // self.domain.size <= self.most_pieces

    def _placed(self, parts: Sequence[Part]) -> list[Placed]:
        taken = [part for part in parts if self.takes(part.output_degree)]
        return placed(taken, self.domain.size) if taken else []

    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        super().add(totals, parts)
        if not totals.failures and (terms := self._placed(parts)):
            cosets.add_on_cosets(self.domain, terms, totals.sums)

    def finish(self, totals: Totals) -> Totals:
        if totals.failures:
            return Totals({}, totals.failures)
        return Totals({RESULT: cosets.quotient_of(self.domain, totals.sums)}, {})

    def memory_of_totals(self, batches: Sequence[Sequence[Part]]) -> float:
        terms = [term for parts in batches for term in self._placed(parts)]
        # A split constraint holds its values on the domain until it has been checked.
        is_split = any(not part.is_whole for parts in batches for part in parts)
        return cosets.count_sums(terms) + is_split

    def memory_of_batch(self, parts: Sequence[Part]) -> float:
        if not (terms := self._placed(parts)):
            return super().memory_of_batch(parts)
        # Each column is on one coset at a time, and keeps its coefficients if another is to come.
        count = len(columns_of(part.node for part in parts))
        copies = 2 * count if any(term.level > 1 for term in terms) else count + 1
        return copies + self.memory_of_totals([parts])
