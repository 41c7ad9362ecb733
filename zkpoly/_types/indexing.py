"""Checking the index of a `Vector` or a `Domain`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly._fields.arguments import describe, integer, warn_of_comparison
from zkpoly._fields.foreign import is_foreign_polynomial
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._kernel.interface import check_capacity
from zkpoly._types.packed import Packed, PointSet

# The indices that pick several elements at once. Booleans make a mask.
Selection = slice | range | list[int] | list[bool] | NDArray[np.integer[Any] | np.bool_]


def checked_index(index: Any, length: int) -> int:
    """As a position from the start."""
    warn_of_comparison(index)
    position = integer(index, "an index")
    if not -length <= position < length:
        raise IndexError(f"index {position} is out of range for length {length}")
    return position % length


def checked_indices(index: Any, length: int) -> NDArray[Any]:
    """Positions from the start, from integers or a mask. They are Python integers if need be."""
    kinds = {type(index), *map(type, index if isinstance(index, list) else ())}
    is_masked = hasattr(index, "mask") and np.ma.is_masked(index)
    if not (
        is_masked or any(issubclass(kind, (GaloisArray, Packed, PointSet, tuple)) for kind in kinds)
    ):
        indices = np.asarray(index)
        if indices.dtype.kind == "f" and isinstance(index, (list, range)):  # as for [-1, 2**63]
            indices = np.array(index, object)
        if indices.ndim == 1 and not is_foreign_polynomial(index):
            if indices.dtype == bool:
                return _positions_in_mask(indices, length)
            if indices.dtype.kind in "iuO" or not indices.size:
                return _positions(indices, length)
    raise TypeError(
        f"an index is an integer, a slice, a 1-D integer array or a mask, not {describe(index)}"
    )


def _positions_in_mask(mask: NDArray[np.bool_], length: int) -> NDArray[np.intp]:
    if len(mask) != length:
        raise IndexError(f"a mask of length {len(mask)} does not fit the length {length}")
    return np.flatnonzero(mask)


def _positions(indices: NDArray[Any], length: int) -> NDArray[Any]:
    kind = object if length >> 62 else np.intp
    if indices.dtype == object or kind is object or not indices.size:
        return np.array([checked_index(i, length) for i in indices], kind)
    lowest = indices.min()
    checked_index(lowest, length)
    checked_index(indices.max(), length)
    positions = indices.astype(np.intp, copy=False)
    return positions % length if lowest < 0 else positions


def rows_of_slice(part: slice, length: int) -> NDArray[Any]:
    rows = range(length)[part]
    count = max(0, -((rows.start - rows.stop) // rows.step))  # len() overflows from 2^63 on
    check_capacity(count)
    is_huge = max(length, abs(rows.step)) >> 62
    return np.array(list(rows), object) if is_huge else np.arange(rows.start, rows.stop, rows.step)
