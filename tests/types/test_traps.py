"""Habits from other libraries and from tutorials. Each gives the right value, or says why not."""

import operator
import pickle
import sys
import warnings
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from oracles import BN, domain_points, field, on
from py_arkworks_bls12381 import Scalar
from py_ecc.fields import bn128_FQ

from zkpoly import (
    BN254,
    GF,
    Column,
    Domain,
    DomainError,
    FormatError,
    Poly,
    SparseMatrix,
    Transcript,
    Vector,
    failing_rows,
    opening_quotient,
    vanishing_quotient,
)

F, K = BN254, GF(17)


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        yield


def test_masks(backend):
    X, u = Poly.x(F), Vector(K, [4, 0, 6])
    assert np.all(((X**2 - 1) % (X - 1)).coeffs == 0)
    assert np.any(u == 0) and not np.all(u == 0)
    assert (u[u != 0].tolist(), (u * (u == 4)).tolist(), ((u == 4) * u).tolist()) == (
        [4, 6],
        [4, 0, 0],
        [4, 0, 0],
    )
    assert np.flatnonzero(u - [4, 1, 7] != 0).tolist() == [1, 2]
    for zero in 0, 17, K(0), np.int64(0), np.array(0), sympy.Integer(0), flint.fmpz(0):
        assert (u == zero).tolist() == operator.eq(zero, u).tolist() == [False, True, False]
        assert (u != zero).tolist() == [True, False, True]
    assert [bool(v == 0) for v in (u, u * 0, u[:0])] == [False, True, True]
    assert [bool(v != 0) for v in (u, u * 0, u[:0])] == [True, False, False]
    assert (u == F(0), u != F(0), u == [4, 0, 6], u != u, u == "4") == (
        False,
        True,
        True,
        False,
        False,
    )
    wide = Vector(F, [1, 1 + 2**64, 1 + 2**128, 1 + 2**192])
    assert (wide == 1).tolist() == [True, False, False, False]


def test_what_is_made_from_a_mask_is_plain():
    mask = Vector(K, [4, 0, 6]) == 0
    derived = [~mask, mask & mask, mask[1:], mask.copy(), mask.T, np.roll(mask, 1), mask.reshape(3)]
    derived += [np.concatenate([mask, mask]), pickle.loads(pickle.dumps(mask)), mask.astype(int)]
    assert {type(array) for array in derived} == {np.ndarray}
    assert (mask.sum(), repr(mask)) == (1, "array([False,  True, False])")


def test_a_mask_goes_wherever_a_sequence_does():
    H, u = Domain(K, 4), Vector(K, [4, 0, 6, 0])
    for mask in u == 0, np.array([False, True] * 2), [False, True] * 2, [np.False_, np.True_] * 2:
        assert (u[mask].tolist(), H[mask].tolist()) == ([0, 0], [13, 4])
        assert (
            Vector(K, mask) == Poly(K, mask).coeffs == H.evaluate(Column(H, mask)) == [0, 1, 0, 1]
        )
    with pytest.raises(IndexError, match="mask of length 2"):
        u[[True, False]]


def test_a_comparison_as_a_number_warns():
    X, H, v = Poly.x(F), Domain(F, 4), Vector(F, [5, 6])
    for call, result in [
        (lambda: vanishing_quotient(X * (X == X + 1), H), 0),
        (lambda: (X == X) - X, 1 - X),
        (lambda: v * (v == v[::-1]), [0, 0]),
        (lambda: v[v != v[::-1]], F(6)),
    ]:
        with pytest.warns(UserWarning, match="result of a comparison") as caught:
            assert call() == result
        assert caught[0].filename == __file__


def test_a_set_warns_wherever_order_matters():
    f, H, points = Poly(F, [1, 2, 3]), Domain(F, 2), {3, 2}
    for take in [
        lambda s: Poly.interpolate(F, s, [30, 20]),
        lambda s: Vector(F, s),
        lambda s: Vector(F, [1, 2]) * s,
        lambda s: opening_quotient(f, s),
        lambda s: H.evaluate(Column(H, s)),
        lambda s: SparseMatrix(F, [s]),
        *(f, H.ntt),
    ]:
        for unordered in points, frozenset(points), sympy.FiniteSet(*points):
            with pytest.warns(UserWarning, match="a set has no order"):
                assert take(unordered) == take(list(unordered))
    assert vanishing_quotient(Poly.from_roots(F, points), points) == 1
    assert Poly.product(F, {f, f + 1}) == f * (f + 1) and Vector(
        F, dict.fromkeys([3, 2]).keys()
    ) == [3, 2]


FOREIGN_ONES = [
    bn128_FQ(1),
    flint.fmpz_mod_ctx(BN)(1),
    flint.nmod(1, 17),
    flint.fq_default_ctx(17)(1),
    sympy.GF(17)(1),
    Scalar(1),
    1.0,
    Fraction(1),
]


@pytest.mark.parametrize("one", FOREIGN_ONES, ids=lambda one: type(one).__name__)
def test_other_libraries_elements_are_never_called_unequal(one):
    v, f, H = Vector(F, [1]), Poly(F, [1]), Domain(F, 1)
    e = Column(H, v)
    for call in [
        *(
            lambda: one in H,
            lambda: one in v,
            lambda: v == one,
            lambda: v != [one],
            lambda: f == one,
        ),
        *(lambda: v * one, lambda: f + one, lambda: e - one, lambda: e / one, lambda: f(one)),
        lambda: v == np.array([one], object),
        lambda: Vector(F, [one]),
        lambda: opening_quotient(f, one),
        lambda: Transcript(F, "x").absorb(one),
    ]:
        with pytest.raises(
            TypeError, match="not the float" if one is FOREIGN_ONES[-2] else r"int\(x\)"
        ):
            call()
    for call in lambda: v[one], lambda: v[[one]], lambda: H[[one]], lambda: f**one:
        with pytest.raises(TypeError, match="integer"):
            call()
    assert int(one) in H and v == [int(one)]


@pytest.mark.parametrize("two", [sympy.Integer(2), flint.fmpz(2), np.uint8(2)], ids=type)
def test_other_libraries_integers_work(two):
    v, f = Vector(K, [1, 2, 9]), Poly(K, [1, 9])
    assert (two * v, v * two, v[two], v[[two]], two in v) == ([2, 4, 1], [2, 4, 1], K(9), [9], True)
    assert (two * f, f(two), f**two, Poly(K, [two]) == two) == (f + f, K(2), f * f, True)


def test_other_libraries_polynomials_and_matrices():
    x, f = sympy.Symbol("x"), Poly(K, [-2, 1])
    chebyshev = np.polynomial.Chebyshev(np.array([1, 2, 3], object))
    for theirs in (
        np.poly1d([1, -2]),
        chebyshev,
        sympy.Poly(x - 2),
        sympy.ring("x", sympy.ZZ)[1] - 2,
    ):
        for call in lambda g: Poly(K, g), lambda g: f == g, lambda g: f * g, f:
            with pytest.raises(TypeError, match="lowest degree first"):
                call(theirs)
    assert Poly(K, flint.fmpz_poly([-2, 1])) == f
    with pytest.raises(TypeError, match=r"int\(x\)"):
        Poly(K, flint.nmod_poly([-2, 1], 19))
    for matrix in sympy.Matrix, flint.fmpz_mat:
        assert Vector(K, matrix([[1], [2]])) == [1, 2]
        with pytest.warns(UserWarning, match="2 by 2"):
            assert Vector(K, matrix([[1, 2], [3, 4]])) == [1, 2, 3, 4]
    with pytest.raises(TypeError):
        Vector(K, np.ma.array([1, 2], mask=[False, True]))


@pytest.mark.parametrize("G", [K, F])
def test_numpy_on_a_domain_and_a_vector(G):
    squares = np.array(Domain(G, 4)) ** 2
    assert squares.dtype == object and {type(x) for x in squares} == {G}
    assert [int(x) for x in squares] == [1, G.order - 1] * 2
    v = Vector(G, [3, 16, 5, 15])
    assert (np.sum(v), np.prod(v, axis=0)) == (G(39 % G.order), G(3600 % G.order))
    assert np.cumsum(v).tolist() == [3, 19, 24, 39]


@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
def test_rows_of_a_huge_domain(backend, order):
    H = Domain(GF("stark252"), 2**100, offset=5, order=order)
    for rows in (
        [2**63],
        [-1, 2**63],
        np.array([2**63, 3], np.uint64),
        np.array([-1, 7]),
        range(2**64, 2**64 + 3),
    ):
        assert H[rows].tolist() == [int(H[int(row)]) for row in rows]
    assert H[2**99 :: -(2**98)].tolist() == [int(H[2**98 * k]) for k in (2, 1, 0)]
    assert H[: 2**11][[1, -1]] == [H[1], H[2**11 - 1]]  # only those are computed
    with pytest.raises(MemoryError):
        H[1:]


@on(17, BN)
@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
def test_every_slice_of_a_domain(backend, p, order):
    size = 16 if p == 17 else 512
    H, points = Domain(field(p), size, offset=3, order=order), domain_points(p, size, 3, order)
    for part in np.s_[:], np.s_[:0], np.s_[3:9], np.s_[::-5], np.s_[-2:], np.s_[:: 2**70]:
        assert H[part].tolist() == points[part]


@pytest.mark.parametrize(
    "value", [Vector(F, [1]), Poly(F, [1]), Domain(F, 1), SparseMatrix(F, [[1]])], ids=type
)
def test_a_pickle_with_a_flipped_bit_of_its_prime(value):
    flipped = (p.to_bytes(32, "little") for p in (BN, BN ^ 2**100))
    with pytest.raises(FormatError, match="no prime"):
        pickle.loads(pickle.dumps(value).replace(*flipped))


def test_calls_that_people_expect(backend):
    X, v, H = Poly.x(F), Vector(F, [2, 4]), Domain(F, 2)
    f = Poly(F, [1, 2, 3, 4])
    assert (f(2 * X).coeffs, f(3 * X**2).coeffs) == ([1, 4, 12, 32], [1, 0, 6, 0, 27, 0, 108])
    assert f(X + 1).coeffs == f((X + 1).to_galois()).coeffs == [10, 20, 15, 4]
    assert Vector.concat([[1], v, range(2)]) == [1, 2, 4, 0, 1]
    assert H.evaluate(Column(H, v) / 2) == [1, 2]
    with pytest.raises(ZeroDivisionError):
        Column(H, v) / 0
    with pytest.raises(TypeError, match="only by a scalar"):
        Column(H, v) / X
    constraints = {"fine": X**2 - 1, "second": X - 1, "both": X}
    assert (
        failing_rows(constraints, H)
        == failing_rows(constraints, iter([1, -1]))
        == {"second": [1], "both": [0, 1]}
    )
    for kind in Vector, Poly:
        assert 32_000 < sys.getsizeof(kind(F, range(1, 1001))) < 80_000


def test_the_base_field_is_named():
    base = 21888242871839275222246405745257275088696311157297823662689037894645226208583
    with pytest.raises(DomainError, match=r'base field of BN254.*scalar field, GF\("bn254"\)'):
        Domain(GF(base, primitive_element=3), 4)
