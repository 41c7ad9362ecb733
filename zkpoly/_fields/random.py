"""Uniform random elements. The stream of a seed is fixed for good: see docs/formats.md."""

import hashlib
import os
from collections.abc import Iterator
from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from zkpoly._kernel import Array, Kernel

_CANDIDATES_PER_BLOCK = 1024
# Up to this many elements are drawn faster as Python integers than by NumPy.
_FEW = 24


def _candidates(bound: int, seed: int | None, wanted: int) -> Iterator[bytes]:
    """Yields the stream of candidates in pieces. Each piece holds a whole number of them.

    At least half of all candidates are below the bound. So where few numbers are `wanted`, a short
    first piece nearly always has enough, and the rest of its block is never computed.
    """
    width = (bound.bit_length() + 7) // 8
    size = _CANDIDATES_PER_BLOCK * width
    first = (2 * wanted + 2) * width
    for block in count():
        # A short output of SHAKE is the start of every longer one.
        pieces = [(0, first), (first, size)] if block == 0 and first < size else [(0, size)]
        for start, stop in pieces:
            if seed is None:
                yield os.urandom(stop - start)
            else:
                name = f"zkpoly/1:{bound:x}:{seed:x}:{block:x}"
                yield hashlib.shake_256(name.encode()).digest(stop)[start:]


def uniform_integers(bound: int, seed: int | None, wanted: int) -> Iterator[int]:
    """Yields uniform numbers below the bound, without end. `wanted` is only a hint, for speed.

    It draws candidates with as many bits as the bound has, and drops those that are too large.
    """
    width = (bound.bit_length() + 7) // 8
    mask = (1 << bound.bit_length()) - 1
    for data in _candidates(bound, seed, wanted):
        for start in range(0, len(data), width):
            candidate = int.from_bytes(data[start : start + width], "big") & mask
            if candidate < bound:
                yield candidate


def _uniform_blocks(bound: int, seed: int | None, wanted: int) -> Iterator[NDArray[np.uint8]]:
    """Yields the same numbers as `uniform_integers`, in blocks. Each is a row of big-endian bytes.

    This takes longer to start, and far less time for each number.
    """
    width = (bound.bit_length() + 7) // 8
    limit = np.array(bound.to_bytes(width, "big"), f"S{width}")
    for data in _candidates(bound, seed, wanted):
        candidates = np.frombuffer(data, np.uint8).reshape(-1, width).copy()
        candidates[:, 0] &= 0xFF >> (8 * width - bound.bit_length())
        # Big-endian numbers of one width compare as their bytes do.
        yield candidates[candidates.view(limit.dtype)[:, 0] < limit]


def sample(kernel: Kernel, length: int, seed: int | None, nonzero_end: bool = False) -> Array:
    """The first `length` elements of the seed's stream, or of a secure one if there is no seed.

    With `nonzero_end`, the last element is drawn again until it is not zero.
    """
    p = kernel.modulus
    if length <= _FEW and not nonzero_end:
        return kernel.pack(list(islice(uniform_integers(p, seed, length), length)))
    result = kernel.empty(length)
    filled = 0
    blocks = (kernel.from_bytes(block, "big") for block in _uniform_blocks(p, seed, length))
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
