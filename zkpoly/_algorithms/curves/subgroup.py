"""Whether points of a curve are in its group of prime order.

Multiplying each point by r would cost ten times as much as an MSM. But if one point is outside, so
is the sum of a random subset, with probability 1/2 or more: of the two subsets that differ only in
that point, at most one has its sum inside. An MSM's sums by bit are such subsets, so 128 of them
cost half an MSM. One random linear combination would not do: it hides an error of order 3 in a
third of all tries.
"""

import os

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves.group import Group, is_infinity
from zkpoly._algorithms.curves.msm import cost_of_window, sums_by_bit
from zkpoly._algorithms.curves.multiples import times_integer
from zkpoly._algorithms.curves.sums import slices_of
from zkpoly._kernel import Array, affine

SUBSETS = 128  # A point outside goes unnoticed with probability 2^-128 at most.


def first_outside(group: Group, points: Array) -> int:
    """The index of the first point outside the group, or -1. All must be on the curve."""
    if group.cofactor == 1:
        return -1
    if len(points) <= cutoffs.DIRECTLY_CHECKED_POINTS:
        outside = _outside(group, points)
        return int(outside[0]) if len(outside) else -1
    if len(points) <= cutoffs.MSM_SLICE and not len(_outside(group, subset_sums(group, points))):
        return -1
    for part in slices_of(len(points), min(-(-len(points) // 2), cutoffs.MSM_SLICE)):
        if (index := first_outside(group, points[part])) >= 0:
            return int(part.start) + index
    return -1


def _outside(group: Group, points: Array) -> Array:
    if len(points) <= cutoffs.SINGLY_CHECKED_POINTS:
        multiples = [affine.times(point, group.r, group.q) for point in group.unpack(points)]
        return np.flatnonzero([multiple is not None for multiple in multiples])
    return np.flatnonzero(~is_infinity(times_integer(group, points, group.r)))


def subset_sums(group: Group, points: Array) -> Array:
    """The sums of at least SUBSETS subsets, drawn independently from secure randomness."""
    members = (2 * np.flatnonzero(~is_infinity(points))).astype(np.uint32)
    width = min(
        range(2, cutoffs.WIDEST_WINDOW + 1),
        key=lambda width: _windows(width) * cost_of_window(len(members), width),
    )
    windows = _windows(width)
    # With its top bit clear, a window is its own digit. So the other bits of a digit are uniform.
    mask = sum(((1 << (width - 1)) - 1) << (width * window) for window in range(windows))
    words = np.zeros((len(members), 4), np.uint64)
    for i, word_mask in enumerate(np.frombuffer(mask.to_bytes(32, "little"), np.uint64)):
        if word_mask:
            words[:, i] = np.frombuffer(os.urandom(8 * len(members)), np.uint64) & word_mask
    buckets = group.kernel.sort_digits(words, members, width, windows)
    by_bit = sums_by_bit(group.kernel, points, buckets, width)
    return by_bit[np.arange(len(by_bit)) % width < width - 1]


def _windows(width: int) -> int:
    return -(-SUBSETS // (width - 1))
