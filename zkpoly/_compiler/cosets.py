"""The values on other cosets from which a quotient is interpolated.

Each constraint vanishes on its own, so each has its own quotient, of some number of pieces.
Constraints with as many pieces are summed on that many cosets. So a column is transformed only
onto the cosets of the constraints that read it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import other_cosets, quotient_from_cosets
from zkpoly._base.walk import Held
from zkpoly._compiler.batches import Part
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.nodes import Sum, Term
from zkpoly._compiler.programs import Routine
from zkpoly._kernel import Array


class OnCoset(NamedTuple):
    """The key of a running sum: that of the constraints with so many pieces, on one coset."""

    pieces: int
    coset: int


def add_on_cosets(domain: Coset, parts: Iterable[Part], sums: dict[Hashable, Array]) -> None:
    """Adds the weighted values of the parts to the running sums."""
    by_pieces: dict[int, list[Term]] = defaultdict(list)
    for part in parts:
        if part.degree >= domain.size:  # A lower degree leaves the quotient 0.
            by_pieces[part.degree // domain.size].append((part.node, part.weight))
    # The sum for one piece comes last, so that it is not held while the most columns are.
    order = sorted(by_pieces, key=lambda pieces: (pieces == 1, pieces))
    routines = {pieces: Routine(domain, [Sum(by_pieces[pieces])]) for pieces in order}
    # For each coset, these are the sums that need it, and the columns that those fetch.
    running = [[pieces for pieces in order if pieces > i] for i in range(max(order, default=0))]
    fetched = [list(chain(*(routines[pieces].columns for pieces in active))) for active in running]
    # A column's coefficients, and its values on one coset, are held only until their last use.
    coefficients: Held[BaseColumn, Array] = Held(
        lambda column: column.coefficients(), chain(*map(set, fetched))
    )

    def values_on(coset: Coset, column: BaseColumn) -> Array:
        return column.values_on(coset, coefficients.take(column))

    for number, coset in enumerate(islice(other_cosets(domain), len(running))):
        values = Held(partial(values_on, coset), fetched[number])
        for pieces in running[number]:
            key = OnCoset(pieces, number)
            sums[key] = routines[pieces].values(values.take, onto=sums.get(key))


def quotient_of(domain: Coset, sums: dict[Hashable, Array]) -> Array:
    """The quotient, from the finished sums. They are taken out of `sums`, to free them early."""
    counts = {key.pieces for key in sums if isinstance(key, OnCoset)}
    groups = [[sums.pop(OnCoset(pieces, i)) for i in range(pieces)] for pieces in counts]
    return quotient_from_cosets(domain, groups)
