"""The tables of a native transform, built on demand and kept in a bounded cache.

A transform and its inverse both have the form

    y[k] = scale * after^k * sum over n of x[n] * before^n * w^(n k).

See the N inputs as a matrix of R rows and C columns, with n = r C + c, and write k = i + R j. The
sum then splits into the two passes of cpp/loops/transform.hpp:

    t[i, c] = scale * before^c * (after * w^c)^i * sum over r of x[n] * before^(r C) * w^(C r i)
    y[k] = after^(R j) * sum over c of t[i, c] * w^(R c j)

The factor in front of the first sum, the twist, is a running product along i, and before^(r C) is
part of the twiddles. So no table is longer than R, about the square root of N.
"""

from functools import lru_cache
from typing import TYPE_CHECKING

from zkpoly._base.bits import reverse_bits
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel.interface import Array, Transform
from zkpoly._kernel.native.modulus import sizes_for

if TYPE_CHECKING:
    from zkpoly._kernel import _native

SMALLEST_SPLIT = 64  # Each of the two passes must fill eight lanes.
LARGEST_UNSPLIT = 1024  # Eight transforms of this size fit the second-level cache.
SMALLEST_BATCH = 16  # A smaller batch is split if it can be.


def is_split(size: int, batch: int) -> bool:
    """Whether to use two passes. In a single pass, each lane needs a transform of the batch."""
    return size >= SMALLEST_SPLIT and (size > LARGEST_UNSPLIT or batch < SMALLEST_BATCH)


@lru_cache(maxsize=256)
def plan(
    loops: "_native.Kernel", p: int, spec: Transform, split: bool, of_product: bool
) -> "_native.Transform":
    """Builds the tables of a transform, in two passes if it is `split` and otherwise in one.

    A plan `of_product` transforms the product of two arrays. The loops form that as a Montgomery
    product, which divides by the radix, so the scale makes up for it.
    """
    size, radix = spec.size, sizes_for(p).radix
    scale = radix % p if of_product else 1
    if spec.inverse:
        scale = scale * invert(size, p) % p
        w = invert(spec.root, p)
        before, after = 1, invert(spec.offset, p)
    else:
        w = spec.root
        before, after = spec.offset, 1
    reversed_in = spec.bit_reversed and spec.inverse
    reversed_out = spec.bit_reversed and not spec.inverse
    log_size = size.bit_length() - 1
    if not split:
        columns = 1
    elif reversed_in:
        # This plan has the rows and columns of the plan into bit-reversed order exchanged, so that
        # the two can share a pass in a product.
        columns = 1 << ((log_size + 1) // 2)
    else:
        columns = 1 << (log_size // 2)
    rows = size // columns

    def table(first: int, ratio: int, length: int, reverse: bool = False) -> Array:
        terms = _geometric(p, first, ratio, length)
        if reverse:
            terms = [terms[reverse_bits(i, length)] for i in range(length)]
        return loops.pack(terms, int)

    unused = table(1, 1, 0)
    shifted = unused  # On a coset, the first pass has twiddles of its own.
    if before != 1:
        shifted = loops.pack(
            _twiddles(p, rows, power(w, columns, p), power(before, columns, p)), int
        )
    # The plain twiddles of the longer pass serve the shorter pass too.
    longest = columns if before != 1 else max(rows, columns)
    twiddles = loops.pack(_twiddles(p, longest, power(w, size // longest, p), 1), int)
    if split:
        outputs = table(1, power(after, rows, p), columns) if after != 1 else unused
        # The twist of column c is starts[c] * steps[c]^i. It too enters a Montgomery product.
        starts = table(scale * radix % p, before, columns, reversed_in)
        steps = table(after, w, columns, reversed_in)
    else:
        outputs = table(scale, after, rows) if (scale, after) != (1, 1) else unused
        starts = steps = unused
    return loops.plan(
        rows, columns, twiddles, shifted, outputs, starts, steps, reversed_in, reversed_out
    )


@lru_cache(maxsize=64)
def there_and_back(
    loops: "_native.Kernel", p: int, spec: Transform
) -> tuple["_native.Transform", "_native.Transform"]:
    """The forward and the inverse plan of a cyclic product. Both are split into two passes."""
    back = spec._replace(inverse=True)
    return plan(loops, p, spec, True, False), plan(loops, p, back, True, True)


def _geometric(p: int, first: int, ratio: int, length: int) -> list[int]:
    terms = []
    for _ in range(length):
        terms.append(first)
        first = first * ratio % p
    return terms


def _twiddles(p: int, size: int, root: int, shift: int) -> list[int]:
    """The twiddles, level after level, of a transform to the values at x = shift * root^i.

    As f(x) = even(x^2) + x odd(x^2), the last level multiplies by the first half of those points,
    and the level before it by the first half of their squares. Entry 0 is not used.
    """
    if size == 1:
        return [0]
    earlier = _twiddles(p, size // 2, root * root % p, shift * shift % p)
    return earlier + _geometric(p, shift, root, size // 2)
