"""The layout of a sparse matrix, which is that of circom's files, so that those need no copy.

A row is a 32-bit count and then that many terms. A term is a 32-bit column number and then an
element. All are little-endian. Terms come in any order, and terms of the same column add up.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

COUNT_BYTES = COLUMN_BYTES = 4

Integers = Sequence[int] | NDArray[np.intp]


class SparseRows(NamedTuple):
    """A selection of rows from the bytes that `Kernel.index_rows` has checked."""

    data: NDArray[np.uint8]
    starts: NDArray[np.int64]  # Row i is data[starts[i] : starts[i + 1]].
    handle: Any  # Only the back end that made it can read it.
    rows: range  # A slice of a matrix narrows only this, and shares the rest.

    def taken(self, part: slice) -> "SparseRows":
        return self._replace(rows=self.rows[part])

    def row_bytes(self, row: int) -> NDArray[np.uint8]:
        place = self.rows[row]
        return self.data[self.starts[place] : self.starts[place + 1]]

    def own_bytes(self) -> NDArray[np.uint8]:
        """The bytes of the selected rows, without the other rows that lie between them."""
        is_own = np.zeros(len(self.starts) - 1, bool)
        is_own[self.rows.start : self.rows.stop : self.rows.step] = True
        mask: NDArray[np.bool_] = np.repeat(is_own, np.diff(self.starts))
        return self.data[: len(mask)][mask]


def narrowed(matrix: SparseRows, width: int, new_width: int) -> NDArray[np.uint8]:
    """The bytes of the selected rows, with each element cut from `width` bytes to `new_width`."""
    data = matrix.own_bytes()
    if width == new_width:
        return data
    sizes = np.diff(matrix.starts)[matrix.rows.start : matrix.rows.stop : matrix.rows.step]
    # Without each row's count, the terms form a table. These places are counted in 32-bit words.
    words = np.delete(data.view("<u4"), (sizes.cumsum() - sizes) // 4)
    terms = words.reshape(-1, (COLUMN_BYTES + width) // 4)
    elements = terms.view(np.uint8)[:, COLUMN_BYTES : COLUMN_BYTES + new_width]
    return laid_out(sizes // (COLUMN_BYTES + width), terms[:, 0], elements, new_width)


def end_of_row(data: bytes, start: int, width: int) -> int:
    """Where the row at `start` ends, by its count. That is past the data if it is cut short."""
    count = int.from_bytes(data[start : start + COUNT_BYTES], "little")
    return start + COUNT_BYTES + count * (COLUMN_BYTES + width)


def terms_of(row: bytes, width: int) -> list[tuple[int, int]]:
    """The (column, element) pairs in the bytes of one row, whose elements have `width` bytes."""
    return [
        (
            int.from_bytes(row[at : at + COLUMN_BYTES], "little"),
            int.from_bytes(row[at + COLUMN_BYTES : at + COLUMN_BYTES + width], "little"),
        )
        for at in range(COUNT_BYTES, len(row), COLUMN_BYTES + width)
    ]


def laid_out(
    counts: Integers, columns: Integers, elements: NDArray[np.uint8], width: int
) -> NDArray[np.uint8]:
    """Builds the bytes of a sparse matrix whose row i has counts[i] terms.

    `columns` and `elements` list the terms of all rows in order. Each element is given as its
    little-endian bytes, and is padded to `width` of them.
    """
    terms = np.zeros((len(columns), (COLUMN_BYTES + width) // 4), "<u4")
    terms[:, 0] = columns
    terms.view(np.uint8)[:, COLUMN_BYTES : COLUMN_BYTES + elements.shape[1]] = elements
    lengths = np.array(counts, np.int64)
    # Each row's count goes in before its first term. These places are counted in 32-bit words.
    places = (lengths.cumsum() - lengths) * terms.shape[1]
    return np.insert(terms.reshape(-1), places, lengths).view(np.uint8)
