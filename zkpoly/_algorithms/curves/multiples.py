"""Multiples of points, each on its own: of one point or many, by one scalar or many."""

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves.group import Group
from zkpoly._algorithms.curves.scalars import HALF_BITS, endomorphism, split, split_one, words_of
from zkpoly._algorithms.curves.sums import slices_of
from zkpoly._kernel import Array, affine, kernel_for
from zkpoly._kernel.affine import Affine
from zkpoly._kernel.digits import signed_digits, windows_for
from zkpoly._kernel.interface import Sums

# Many points are multiplied by digits of this many bits, from a table of each point's multiples.
_WIDTH = 4


def multiple(group: Group, point: Affine, k: int) -> Affine:
    """k P, by Straus's method: one chain of doublings serves both halves of k."""
    if point is None:
        return None
    q, (beta, eigenvalue) = group.q, endomorphism(group)
    a, b = split_one(group.r, eigenvalue, k)
    image = beta * point[0] % q, point[1]
    first = affine.negate(point, q) if a < 0 else point
    second = affine.negate(image, q) if b < 0 else image
    choices = [None, first, second, affine.add(first, second, q)]
    a, b = abs(a), abs(b)
    bits = reversed(range((a | b).bit_length()))
    return affine.horner([choices[(a >> i & 1) + 2 * (b >> i & 1)] for i in bits], 1, q)


def multiples_of_one(group: Group, point: Affine, scalars: Array) -> Array:
    """k P for each k. A table has every digit times 2^(w i) P, so a window is one addition."""
    bits = group.r.bit_length()
    width = min(
        range(2, cutoffs.WIDEST_TABLE + 1),
        key=lambda width: windows_for(bits, width) * (len(scalars) + (1 << width)),
    )
    windows = windows_for(bits, width)
    bases = [point]
    while len(bases) < windows:
        bases.append(affine.horner([bases[-1], None], width, group.q))
    table = _table(group, group.pack(bases), width)
    result = group.kernel.empty(group.parts, len(scalars))
    for part in slices_of(len(scalars), cutoffs.MULTIPLES_SLICE):
        digits = signed_digits(words_of(kernel_for(group.r), scalars[part]), width, windows)
        result[part] = _from_table(group, table, digits, np.arange(windows)[:, None], doublings=0)
    return result


def multiples(group: Group, points: Array, scalars: Array) -> Array:
    """scalars[i] * points[i], for points of the group. One scalar is repeated.

    With k = a + 4 lambda b, the digits of b and of a take turns. Two doublings before each then
    give each pair 16 times the weight of the next, and b's digit 4 times the weight of a's.
    """
    kernel, (beta, eigenvalue) = group.kernel, endomorphism(group)
    result = kernel.empty(group.parts, len(points))
    for part in slices_of(len(points), cutoffs.MULTIPLES_SLICE):
        count = part.stop - part.start
        a, b = split(group.r, 4 * eigenvalue, scalars if len(scalars) == 1 else scalars[part])
        halves = [signed_digits(half, _WIDTH, HALF_BITS // _WIDTH) for half in (a, b)]
        digits = np.stack(halves, axis=1).reshape(-1, len(a))
        digits = digits[: np.flatnonzero(digits.any(axis=1)).max(initial=0) + 1]

        table = _table(group, points[part], _WIDTH)
        table = np.concatenate([table, table], axis=1)
        for x in range(group.degree):
            kernel.scale(table[:, :count, x], beta, table[:, count:, x])
        columns = np.arange(count) + count * (np.arange(len(digits))[:, None] % 2)
        result[part] = _from_table(group, table, digits, columns, doublings=_WIDTH // 2)
    return result


def times_integer(group: Group, points: Array, k: int) -> Array:
    """k times each point, for k > 0. It uses neither r nor lambda, so it holds off the group."""
    words = np.frombuffer(k.to_bytes(k.bit_length() // 64 * 8 + 8, "little"), np.uint64)
    digits = signed_digits(words[None], _WIDTH, windows_for(k.bit_length(), _WIDTH))
    result = group.kernel.empty(group.parts, len(points))
    for part in slices_of(len(points), cutoffs.MULTIPLES_SLICE):
        table = _table(group, points[part], _WIDTH)
        result[part] = _from_table(group, table, digits, np.arange(table.shape[1]), _WIDTH)
    return result


def _table(group: Group, points: Array, width: int) -> Array:
    """Entry [d, i] is d * points[i], for d from 0 to 2^(width - 1)."""
    count = len(points)
    table = group.kernel.empty(group.parts, ((1 << (width - 1)) + 1) * count)
    table[:count], table[count : 2 * count] = 0, points
    for known in (count << bit for bit in range(width - 1)):
        # The highest row so far is added to each row from 1 on.
        earlier = np.arange(known)
        pairs = np.stack([count + earlier, known + earlier % count], axis=1)
        table[count + known :][:known] = group.kernel.sum_points(table, Sums.of_rows(2 * pairs))
    return table.reshape(-1, *points.shape)


def _from_table(
    group: Group, table: Array, digits: NDArray[np.int32], columns: Array, doublings: int
) -> Array:
    """A sum for each column of digits, by Horner's rule from its last row to its first.

    `columns` says, for each digit, which point of the table it multiplies.
    """
    terms = abs(digits) * (2 * table.shape[1]) + (digits < 0) + (2 * columns).astype(np.int32)
    entries = table.reshape(-1, *table.shape[2:])
    return group.kernel.sum_points(entries, Sums.of_rows(terms[::-1].T), doublings)
