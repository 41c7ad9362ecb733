"""`Curve`, `Point` and `Points` as Python objects: arguments, operators, equality and errors."""

# ruff: noqa: SIM201, SIM202, SIM300
# Each spelling of a comparison is a different method.

import copy
import sys
from collections import deque

import galois
import gmpy2
import numpy as np
import pytest
from plain_curves import BN_G1, BN_G2, GROUPS

from zkpoly import BLS12_381, BN254, GF, Domain, FieldMismatchError, Poly, Vector
from zkpoly.curves import Curve, Point, Points

at = BN_G1.at


@pytest.fixture
def G():
    return Curve("bn254").generator


@pytest.fixture
def ps(G):
    return Points(G.curve, [G, None, at(2), G])


def test_a_curve_by_name_or_field():
    assert Curve("BN128") == Curve(BN254) != Curve("bn254", 2)
    assert Curve("bls12_381").field is BLS12_381 and Curve("grumpkin").field is GF("grumpkin")
    other = GF("bn254", primitive_element=7)
    assert Curve(other).field is other and Curve(other).generator == Curve("bn254").generator
    assert len({plain.curve for plain in GROUPS.values()} | {Curve(other)}) == 7
    assert [(plain.curve.name, plain.curve.group) for plain in GROUPS.values()] == [
        plain[:2] for plain in GROUPS.values()
    ]
    assert eval(repr(Curve("bn254", 2))) == Curve("bn254", group=2)


def test_other_curves_are_refused_with_the_choices():
    binary = galois.GF(4, irreducible_poly=7, primitive_element=2, verify=False)
    wrong = ["secp256k1", "goldilocks", "", str(BN_G1.r), GF("bls12-377"), binary]
    groups = [["pallas", 2], ["bn254", 0], [BN254, 3], [BN254, 10**5000]]
    for arguments in [*([name] for name in wrong), *groups]:
        with pytest.raises(ValueError, match="choose from bn254 and bls12-381"):
            Curve(*arguments)


def test_coordinates_of_any_integer_type(G):
    E, Q = G.curve, GF("grumpkin")
    assert E(np.int8(1), gmpy2.mpz(2)) == E(Q(1), Q(2)) == G
    assert Points(E, Q([[1, 2]])) == Points(E, np.array([[1, 2]])) == Points(E, [[1, 2]]) == [G]
    assert {type(number) for number in (*(5 * G).xy, *(G * [5]).tolist()[0])} == {int}
    assert BN_G2.curve(*map(list, BN_G2.generator)) == BN_G2.curve.generator


def test_wrong_coordinates(G):
    E = G.curve
    for x, y in (1, 2 - BN_G1.q), (1 + BN_G1.q, 2), (1, 2**300):
        with pytest.raises(ValueError, match="out of range"):
            E(x, y)
    with pytest.raises(FieldMismatchError, match="coordinate_prime"):
        E(BN254(1), BN254(2))
    for item in (1.0, 2), ("1", "2"), (1, 2, 1), 0, {1, 2}, BN_G2.generator, b"ab":
        with pytest.raises(TypeError, match="point 1 "):
            Points(E, [None, item])
    with pytest.raises(TypeError, match=r"\(x0, x1\)"):
        BN_G2.curve(1, 2)
    for call in Point, lambda: Point(1, 2), lambda: Points("bn254", []), lambda: Points(E, G):
        with pytest.raises(TypeError):
            call()


def test_only_the_integer_zero_is_infinity(G, ps):
    zero = G.curve.zero
    assert zero == 0 and G != 0 and hash(zero) == hash(0) and not zero and G
    assert (0 + G, G + np.int64(0), G - 0, 0 - G, sum([G, G])) == (G, G, G, -G, 2 * G)
    assert sum([ps, ps]) == 2 * ps and 0 - ps == -ps
    for other in 1, BN_G1.r, BN254(0), 0.0, None:
        assert zero != other and G != other
        for left, right in (G, other), (other, G), (ps, other), (other, ps):
            with pytest.raises(TypeError):
                left + right


def test_zeros_among_the_items_of_a_sequence(G, ps):
    sums = [sum(row) for row in ([G], [], [G, G], [G])]
    assert ps == sums == list(ps) and ps == deque(sums) and ps != [G, 1, 2 * G, G]
    assert ps + sums == 2 * ps and sums - ps == 0
    assert (np.array([0, 1]) == G.curve.zero).tolist() == [True, False]
    assert (BN254([0, 1]) == G.curve.zero).tolist() == [False, False]
    assert ps[1:2] != BN254([0]) and ps[1:2] != Vector(BN254, [0])


def test_points_hash_by_value(plain):
    G = plain.curve.generator
    assert {G + G: "found"}[(G * [2])[0]] == "found"
    with pytest.raises(TypeError):
        hash(G * [2])


@pytest.mark.parametrize("kind", [int, np.uint8, np.int64, gmpy2.mpz, np.array, BN254])
def test_a_scalar_on_either_side(G, ps, kind):
    assert (kind(3) * G).xy == (G * kind(3)).xy == at(3)
    assert (kind(3) * ps).tolist() == (ps * kind(3)).tolist() == [at(3), None, at(6), at(3)]


@pytest.mark.parametrize("kind", [list, tuple, np.array, BN254, lambda v: Vector(BN254, v)])
def test_a_sequence_on_either_side(G, ps, kind):
    v = kind([2, 3, 4, 0])
    assert (v * G).tolist() == (G * v).tolist() == [at(2), at(3), at(4), None]
    assert (v * ps).tolist() == (ps * v).tolist() == [at(2), None, at(8), None]
    assert ps.dot(v).xy == at(10)


def test_a_domain_is_its_points(G):
    H = Domain(BN254, 2)
    assert G * H == [G, -G] and (G * [3, 1]).dot(H) == 2 * G


def test_products_that_mean_nothing(G, ps):
    f = Poly(BN254, [1, 2, 3, 4])
    for other in 2.0, np.float64(2), "12", b"abcd", None, G, ps, f, f.to_galois(), [1.5] * 4:
        for left, right in (G, other), (other, G), (ps, other), (other, ps):
            with pytest.raises(TypeError):
                left * right
        with pytest.raises(TypeError):
            ps.dot(other)
    for call in lambda: bytes(G), lambda: bytes(ps[:0]), lambda: Vector(BN254, [1] * 4) + ps:
        with pytest.raises(TypeError):
            call()


def test_lengths_must_agree(G, ps):
    for count in 0, 1, 3, 5:
        v, qs = Vector(BN254, [1] * count), G * ([1] * count)
        for call, other in (ps.dot, v), (ps.__mul__, v), (ps.__add__, qs), (ps.__sub__, list(qs)):
            with pytest.raises(ValueError, match=f"4 points and {count}"):
                call(other)
    with pytest.raises(ValueError, match="4 points and 1000000000000"):
        ps.dot(range(10**12))


@pytest.mark.parametrize("other", ["bn254 G2", "grumpkin"])
def test_groups_do_not_mix(G, ps, other):
    P = GROUPS[other].curve.generator
    qs = P * [1, 0, 2, 1]
    for call in [
        lambda: G + P,
        lambda: G.curve.zero - P.curve.zero,
        lambda: ps + P,
        lambda: P - ps,
        lambda: ps + qs,
        lambda: Points(G.curve, [at(1), P]),
        lambda: Points.concat([ps, qs[:0]]),
        lambda: G * BLS12_381(2),
        lambda: Vector(BLS12_381, [1] * 4) * ps,
        lambda: ps.dot(Vector(GF("grumpkin"), [1] * 4)),
    ]:
        with pytest.raises(FieldMismatchError):
            call()
    assert (G == P, G.curve.zero == P.curve.zero, ps == qs, ps == P, ps[:0] == qs[:0]) == (
        False,
    ) * 5


def test_equality_and_masks(G, ps):
    assert (ps == list(ps)) is (ps == ps.tolist()) is (ps != ps[:3]) is (ps != -ps) is True
    assert (ps == G).tolist() == (G == ps).tolist() == [True, False, False, True]
    assert (ps != 0).tolist() == [True, False, True, True]
    assert ps != G and not ps == G and ps[::3] == G and not ps[::3] != G
    assert (np.array(list(ps)) == G).tolist() == [True, False, False, True]
    assert (np.array(list(ps)) != G).tolist() == [False, True, True, False]
    assert G in ps and 0 in ps and -G not in ps


def test_indexing(G, ps):
    assert (ps[0], ps[-2], ps[np.int64(1)]) == (G, 2 * G, 0)
    assert ps[[2, -1]] == [2 * G, G] and ps[ps != 0] == [G, 2 * G, G] and ps[[]] == []
    assert Points.concat([[G], ps[1:3], [at(3)]]).tolist() == [at(1), None, at(2), at(3)]
    for index in 4, -5, [4], [True]:
        with pytest.raises(IndexError):
            ps[index]
    with pytest.raises(TypeError):
        Points.concat([[G]])
    assert list(G * range(1030))[1029].xy == at(1029)


def test_no_points(G):
    none = Points(G.curve, [])
    assert none.dot([]) == none.sum() == np.sum(none) == G.curve.zero
    assert G * [] == none * 5 == none + G == -none == none * [] == none


def test_values_cannot_change(G, ps):
    kept, alias = ps.tolist(), ps
    alias += G
    alias *= 2
    assert ps.tolist() == kept
    for value, name in (G, "xy"), (ps, "curve"), (G.curve, "group"), (G, "other"):
        with pytest.raises(AttributeError):
            setattr(value, name, 1)
    for value in G, ps, G.curve:
        assert copy.copy(value) == copy.deepcopy(value) == value
    assert sys.getsizeof(G * range(100)) > 6400


def test_text(G, ps):
    assert (repr(G), repr(0 * G)) == ("Point(bn254's G1, (1, 2))", "Point(bn254's G1, infinity)")
    assert repr(ps) == "Points(bn254's G1, [(1, 2), ..., (1, 2)], length=4)"


def test_a_count_that_cannot_be_held(G):
    with pytest.raises(MemoryError):
        Points.random(G.curve, 2**50)
    with pytest.raises(ValueError):
        Points.random(G.curve, -1)
