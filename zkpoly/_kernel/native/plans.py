"""The tables of a native transform, built on demand and kept in a bounded cache.

Both directions are y[k] = scale * after^k * sum of x[n] * before^n * w^(n k). With N = R C,
n = r C + c and k = i + R j, that splits into the two passes of cpp/loops/transform.hpp:

    t[i, c] = scale * before^c * (after * w^c)^i * sum over r of x[n] * before^(r C) * w^(C r i)
    y[k] = after^(R j) * sum over c of t[i, c] * w^(R c j)

The factor in front of the first sum, the twist, is a running product along i, and before^(r C) is
part of the twiddles. So no table is longer than R, about the square root of N.
"""

from functools import lru_cache
from typing import TYPE_CHECKING

from zkpoly._base.bits import reverse_bits
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Transform
from zkpoly._kernel.native.modulus import RADIX

if TYPE_CHECKING:
    from zkpoly._kernel import _native

SMALLEST_SPLIT = 64  # both passes must fill eight lanes
LARGEST_UNSPLIT = 1024  # eight transforms of this size fit the second-level cache
SMALLEST_BATCH = 16


def is_split(size: int, batch: int) -> bool:
    """Whether to use two passes. A single one needs a batch to fill its lanes."""
    return size >= SMALLEST_SPLIT and (size > LARGEST_UNSPLIT or batch < SMALLEST_BATCH)


@lru_cache(maxsize=256)
def plan(
    loops: "_native.Kernel", p: int, spec: Transform, split: bool, of_product: bool
) -> "_native.Transform":
    size, w, before, after = spec.size, spec.root, spec.offset, 1
    scale = RADIX % p if of_product else 1  # undoes the division in a Montgomery product
    if spec.inverse:
        w, before, after = invert(w, p), 1, invert(spec.offset, p)
        scale = scale * invert(size, p) % p
    reversed_in = spec.bit_reversed and spec.inverse
    reversed_out = spec.bit_reversed and not spec.inverse
    # A transform from the bit-reversed order has the shape of the one into it, turned over.
    columns = 1 << (size.bit_length() - 1 + reversed_in) // 2 if split else 1
    rows = size // columns

    def table(first: int, ratio: int, length: int, reverse: bool = False) -> Array:
        terms = _geometric(p, first, ratio, length)
        if reverse:
            terms = [terms[reverse_bits(i, length)] for i in range(length)]
        return loops.pack(terms, int)

    unused = table(1, 1, 0)
    shifted = unused
    if before != 1:
        shifted = loops.pack(
            _twiddles(p, rows, power(w, columns, p), power(before, columns, p)), int
        )
    longest = columns if before != 1 else max(rows, columns)  # these serve shorter ones too
    twiddles = loops.pack(_twiddles(p, longest, power(w, size // longest, p), 1), int)
    if split:
        outputs = table(1, power(after, rows, p), columns) if after != 1 else unused
        starts = table(scale * RADIX % p, before, columns, reversed_in)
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
    """The two plans of a product, each in two passes."""
    back = spec._replace(inverse=True)
    return plan(loops, p, spec, True, False), plan(loops, p, back, True, True)


def _geometric(p: int, first: int, ratio: int, length: int) -> list[int]:
    terms = []
    for _ in range(length):
        terms.append(first)
        first = first * ratio % p
    return terms


def _twiddles(p: int, size: int, root: int, shift: int) -> list[int]:
    """For the values at x = shift * root^i. As f(x) = even(x^2) + x odd(x^2), the last level takes
    the first half of those points, and the level before it their squares. Entry 0 is not used."""
    if size == 1:
        return [0]
    earlier = _twiddles(p, size // 2, root * root % p, shift * shift % p)
    return earlier + _geometric(p, shift, root, size // 2)
