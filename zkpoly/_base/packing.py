"""Packs items into few bins, where the size of a bin is that of the union of its items' sets.

A set is a bit mask. Items whose sets overlap take less room together, so they are kept together.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import or_
from typing import TypeVar

_Item = TypeVar("_Item")

# A member that is in more than this share of the sets says nothing about which belong together.
_COMMON_SHARE = 1 / 4

# A set meets others through only its highest members, or nested sets would take quadratic time.
_MOST_LINKS = 32


def into_bins(items: Sequence[tuple[_Item, int]], limit: int) -> list[tuple[list[_Item], int]]:
    """Takes items with their sets. It gives the items of each bin, with the bin's size.

    An item whose set is above the limit gets a bin that only subsets of that set may join.
    """
    sets = [mask for _, mask in items]
    fit_in_one = reduce(or_, sets, 0).bit_count() <= limit
    bins: list[list[_Item]] = []
    unions: list[int] = []
    for number in range(len(sets)) if fit_in_one else _neighbours_together(sets, limit):
        item, mask = items[number]
        if not bins or (unions[-1] | mask).bit_count() > max(limit, unions[-1].bit_count()):
            bins.append([])
            unions.append(0)
        bins[-1].append(item)
        unions[-1] |= mask
    return [(members, union.bit_count()) for members, union in zip(bins, unions, strict=True)]


def _neighbours_together(sets: list[int], limit: int) -> Iterator[int]:
    """Orders the sets by a breadth-first search, which goes from each to those that it meets."""
    holders: dict[int, list[int]] = defaultdict(list)
    for number, mask in enumerate(sets):
        for member in islice(_members(mask), _MOST_LINKS):
            holders[member].append(number)
    most_holders = max(limit, len(sets) * _COMMON_SHARE)
    seen: set[int] = set()
    for first in range(len(sets)):
        queue = deque([first])
        while queue:
            number = queue.popleft()
            if number in seen:
                continue
            seen.add(number)
            yield number
            for member in islice(_members(sets[number]), _MOST_LINKS):
                neighbours = holders.pop(member, [])
                if len(neighbours) <= most_holders:
                    queue += neighbours


def _members(mask: int) -> Iterator[int]:
    while mask:
        member = mask.bit_length() - 1
        yield member
        mask ^= 1 << member
