"""A sequence that is far too long is refused by its length, before it takes any memory."""

import itertools

import numpy as np
import pytest

from zkpoly import BN254 as F
from zkpoly import (
    GF,
    Column,
    Domain,
    DomainError,
    FieldMismatchError,
    Poly,
    SparseMatrix,
    Vector,
    multilinear,
    sequences,
)
from zkpoly import opening_quotient as opening

H, V = Domain(F, 16), Vector(F, range(16))
M = SparseMatrix(F, np.eye(16, dtype=int))
ROWS, TABLE = range(16), Vector(F, range(2**16))

CALLS = {
    "Column": (DomainError, lambda x: Column(H, x)),
    "ntt": (DomainError, H.ntt),
    "intt": (DomainError, H.intt),
    "interpolate": (DomainError, H.interpolate),
    "evaluate_at": (DomainError, lambda x: H.evaluate_at(x, 5)),
    "fold": (DomainError, lambda x: H.fold(x, 5)),
    "opening_quotient": (DomainError, lambda x: opening(x, 5, domain=H)),
    "+": (ValueError, lambda x: V + x),
    "dot": (ValueError, V.dot),
    "vectors to combine": (ValueError, lambda x: Vector.combine([x, V], 5)),
    "weights": (ValueError, lambda x: Vector.combine([V] * 16, x)),
    "Poly.interpolate": (ValueError, lambda x: Poly.interpolate(F, V, x)),
    "@": (ValueError, lambda x: M @ x),
    "a matrix's row": (ValueError, lambda x: SparseMatrix(F, [V, x])),
    "entries": (ValueError, lambda x: SparseMatrix.from_entries(F, ROWS, ROWS, x, (16, 16))),
    "initial terms": (ValueError, lambda x: sequences.recurrence_term(F, x, V, 99)),
    "a point": (ValueError, lambda x: multilinear.evaluate(TABLE, x)),
    "a table": (ValueError, lambda x: multilinear.sumcheck_round(lambda a, b: a * b, [V, x])),
}
each_call = pytest.mark.parametrize(("error", "call"), CALLS.values(), ids=CALLS)


def endless():
    for i in itertools.count():
        assert i < 100, "it was read far beyond the wanted length"
        yield i


@each_call
def test_the_error_gives_the_length(error, call):
    for values, length in [
        (range(10**15), 10**15),
        (range(3 * 10**19, 0, -3), 10**19),
        (np.broadcast_to(np.int64(1), 10**15), 10**15),
        (Domain(F, 2**28), 2**28),
        (endless(), "17 or more"),
        (range(17), 17),
        (Vector.zeros(F, 17), 17),
    ]:
        with pytest.raises(error, match=rf"\b{length}\b"):
            call(values)


@each_call
def test_a_wrong_field_comes_before_a_wrong_length(error, call):
    for values in GF(257).Ones(32), Domain(GF(257), 32):
        with pytest.raises(FieldMismatchError):
            call(values)


@each_call
def test_an_iterator_of_the_right_length_is_read_whole(error, call):
    given, expected = call(iter(range(16))), call(list(range(16)))
    assert H.evaluate(given) == V if isinstance(given, Column) else given == expected


def test_such_a_sequence_is_unequal():
    assert V == range(16) and V != range(10**15) and V != range(15)  # noqa: SIM300


@pytest.mark.parametrize("length", [10**15, 10**20])
def test_a_range_that_cannot_be_listed(length):
    for call in Vector, Poly, Poly.from_roots, multilinear.eq_table:
        with pytest.raises(MemoryError, match=r"cannot (hold|allocate)"):
            call(F, range(length))
    for sequence in V, H:
        with pytest.raises(IndexError, match=f"index {length - 1} is out of range"):
            sequence[range(length)]


def test_an_index_too_long_for_str():
    n = 10**5000
    for sequence in V, H, M:
        with pytest.raises(IndexError, match=r"index 10+\.\.\.0+ is out of range"):
            sequence[n]
    with pytest.raises(IndexError, match=r"has row 10+\.\.\.0+,"):
        SparseMatrix.from_entries(F, [n], [0], [1], (1, 1))
    with pytest.raises(ValueError, match=r"has column 10+\.\.\.0+,"):
        SparseMatrix(F, [[1], {n: 1}])
    with pytest.raises(ValueError, match=r"columns, not 10+\.\.\.0+1"):
        SparseMatrix(F, [{n: 1}])
