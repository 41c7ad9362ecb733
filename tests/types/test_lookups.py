"""`Vector.index`, and `combine` for vectors and polynomials."""

import numpy as np
import pytest
from oracles import (
    BN,
    GOLDILOCKS,
    M521,
    WIDE_WITH_ROOTS,
    Inputs,
    add,
    around,
    field,
    ints,
    on,
    poly,
    spy,
)

from zkpoly import GF, FieldMismatchError, Poly, Vector
from zkpoly._algorithms.vectors import lookup

F = GF(BN)


@on(2, 17, GOLDILOCKS, BN, WIDE_WITH_ROOTS, M521)
def test_index_finds_the_first(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for length, count in [(1, 0), (1, 3), (255, 1), (256, 300), *((257, n) for n in around(2**13))]:
        table = inputs.elements(length)
        values = inputs.choices(table, k=count)
        found = Vector(field(p), table[::-1])[::-1].index(values)
        assert found.dtype == np.intp and found.tolist() == [table.index(x) for x in values]
        scalar = Vector(field(p), table).index(table[-1] - p)
        assert type(scalar) is int and scalar == table.index(table[-1])


@on(17, BN)
def test_few_values_in_a_long_table(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for length in *around(2**13), 3 * 2**13 + 5:
        table = inputs.elements(length)
        first = {x: i for i, x in reversed(list(enumerate(table)))}
        ours = Vector(field(p), table)
        for count in 1, 2, 3, 50, length // 4, length // 4 + 1:
            values = [table[-1], *inputs.choices(table, k=count - 1)]
            found = ours.index(Vector(field(p), values[::-1])[::-1])
            assert found.dtype == np.intp and found.tolist() == [first[x] for x in values]


@pytest.mark.parametrize(("count", "hashed"), [(2, []), (3, [3]), (25, [25]), (26, [100])])
def test_a_long_table_is_not_hashed_for_few_values(monkeypatch, count, hashed):
    calls = spy(monkeypatch, lookup, "_filled_slots")
    assert Vector(F, range(100)).index(range(count)).tolist() == list(range(count))
    assert [len(rows) for rows, _ in calls] == hashed


def test_index_does_not_trust_its_hash(monkeypatch, both_cutoffs):
    def last_slot(values, bits):
        return np.full(len(values), 2**bits - 1)

    monkeypatch.setattr(lookup, "_home_slots", last_slot)
    table = Vector(F, [1 << shift for shift in (0, 64, 128, 0, 192, 64)])
    assert table.index([2**192, 2**64, 1]).tolist() == [4, 1, 0]
    with pytest.raises(ValueError, match=r"table: 0 at row 1$"):
        table.index([1, 0])
    with pytest.raises(ValueError, match=r"table: 0 at row 1$"):
        table.index([1, 0, 1])


def test_missing_values_are_named(backend, both_cutoffs):
    table = Vector(GF(BN), range(4))
    with pytest.raises(ValueError, match=r"table: 9 at row 1, 4 at row 3$"):
        table.index([0, 9, 1, 4])
    with pytest.raises(ValueError, match="8 at row 8 and 91 more"):
        table.index(range(100))
    with pytest.raises(ValueError, match=r"^7 is not in the table"):
        table.index(7)
    with pytest.raises(ValueError, match="0 at row 0"):
        table[:0].index([0])
    with pytest.raises(FieldMismatchError):
        table.index(GF(17)(1))


@on(17, BN, M521)
def test_combine(backend, p):
    inputs = Inputs(p)
    for count, length in (1, 5), (2, 0), (3, 33), (40, 7):
        rows, c = [inputs.elements(length) for _ in range(count)], inputs.element()
        expected = [sum(c**i * row[j] for i, row in enumerate(rows)) % p for j in range(length)]
        assert Vector.combine([*rows[:-1], Vector(field(p), rows[-1])], c).tolist() == expected


@on(2, 17, BN, M521)
def test_combine_with_weights(backend, p):
    K, inputs = field(p), Inputs(p)
    for count, length in (1, 5), (2, 0), (3, 33), (40, 7):
        rows, weights = [inputs.elements(length) for _ in range(count)], inputs.elements(count)
        expected = [
            sum(w * row[j] for w, row in zip(weights, rows, strict=True)) % p for j in range(length)
        ]
        assert Vector.combine([Vector(K, row) for row in rows], weights).tolist() == expected
        polys, total = [inputs.coeffs(inputs.randrange(length + 1)) for _ in range(count)], []
        for f, weight in zip(polys, weights, strict=True):
            total = add(p, total, f, weight)
        assert ints(Poly.combine([poly(p, f) for f in polys], weights)) == total


def test_every_form_of_the_weights():
    v, X = Vector(F, [1, 2]), Poly.x(F)
    for weights in (3, -1), ["0x3", F(BN - 1)], np.array([3, -1]), F([3, BN - 1]), 7 - 4 * v:
        assert Vector.combine([v, [1, 0]], weights) == [2, 6]
        assert Poly.combine([X, 1], weights) == 3 * X - 1
    assert Vector.combine([v, v], iter([1, 2])) == [3, 6]
    assert (Vector.combine([v], [5]), Vector.combine([v], F(5))) == ([5, 10], [1, 2])


@pytest.mark.parametrize(
    ("weights", "error", "cause"),
    [
        ([], ValueError, "combine 2 .* with 0 weights"),
        ([5], ValueError, "with 1 weight$"),
        (F([1, 2, 3]), ValueError, "with 3 weights"),
        (np.eye(2, dtype=int), ValueError, "1-D"),
        ([1, 2.0], TypeError, "float"),
        (2.0, TypeError, "a scalar is"),
        ("12", TypeError, "a scalar is"),
        ({0: 1, 1: 2}, TypeError, "dict"),
        (Vector(GF(17), [1, 2]), FieldMismatchError, "17"),
    ],
)
def test_bad_weights(weights, error, cause):
    for kind in Vector, Poly:
        with pytest.raises(error, match=cause):
            kind.combine([kind(F, [1, 2])] * 2, weights)


def test_combine_refuses():
    with pytest.raises(ValueError, match="lengths differ: 2 and 1"):
        Vector.combine([Vector(F, [1, 2]), [1]], 2)
    with pytest.raises(ValueError, match="field is unknown"):
        Vector.combine([], 2)
