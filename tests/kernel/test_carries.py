"""Operands that are solved for, so that internal limbs land on the edges of 52 and 64 bits.

Random operands meet such a limb about once in 2^50 tries. `tools/mutants.py` checks that these
tests notice a missing carry or reduction.
"""

import operator
import random
import struct
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from backends import NATIVE_BACKENDS, WIDE_BACKENDS
from moduli import (
    ALL_PRIMES,
    EDGE_PRIMES,
    limb_count,
    randoms,
    reference_transform,
    spec_of,
    words_of,
)

from zkpoly._kernel import kernel_for
from zkpoly._kernel.program import Load, Program


def patterns(bits, count):
    """Limbs that are each 0, 1 or all ones. Above five limbs there are too many, so this gives a
    sample, and every run of full limbs, along which a carry goes furthest."""
    every = list(product([0, 1, 2**bits - 1], repeat=count))
    if count <= 5:
        return every
    runs = combinations(range(count + 1), 2)
    full = [[(2**bits - 1) * (i in range(*run)) for i in range(count)] for run in runs]
    return full + random.Random(0).sample(every, 60)


@cache
def edge_values(p, words=None):
    """Every limb, or every word, at 0, 1 or all ones; and the neighbours of p."""
    values, words = set(), words or words_of(p)
    for bits, count in (52, 64 * words // 52 + 1), (64, words):
        for limbs in patterns(bits, count):
            value = sum(limb << (bits * i) for i, limb in enumerate(limbs))
            values.add(value % 2 ** (p.bit_length() - 1))
        for i in range(count):
            values.update(sign * 2 ** (bits * i) + d for sign in (1, -1) for d in (-1, 0, 1))
            values.update((p >> (bits * i) << (bits * i)) + d for d in (-1, 0))
    return sorted({value % p for value in values} | {p // 2, p // 2 + 1})


def edge_pairs(p):
    edges = edge_values(p)
    return [(a, b) for a in edges[::17] + edges[-2:] for b in edges]


def run_on_pairs(kernel, operation, pairs):
    left, right = (kernel.pack(list(side)) for side in zip(*pairs, strict=True))
    return kernel.unpack(operation(left, right))


def test_sums_and_differences(kernel):
    p = kernel.modulus
    pairs = [(a, x % p) for a, t in edge_pairs(p) for x in (t, t - a, a - t)]
    assert run_on_pairs(kernel, kernel.add, pairs) == [(a + b) % p for a, b in pairs]
    assert run_on_pairs(kernel, kernel.subtract, pairs) == [(a - b) % p for a, b in pairs]


def test_sums_in_a_column_of_a_sparse_matrix(kernel):
    p = kernel.modulus
    pairs = [(a, x % p) for a, t in edge_pairs(p)[::5] for x in (t, t - a)]
    data = b"".join(
        struct.pack("<II", 1, column) + x.to_bytes(kernel.sparse_width, "little")
        for column, pair in enumerate(pairs)
        for x in pair
    )
    matrix = kernel.index_rows(np.frombuffer(data, np.uint8), 2 * len(pairs), len(pairs))
    sums = kernel.transposed_product(matrix, kernel.pack([1, 1] * len(pairs)), len(pairs))
    assert kernel.unpack(sums) == [(a + b) % p for a, b in pairs]


def test_products(kernel):
    """The operands and the result are each put on an edge in turn."""
    p = kernel.modulus
    pairs = edge_pairs(p)
    inverses = {a: pow(a, -1, p) for a, _ in pairs if a}
    pairs += [(a, t * inverses[a] % p) for a, t in pairs if a]
    assert run_on_pairs(kernel, kernel.multiply, pairs) == [a * b % p for a, b in pairs]


@cache
def pairs_with_edge_low_halves(p):
    """The low half of a product, or the multiple of p that clears it, has limbs on the edges."""
    # The low half is below R. Eight limbs hold too much more than p for a search to find a pair,
    # so there only the lowest seven are put on the edges.
    radix = 2**260 if p < 2**256 else 2**364
    pairs, inverses = [], {x | 1: pow(x | 1, -1, radix) for x in randoms(p - 1, 2000)}
    for edge, factor in product(edge_values(radix * 2 + 1, words_of(p)), [1, -p]):
        candidates = ((a, edge * factor * inverse % radix) for a, inverse in inverses.items())
        pairs.append(next((a, b) for a, b in candidates if b < p))
    return pairs


@pytest.mark.parametrize(
    ("backend", "prime"),
    [
        *product([*NATIVE_BACKENDS, "python"], [n for n, p in EDGE_PRIMES.items() if p >> 253]),
        *product(WIDE_BACKENDS, ["wide, just below 2^384", "wide, 377 bits"]),
    ],
    indirect=["backend"],
)
def test_low_halves_and_montgomery_quotients(backend, prime):
    p = ALL_PRIMES[prime]
    kernel, pairs = kernel_for(p), pairs_with_edge_low_halves(p)

    def in_a_transform(left, right):  # of one point, which takes the Montgomery product
        return kernel.transform(spec_of(p, 1), left[:, None], right[:, None])[:, 0]

    for multiply in kernel.multiply, in_a_transform:
        assert run_on_pairs(kernel, multiply, pairs) == [a * b % p for a, b in pairs]


def test_prepared_factors(kernel):
    """Each row of a prepared factor, and then the result, is put on an edge."""
    p = kernel.modulus
    edges = edge_values(p)
    for row, target in product(range(limb_count(p) + 1), edges[1::23] + edges[-1:]):
        w = target * pow(2, -52 * row, p) % p
        inverse = pow(w, -1, p)
        values = edges + [t * inverse % p for t in edges]
        packed = kernel.pack(values)
        assert kernel.unpack(kernel.scale(packed, w)) == [x * w % p for x in values]
        fused = kernel.add_scaled(packed[::-1], packed, w)
        assert kernel.unpack(fused) == [
            (y + x * w) % p for x, y in zip(values, values[::-1], strict=True)
        ]


@pytest.mark.parametrize("size", [2, 32, 512])
def test_transforms_from_and_to_edges(kernel, size):
    p = kernel.modulus
    edges = (edge_values(p)[::-1] * size)[:size]
    for offset, inverse in product([1, p - 2], [False, True]):
        spec = spec_of(p, size, offset=offset, inverse=inverse)
        assert kernel.unpack(kernel.transform(spec, kernel.pack(edges))) == reference_transform(
            p, spec, edges
        )
        source = reference_transform(p, spec._replace(inverse=not inverse), edges)
        assert kernel.unpack(kernel.transform(spec, kernel.pack(source))) == edges


def test_largest_values_through_the_deepest_transforms(native):
    """A tile of ten levels, and two passes. Constant runs pile every sum onto a few outputs."""
    p = native.modulus
    # Six words take several times as long, so only the largest such prime gets the full size.
    for size, rows in (1024, 16), (2**12 if 2**256 < p < 2**383 else 2**16, 1):
        spec, top = spec_of(p, size), native.pack([p - 1])
        for period in 1, 2, 4, size // 2, size:
            values, expected = native.zeros(size, rows), native.zeros(size, rows)
            values[:, ::period] = top
            expected[:, :: size // period] = native.pack([-(size // period)])
            assert np.array_equal(native.transform(spec, values), expected)
            if period == size:  # a constant, through the twiddles of a coset
                shifted = native.transform(spec._replace(offset=p - 2), values)
                assert np.array_equal(shifted, expected)
            squares = native.transform(spec, values, values)
            assert np.array_equal(squares, native.scale(expected, -1))


@pytest.mark.parametrize("terms", [1, 63, 64, 65, 129, 10000])
def test_long_sums_of_largest_products(kernel, terms):
    p = kernel.modulus
    top = kernel.pack([p - 1] * terms)
    assert kernel.unpack(kernel.convolve(top, top, terms - 1, terms)) == [terms % p]
    term = bytes(4) + (p - 1).to_bytes(kernel.sparse_width, "little")
    row = struct.pack("<I", terms) + term * terms
    out = kernel.empty(1, 1)
    kernel.sparse_product(kernel.index_rows(np.frombuffer(row, np.uint8), 1, 1), top, out)
    assert kernel.unpack(out[0]) == [terms % p]


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
def test_long_chains_in_a_program(kernel, operation):
    """Registers are reduced only where their bounds say so, and growth adds up over the chain."""
    p = kernel.modulus
    edges = edge_values(p)[::-1]
    for xs in (edges * 256)[:128], randoms(p, 128, 1):
        ys = [p - 1] * 32 + randoms(p, 32) + xs[:64]
        a, b = Load(0), Load(1)
        for _ in range(60):
            a = operation(a, b)
            b = operation(b, a)
        program = Program(stores=[b], sums=[a, a * b, b - a * (p - 2)])
        [out], _, sums = kernel.run(program, [kernel.pack(xs), kernel.pack(ys)], 128)
        for _ in range(60):
            xs = [operation(x, y) % p for x, y in zip(xs, ys, strict=True)]
            ys = [operation(y, x) % p for x, y in zip(xs, ys, strict=True)]
        assert kernel.unpack(out) == ys
        totals = sum(xs), sum(map(operator.mul, xs, ys)), sum(ys) + 2 * sum(xs)
        assert sums == [total % p for total in totals]


def test_a_program_sees_every_multiple_of_p_as_zero(kernel):
    p = kernel.modulus
    values = (edge_values(p) * 512)[:512]
    total = Load(0) + Load(1)
    program = Program(stores=[total], checks=[total])
    columns = [kernel.pack(values), kernel.pack([-x for x in values])]
    [out], failed, _ = kernel.run(program, columns, 512)
    assert (kernel.unpack(out), failed) == ([0] * 512, [])
    for limb in range(limb_count(p)):
        error = 2 ** (52 * limb)
        columns[1][-1:] = kernel.pack([error - values[-1]])
        assert kernel.run(program, columns, 512)[1] == [0]


def test_integers_and_bytes(kernel):
    p = kernel.modulus
    near_digits = [2**bits + d for bits in range(0, 430, 15) for d in (-1, 0, 1)]
    numbers = [*edge_values(p), *near_digits, p, p + 1, 2**256 - 1, 2**256, 2**270 - 1]
    numbers += [2**384 - 1, 2**384, 2**390 - 1]
    numbers += [-x for x in numbers]
    packed = kernel.pack(numbers)
    assert kernel.unpack(packed) == [x % p for x in numbers]
    for order in "little", "big":
        data = b"".join((x % p).to_bytes(kernel.byte_width, order) for x in numbers)
        assert kernel.to_bytes(packed, order).tobytes() == data
        rows = np.frombuffer(data, np.uint8).reshape(len(numbers), -1)
        assert kernel.unpack(kernel.from_bytes(rows, order)) == [x % p for x in numbers]
