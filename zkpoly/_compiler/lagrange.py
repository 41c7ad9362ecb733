"""Merges the Lagrange polynomials in a sum, such as those of public inputs and boundary values.

One of them is zero on all rows but one, yet it costs as much to transform as any other column.
Since any linear combination of them is a single column, a `LagrangeSum`, most of that can be saved.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import product
from math import prod

from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import LagrangeSum
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Term, terms_of

# A new column must be transformed, which costs about as much as this many products do.
_PRODUCTS_PER_COLUMN = 8

# A product is taken apart only if that is cheap. It is searched to this depth for a `LagrangeSum`
# of at most this many rows, and the other factors must give at most this many terms.
_SEARCH_DEPTH, _MOST_ROWS, _MOST_TERMS = 3, 4, 64

ValueByRow = Mapping[int, int]
Factors = tuple[Node, ...]


def lagrange_polynomial(domain: Coset, row: int) -> Read:
    """L_row, as a rotation of L_0, so that all rows share one column."""
    return Read(LagrangeSum(domain, {0: 1}), -row)


def _factors_of(node: Node, depth: int = _SEARCH_DEPTH) -> Factors:
    if isinstance(node, Product) and depth:
        return _factors_of(node.operands[0], depth - 1) + _factors_of(node.operands[1], depth - 1)
    return (node,)


def taken_apart(node: Node) -> tuple[ValueByRow, Factors]:
    """The entries of a `LagrangeSum` among the node's factors, and the other factors.

    There are no entries if it has no such factor, or if it would cost much to multiply it out.
    """
    factors = _factors_of(node)
    for place, factor in enumerate(factors):
        (read, weight), *more_terms = terms_of(factor)
        if more_terms or not (isinstance(read, Read) and isinstance(read.column, LagrangeSum)):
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
    """The same sum as weighted products, in which each `LagrangeSum` may be a new node.

    Those that stand alone become one. Products with them are multiplied out if there are many that
    differ little: the sum of L_i (a - i) is (sum of L_i) a - (sum of i L_i).
    """
    parsed = [(node, weight, *taken_apart(node)) for node, weight in terms]
    products = [_multiplied_out(others) for _, _, _, others in parsed if others]
    distinct = {factors for expansion in products for factors, _ in expansion}
    is_worth_it = len(products) > _PRODUCTS_PER_COLUMN * len(distinct)
    result: list[tuple[Factors, int]] = []
    merged: dict[Factors, Counter[int]] = defaultdict(Counter)
    for node, weight, entries, others in parsed:
        if entries and (is_worth_it or not others):
            for factors, w in _multiplied_out(others):
                merged[factors].update({row: w * weight * x for row, x in entries.items()})
        else:
            result.append(((node,), weight))
    for factors, totals in merged.items():
        entries = {row: x for row, total in totals.items() if (x := total % domain.kernel.modulus)}
        if len(entries) > 1:
            result.append(((Read(LagrangeSum(domain, entries)), *factors), 1))
        elif entries:
            [(row, value)] = entries.items()
            result.append(((lagrange_polynomial(domain, row), *factors), value))
    return result
