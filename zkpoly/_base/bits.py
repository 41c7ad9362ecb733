"""Powers of two, and the bit-reversed order."""

import numpy as np
from numpy.typing import NDArray


def ceil_power_of_two(n: int) -> int:
    """The least power of two that is n or more."""
    return 1 << max(n - 1, 0).bit_length()


def two_adicity(p: int) -> int:
    """The largest k such that 2^k divides p - 1."""
    lowest_set_bit = (p - 1) & -(p - 1)
    return lowest_set_bit.bit_length() - 1


def reverse_bits(index: int, size: int) -> int:
    """The place of `index` in the bit-reversed order of `size`, a power of two."""
    width = size.bit_length() - 1
    digits = f"{index:0{width}b}"
    return int(digits[::-1], 2)


def bit_reversal(size: int) -> NDArray[np.intp]:
    """The permutation that reverses the bits of each index below `size`, a power of two."""
    order = np.zeros(1, dtype=np.intp)
    while len(order) < size:
        order = np.concatenate([2 * order, 2 * order + 1])
    return order
