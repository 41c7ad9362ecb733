"""The layout of a sparse matrix, which is that of circom's files, so that those need no copy.

A row is a u32 count, then that many terms: a u32 column and an element. All are little-endian.
Terms come in any order, and those of one column add up.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

COUNT_BYTES = COLUMN_BYTES = 4


class SparseRows(NamedTuple):
    """What `Kernel.index_rows` gives: the rows first, first + step, ... of some checked bytes."""

    data: NDArray[np.uint8]
    starts: NDArray[np.int64]  # of each row in the data, and then the end of the last
    handle: Any  # the back end's own record of them
    rows: range

    def taken(self, part: slice) -> "SparseRows":
        return self._replace(rows=self.rows[part])

    def row_bytes(self, row: int) -> NDArray[np.uint8]:
        place = self.rows[row]
        return self.data[self.starts[place] : self.starts[place + 1]]

    def own_bytes(self) -> NDArray[np.uint8]:
        """Without the rows in between."""
        is_own = np.zeros(len(self.starts) - 1, bool)
        is_own[self.rows.start : self.rows.stop : self.rows.step] = True
        mask: NDArray[np.bool_] = np.repeat(is_own, np.diff(self.starts))
        return self.data[: len(mask)][mask]


def terms_of(row: bytes, width: int) -> list[tuple[int, int]]:
    """The columns and the elements in the bytes of one row."""
    return [
        (
            int.from_bytes(row[at : at + COLUMN_BYTES], "little"),
            int.from_bytes(row[at + COLUMN_BYTES : at + COLUMN_BYTES + width], "little"),
        )
        for at in range(COUNT_BYTES, len(row), COLUMN_BYTES + width)
    ]


def laid_out(
    counts: Sequence[int], columns: Sequence[int], elements: NDArray[np.uint8], width: int
) -> NDArray[np.uint8]:
    """From the length of each row, and each term's column and row of at most `width` bytes."""
    terms = np.zeros((len(columns), (COLUMN_BYTES + width) // 4), "<u4")
    terms[:, 0] = columns
    terms.view(np.uint8)[:, COLUMN_BYTES : COLUMN_BYTES + elements.shape[1]] = elements
    lengths = np.array(counts, np.int64)
    places = (lengths.cumsum() - lengths) * terms.shape[1]
    return np.insert(terms.reshape(-1), places, lengths).view(np.uint8)
