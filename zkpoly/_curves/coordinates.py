"""Points as the tuples of integers that users give and get."""

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np

from zkpoly._algorithms.curves.group import Group
from zkpoly._base.errors import FieldMismatchError
from zkpoly._curves.checks import check_on_curve, out_of_range, packed_in_group, read_in_order
from zkpoly._curves.named import title_of
from zkpoly._fields.arguments import describe, is_scalar
from zkpoly._fields.foreign import advice_for
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._fields.named import name_of
from zkpoly._kernel import Array

Coordinate = SupportsIndex | Sequence[SupportsIndex]
Coordinates = tuple[int, int] | tuple[tuple[int, int], tuple[int, int]] | None


def coordinates_of(parts: Sequence[int]) -> Coordinates:
    if not any(parts):
        return None
    if len(parts) == 2:
        return parts[0], parts[1]
    return (parts[0], parts[1]), (parts[2], parts[3])


def pack_coordinates(
    group: Group, items: Sequence[Any], error: type[Exception] = ValueError
) -> Array:
    """Checks and packs points. `error` is raised for one that is not in the group."""
    numbers = [number for i, item in enumerate(items) for number in _parts(group, item, i)]
    is_infinite = np.array([item is None for item in items], bool)

    def read(count: int) -> Array:
        wanted = numbers[: count * group.parts]
        if min(wanted) < 0 or max(wanted) >= group.q:
            place = next(i for i, number in enumerate(wanted) if not 0 <= number < group.q)
            raise out_of_range(group, place // group.parts)
        plain = group.batch(group.kernel.pack(wanted))
        check_on_curve(group, plain, is_infinite[:count])
        return packed_in_group(group, plain)

    return read_in_order(group, read, len(items), error)


def _parts(group: Group, item: Any, index: int) -> list[int]:
    if item is None:
        return [0] * group.parts
    parts = [item]
    for _ in range(group.degree):
        if not all(map(_is_pair, parts)):
            shape = "(x, y)" if group.degree == 1 else "((x0, x1), (y0, y1))"
            raise TypeError(
                f"point {index} is {describe(item)}, but one of {title_of(group)} is a Point, "
                f"its coordinates {shape}, or None for infinity"
            )
        parts = [half for pair in parts for half in pair]
    return [part if type(part) is int else _number(group, part, index) for part in parts]


def _is_pair(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and len(value) == 2
    return isinstance(value, (tuple, list)) and len(value) == 2


def _number(group: Group, value: Any, index: int) -> int:
    if isinstance(value, GaloisArray) and type(value).order != group.q:
        raise FieldMismatchError(
            f"point {index} has a coordinate in the field {name_of(type(value).order)}, but those "
            f"of {group.name} lie in GF(q), for the curve's coordinate_prime q"
        )
    if not is_scalar(value):
        raise TypeError(
            f"point {index} of {title_of(group)} has {describe(value)} for a coordinate, which "
            f"must be an integer or an element of GF(q){advice_for(value)}"
        )
    return operator.index(value.item() if isinstance(value, np.ndarray) else value)
