"""Vectors against lists of integers."""

import math
import operator
import os
from itertools import accumulate, islice

import numpy as np
import pytest
from oracles import BN, PRIMES, Inputs, around, field, on, seeded_stream, spy

from zkpoly import BN254, FormatError, Poly, Vector
from zkpoly._algorithms import cutoffs


@on(*PRIMES)
def test_elementwise_arithmetic(backend, p):
    draw, F = Inputs(p), field(p)
    for n in (0, 1, 2, 7, 8, 9, 33):
        a, b, c = draw.elements(n), draw.units(n), draw.unit()
        u, v = Vector(F, a), Vector(F, b)
        for op in (operator.add, operator.sub, operator.mul):
            expected = [op(x, y) % p for x, y in zip(a, b, strict=True)]
            assert op(u, v).tolist() == op(u, b).tolist() == op(a, v).tolist() == expected
            assert op(u, c).tolist() == [op(x, c) % p for x in a]
            assert op(-c, u).tolist() == [op(-c, x) % p for x in a]
        ratios = [x * pow(y, -1, p) % p for x, y in zip(a, b, strict=True)]
        assert (u / v).tolist() == (a / v).tolist() == ratios
        assert (u / c).tolist() == [x * pow(c, -1, p) % p for x in a]
        assert (c / v).tolist() == [c * pow(y, -1, p) % p for y in b]
        assert (-u).tolist() == [-x % p for x in a]
    for k in (0, 1, 2, 5, p - 1, p, 2 * p - 2):
        assert (u[:5] ** k).tolist() == [pow(x, k, p) for x in a[:5]]
        assert (v[:5] ** -k).tolist() == [pow(y, -k, p) for y in b[:5]]
    assert (Vector(F, [0]) ** (p - 1)).tolist() == [0]


@on(*PRIMES)
def test_scans(backend, both_cutoffs, p):
    draw, F = Inputs(p), field(p)
    for n in [*range(10), *around(cutoffs.SCALAR_LENGTH, 64)]:
        a, b, c = draw.elements(n), draw.units(n), draw.element()
        u, v = Vector(F, a), Vector(F, b)
        assert int(u.sum()) == sum(a) % p
        assert [int(u.prod()), int(v.prod())] == [math.prod(a) % p, math.prod(b) % p]
        assert int(u.dot(b)) == sum(map(operator.mul, a, b)) % p
        assert u.cumsum().tolist() == [x % p for x in accumulate(a)]
        assert v.cumprod().tolist() == list(accumulate(b, lambda x, y: x * y % p))
        assert v.inverse().tolist() == [pow(y, -1, p) for y in b]
        assert Vector.powers(F, c, n).tolist() == [pow(c, i, p) for i in range(n)]
        assert Vector.zeros(F, n).tolist() == [0] * n


def test_the_first_zero_is_named(backend, both_cutoffs):
    for n, index in [(1, 0), (5, 2), (5, 4), (40, 0), (41, 20), (41, 33)]:
        v = Vector(BN254, [0 if i in (index, n - 1) else 2**64 for i in range(n)])
        for attempt in (Vector.inverse, lambda v: v**-2, lambda v: 1 / v, lambda v: v / v):
            with pytest.raises(ZeroDivisionError, match=rf"index {index}$"):
                attempt(v)
    with pytest.raises(ZeroDivisionError):
        Vector(BN254, []) / BN


def test_indexing(backend):
    a = Inputs(BN).units(11)
    v = Vector(BN254, a)
    assert [int(v[i]) for i in range(-11, 11)] == a + a
    assert [int(x) for x in Vector(BN254, range(2050))] == list(range(2050))
    for part in np.s_[:, 3:, :-4, 8:2, ::3, ::-1, 9:1:-2, -99:99]:
        assert v[part].tolist() == a[part]
        assert (v[part] * v[part]).tolist() == [x * x % BN for x in a[part]]
        assert v[part].to_bytes("big") == b"".join(x.to_bytes(32, "big") for x in a[part])
    for rows in ([], [3, 3, -1], np.array([10, 0], np.uint8), np.array([1, -2], object), range(4)):
        assert v[rows].tolist() == [a[i] for i in rows]
    for outside in (11, -12, 2**70, [0, 11], [-12], [2**70], np.array([2**64 - 1], np.uint64)):
        with pytest.raises(IndexError, match="out of range"):
            v[outside]
    for wrong in (1.0, "1", None, [1.0], [[1]], [None], field(17)([1]), v):
        with pytest.raises(TypeError, match="index"):
            v[wrong]
    assert a[4] in v
    assert a[4] + 1 not in v


def test_roll_and_concat(backend):
    v = Vector(BN254, range(5))
    for k in range(-7, 12):
        assert v.roll(k).tolist() == np.roll(range(5), k).tolist()
    assert v[:0].roll(3).tolist() == []
    assert Vector.concat(iter([v[3:], v[:0], v[::-2]])).tolist() == [3, 4, 4, 2, 0]
    with pytest.raises(ValueError, match="without a Vector"):
        Vector.concat([])


def test_equality_is_one_bool(backend):
    v = Vector(BN254, [1, 1])
    for same in (Vector(BN254, [1, BN + 1]), BN254([1, 1])):
        assert (v == same, same == v, v != same) == (True, True, False)
    for other in (
        v[:1],
        v[:0],
        v + 2**200,
        Vector(field(17), [1, 1]),
        field(17)(1),
        0.5,
        None,
        "11",
    ):
        assert (v == other) is False
        assert (v != other) is True


def test_numpy_operands_bring_no_integer_division():
    for op in (operator.floordiv, operator.mod, divmod):
        for other in (2, np.int64(2), np.array([2])):
            with pytest.raises(TypeError, match="field's operators"):
                op(Vector(BN254, [3]), other)


def test_lengths_must_match():
    v = Vector(BN254, [1, 2, 3])
    for op in (operator.add, operator.sub, operator.mul, operator.truediv, Vector.dot):
        for other in ([], [1], v[:1], BN254([1]), [1, 2, 3, 4]):
            with pytest.raises(ValueError, match="lengths differ"):
                op(v, other)
    for make in (Vector.zeros, Vector.random, lambda F, n: Vector.powers(F, 2, n)):
        with pytest.raises(ValueError, match="at least 0"):
            make(BN254, -1)


@on(*PRIMES)
def test_conversions(backend, p):
    F, width = field(p), (p.bit_length() + 7) // 8
    for a in ([], [p - 1], [0, 1, p - 1, *Inputs(p).elements(8)]):
        v = Vector(F, a)
        assert all(type(x) is int for x in [*v.tolist(), *np.asarray(v)])
        assert (np.asarray(v).dtype, np.asarray(v).tolist()) == (object, a)
        assert (type(v.to_galois()), v.to_galois().tolist()) == (F, a)
        assert Vector(F, v.to_galois()).tolist() == a
        for order in ("little", "big"):
            data = b"".join(x.to_bytes(width, order) for x in a)
            assert v.to_bytes(order) == data
            for kind in (bytes, bytearray, memoryview):
                assert Vector.from_bytes(F, kind(data), order).tolist() == a
            for large in (p, 256**width - 1):
                with pytest.raises(FormatError, match=f"element {len(a)}, at byte {len(data)}"):
                    Vector.from_bytes(F, data + large.to_bytes(width, order) * 2, order)
    for dtype in (np.int8, np.uint8, np.int32, np.int64, np.uint64, ">u8"):
        ends = [int(np.iinfo(np.dtype(dtype).name).min), int(np.iinfo(np.dtype(dtype).name).max)]
        assert Vector(F, np.array(ends, dtype)).tolist() == [x % p for x in ends]
        assert Vector(F, list(np.array(ends, dtype))).tolist() == [x % p for x in ends]


def test_bad_bytes():
    with pytest.raises(FormatError, match="33 bytes"):
        Vector.from_bytes(BN254, bytes(33), "big")
    with pytest.raises(ValueError, match="byteorder"):
        Vector.from_bytes(BN254, bytes(32), "native")
    with pytest.raises(ValueError, match="byteorder"):
        Vector(BN254, [1]).to_bytes("BIG")
    with pytest.raises(TypeError, match="bytes"):
        Vector.from_bytes(BN254, "0" * 32, "big")


def test_arrays_never_lose_digits():
    v = Vector(BN254, [2**63])
    assert np.asarray(v, np.uint64).tolist() == [2**63]
    with pytest.raises(ValueError, match="do not fit"):
        np.asarray(v, np.int64)
    with pytest.raises(TypeError, match="exactly"):
        np.asarray(v, float)


@on(*PRIMES)
def test_seeded_stream(backend, p):
    for seed, n in [(0, 0), (0, 1), (-3, 9), (2**200, 9), (255, 2100)]:
        expected = list(islice(seeded_stream(p, seed), n))
        assert Vector.random(field(p), n, seed=seed).tolist() == expected
    for seed in range(6):
        stream = seeded_stream(p, seed)
        expected = [*islice(stream, seed), next(filter(None, stream))]
        assert Poly.random(field(p), seed, seed=seed).coeffs.tolist() == expected


def test_without_a_seed_the_system_is_asked(backend, monkeypatch):
    calls = spy(monkeypatch, os, "urandom")
    drawn = [*Vector.random(BN254, 50).tolist(), *Poly.random(BN254, 49).coeffs.tolist()]
    assert len(calls) >= 2
    assert len(set(drawn)) == 100
    assert BN // 2 < max(drawn) < BN


def test_repr_is_short():
    assert repr(Vector(field(17), [1, -1])) == "Vector(GF(17), [1, 16])"
    assert len(repr(Vector.random(BN254, 10**4))) < 150
