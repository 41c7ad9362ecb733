"""Sums of selectors, such as those of public inputs and boundary constraints.

A selector is zero on all rows but a few, yet it costs as much to transform as any other column.
Since any linear combination of selectors is again one selector, most of that cost can be saved.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod

from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import Selector
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Term, terms_of

# A new selector must be transformed, which costs about as much as this many products do.
_PRODUCTS_PER_SELECTOR = 8

# A product is taken apart only if that is cheap. It is searched for a selector of at most this many
# rows, through at most this many levels, and the other factors must give at most this many terms.
_MOST_ROWS, _MOST_LEVELS, _MOST_TERMS = 4, 3, 64

Entries = Mapping[int, int]  # These are the values of a selector, by row.
Factors = tuple[Node, ...]  # This stands for the product of the nodes.


def row_selector(domain: Coset, row: int) -> Read:
    """The selector of one row. It is a rotation of the first row's, so all rows share a column."""
    return Read(Selector(domain, {0: 1}), -row)


def _factors_of(node: Node, levels: int = _MOST_LEVELS) -> Factors:
    if isinstance(node, Product) and levels:
        return _factors_of(node.operands[0], levels - 1) + _factors_of(node.operands[1], levels - 1)
    return (node,)


def _taken_apart(node: Node) -> tuple[Entries, Factors]:
    """The entries of a selector among the node's factors, and the other factors.

    There are no entries if it has no such selector, or if it would cost much to multiply it out.
    """
    factors = _factors_of(node)
    for place, factor in enumerate(factors):
        (read, weight), *more_terms = terms_of(factor)
        if more_terms or not (isinstance(read, Read) and isinstance(read.column, Selector)):
            continue
        entries, size = read.column.entries, read.column.domain.size
        others = factors[:place] + factors[place + 1 :]
        terms = prod(len(terms_of(other)) for other in others)
        if not others or (len(entries) <= _MOST_ROWS and terms <= _MOST_TERMS):
            return {(row - read.rows) % size: weight * x for row, x in entries.items()}, others
    return {}, ()


def _multiplied_out(factors: Factors) -> list[tuple[Factors, int]]:
    """A product of sums as weighted products. In a graph, the only constant in a sum is 1."""
    return [
        (tuple(n for n, _ in choice if not isinstance(n, Constant)), prod(w for _, w in choice))
        for choice in product(*map(terms_of, factors))
    ]


def regrouped(domain: Coset, terms: Iterable[Term]) -> list[tuple[Factors, int]]:
    """The same sum as weighted products, with its selectors merged. Some of those are new nodes.

    The selectors that stand alone become one. Products with selectors are multiplied out if there
    are many that differ little: the sum of L_i (a - i) is (sum of L_i) a - (sum of i L_i).
    """
    parsed = [(node, weight, *_taken_apart(node)) for node, weight in terms]
    products = [_multiplied_out(others) for _, _, _, others in parsed if others]
    distinct = {factors for expansion in products for factors, _ in expansion}
    is_worth_it = len(products) > _PRODUCTS_PER_SELECTOR * len(distinct)
    result: list[tuple[Factors, int]] = []
    selectors: dict[Factors, Counter[int]] = defaultdict(Counter)
    for node, weight, entries, others in parsed:
        if entries and (is_worth_it or not others):
            for factors, w in _multiplied_out(others):
                selectors[factors].update({row: w * weight * x for row, x in entries.items()})
        else:
            result.append(((node,), weight))
    for factors, totals in selectors.items():
        entries = {row: x for row, total in totals.items() if (x := total % domain.kernel.modulus)}
        if len(entries) > 1:
            result.append(((Read(Selector(domain, entries)), *factors), 1))
        else:
            result += [((row_selector(domain, row), *factors), x) for row, x in entries.items()]
    return result


def on_different_rows(constraints: Sequence[Term], size: int) -> list[list[int]]:
    """Bundles weighted constraints, by number, so that a bundle's sum vanishes only if each does.

    That holds where selectors confine them to different rows. Constraints whose quotients differ in
    their number of pieces stay apart, or the shorter's columns would be moved onto more cosets.
    """
    alone: list[list[int]] = []
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    # For each number of pieces and each row, this is the first bundle in which the row is free.
    first_free: dict[tuple[int, int], int] = {}
    for number, (node, weight) in enumerate(constraints):
        selectors = [_taken_apart(term)[0] for term, _ in terms_of(node)]
        if weight and all(selectors):
            keys = [(node.degree // size, row) for entries in selectors for row in entries]
            bundle = max(first_free.get(key, 0) for key in keys)
            first_free.update(dict.fromkeys(keys, bundle + 1))
            bundles[node.degree // size, bundle].append(number)
        else:
            alone.append([number])
    return alone + list(bundles.values())
