"""Finds where values first occur in a table, by hashing. NumPy makes many probes at a time."""

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._kernel import Array, Kernel

Positions = NDArray[np.intp]

_BLOCK = 1 << 13  # The temporary arrays for this many values stay in cache.
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # the ratio's fractional part, times 2^64


def first_positions(kernel: Kernel, table: Array, values: Array) -> Positions:
    """The first position of each value in the table. A value that is missing gets len(table)."""
    if not (kernel.is_native and len(table)):
        first = {x: i for i, x in reversed(list(enumerate(kernel.unpack(table))))}
        return np.array([first.get(x, len(table)) for x in kernel.unpack(values)], np.intp)
    table = np.ascontiguousarray(table)
    bits = (4 * len(table) - 1).bit_length()  # At most a quarter of the 2^bits slots get filled.
    slots, positions = _filled_slots(table, bits), np.empty(len(values), np.intp)
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        positions[block] = _probe(table, slots, values[block], bits)
    return positions


def _home_slots(values: Array, bits: int) -> Positions:
    """The slot that each value tries first, which is the top bits of a hash of its words."""
    mixed = values[:, 0] * _GOLDEN_RATIO
    for word in range(1, values.shape[1]):
        mixed ^= mixed >> np.uint64(32)
        mixed += values[:, word]
        mixed *= _GOLDEN_RATIO
    return (mixed >> np.uint64(64 - bits)).view(np.intp)


def _filled_slots(table: Array, bits: int) -> Positions:
    """Builds the hash table. A slot holds a position in `table`, or len(table) if it is empty.

    A value whose slot is taken by another value tries the next slot. Equal values move together,
    so the first of them gets the slot.
    """
    slots = np.full(1 << bits, len(table), np.intp)
    waiting, tried = np.arange(len(table)), _home_slots(table, bits)
    while len(waiting):
        free = slots[tried] == len(table)
        np.minimum.at(slots, tried[free], waiting[free])
        other = ~equal_rows(table.take(slots[tried], axis=0), table.take(waiting, axis=0))
        waiting, tried = waiting[other], (tried[other] + 1) % len(slots)
    return slots


def _probe(table: Array, slots: Positions, values: Array, bits: int) -> Positions:
    """Looks the values up. Each goes from slot to slot until it meets its equal or an empty one."""
    positions, waiting = np.empty(len(values), np.intp), np.arange(len(values))
    tried = _home_slots(values, bits)
    while len(waiting):
        found = slots.take(tried, mode="wrap")
        positions[waiting] = found
        settled = equal_rows(table.take(found, axis=0, mode="clip"), values)
        (other,) = (~settled & (found < len(table))).nonzero()
        waiting = waiting[other]
        tried = tried[other] + 1
        values = values.take(other, axis=0)
    return positions
