"""Sums of points: a few long ones, or many of two terms."""

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves.group import Group
from zkpoly._kernel import Array, Kernel, affine, get_threads
from zkpoly._kernel.affine import Affine
from zkpoly._kernel.interface import Sums


def add_up(kernel: Kernel, points: Array, sums: Sums) -> Array:
    """The sums, however few or uneven they are.

    The kernel needs many sums to work on at once. So a long one is cut into pieces, and the sums of
    its pieces are added up in the same way.
    """
    terms, starts, lengths = sums
    even_share = int(lengths.sum()) // (cutoffs.SUMS_PER_THREAD * get_threads())
    piece = min(max(even_share, cutoffs.SHORTEST_PIECE), cutoffs.LONGEST_PIECE)
    long = np.flatnonzero(lengths > piece)
    if not len(long):
        return kernel.sum_points(points, sums)

    counts = -(-lengths[long] // piece)
    firsts = counts.cumsum() - counts
    owners = np.repeat(long, counts)
    offsets = (np.arange(len(owners)) - np.repeat(firsts, counts)) * piece
    all_starts = np.concatenate([starts, starts[owners] + offsets])
    all_lengths = np.concatenate([lengths, np.minimum(lengths[owners] - offsets, piece)])
    all_lengths[long] = 0
    found = kernel.sum_points(points, Sums(terms, all_starts, all_lengths))
    result, pieces = found[: len(starts)], found[len(starts) :]
    result[long] = add_up(kernel, pieces, Sums(terms_of_range(len(pieces)), firsts, counts))
    return result


def terms_of_range(count: int) -> Array:
    """The terms that stand for the first `count` points."""
    return np.arange(0, 2 * count, 2, dtype=np.uint32)


def slices_of(count: int, length: int) -> list[slice]:
    """Cuts a range into the fewest slices of at most `length`, and makes them about equal."""
    parts = -(-count // length)
    return [slice(count * i // parts, count * (i + 1) // parts) for i in range(parts)]


def total(group: Group, points: Array) -> Affine:
    subtotals = []
    for part in slices_of(len(points), cutoffs.MSM_SLICE):
        sums = Sums.of_rows(terms_of_range(part.stop - part.start)[None])
        subtotals += group.unpack(add_up(group.kernel, points[part], sums))
    return affine.horner(subtotals, 0, group.q)


def add_pairs(group: Group, left: Array, right: Array, subtract: bool = False) -> Array:
    """left + right or left - right, point by point. One point on either side is repeated."""
    left, right = np.broadcast_arrays(left, right)
    result = group.kernel.empty(group.parts, len(left))
    for part in slices_of(len(left), cutoffs.MULTIPLES_SLICE):
        both = group.concatenate([left[part], right[part]])
        terms = terms_of_range(len(both)).reshape(2, -1)
        terms[1] += subtract
        result[part] = group.kernel.sum_points(both, Sums.of_rows(terms.T))
    return result


def negatives(group: Group, points: Array) -> Array:
    result = group.concatenate([points])
    for part in range(group.degree, group.parts):
        group.kernel.scale(points[:, part], -1, result[:, part])
    return result
