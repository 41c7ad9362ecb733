"""Scalars as words, and their halves under the curve's endomorphism (the GLV method).

If beta is a cube root of 1 modulo q, then (x, y) -> (beta x, y) multiplies each point of the group
by lambda, a cube root of 1 modulo r. That costs one product. So writing k as a + b lambda, with a
and b of half the length, saves half of the doublings in k P.
"""

from functools import cache
from itertools import count

import numpy as np

from zkpoly._algorithms.curves.group import Group
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Kernel, affine, kernel_for
from zkpoly._kernel.digits import Words

HALF_BITS = 132  # No half is longer, with its sign.

# The halves are exact quotients by r, so they can be found modulo any other large prime.
_OTHER_PRIME = 2**255 - 19

Pair = tuple[int, int]


def words_of(kernel: Kernel, scalars: Array) -> Words:
    """The four words of each element of a field of 32 bytes."""
    return kernel.to_bytes(scalars, "little").view(np.uint64).reshape(-1, 4)


def _cube_root_of_one(p: int) -> int:
    return next(root for base in count(2) if (root := power(base, (p - 1) // 3, p)) != 1)


@cache
def endomorphism(group: Group) -> Pair:
    """beta and lambda. Each has two choices, so the generator decides which go together."""
    q, beta, root = group.q, _cube_root_of_one(group.q), _cube_root_of_one(group.r)
    generator = affine.from_parts(group.generator)
    assert generator is not None
    image = affine.times(generator, root, q)
    return beta, root if image == (beta * generator[0] % q, generator[1]) else root**2 % group.r


@cache
def _short_basis(r: int, factor: int) -> tuple[Pair, Pair]:
    """A basis of the pairs (a, b) with a + b factor = 0 modulo r, by Gauss's reduction.

    Its determinant is r, and each number in it is about the square root of that.
    """
    (a1, b1), (a2, b2) = (r, 0), (-factor, 1)
    while True:
        norm = a2 * a2 + b2 * b2
        times = (2 * (a1 * a2 + b1 * b2) + norm) // (2 * norm)
        a1, b1 = a1 - times * a2, b1 - times * b2
        if a1 * a1 + b1 * b1 >= norm:
            return (a1, b1), (a2, b2)
        (a1, b1), (a2, b2) = (a2, b2), (-a1, -b1)


def split_one(r: int, factor: int, k: int) -> Pair:
    """The least a and b, of either sign, with a + b factor = k modulo r.

    (k, 0) is (k b2 / r) v1 - (k b1 / r) v2 in the short basis. Whole multiples of v1 and v2 stand
    for 0, so only the parts of those coefficients between -1/2 and 1/2 are kept.
    """
    (a1, b1), (a2, b2) = _short_basis(r, factor)
    first, second = ((k * b + r // 2) % r - r // 2 for b in (b2, -b1))
    return (first * a1 + second * a2) // r, (first * b1 + second * b2) // r


def split(r: int, factor: int, scalars: Array) -> tuple[Words, Words]:
    """`split_one` of each scalar. The low three words of each half hold it in two's complement."""
    kernel, other = kernel_for(r), kernel_for(_OTHER_PRIME)
    v1, v2 = _short_basis(r, factor)
    first, second = (kernel.add_scaled(kernel.pack([r // 2]), scalars, b) for b in (v2[1], -v1[1]))
    over_r = invert(r, _OTHER_PRIME)

    def half(from_v1: int, from_v2: int) -> Words:
        offset = other.pack([2**192 - r // 2 * (from_v1 + from_v2) * over_r])
        partial = other.add_scaled(offset, first, from_v1 * over_r)
        return words_of(other, other.add_scaled(partial, second, from_v2 * over_r))

    return half(v1[0], v2[0]), half(v1[1], v2[1])
