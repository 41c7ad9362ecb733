"""Sparse matrices against plain integers."""

import pickle
from operator import mul

import numpy as np
import pytest
from oracles import BN, GOLDILOCKS, M521, WIDE_WITH_ROOTS, Inputs, field, on

from zkpoly import BN254, GF, FieldMismatchError, FormatError, SparseMatrix, Vector
from zkpoly._types.matrix import _sorting_order

K = GF(17)


@on(2, 17, GOLDILOCKS, BN, WIDE_WITH_ROOTS, M521)
@pytest.mark.parametrize(
    ("height", "width"), [(0, 0), (0, 3), (3, 0), (1, 1), (7, 9), (33, 8), (8, 300)]
)
def test_both_products(backend, p, height, width):
    inputs = Inputs(p)
    dense = [[x * (inputs.random() < 0.4) for x in inputs.elements(width)] for _ in range(height)]
    sparse = [{j: x for j, x in enumerate(row) if x} for row in dense]
    v, w = inputs.elements(width), inputs.elements(height)
    for rows in dense, sparse, iter(dense[:1] + sparse[1:]):
        made = SparseMatrix(field(p), rows, width)
        for M in made, pickle.loads(pickle.dumps(made)):
            assert (M.field, M.shape, list(M)) == (field(p), (height, width), sparse)
            assert (M @ v).tolist() == [sum(x * v[j] for j, x in row.items()) % p for row in sparse]
            assert (w @ M).tolist() == [
                sum(y * row[j] for y, row in zip(w, dense, strict=True)) % p for j in range(width)
            ]


def test_every_form_of_the_rows_and_of_the_vector():
    entries = [[1, 2], [3, 4]]
    forms = [
        K(entries),
        np.array(entries) - 17,
        np.array(entries, object),
        [{1: "2", 0: K(1)}, (3, "0x4")],
    ]
    for rows in *forms, SparseMatrix(K, entries):
        M = SparseMatrix(K, rows)
        assert M == SparseMatrix(K, entries) != SparseMatrix(K, entries[::-1])
        for v in Vector(K, [3, 16]), K([3, 16]), np.array([3, -1]), [3, 16], (3, "16"):
            assert ((M @ v).tolist(), (v @ M).tolist()) == ([1, 5], [0, 2])
    assert M[-1] == {0: 3, 1: 4} and SparseMatrix(K, [{5: 17}]).shape == (1, 6)
    assert SparseMatrix(K, np.zeros((0, 4), int)).shape == (0, 4)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SparseMatrix(K, [[1, 2], [3]]), ValueError, "row 1 has 1 values"),
        (lambda: SparseMatrix(K, [[1, 2]], 3), ValueError, "row 0 has 2 values"),
        (lambda: SparseMatrix(K, [{}, {2: 1}], 2), ValueError, "row 1 has column 2"),
        (lambda: SparseMatrix(K, [{-1: 1}]), ValueError, "at least 0"),
        (lambda: SparseMatrix(K, [{2**32: 1}]), ValueError, "at most"),
        (lambda: SparseMatrix(K, [{"1": 1}]), TypeError, "must be an integer"),
        (lambda: SparseMatrix(K, np.ones(3, int)), ValueError, "2-D"),
        (lambda: SparseMatrix(K, np.ones((2, 2))), TypeError, "integers"),
        (lambda: SparseMatrix(K, [1, 2]), TypeError, "sequence"),
        (lambda: SparseMatrix(K, BN254([[1]])), FieldMismatchError, "bn254"),
        (lambda: SparseMatrix(K, BN254.Zeros((0, 2))), FieldMismatchError, "bn254"),
        (lambda: SparseMatrix(K, [[1, 2]]) @ [1], ValueError, "2 columns, but the vector has 1"),
        (lambda: [1, 2] @ SparseMatrix(K, [[1, 2]]), ValueError, "1 rows, but the vector has 2"),
        (lambda: SparseMatrix(K, [[1]]) @ Vector(BN254, [1]), FieldMismatchError, "bn254"),
        (lambda: SparseMatrix(K, [[1]])[1], IndexError, "out of range"),
        (lambda: K([[1, 2], [3, 4]]) @ Vector(K, [3, 16]), TypeError, "SparseMatrix"),
        (lambda: Vector(K, [3, 16]) @ np.eye(2, dtype=int), TypeError, "SparseMatrix"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_matrix_keeps_nothing_of_its_input_and_notices_damage(backend):
    rows = np.array([[0, 5]])
    M = SparseMatrix(K, rows)
    rows[0, 1], M[0][1] = 6, 7
    assert M[0] == {1: 5}
    with pytest.raises(FormatError, match="damaged"):
        pickle.loads(pickle.dumps(M).replace(b"\5" + bytes(31), b"\x11" + bytes(31)))


@on(2, 17, GOLDILOCKS, BN, WIDE_WITH_ROOTS, M521)
def test_from_entries(backend, p):
    K, inputs = field(p), Inputs(p)
    for height, width, count in (1, 1, 300), (7, 9, 1), (9, 7, 63), (33, 8, 64), (8, 300, 65):
        rows, columns = (inputs.choices(range(size), k=count) for size in (height, width))
        values, dense = inputs.elements(count), [[0] * width for _ in range(height)]
        for i, j, x in zip(rows, columns, values, strict=True):
            dense[i][j] += x
        v, w = inputs.elements(width), inputs.elements(height)
        arrays = np.array(rows), np.array(columns), Vector(K, values[::-1])[::-1]
        for entries in (rows, columns, values), arrays:
            made = SparseMatrix.from_entries(K, *entries, (height, width))
            for M in made, pickle.loads(pickle.dumps(made)):
                assert list(M) == [{j: x % p for j, x in enumerate(row) if x % p} for row in dense]
                assert SparseMatrix(K, dense) == M and hash(M) == hash(SparseMatrix(K, dense))
                assert M @ v == [sum(map(mul, row, v)) for row in dense]
                assert w @ M == [sum(map(mul, column, w)) for column in zip(*dense, strict=True)]


@pytest.mark.parametrize("dtype", [*np.typecodes["AllInteger"], ">i4", ">u8", object])
def test_entries_of_every_integer_type(dtype):
    rows, columns = np.array([[127, 0], [0, 127], [127, 0], [3, 3], [3, 3]], dtype).T
    for shape in (128, 128), (70000, 2**32 - 1):
        M = SparseMatrix.from_entries(K, rows, columns, [1, 2, 3, 4, -4], shape)
        assert (M.shape, M[0], M[3], M[127]) == (shape, {127: 2}, {}, {0: 4})
    assert rows.tolist() == [127, 0, 127, 3, 3]


def test_entries_in_other_forms(backend):
    for rows in range(2), (0, 1), iter([0, 1]), [np.int8(0), np.uint64(1)], np.ma.array([0, 1]):
        M = SparseMatrix.from_entries(K, rows, [2**32 - 2, 0], K([5, 6]), [2, 2**32 - 1])
        assert list(M) == [{2**32 - 2: 5}, {0: 6}]
    for none in [], np.array([]), np.array([], np.uint8):
        for height, width in (0, 0), (0, 3), (3, 0), (2, 2):
            M = SparseMatrix.from_entries(K, none, none, [], (height, width))
            assert pickle.loads(pickle.dumps(M)) == SparseMatrix(K, [{}] * height, width)
            assert (M @ ([1] * width), [1] * height @ M) == ([0] * height, [0] * width)


@pytest.mark.parametrize("height", [4, 2**62])
def test_rows_are_sorted_stably_even_if_no_key_fits_a_word(height):
    rows = np.array([height - 1, 0, height - 1, 1, 0])
    assert _sorting_order(rows, height).tolist() == [1, 4, 3, 0, 2]


@pytest.mark.parametrize(
    ("indices", "error", "cause"),
    [
        ([0, 2], IndexError, "entry 1 has .* 2, but the matrix has 2"),
        ([-1, 0], IndexError, "entry 0 has .* -1"),
        ([0, 2**64], IndexError, str(2**64)),
        (np.array([0, -1], np.int8), IndexError, "-1"),
        (np.array([0, 2**32], np.int64), IndexError, str(2**32)),
        (np.array([0, 2**64 - 1], np.uint64), IndexError, str(2**64 - 1)),
        ([0], ValueError, "one length"),
        ([0, 1.0], TypeError, "float"),
        (np.array([0.0, 1.0]), TypeError, "float"),
        ([False, True], TypeError, "mask"),
        (Vector(K, [0, 1]) == 1, TypeError, "mask"),
        (np.ma.array([0, 1], mask=[False, True]), TypeError, "masked"),
        (K([0, 1]), TypeError, "field element"),
        (Vector(K, [0, 1]), TypeError, "field element"),
        (np.eye(2, dtype=int), TypeError, "array"),
        (["0", "1"], TypeError, "str"),
        (0, TypeError, "sequence"),
    ],
)
def test_bad_indices_of_entries(indices, error, cause):
    for rows, columns in (indices, [0, 1]), ([0, 1], indices):
        with pytest.raises(error, match=cause):
            SparseMatrix.from_entries(K, rows, columns, [1, 1], (2, 2))


@pytest.mark.parametrize(
    ("values", "shape", "error", "cause"),
    [
        ([1, 2], (1, 1), ValueError, "not 1, 1 and 2"),
        (np.ones(1), (1, 1), TypeError, "integers"),
        (BN254([1]), (1, 1), FieldMismatchError, "bn254"),
        ([1], (0, 1), IndexError, "0 rows"),
        ([1], (1, -1), ValueError, "at least 0"),
        ([1], (1, 1, 1), ValueError, "shape"),
        ([1], 1, TypeError, "two sizes"),
        ([1], (1.0, 1), TypeError, "number of rows"),
        ([1], (1, 2**32), ValueError, "at most"),
        ([1], (2**44, 1), MemoryError, "cannot allocate"),
        ([1], (2**70, 1), MemoryError, "rows"),
    ],
)
def test_bad_values_and_shapes_of_entries(values, shape, error, cause):
    with pytest.raises(error, match=cause):
        SparseMatrix.from_entries(K, [0], [0], values, shape)
