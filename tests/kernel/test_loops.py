"""Each loop of the kernel interface against plain integers, over shapes and strides."""

import struct
from itertools import product

import numpy as np
import pytest
from backends import NATIVE_BACKENDS, WIDE_BACKENDS
from moduli import ALL_PRIMES, randoms, reference_transform, spec_of

from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._kernel import kernel_for
from zkpoly._kernel.native import plans
from zkpoly._kernel.program import Literal, Load, Parameter, Program

LARGEST_PRIMES = [
    *product([*NATIVE_BACKENDS, "python"], ["just below 2^256"]),
    *product(WIDE_BACKENDS, ["wide, just below 2^384"]),
]


@pytest.fixture(params=LARGEST_PRIMES, ids="-".join)
def one_kernel(request, force_backend):
    """Only the largest prime of each width, for tests of shapes and not of values."""
    name, prime = request.param
    force_backend(name)
    return kernel_for(ALL_PRIMES[prime])


def batch(kernel, rows):
    return np.stack([kernel.pack(row) for row in rows])


def rows_of(kernel, array):
    return [kernel.unpack(row) for row in array]


@pytest.mark.parametrize("length", [0, 1, 7, 8, 9, 4099])
def test_elementwise_on_strided_operands(kernel, length):
    p = kernel.modulus
    xs, ys = randoms(p, 2 * length, 1), randoms(p, length, 2)
    a, b, pairs = (
        kernel.pack(xs)[::2],
        kernel.pack(ys)[::-1],
        list(zip(xs[::2], ys[::-1], strict=True)),
    )
    for operation, expected in [
        (lambda out: kernel.copy(b, out), ys[::-1]),
        (lambda out: kernel.add(a, b, out), [x + y for x, y in pairs]),
        (lambda out: kernel.subtract(a, b, out), [x - y for x, y in pairs]),
        (lambda out: kernel.multiply(a, b, out), [x * y for x, y in pairs]),
        (lambda out: kernel.scale(a, -3, out), [-3 * x for x, _ in pairs]),
        (lambda out: kernel.add_scaled(a, b, p + 5, out), [x + 5 * y for x, y in pairs]),
    ]:
        assert kernel.unpack(operation(None)) == [x % p for x in expected]
        wide = kernel.pack([1] * (3 * length))
        operation(wide[1::3])
        assert kernel.unpack(wide) == [y for x in expected for y in (1, x % p, 1)]


@pytest.mark.parametrize(("rows", "length"), [(1, 1), (3, 9), (19, 2), (700, 5)])
def test_an_axis_of_one_is_repeated(one_kernel, rows, length):
    p = one_kernel.modulus
    kernel, column, line = one_kernel, randoms(p, rows, 1), randoms(p, length, 2)
    table = kernel.multiply(kernel.pack(column)[:, None], kernel.pack(line))
    assert rows_of(kernel, table) == [[x * y % p for y in line] for x in column]


@pytest.mark.parametrize("bits", range(13))
def test_transforms_of_every_kind(one_kernel, bits):
    p = one_kernel.modulus
    kernel, size = one_kernel, 2**bits
    for offset, bit_reversed, inverse in product([1, 7], [False, True], [False, True]):
        spec = spec_of(p, size, offset=offset, bit_reversed=bit_reversed, inverse=inverse)
        values = randoms(p, size)
        result = kernel.transform(spec, kernel.pack(values[::-1])[::-1])
        assert kernel.unpack(result) == reference_transform(p, spec, values)


@pytest.mark.parametrize("size", [16, 128])
def test_coefficients_may_stop_anywhere(one_kernel, size):
    p = one_kernel.modulus
    kernel, values = one_kernel, randoms(p, size)
    spec = spec_of(p, size, offset=3)
    for length in range(size + 1):
        result = kernel.transform(spec, kernel.pack(values[:length]))
        assert kernel.unpack(result) == reference_transform(p, spec, values[:length])


@pytest.mark.parametrize("count", [1, plans.SMALLEST_BATCH - 1, plans.SMALLEST_BATCH + 1])
@pytest.mark.parametrize(
    "size",
    [
        1,
        plans.SMALLEST_SPLIT // 2,
        plans.SMALLEST_SPLIT,
        plans.LARGEST_UNSPLIT,
        2 * plans.LARGEST_UNSPLIT,
    ],
)
def test_batches_and_products(one_kernel, size, count):
    p = one_kernel.modulus
    kernel = one_kernel
    rows, factor = [randoms(p, size, seed) for seed in range(count)], randoms(p, size, 99)
    for spec in (
        spec_of(p, size, offset=3),
        spec_of(p, size, offset=5, bit_reversed=True, inverse=True),
    ):
        out = kernel.zeros(size + 1, 2 * count)
        kernel.transform(spec, batch(kernel, rows), kernel.pack(factor), out[::2, 1:])
        products = [[x * y % p for x, y in zip(row, factor, strict=True)] for row in rows]
        assert rows_of(kernel, out[::2, 1:]) == [
            reference_transform(p, spec, row) for row in products
        ]
        assert not out[1::2].any()
        assert not out[:, 0].any()


@pytest.mark.parametrize(("size", "count"), [(32, 1), (64, 1), (128, 3), (128, 17), (2048, 2)])
def test_a_product_that_turns_back_in_cache(kernel, size, count):
    p, spec = kernel.modulus, spec_of(kernel.modulus, size, bit_reversed=True)
    sparse = {0: p - 1, 1: 5, size - 3: p - 2}
    factor = [sparse.get(i, 0) for i in range(size)]
    spectrum = kernel.pack(reference_transform(p, spec, factor))
    for length in 1, size // 2 + 1, size:
        rows = [randoms(p, length, seed) + [0] * (size - length) for seed in range(count)]
        result = kernel.cyclic_product(spec, batch(kernel, rows)[:, :length], spectrum)
        assert rows_of(kernel, result) == [
            [sum(c * row[k - j] for j, c in sparse.items()) % p for k in range(size)]
            for row in rows
        ]


@pytest.mark.parametrize("options", [{}, {"offset": 7, "bit_reversed": True}])
def test_transforms_above_2_to_the_20(one_kernel, options):
    """They return to Python between passes. The values of a geometric series have a closed form."""
    if not one_kernel.is_native:
        pytest.skip("about the native loops")
    if one_kernel.modulus > 2**256 and (one_kernel.name == "portable" or not options):
        pytest.skip("six words are slow, and one such run shows their largest tiles")
    p = one_kernel.modulus
    kernel, size, base = one_kernel, 2**21, randoms(p, 1)[0]
    spec, coeffs = spec_of(p, size, **options), powers(kernel, base, size)
    values = kernel.transform(spec, coeffs)
    for row in [0, size - 1, *randoms(size, 300)]:
        exponent = int(f"{row:021b}"[::-1], 2) if spec.bit_reversed else row
        ratio = base * spec.offset * pow(spec.root, exponent, p)
        assert kernel.item(values, row) * (ratio - 1) % p == (pow(ratio, size, p) - 1) % p
    assert np.array_equal(kernel.transform(spec._replace(inverse=True), values), coeffs)
    if spec.bit_reversed:
        shifted = kernel.cyclic_product(spec, kernel.pack([0, 1]), values)
        assert np.array_equal(shifted[1:], coeffs[:-1])
        assert kernel.item(shifted, 0) == pow(base, size - 1, p) * pow(7, size, p) % p


@pytest.mark.parametrize(
    ("terms", "divisor_terms", "count", "length"),
    [
        (0, 1, 0, 0),
        (1, 1, 9, 9),
        (1, 40, 8, 8),
        (16, 9, 8, 16),
        (30, 2, 13, 21),
        (150, 80, 71, 150),
    ],
)
def test_elimination(kernel, terms, divisor_terms, count, length):
    p = kernel.modulus
    f, g = randoms(p, terms, 1), [p - 2, *randoms(p, divisor_terms - 1, 2)]
    result = kernel.unpack(
        kernel.eliminate(kernel.pack(f[::-1])[::-1], kernel.pack(g), count, length)
    )
    rebuilt = [0] * count + result[count:] + [0] * len(g)
    for (i, q), (j, y) in product(enumerate(result[:count]), enumerate(g)):
        rebuilt[i + j] += q * y
    assert max(result, default=0) < p
    assert [x % p for x in rebuilt[:length]] == (f + [0] * length)[:length]


@pytest.mark.parametrize(("m", "n"), [(0, 3), (1, 1), (7, 9), (40, 33), (3, 900), (900, 3)])
def test_schoolbook_slices(kernel, m, n):
    p = kernel.modulus
    a, b, full = randoms(p, m, 1), randoms(p, n, 2), [0] * (m + n + 20)
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        full[i + j] = (full[i + j] + x * y) % p
    for start, stop in (0, 0), (0, m + n + 20), (1, 2), (m, m + n), (m + n + 3, m + n + 9):
        terms = kernel.convolve(kernel.pack(a), kernel.pack(b[::-1])[::-1], start, stop)
        assert kernel.unpack(terms) == full[start:stop]


@pytest.mark.parametrize("size", [1, 3, 7, 8, 9, 64, 2049])
def test_programs_rotate_cyclically(kernel, size):
    p, shift = kernel.modulus, 3 % size
    xs = randoms(p, size)
    factor = Parameter(0)
    value = Load(0) - Load(0, shift) * factor
    # The lanes past the last row hold constants too, and must not count.
    checks, sums = [value - value, value, Load(1) + factor], [factor, factor * factor, Literal(0)]
    columns = [kernel.pack(xs), kernel.pack([2] * size)]
    [out], failed, sums = kernel.run(Program([value], checks, sums), columns, size, None, [p - 2])
    assert sums == [-2 * size % p, 4 * size % p, 0]
    assert kernel.unpack(out) == [(xs[i] + 2 * xs[(i + shift) % size]) % p for i in range(size)]
    assert failed == [1]


def test_a_program_stores_to_the_rows_of_a_batch(kernel):
    p, xs = kernel.modulus, randoms(kernel.modulus, 37)
    program = Program(stores=[Load(0) + Load(0), Load(0)])
    out = kernel.empty(37, 2)
    kernel.run(program, [kernel.pack(xs)], 37, list(out))
    assert list(map(kernel.unpack, out)) == [[2 * x % p for x in xs], xs]
    with pytest.raises(ValueError, match=r"other arrays|zip"):
        kernel.run(program, [kernel.pack(xs)], 37, [kernel.empty(37)])


def test_a_program_may_store_over_its_columns(kernel):
    """On a vector back end, TSan reports it if lanes past the end read another thread's rows."""
    p, xs, ys = kernel.modulus, randoms(kernel.modulus, 999), randoms(kernel.modulus, 999, 1)
    columns = [kernel.pack(xs), kernel.pack(ys)]
    program = Program(stores=[Load(1) * 2, Load(0) - Load(1)], sums=[Load(0)])
    assert kernel.run(program, columns, 999, columns).sums == [sum(xs) % p]
    assert kernel.unpack(columns[0]) == [2 * y % p for y in ys]
    assert kernel.unpack(columns[1]) == [(x - y) % p for x, y in zip(xs, ys, strict=True)]


@pytest.mark.parametrize(("segments", "rows"), [(1, 1), (5, 1), (3, 7), (2, 33), (4, 1024)])
def test_short_columns_repeat_and_segments_have_weights(kernel, segments, rows):
    p, size = kernel.modulus, segments * rows
    xs, ys, weights = randoms(p, size), randoms(p, rows, 1), randoms(p, segments, 2)
    program = Program(sums=[Load(0) * Load(1, 1) + Load(1), Literal(0), Literal(3)])
    columns = [kernel.pack(xs), kernel.pack(ys)]
    sums = kernel.run(program, columns, size, weights=kernel.pack(weights)).sums
    terms = (weights[i // rows] * (xs[i] * ys[(i + 1) % rows] + ys[i % rows]) for i in range(size))
    assert sums == [sum(terms) % p, 0, 3 * rows * sum(weights) % p]


@pytest.mark.parametrize("count", [0, 1, 9, 6500])
def test_sparse_products(kernel, count):
    p = kernel.modulus
    vector = randoms(p, 50)
    kinds = [[(c % 50, c) for c in randoms(p, i * i % 7, i)] for i in range(70)]
    rows = [kinds[i % 70] for i in range(3 * count)]
    data = b"".join(
        struct.pack("<I", len(row))
        + b"".join(struct.pack("<I", j) + c.to_bytes(kernel.sparse_width, "little") for j, c in row)
        for row in rows
    )
    matrix, out = (
        kernel.index_rows(np.frombuffer(data, np.uint8), len(rows), 50),
        kernel.empty(count, 3),
    )
    assert (len(matrix.rows), matrix.starts[-1]) == (len(rows), len(data))
    kernel.sparse_product(matrix, kernel.pack(vector), out)
    sums = [sum(c * vector[j] for j, c in row) % p for row in rows]
    assert rows_of(kernel, out) == [sums[part::3] for part in range(3)]

    weights, sums = randoms(p, count, 1), [0] * 50
    for weight, row in zip(weights, rows[1::3], strict=True):
        for j, c in row:
            sums[j] = (sums[j] + weight * c) % p
    total = kernel.transposed_product(matrix.taken(np.s_[1::3]), kernel.pack(weights), 50)
    assert kernel.unpack(total) == sums
