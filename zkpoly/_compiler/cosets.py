"""The running sums from which a quotient is interpolated.

The terms of level k add up to that level's numerator f = q Z + r, where Z vanishes on the domain.
Its quotient q has k pieces, so it follows from f on the cosets 0 to k - 1, and from r. The whole
quotient is the sum of each level's q. The remainders cancel, since the constraints hold.

A level's r has the values of f on the domain. Those are zero if the level has only whole
constraints. So they come from the lowered terms alone: a level gains those that came down to it,
and loses those that left it. In the example of `levels`, with g = ql a + qr b + qo c:

    level  numerator                 on cosets  on the domain
    3      qm a b + alpha copy       0, 1, 2    -g - qc - pi
    1      g + alpha^2 start         0          g
    0      qc + pi                   none       not needed: below degree n, q is 0

Blinding lifts a quotient a few coefficients above a whole number of pieces. Those equal the `top`
coefficients of the numerator, which cost far less than one more coset.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import Numerator, other_cosets, quotient_from_cosets
from zkpoly._algorithms.vectors.arrays import add
from zkpoly._base.walk import Held
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.jobs import Sums
from zkpoly._compiler.levels import Placed
from zkpoly._compiler.nodes import Sum, Term
from zkpoly._compiler.routines import Routine, values_on_domain
from zkpoly._compiler.top import top_coefficients
from zkpoly._kernel import Array


@dataclass(frozen=True)
class _OnCoset:
    """The key of a level's values on one of its cosets."""

    level: int
    coset: int


@dataclass(frozen=True)
class _OnDomain:
    """The key of a level's values on the domain. It is absent if they are all zero."""

    level: int


@dataclass(frozen=True)
class _Top:
    """The key of a level's coefficients beyond those that its cosets account for."""

    level: int


def add_on_cosets(domain: Coset, placed: Sequence[Placed], sums: Sums) -> None:
    """Adds to the running sums what the placed terms contribute to the quotient."""
    terms: dict[int, list[Term]] = defaultdict(list)
    lowered: dict[tuple[int, int], list[Term]] = defaultdict(list)
    for node, weight, home, level in placed:
        terms[level].append((node, weight % domain.kernel.modulus))
        if level != home:
            lowered[home, level].append(terms[level][-1])
    numerators = {level: Sum(its_terms) for level, its_terms in terms.items()}
    excess = {level: f.degree + 1 - (level + 1) * domain.size for level, f in numerators.items()}
    longest_excess = max(excess.values())
    tops: dict[BaseColumn, Array] = {}

    def coefficients_of(column: BaseColumn) -> Array:
        coefficients = column.coefficients()
        if longest_excess > 0:
            tops[column] = domain.kernel.copy(coefficients[-longest_excess:])
        return coefficients

    def top_of(column: BaseColumn) -> Array:
        if column not in tops:
            coefficients_of(column)
        return tops[column]

    _add_values(domain, numerators, coefficients_of, sums)
    for level, numerator in numerators.items():
        if excess[level] > 0:
            top = top_coefficients(domain, numerator, excess[level], top_of)
            sums[_Top(level)] = add(domain.kernel, sums.get(_Top(level), top[:0]), top)
    for (home, level), its_terms in lowered.items():
        _move_on_domain(domain, Sum(its_terms), home, level, sums)


def _add_values(
    domain: Coset,
    numerators: dict[int, Sum],
    coefficients_of: Callable[[BaseColumn], Array],
    sums: Sums,
) -> None:
    """Adds the values of each level's numerator on each of its cosets."""
    # Level 1 comes last, so that its sum is not held while the most columns are.
    order = sorted(numerators, key=lambda level: (level == 1, level))
    routines = {level: Routine(domain, [numerators[level]]) for level in order if level}
    levels_by_coset = [[level for level in order if level > i] for i in range(max(order))]
    columns_by_coset = [
        list(chain(*(routines[level].columns for level in levels))) for levels in levels_by_coset
    ]
    # A column's coefficients, and its values on one coset, are held only until their last use.
    coefficients = Held(coefficients_of, chain(*map(set, columns_by_coset)))

    def values_on(coset: Coset, column: BaseColumn) -> Array:
        return column.values_on(coset, coefficients.take(column))

    for number, coset in enumerate(islice(other_cosets(domain), len(levels_by_coset))):
        values = Held(partial(values_on, coset), columns_by_coset[number])
        for level in levels_by_coset[number]:
            key = _OnCoset(level, number)
            sums[key] = routines[level].values(values.take, onto=sums.get(key))


def _move_on_domain(domain: Coset, lowered: Sum, home: int, level: int, sums: Sums) -> None:
    """On the domain, the lowered terms' new level gains their values, and their home loses them."""
    if not level:  # Level 0 has no share of the quotient, and so needs no remainder.
        lost = Sum([(lowered, -1)])
        sums[_OnDomain(home)] = values_on_domain(domain, lost, onto=sums.get(_OnDomain(home)))
        return
    values = values_on_domain(domain, lowered)
    for key, sign in (_OnDomain(home), -1), (_OnDomain(level), 1):
        if key in sums:
            domain.kernel.add_scaled(sums[key], values, sign, sums[key])
        else:
            sums[key] = domain.kernel.scale(values, sign) if sign < 0 else values


def count_sums(placed: Sequence[Placed]) -> int:
    """How many running sums of the domain's size `add_on_cosets` keeps for these terms."""
    on_cosets = sum({term.level for term in placed})
    lowered = [term for term in placed if term.level != term.home]
    return on_cosets + len({level for term in lowered for level in (term.home, term.level)} - {0})


def quotient_of(domain: Coset, sums: Sums) -> Array:
    """The quotient, from the finished sums. They are taken out of `sums`, to free them early."""
    numerators = []
    for level in {key.level for key in sums if isinstance(key, (_OnCoset, _Top))}:
        values = [sums.pop(_OnCoset(level, i)) for i in range(level)]
        if _OnDomain(level) in sums:
            values.append(sums.pop(_OnDomain(level)))
        numerators.append(Numerator(level, values, sums.pop(_Top(level), None)))
    return quotient_from_cosets(domain, numerators)
