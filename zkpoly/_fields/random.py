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
    """Numbers below the bound, each a row of big-endian bytes."""
    width = (bound.bit_length() + 7) // 8
    size, limit = _CANDIDATES_PER_BLOCK * width, np.array(bound.to_bytes(width, "big"), f"S{width}")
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
    """The start of the stream. With `nonzero_end`, zeros are skipped at the last place."""
    result, filled = kernel.empty(length), 0
    blocks = (kernel.from_bytes(block, "big") for block in uniform_blocks(kernel.modulus, seed))
    unused = result[:0]
    while filled < length:
        block = unused if len(unused) else next(blocks)
        taken = min(len(block), length - filled)
        kernel.copy(block[:taken], result[filled : filled + taken])
        filled, unused = filled + taken, block[taken:]
        if nonzero_end and filled == length and kernel.item(result, -1) == 0:
            filled -= 1
    return result
