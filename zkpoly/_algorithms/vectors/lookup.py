"""Where values first occur in a table, by a hash table whose probes NumPy makes many at a time."""

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._kernel import Array, Kernel

Positions = NDArray[np.intp]

_BLOCK = 1 << 13  # values whose temporaries stay in cache
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # its fraction, times 2^64


def first_positions(kernel: Kernel, table: Array, values: Array) -> Positions:
    """A value that is missing gets len(table)."""
    if not (kernel.is_native and len(table)):
        first = {x: i for i, x in reversed(list(enumerate(kernel.unpack(table))))}
        return np.array([first.get(x, len(table)) for x in kernel.unpack(values)], np.intp)
    table = np.ascontiguousarray(table)
    bits = (4 * len(table) - 1).bit_length()
    slots, positions = _filled_slots(table, bits), np.empty(len(values), np.intp)
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        positions[block] = _probe(table, slots, values[block], bits)
    return positions


def _home_slots(values: Array, bits: int) -> Positions:
    mixed = values[:, 0] * _GOLDEN_RATIO
    for word in range(1, values.shape[1]):
        mixed ^= mixed >> np.uint64(32)
        mixed += values[:, word]
        mixed *= _GOLDEN_RATIO
    return (mixed >> np.uint64(64 - bits)).view(np.intp)


def _filled_slots(table: Array, bits: int) -> Positions:
    """Each slot holds a position, or len(table). A value whose slot is taken tries the next.

    Equal values move together, so the first of them gets the slot.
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
    """Each value goes from slot to slot, up to its equal or an empty one."""
    positions, waiting = np.empty(len(values), np.intp), np.arange(len(values))
    tried = _home_slots(values, bits)
    while len(waiting):
        positions[waiting] = found = slots.take(tried, mode="wrap")
        settled = equal_rows(table.take(found, axis=0, mode="clip"), values)
        (other,) = (~settled & (found < len(table))).nonzero()
        waiting, tried, values = waiting[other], tried[other] + 1, values.take(other, axis=0)
    return positions
