"""Checking the index of a `Vector` or a `Domain`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly._base.text import numeral
from zkpoly._fields.arguments import describe, integer, length_of_range, warn_of_comparison
from zkpoly._fields.foreign import is_foreign_polynomial
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._kernel.interface import check_capacity
from zkpoly._types.packed import Packed, PointSet

# From this length on, arithmetic on positions could overflow NumPy's 64-bit integers.
_HUGE = 1 << 62

# The indices that pick several elements at once. Booleans make a mask.
Selection = slice | range | list[int] | list[bool] | NDArray[np.integer[Any] | np.bool_]


def checked_index(index: Any, length: int) -> int:
    """The position in [0, length) that an index names. A negative index counts from the end."""
    warn_of_comparison(index)
    position = integer(index, "an index")
    if not -length <= position < length:
        raise IndexError(f"index {numeral(position)} is out of range for length {length}")
    return position % length


def checked_indices(index: Any, length: int) -> NDArray[Any]:
    """The positions in [0, length) that several indices, or a mask, name.

    A domain can have too many points for NumPy's integers. The array then holds Python's.
    """
    if isinstance(index, range) and index:  # It may be too long to list.
        checked_index(index[0], length)
        checked_index(index[-1], length)
    if not _would_be_misread(index):
        indices = np.asarray(index)
        # NumPy turns to floats if no integer type holds every item, as with [-1, 2**63].
        if indices.dtype.kind == "f" and isinstance(index, (list, range)):
            indices = np.array(index, object)
        if indices.ndim == 1 and not is_foreign_polynomial(index):
            if indices.dtype == bool:
                return _positions_in_mask(indices, length)
            if indices.dtype.kind in "iuO" or not indices.size:
                return _positions(indices, length)
    raise TypeError(
        f"an index is an integer, a slice, a 1-D integer array or a mask, not {describe(index)}"
    )


def _would_be_misread(index: Any) -> bool:
    """Whether NumPy would make positions of an index that does not mean any.

    Field elements are known only modulo p, a tuple indexes several axes, and a masked array would
    lose its mask.
    """
    if hasattr(index, "mask") and np.ma.is_masked(index):
        return True
    kinds = {type(index)}
    if isinstance(index, list):
        kinds.update(map(type, index))
    return any(issubclass(kind, (GaloisArray, Packed, PointSet, tuple)) for kind in kinds)


def _positions_in_mask(mask: NDArray[np.bool_], length: int) -> NDArray[np.intp]:
    if len(mask) != length:
        raise IndexError(f"a mask of length {len(mask)} does not fit the length {length}")
    return np.flatnonzero(mask)


def _positions(indices: NDArray[Any], length: int) -> NDArray[Any]:
    kind = object if length >= _HUGE else np.intp
    if indices.dtype == object or kind is object or not indices.size:
        return np.array([checked_index(i, length) for i in indices], kind)
    # If the least and the greatest index are in range, then all are.
    lowest = indices.min()
    checked_index(lowest, length)
    checked_index(indices.max(), length)
    positions = indices.astype(np.intp, copy=False)
    return positions % length if lowest < 0 else positions


def rows_of_slice(part: slice, length: int) -> NDArray[Any]:
    """The positions that a slice names, as an array."""
    rows = range(length)[part]
    check_capacity(length_of_range(rows))
    if max(length, abs(rows.step)) >= _HUGE:
        return np.array(list(rows), object)
    return np.arange(rows.start, rows.stop, rows.step)
