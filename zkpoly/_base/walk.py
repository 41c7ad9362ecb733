"""The walk over a graph of operations. It does not recurse, so the graph may have any depth."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Generic, TypeVar

_Item = TypeVar("_Item", bound=Hashable)
_Result = TypeVar("_Result")


def operands_first(
    roots: Iterable[_Item], operands_of: Callable[[_Item], Iterable[_Item]]
) -> Iterator[_Item]:
    """The roots and all that they depend on. Each item comes once, and after its operands.

    The walk goes depth first and from the left, so that few results are waiting at any time.
    """
    seen: set[_Item] = set()
    path: list[_Item] = []
    unvisited = [iter(roots)]  # Each item on the path adds an iterator over its operands.
    while unvisited:
        for item in unvisited[-1]:
            if item not in seen:
                seen.add(item)
                path.append(item)
                unvisited.append(iter(operands_of(item)))
                break
        else:
            unvisited.pop()
            if path:
                yield path.pop()


class Held(Generic[_Item, _Result]):
    """Results that are made at their first use, and let go at their last, as they may be large."""

    def __init__(self, make: Callable[[_Item], _Result], uses: Iterable[_Item]) -> None:
        self._make, self._uses_left = make, Counter(uses)
        self.results: dict[_Item, _Result] = {}

    def take(self, item: _Item) -> _Result:
        if item not in self.results:
            self.results[item] = self._make(item)
        self._uses_left[item] -= 1
        return self.results[item] if self._uses_left[item] else self.results.pop(item)


def evaluated(
    roots: Sequence[_Item],
    operands_of: Callable[[_Item], Sequence[_Item]],
    rule: Callable[[_Item, list[_Result]], _Result],
) -> list[_Result]:
    """The result of each root. `rule` computes that of an item from those of its operands.

    Results may be large arrays, so the walk lets go of each one after its last use.
    """
    operands: dict[_Item, Sequence[_Item]] = {}
    order = list(operands_first(roots, lambda item: operands.setdefault(item, operands_of(item))))
    last_user = {operand: item for item in order for operand in operands[item]}
    for root in roots:
        last_user.pop(root, None)
    results: dict[_Item, _Result] = {}
    for item in order:
        results[item] = rule(item, [results[operand] for operand in operands[item]])
        for operand in operands[item]:
            if last_user.get(operand) is item:
                results.pop(operand, None)
    return [results[root] for root in roots]
