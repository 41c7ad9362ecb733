"""The loops that take any value below U = 2^256, whatever their prime.

Their stated ranges allow it, since those are in units of U and not of p. A load gives a carried
value below U. `times` takes any operand below 16 U and gives less than 6 p, so `scale` and
`add_scaled` hand `reduce` less than 7 U, where it takes 16 U. A transform's first butterflies take
values below 2 U, and a transform too short to have any goes straight to `times` or `reduce`.
"""

from itertools import product

import numpy as np
import pytest
from moduli import randoms, reference_transform, spec_of

from zkpoly._kernel.native import plans

U = 2**256


def edges(p):
    largest_multiple = (U - 1) // p * p
    limbs = [U - 2 ** (52 * i) for i in range(5)] + [2 ** (52 * i) - 1 for i in range(5)]
    return [*limbs, p - 1, p, p + 1, largest_multiple - 1, largest_multiple, U // 2, U // 2 - 1]


def unreduced(values):
    data = b"".join(x.to_bytes(32, "little") for x in values)
    return np.frombuffer(data, np.uint64).reshape(-1, 4)


def test_scaling(native):
    p = native.modulus
    pairs = list(product(edges(p) + randoms(U, 8), repeat=2))
    a, b = map(unreduced, zip(*pairs, strict=True))
    for c in (0, 1, p - 1, p // 2, *randoms(p, 3)):
        assert native.unpack(native.scale(a, c)) == [x * c % p for x, _ in pairs]
        assert native.unpack(native.add_scaled(a, b, c)) == [(x + y * c) % p for x, y in pairs]


def inputs(p, size):
    """Rows that make sums and differences as large as they can be, and two that are mixed."""
    mixed = [edges(p)[i] for i in randoms(len(edges(p)), size)]
    halves = [(U - 1) * (2 * i < size) for i in range(size)]
    alternating = [(U - 1) * (i % 2) for i in range(size)]
    return [[U - 1] * size, halves, halves[::-1], alternating, mixed, randoms(U, size)]


@pytest.mark.parametrize("size", [1, 2, 4, 8, 16, plans.SMALLEST_SPLIT, 2 * plans.SMALLEST_SPLIT])
def test_transforms(native, size):
    p, rows = native.modulus, inputs(native.modulus, size)
    batch = np.stack([unreduced(row) for row in rows] * 3)  # This many rows take a single pass.
    assert not plans.is_split(size, len(batch))
    for offset, bit_reversed, inverse in product([1, 7], [False, True], [False, True]):
        spec = spec_of(p, size, offset=offset, bit_reversed=bit_reversed, inverse=inverse)
        expected = [reference_transform(p, spec, [x % p for x in row]) for row in rows]
        assert [native.unpack(native.transform(spec, unreduced(row))) for row in rows] == expected
        assert [native.unpack(row) for row in native.transform(spec, batch)] == expected * 3


@pytest.mark.parametrize("size", [2, plans.SMALLEST_SPLIT, 2 * plans.SMALLEST_SPLIT])
def test_cyclic_products(native, size):
    p = native.modulus
    spec = spec_of(p, size, bit_reversed=True)
    minus_x = native.pack(reference_transform(p, spec, [0, p - 1]))
    for row in inputs(p, size):
        result = native.cyclic_product(spec, unreduced(row), minus_x)
        assert native.unpack(result) == [-row[i - 1] % p for i in range(size)]
