"""The multi-scalar multiplication, by Pippenger's buckets.

Each scalar is cut into signed digits of w bits. In each window, the points whose digits have one
size are added up in a bucket, and the window's value is the sum of size * bucket. That sum is taken
bit by bit: the buckets whose size has bit j are added up, and Horner's rule gives each its 2^j.
"""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves.group import Group, is_infinity
from zkpoly._algorithms.curves.scalars import words_of
from zkpoly._algorithms.curves.sums import add_up, slices_of
from zkpoly._kernel import Array, Kernel, affine, kernel_for
from zkpoly._kernel.affine import Affine
from zkpoly._kernel.digits import Words, windows_for
from zkpoly._kernel.interface import Sums, Terms


def msm(group: Group, points: Array, scalars: Array) -> Affine:
    """The sum of scalars[i] * points[i]."""
    subtotals = []
    for part in slices_of(len(points), cutoffs.MSM_SLICE):
        words = words_of(kernel_for(group.r), scalars[part])
        for members, sizes, bits in _by_length(group, points[part], words):
            subtotals.append(_by_buckets(group, points[part], members, sizes, bits))
    return affine.horner(subtotals, 0, group.q)


def _by_length(group: Group, points: Array, words: Words) -> Iterator[tuple[Terms, Words, int]]:
    """Separates the scalars of one word, with either sign, from the others.

    A witness is mostly bits and small numbers, which then pay for no empty windows. Each class
    comes with its terms and its number of bits. Zeros and points at infinity are in neither.
    """
    order = np.frombuffer(group.r.to_bytes(32, "little"), np.uint64)
    is_long = ~is_infinity(points)
    suspects = np.flatnonzero(is_long & ((words[:, 3] == 0) | (words[:, 3] == order[3])))
    if len(suspects):
        low, second, third, top = words.take(suspects, axis=0).T
        is_small = (second | third | top) == 0
        is_negative = (second == order[1]) & (third == order[2]) & (top == order[3])
        is_short = is_small | is_negative
        is_long[suspects[is_short]] = False
        sizes = np.where(is_negative, order[0] - low, low)
        if len(kept := np.flatnonzero(is_short & (sizes != 0))):
            short = np.zeros((len(kept), 4), np.uint64)
            short[:, 0] = sizes = sizes[kept]
            members = (2 * suspects[kept] + is_negative[kept]).astype(np.uint32)
            yield members, short, int(sizes.max()).bit_length()
    if len(kept := np.flatnonzero(is_long)):
        long = words if len(kept) == len(words) else words.take(kept, axis=0)
        top_word = next(i for i in (3, 2, 1) if long[0, i] or long[:, i].any())
        bits = 64 * top_word + int(long[:, top_word].max()).bit_length()
        yield (2 * kept).astype(np.uint32), long, bits


def _by_buckets(group: Group, points: Array, members: Terms, scalars: Words, bits: int) -> Affine:
    kernel = group.kernel
    width = min(
        range(2, cutoffs.WIDEST_WINDOW + 1),
        key=lambda width: windows_for(bits, width) * cost_of_window(len(members), width),
    )
    windows = windows_for(bits, width)
    by_bit = sums_by_bit(
        kernel, points, kernel.sort_digits(scalars, members, width, windows), width
    )
    highest_bit_first = 2 * np.arange(len(by_bit)).reshape(windows, width)[::-1, ::-1]
    by_window = kernel.sum_points(by_bit, Sums.of_rows(highest_bit_first), doublings=1)
    return affine.horner(group.unpack(by_window), width, group.q)


def cost_of_window(count: int, width: int) -> float:
    """In additions of points."""
    return count + cutoffs.ADDITIONS_PER_BUCKET * (1 << (width - 1))


def sums_by_bit(kernel: Kernel, points: Array, buckets: Sums, width: int) -> Array:
    """For each window, and each j below `width`, the sum of the buckets whose size has bit j."""
    windows = len(buckets.starts) >> (width - 1)
    points = add_up(kernel, points, buckets)
    for step in _steps_to_bits(width):
        points = add_up(kernel, points, _for_each_window(step, windows, len(points) // windows))
    return points


@cache
def _steps_to_bits(width: int) -> tuple[Sums, Sums]:
    """Two rounds of sums that take one window's buckets to its sums by bit.

    The sizes are laid out as a square. The first round adds up its columns and its rows, at two
    additions a bucket. A size's low bits are those of its column, and its high bits those of its
    row, so the second round has only those few sums to add up.
    """
    most = 1 << (width - 1)
    side = 1 << (width // 2)
    columns = [range(column, most + 1, side) for column in range(1, side)]
    rows = [range(start, min(start + side, most + 1)) for start in range(side, most + 1, side)]
    lines = columns + rows  # The first size of each has the bits that the line stands for.
    bits = [[i for i, line in enumerate(lines) if line[0] >> bit & 1] for bit in range(width)]
    return _sums_of([np.array(line) - 1 for line in lines]), _sums_of(list(map(np.array, bits)))


def _sums_of(indices: Sequence[Array]) -> Sums:
    lengths = np.array([len(row) for row in indices])
    return Sums(
        (2 * np.concatenate(indices)).astype(np.uint32), lengths.cumsum() - lengths, lengths
    )


def _for_each_window(sums: Sums, windows: int, points_per_window: int) -> Sums:
    window = np.arange(windows)[:, None]
    terms = sums.terms + (2 * points_per_window * window).astype(np.uint32)
    starts = sums.starts + len(sums.terms) * window
    return Sums(terms.reshape(-1), starts.reshape(-1), np.tile(sums.lengths, windows))
