"""Booth's signed digits of scalars.

A digit is its window of w bits, plus the bit below that window, less 2^w if the window's top bit is
set. So it lies in [-2^(w - 1), 2^(w - 1)], and depends on no other digit. The digits add up to the
number that their windows hold in two's complement: a scalar needs a spare zero bit at the top.
"""

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint64]  # a row for each scalar, with its lowest word first


def windows_for(bits: int, width: int) -> int:
    """The number of digits of a scalar of so many bits, the spare one included."""
    return bits // width + 1


def signed_digits(scalars: Words, width: int, windows: int) -> NDArray[np.int32]:
    """A row for each window, lowest first, with that digit of each scalar. `width` is up to 24."""
    # Row i has bits 32 (i - 1) to 32 i of each scalar, so that there are zeros on both sides.
    halves = np.zeros((2 * scalars.shape[1] + 3, len(scalars)), np.uint32)
    halves[1:-2] = np.ascontiguousarray(scalars).view(np.uint32).T
    digits = np.empty((windows, len(scalars)), np.int32)
    for window in range(windows):
        row, shift = divmod((window + 1) * width, 32)
        # The 32 bits that end with the window. An arithmetic shift then gives the window its sign.
        bits = halves[row] >> shift | halves[row + 1] << 1 << (31 - shift)
        digits[window] = ((bits.view(np.int32) >> (31 - width)) + 1) >> 1
    return digits
