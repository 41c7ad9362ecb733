"""Checking the index of a `Vector` or a `Domain`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly._fields.arguments import describe, integer
from zkpoly._fields.galois_types import Element
from zkpoly._types.packed import Packed


def checked_index(index: Any, length: int) -> int:
    """As a position from the start."""
    position = integer(index, "an index")
    if not -length <= position < length:
        raise IndexError(f"index {position} is out of range for length {length}")
    return position % length


def checked_indices(index: Any, length: int) -> NDArray[np.intp]:
    """As an array, in which a negative index still counts from the end."""
    indices = np.asarray(index)
    kinds = {type(index), *map(type, index if isinstance(index, list) else ())}
    is_integer = indices.dtype.kind in "iuO" and not any(
        issubclass(kind, (Element, Packed, tuple)) for kind in kinds
    )
    if indices.ndim != 1 or (indices.size and not is_integer):
        raise TypeError(
            f"an index is an integer, a slice or a 1-D integer array, not {describe(index)}"
        )
    if indices.dtype == object:
        return np.array([checked_index(i, length) for i in indices], np.intp)
    if indices.size:
        checked_index(indices.min(), length)
        checked_index(indices.max(), length)
    return indices.astype(np.intp, copy=False)
