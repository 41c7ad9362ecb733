"""Uniform random elements. The stream of a seed is fixed for good: see docs/formats.md."""

import hashlib
import os
from collections.abc import Iterator
from itertools import count

import numpy as np

from zkpoly._kernel import Array, Kernel

_CANDIDATES_PER_BLOCK = 1024


def _stream(kernel: Kernel, seed: int | None) -> Iterator[Array]:
    p, width = kernel.modulus, kernel.byte_width
    size, bound = _CANDIDATES_PER_BLOCK * width, np.array(p.to_bytes(width, "big"), f"S{width}")
    for block in count():
        if seed is None:
            data = os.urandom(size)
        else:
            data = hashlib.shake_256(f"zkpoly/1:{p:x}:{seed:x}:{block:x}".encode()).digest(size)
        candidates = np.frombuffer(data, np.uint8).reshape(-1, width).copy()
        candidates[:, 0] &= 0xFF >> (8 * width - p.bit_length())
        # Big-endian numbers of one width compare as their bytes do.
        yield kernel.from_bytes(candidates[candidates.view(bound.dtype)[:, 0] < bound], "big")


def sample(kernel: Kernel, length: int, seed: int | None, nonzero_end: bool = False) -> Array:
    """The start of the stream. With `nonzero_end`, zeros are skipped at the last place."""
    result, filled = kernel.empty(length), 0
    blocks = _stream(kernel, seed)
    unused = result[:0]
    while filled < length:
        block = unused if len(unused) else next(blocks)
        taken = min(len(block), length - filled)
        kernel.copy(block[:taken], result[filled : filled + taken])
        filled, unused = filled + taken, block[taken:]
        if nonzero_end and filled == length and kernel.item(result, -1) == 0:
            filled -= 1
    return result
