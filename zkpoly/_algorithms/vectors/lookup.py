"""Finds where values first occur in a table, by hashing. NumPy makes many probes at a time."""

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._kernel import Array, Kernel

Positions = NDArray[np.intp]

_BLOCK = 1 << 13  # The temporary arrays for this many values stay in cache.
_FILTER_BITS = 16  # A filter has at least 2^16 entries, so that few rows pass it by chance.
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # the ratio's fractional part, times 2^64


def first_positions(kernel: Kernel, table: Array, values: Array) -> Positions:
    """The first position of each value in the table. A value that is missing gets len(table)."""
    if not (len(table) and len(values)):
        return np.full(len(values), len(table), np.intp)
    if len(values) <= cutoffs.SCANNED_VALUES:
        return np.array([_by_scanning(table, value[None]) for value in values], np.intp)
    if not kernel.is_native:
        return _by_dict(kernel.unpack(table), kernel.unpack(values))
    if len(table) >= cutoffs.LOOKUP_RATIO * len(values):
        return _by_hashing_values(table, values)
    return _by_hashing_table(table, values)


def _by_scanning(table: Array, value: Array) -> int:
    matches = equal_rows(table, value)
    return int(matches.argmax()) if matches.any() else len(table)


def _by_dict(table: list[int], values: list[int]) -> Positions:
    first = dict.fromkeys(values, len(table))
    for position in reversed(range(len(table))):
        if table[position] in first:
            first[table[position]] = position
    return np.array([first[value] for value in values], np.intp)


def _by_hashing_values(table: Array, values: Array) -> Positions:
    """Looks the rows of a long table up among the values, and keeps the first row of each value.

    Most rows match no value. A filter, which marks the hashes of the values, rules them out early.
    """
    values = np.ascontiguousarray(values)
    bits = _slot_bits(values)
    slots = _filled_slots(values, bits)
    filter_bits = max(bits + 3, _FILTER_BITS)
    is_marked = np.zeros(1 << filter_bits, bool)
    is_marked[_home_slots(values, filter_bits)] = True
    # The last entry takes the rows that pass the filter but match no value.
    first_rows = np.full(len(values) + 1, len(table), np.intp)
    for start in range(0, len(table), _BLOCK):
        block = table[start : start + _BLOCK]
        (rows,) = is_marked.take(_home_slots(block, filter_bits)).nonzero()
        matched = _probe(values, slots, block.take(rows, axis=0), bits)
        np.minimum.at(first_rows, matched, start + rows)
    # Of several equal values, only the first was given its row.
    return first_rows[_probe(values, slots, values, bits)]


def _by_hashing_table(table: Array, values: Array) -> Positions:
    table = np.ascontiguousarray(table)
    bits = _slot_bits(table)
    slots, positions = _filled_slots(table, bits), np.empty(len(values), np.intp)
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        positions[block] = _probe(table, slots, values[block], bits)
    return positions


def _slot_bits(table: Array) -> int:
    """The bits of a slot's number, chosen so that at most a quarter of the slots get filled."""
    return (4 * len(table) - 1).bit_length()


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
