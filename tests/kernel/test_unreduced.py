"""The loops that take any value that fits an element's words, whatever their prime.

Their stated ranges allow it, since those are in units of U, and such a value is below U. `times`
takes any operand below 16 U and gives less than 6 U, so `scale` and `add_scaled` hand `reduce` less
than 7 U, where it takes 16 U. A transform's first butterflies take values below 2 U, and a
transform too short to have any goes straight to `times` or `reduce`.
"""

from itertools import product

import numpy as np
import pytest
from moduli import limb_count, randoms, reference_transform, spec_of, words_of

from zkpoly._kernel.native import plans


def limit_of(p):
    return 2 ** (64 * words_of(p))


def edges(p):
    limit, weights = limit_of(p), [2 ** (52 * i) for i in range(limb_count(p))]
    largest_multiple, half = (limit - 1) // p * p, limit // 2
    limbs = [limit - weight for weight in weights] + [weight - 1 for weight in weights]
    return [*limbs, p - 1, p, p + 1, largest_multiple - 1, largest_multiple, half, half - 1]


def unreduced(p, values):
    data = b"".join(x.to_bytes(8 * words_of(p), "little") for x in values)
    return np.frombuffer(data, np.uint64).reshape(-1, words_of(p))


def test_scaling(native):
    p = native.modulus
    pairs = list(product(edges(p) + randoms(limit_of(p), 8), repeat=2))
    a, b = (unreduced(p, side) for side in zip(*pairs, strict=True))
    for c in (0, 1, p - 1, p // 2, *randoms(p, 3)):
        assert native.unpack(native.scale(a, c)) == [x * c % p for x, _ in pairs]
        assert native.unpack(native.add_scaled(a, b, c)) == [(x + y * c) % p for x, y in pairs]


def inputs(p, size):
    """Rows that make sums and differences as large as they can be, and two that are mixed."""
    limit = limit_of(p)
    mixed = [edges(p)[i] for i in randoms(len(edges(p)), size)]
    halves = [(limit - 1) * (2 * i < size) for i in range(size)]
    alternating = [(limit - 1) * (i % 2) for i in range(size)]
    return [[limit - 1] * size, halves, halves[::-1], alternating, mixed, randoms(limit, size)]


@pytest.mark.parametrize("size", [1, 2, 4, 8, 16, plans.SMALLEST_SPLIT, 2 * plans.SMALLEST_SPLIT])
def test_transforms(native, size):
    p, rows = native.modulus, inputs(native.modulus, size)
    batch = np.stack([unreduced(p, row) for row in rows] * 3)  # This many rows take a single pass.
    assert not plans.is_split(size, len(batch))
    for offset, bit_reversed, inverse in product([1, 7], [False, True], [False, True]):
        spec = spec_of(p, size, offset=offset, bit_reversed=bit_reversed, inverse=inverse)
        expected = [reference_transform(p, spec, [x % p for x in row]) for row in rows]
        alone = [native.transform(spec, unreduced(p, row)) for row in rows]
        assert list(map(native.unpack, alone)) == expected
        assert [native.unpack(row) for row in native.transform(spec, batch)] == expected * 3


@pytest.mark.parametrize("size", [2, plans.SMALLEST_SPLIT, 2 * plans.SMALLEST_SPLIT])
def test_cyclic_products(native, size):
    p = native.modulus
    spec = spec_of(p, size, bit_reversed=True)
    minus_x = native.pack(reference_transform(p, spec, [0, p - 1]))
    for row in inputs(p, size):
        result = native.cyclic_product(spec, unreduced(p, row), minus_x)
        assert native.unpack(result) == [-row[i - 1] % p for i in range(size)]
