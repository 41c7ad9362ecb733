"""`Vector.index` and `Vector.combine`."""

import numpy as np
import pytest
from oracles import BN, GOLDILOCKS, M521, Inputs, around, field, on

from zkpoly import GF, FieldMismatchError, Vector
from zkpoly._algorithms.vectors import lookup

F = GF(BN)


@on(2, 17, GOLDILOCKS, BN, M521)
def test_index_finds_the_first(backend, p):
    inputs = Inputs(p)
    for length, count in [(1, 0), (1, 3), (255, 1), (256, 300), *((257, n) for n in around(2**13))]:
        table = inputs.elements(length)
        values = inputs.choices(table, k=count)
        found = Vector(field(p), table[::-1])[::-1].index(values)
        assert found.dtype == np.intp and found.tolist() == [table.index(x) for x in values]
        scalar = Vector(field(p), table).index(table[-1] - p)
        assert type(scalar) is int and scalar == table.index(table[-1])


def test_index_does_not_trust_its_hash(monkeypatch):
    def last_slot(values, bits):
        return np.full(len(values), 2**bits - 1)

    monkeypatch.setattr(lookup, "_home_slots", last_slot)
    table = Vector(F, [1 << shift for shift in (0, 64, 128, 0, 192, 64)])
    assert table.index([2**192, 2**64, 1]).tolist() == [4, 1, 0]
    with pytest.raises(ValueError, match=r"table: 0 at row 1$"):
        table.index([1, 0])


def test_missing_values_are_named(backend):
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


def test_combine_refuses():
    with pytest.raises(ValueError, match="lengths differ: 2 and 1"):
        Vector.combine([Vector(F, [1, 2]), [1]], 2)
    with pytest.raises(ValueError, match="field is unknown"):
        Vector.combine([], 2)
