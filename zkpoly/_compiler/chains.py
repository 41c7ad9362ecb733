"""Rebalances long chains of products, so that multiplying them out takes quasi-linear time.

A loop such as `e = e * f + c` builds the chain c0 + f0 (c1 + f1 (c2 + ...)). Horner's rule is one,
and so is a product of many factors, whose c are 0. From the inside out, each of its k links would
be a product of nearly the full degree. But two neighbouring links are again one link:

    c0 + f0 (c1 + f1 x) = (c0 + f0 c1) + (f0 f1) x

So they are joined in pairs, and each of the log k rounds costs about one or two such products.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache
from itertools import chain
from typing import NamedTuple

from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Constant, Node, Product, Sum, Term, multiplied, terms_of

# A link's factor and addend have at most this share of its degree. With larger ones the products
# are balanced already, or joining the links would not make them shorter.
_LOPSIDED_RATIO = 4
_FEWEST_LINKS = 4


class _Link(NamedTuple):
    """The map from x to the sum of the terms and factor * x."""

    terms: list[Term]
    factor: Node


def rebalancing(root: Node) -> Callable[[Node], Node]:
    """A rewriting for `interpret`, which gives the head of each chain below the root a new tree."""
    uses = Counter(chain([root], *(node.operands for node in in_order([root]))))
    times = cache(multiplied)  # Horner's rule then computes each power of its variable once.

    def rebalanced(head: Node) -> Node:
        links, innermost = _chain_from(head, uses)
        if len(links) < _FEWEST_LINKS:
            return head
        links.append(_Link([(innermost, 1)], Constant(0)))
        while len(links) > 1:
            pairs = zip(links[0::2], links[1::2], strict=False)
            odd_one = links[-1:] if len(links) % 2 else []
            links = [_joined(outer, inner, times) for outer, inner in pairs] + odd_one
        return Sum(links[0].terms)

    return lambda node: rebalanced(node) if node in uses else node


def _chain_from(node: Node, uses: Counter[Node]) -> tuple[list[_Link], Node]:
    """The links from the outside in, and the node within them.

    A chain ends at a node that has another use, since that must be computed as it is anyway.
    """
    links: list[_Link] = []
    while not links or uses[node] == 1:
        *terms, (product, weight) = sorted(terms_of(node), key=lambda term: term[0].degree)
        if not isinstance(product, Product) or (product is not node and uses[product] > 1):
            break
        factor, inner = sorted(product.operands, key=lambda operand: operand.degree)
        if _LOPSIDED_RATIO * max([factor.degree, *(t.degree for t, _ in terms)]) > node.degree:
            break
        links.append(_Link(terms, factor if weight == 1 else Sum([(factor, weight)])))
        node = inner
    return links, node


def _joined(outer: _Link, inner: _Link, times: Callable[[Node, Node], Node]) -> _Link:
    carried = [(multiplied(outer.factor, _total(inner.terms)), 1)] if inner.terms else []
    return _Link(outer.terms + carried, times(outer.factor, inner.factor))


def _total(terms: list[Term]) -> Node:
    return terms[0][0] if len(terms) == 1 and terms[0][1] == 1 else Sum(terms)
