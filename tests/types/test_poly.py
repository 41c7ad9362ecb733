"""The methods of Poly, apart from products, division, trees and the gcd."""

from itertools import product as pairs

import galois
import numpy as np
import pytest
from oracles import (
    BN,
    M521,
    SOME_PRIMES,
    Inputs,
    add,
    around,
    field,
    flinty,
    ints,
    on,
    poly,
    trim,
    value,
)

from zkpoly import BN254, Poly
from zkpoly._algorithms import cutoffs


@on(2, 17, BN)
def test_sums(backend, p):
    draw = Inputs(p)
    for m, n in pairs((0, 1, 2, 9), repeat=2):
        f, g, c = draw.coeffs(m), draw.coeffs(n), draw.element()
        a, b = poly(p, [*f, 0, p]), poly(p, g)
        assert (ints(a), a.degree, bool(a)) == (f, m - 1, m > 0)
        assert [ints(a + b), ints(a - b)] == [add(p, f, g), add(p, f, g, -1)]
        assert [ints(-a), ints(c * a), ints(a - a)] == [add(p, [], f, -1), add(p, [], f, c), []]
        assert [ints(c - a), ints(a + c)] == [add(p, [c], f, -1), add(p, f, [c])]
        expected = add(p, add(p, f, g, c), f, c * c)
        assert ints(Poly.combine(iter([a, b, a]), c)) == expected


@on(*SOME_PRIMES)
def test_value_scale_and_calculus(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n in [0, 1, 2, 3, 7, 8, *around(cutoffs.SCALAR_LENGTH), 100]:
        f = draw.coeffs(n)
        a = poly(p, f)
        for z in (0, 1, -1, draw.unit()):
            assert int(a(z)) == value(p, f, z)
            assert ints(a.scale(z)) == trim(c * pow(z, i, p) % p for i, c in enumerate(f))
        assert ints(a.derivative()) == ints(flinty(p, f).derivative())
        assert ints(a.derivative().integral()) == trim(c if i % p else 0 for i, c in enumerate(f))


def test_no_integral_of_a_term_below_a_multiple_of_p(backend):
    for degree in (6, 13):
        with pytest.raises(ValueError, match=rf"X\^{degree} needs division by p"):
            poly(7, [1, *[0] * (degree - 1), 1]).integral()


@on(*SOME_PRIMES)
def test_shift_and_composition(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n, c in pairs([0, 1, 2, 3, 7, 8, 17, 18, 70], (0, draw.unit())):
        f = draw.coeffs(n)
        assert ints(poly(p, f).taylor_shift(c)) == ints(flinty(p, f).compose(flinty(p, [c, 1])))
    for m, n in [*pairs((0, 1, 2, 3, 4, 5, 9), (0, 1, 2, 3, 4)), (33, 6), (3, 65)]:
        f, g = draw.coeffs(m), draw.coeffs(n)
        assert ints(poly(p, f).compose(poly(p, g))) == ints(flinty(p, f).compose(flinty(p, g)))


def test_cutting_and_padding(backend):
    f, zero = poly(BN, [0, 2, 0, 0, 5]), poly(BN, [])
    assert [f.padded(n).tolist() for n in (5, 6)] == [[0, 2, 0, 0, 5], [0, 2, 0, 0, 5, 0]]
    assert [zero.padded(n).tolist() for n in (0, 1)] == [[], [0]]
    assert ints(f.reverse()) == ints(f.reverse(5)) == [5, 0, 0, 2]
    assert ints(f.reverse(7)) == [0, 0, 5, 0, 0, 2]
    assert ints(zero.reverse()) == ints(zero.reverse(0)) == ints(zero.reverse(3)) == []
    assert [ints(f.truncate(n)) for n in (0, 1, 4, 10**30)] == [[], [], [0, 2], ints(f)]
    for arguments, pieces in [
        ((2,), [[0, 2], [], [5]]),
        ((5,), [[0, 2, 0, 0, 5]]),
        ((2, 1), [[0, 2, 0, 0, 5]]),
        ((2, 2), [[0, 2], [0, 0, 5]]),
        ((4, 4), [[0, 2], [5], [], []]),
    ]:
        assert list(map(ints, f.split(*arguments))) == pieces
    assert list(map(ints, zero.split(3, 2))) == [[], []]


def test_refusals():
    f = poly(BN, [1, 2, 3])
    for attempt, cause in [
        (lambda: f.padded(2), "does not fit"),
        (lambda: f.reverse(2), "does not fit"),
        (lambda: f.reverse(0), "does not fit"),
        (lambda: f.truncate(-1), "at least 0"),
        (lambda: f.split(0), "at least 1"),
        (lambda: f.split(2, 0), "at least 1"),
        (lambda: f**-1, "at least 0"),
        (lambda: Poly.random(BN254, -2), "at least -1"),
        (lambda: Poly.combine([], 2), "no polynomials"),
    ]:
        with pytest.raises(ValueError, match=cause):
            attempt()


def test_random_has_exactly_its_degree(backend):
    for degree in [*range(-1, 30), *around(512)]:
        assert Poly.random(field(2), degree).degree == degree
        assert Poly.random(field(3), degree, seed=degree).degree == degree


@on(17, BN)
def test_galois_polynomials(backend, p):
    F = field(p)
    for f in ([], [3], [0, 1], [1, 0, p - 1]):
        theirs = galois.Poly(f[::-1] or [0], field=F)
        assert ints(Poly(F, theirs)) == f
        assert poly(p, f).to_galois().coeffs.tolist() == (f[::-1] or [0])
        assert poly(p, f).to_galois().field is F
    assert ints(Poly.x(F)) == [0, 1]


def test_equality_and_hash(backend):
    f = poly(BN, [1, 2, 3])
    assert (
        len({f, poly(BN, [1, 2, 3, 0]), f.reverse().reverse(), poly(BN, [3, 2, 1]).reverse()}) == 1
    )
    for other in (f + 1, f.truncate(2), poly(17, [1, 2, 3]), 1, None, [1, 2, 3]):
        assert (f == other, f != other) == (False, True)
    assert poly(BN, [1, 1]) != 1
    assert {poly(BN, []), poly(BN, [7])} == {0, 7}


def test_display(backend):
    assert repr(poly(17, [])) == "Poly(GF(17), 0)"
    assert repr(poly(BN, [-1, 1, 0, -2])) == "Poly(bn254, -1 + X - 2*X^3)"
    assert poly(17, [3, *[0] * 10, 2])._repr_latex_() == "$3 + 2 X^{11}$"
    for degree in (5, 6, 7, 3000):
        f = Poly.random(field(M521), degree, seed=1)
        assert f"X^{degree})" in repr(f)
        assert len(repr(f)) < 330
        assert len(f._repr_latex_()) < 250


def test_a_short_piece_does_not_keep_a_long_polynomial_alive(backend):
    f = Poly(BN254, range(1, 5000))
    for piece in f.truncate(2), f.split(2)[1], Poly(BN254, f.coeffs[5:7]):
        assert not np.shares_memory(piece._data, f._data)
