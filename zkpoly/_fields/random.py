"""Uniform random elements. The stream of a seed is fixed for good: see docs/formats.md."""

import hashlib
import os
from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from zkpoly._kernel import Array, Kernel

_CANDIDATES_PER_BLOCK = 1024


def uniform_blocks(bound: int, seed: int | None) -> Iterator[NDArray[np.uint8]]:
    """Yields blocks of uniform numbers below the bound. Each number is a row of big-endian bytes.

    It draws candidates with as many bits as the bound has, and drops those that are too large.
    """
    width = (bound.bit_length() + 7) // 8
    size = _CANDIDATES_PER_BLOCK * width
    limit = np.array(bound.to_bytes(width, "big"), f"S{width}")
    for block in count():
        if seed is None:
            data = os.urandom(size)
        else:
            data = hashlib.shake_256(f"zkpoly/1:{bound:x}:{seed:x}:{block:x}".encode()).digest(size)
        candidates = np.frombuffer(data, np.uint8).reshape(-1, width).copy()
        candidates[:, 0] &= 0xFF >> (8 * width - bound.bit_length())
        # Big-endian numbers of one width compare as their bytes do.
        yield candidates[candidates.view(limit.dtype)[:, 0] < limit]


def sample(kernel: Kernel, length: int, seed: int | None, nonzero_end: bool = False) -> Array:
    """The first `length` elements of the seed's stream, or of a secure one if there is no seed.

    With `nonzero_end`, the last element is drawn again until it is not zero.
    """
    result = kernel.empty(length)
    filled = 0
    blocks = (kernel.from_bytes(block, "big") for block in uniform_blocks(kernel.modulus, seed))
    unused = result[:0]
    while filled < length:
        block = unused if len(unused) else next(blocks)
        taken = min(len(block), length - filled)
        kernel.copy(block[:taken], result[filled : filled + taken])
        filled += taken
        unused = block[taken:]
        if nonzero_end and filled == length and kernel.item(result, -1) == 0:
            filled -= 1
    return result
