"""Sparse matrices against plain integers."""

import pickle

import numpy as np
import pytest
from oracles import BN, GOLDILOCKS, M521, Inputs, field, on

from zkpoly import BN254, GF, FieldMismatchError, FormatError, SparseMatrix, Vector

K = GF(17)


@on(2, 17, GOLDILOCKS, BN, M521)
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
