"""Sums of selectors, such as those of public inputs and boundary constraints.

A selector is zero on all rows but a few, yet it costs as much to transform as any other column.
Since any linear combination of selectors is again one selector, most of that cost can be saved.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import Selector
from zkpoly._compiler.nodes import Node, Product, Read, Term, terms_of

Entries = Mapping[int, int]  # These are the values of a selector, by row.


def row_selector(domain: Coset, row: int) -> Read:
    """The selector of one row. It is a rotation of the first row's, so all rows share a column."""
    return Read(Selector(domain, {0: 1}), -row)


def _entries_of(node: Node) -> Entries:
    """The entries of a node that is a multiple of a selector. Any other node has none."""
    match terms_of(node):
        case [(Read(column=Selector(entries=entries, domain=domain), rows=rows), weight)]:
            return {(row - rows) % domain.size: weight * value for row, value in entries.items()}
    return {}


def _selector_and_cofactor(node: Node) -> tuple[Entries, Node | None]:
    """Takes apart a selector, which has no cofactor, or a selector times another node."""
    if isinstance(node, Product):
        for factor, cofactor in node.operands, node.operands[::-1]:
            if entries := _entries_of(factor):
                return entries, cofactor
    return _entries_of(node), None


def regrouped(
    domain: Coset, terms: Iterable[Term], one: Node
) -> tuple[list[Term], list[tuple[Read, Node, int]]]:
    """Merges the selectors of a sum. It gives the other terms, and (selector, cofactor, weight)s.

    The selectors that stand alone merge into one, whose cofactor is `one`. Products are multiplied
    out if that leaves fewer of them: the sum of L_i (a - i) is (sum of L_i) a - (sum of i L_i).
    """
    parsed = [(term, *_selector_and_cofactor(term[0])) for term in terms]
    cofactors = [cofactor for _, _, cofactor in parsed if cofactor]
    multiply_out = len({node for c in cofactors for node, _ in terms_of(c)}) < len(cofactors)
    others: list[Term] = []
    by_cofactor: dict[Node, Counter[int]] = defaultdict(Counter)
    for (node, weight), entries, cofactor in parsed:
        if entries and (multiply_out or not cofactor):
            for inner, w in terms_of(cofactor or one):
                by_cofactor[inner].update({row: w * weight * v for row, v in entries.items()})
        else:
            others.append((node, weight))
    selected, p = [], domain.kernel.modulus
    for cofactor, totals in by_cofactor.items():
        entries = {row: total % p for row, total in totals.items() if total % p}
        if len(entries) > 1:
            selected.append((Read(Selector(domain, entries)), cofactor, 1))
        else:
            selected += [(row_selector(domain, row), cofactor, v) for row, v in entries.items()]
    return others, selected


def _rows_of(constraint: Node) -> set[int]:
    """The rows outside which selectors make a constraint zero, or none if they do not."""
    selectors = [_selector_and_cofactor(node)[0] for node, _ in terms_of(constraint)]
    return set().union(*selectors) if all(selectors) else set()


def on_different_rows(constraints: Sequence[Term], size: int) -> list[list[int]]:
    """Groups weighted constraints, by number, so that a group's sum vanishes only if each does.

    That holds where selectors confine them to different rows. A group has one number of pieces, so
    that no column is moved onto more cosets than before.
    """
    groups: dict[Hashable, list[int]] = defaultdict(list)
    # For each number of pieces and each row, this is the first group in which the row is free.
    first_free: dict[tuple[int, int], int] = {}
    for number, (node, weight) in enumerate(constraints):
        pieces, rows = node.degree // size, _rows_of(node) if weight else set()
        group = max((first_free.get((pieces, row), 0) for row in rows), default=0)
        first_free.update({(pieces, row): group + 1 for row in rows})
        groups[(pieces, group) if rows else number].append(number)
    return list(groups.values())
