"""Splits a node that reads too many columns into sums of its terms, which each read fewer."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from zkpoly._base.packing import into_bins
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Term, terms_of


class _Addend(NamedTuple):
    """The polynomial weight * factor * node, where the node alone is rotated by `rows`."""

    node: Node
    weight: int
    rows: int = 0
    factor: Node | None = None
    factor_reads: int = 0


class Splitter:
    """Splits nodes to fit `width` columns, given the mask of the columns that each node `reads`.

    Terms that share a wide node each open it again, which can take quadratic time. So once it has
    made `allowance` terms in all, it opens nothing more.
    """

    def __init__(self, reads: Mapping[Node, int], p: int, width: int, allowance: float) -> None:
        self._reads, self._p, self._width, self._allowance = reads, p, width, allowance

    def split(self, node: Node) -> list[tuple[Node, int]]:
        """Nodes that add up to this one, each with its width. A wide product stays too wide."""
        addends: list[_Addend] = []
        for term in terms_of(node):
            addends += self._multiplied_out(_Addend(*term))
        bins = into_bins([(addend, self._mask(addend)) for addend in addends], self._width)
        return [(_total(members), width) for members, width in bins]

    def _mask(self, addend: _Addend) -> int:
        return addend.factor_reads | self._reads[addend.node]

    def _multiplied_out(self, whole: _Addend) -> list[_Addend]:
        """Writes one such as selector * (a + b + ...) as several that each fit, or leaves it whole.

        It stays whole if its factors alone are too wide. It does so too if it uses a wide node
        twice, because opening that would multiply the work.
        """
        fitting, waiting, opened = [], [whole], set[Node]()
        while waiting:
            addend = waiting.pop()
            node = addend.node
            if self._mask(addend).bit_count() <= self._width:
                fitting.append(addend)
            elif isinstance(node, (Read, Constant)) or node in opened or self._allowance < 0:
                return [whole]
            else:
                opened.add(node)
                self._allowance -= len(node.operands)
                waiting += reversed(self._opened(addend, node))
        return fitting

    def _opened(self, addend: _Addend, node: Sum | Rotation | Product) -> list[_Addend]:
        """The same polynomial, in terms of the operands of its node."""
        match node:
            case Sum():
                terms = [(inner, w * addend.weight % self._p) for inner, w in node.terms]
                return [addend._replace(node=inner, weight=w) for inner, w in terms]
            case Rotation():
                return [addend._replace(node=node.operands[0], rows=addend.rows + node.rows)]
            case Product():
                narrow, wide = sorted(node.operands, key=lambda one: self._reads[one].bit_count())
                factor = _times(addend.factor, _rotated(narrow, addend.rows))
                reads = addend.factor_reads | self._reads[narrow]
                return [addend._replace(node=wide, factor=factor, factor_reads=reads)]


def _rotated(node: Node, rows: int) -> Node:
    return Rotation(node, rows) if rows else node


def _times(factor: Node | None, node: Node) -> Node:
    return Product(factor, node) if factor else node


def _total(addends: Iterable[_Addend]) -> Node:
    """Their sum, with one product for all those that have the same factor."""
    by_factor: dict[Node | None, list[Term]] = defaultdict(list)
    for addend in addends:
        by_factor[addend.factor].append((_rotated(addend.node, addend.rows), addend.weight))
    return Sum((_times(factor, Sum(inner)), 1) for factor, inner in by_factor.items())
