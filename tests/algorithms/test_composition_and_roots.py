"""Modular powers, roots, and the composition and reversion of series, against FLINT."""

import flint
import pytest
from oracles import BN, FEW_ROOTS, M521, Inputs, around, field, flinty, ints, on, poly

from zkpoly import GF, Poly, series

X = Poly.x(GF(BN))
some_primes = on(2, 3, 17, 10**9 + 7, FEW_ROOTS, BN, M521)


def composed(p, f, g, n):
    return ints(flinty(p, f).compose_mod(flinty(p, g), flinty(p, [0] * n + [1]))) if n else []


@some_primes
def test_pow_with_a_modulus(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for length, degree in (0, 3), (3, 1), (9, 4), (7, 8), (70, 33):
        f, g = inputs.coeffs(length), inputs.coeffs(degree + 1)
        for k in 0, 1, 2, 2**70 + 5 if degree < 5 else 37:
            expected = flinty(p, f).pow_mod(k, flinty(p, g))
            assert ints(pow(poly(p, f), k, poly(p, g))) == ints(expected)
        if flinty(p, f).gcd(flinty(p, g)) == 1:
            expected = flinty(p, f).inverse_mod(flinty(p, g)).pow_mod(3, flinty(p, g))
            assert ints(pow(poly(p, f), -3, poly(p, g))) == ints(expected)


def test_pow_at_its_edges():
    assert pow(X, 0, 5) == pow(X, -1, 5) == pow(X, 3, 5) == 0
    assert ints(pow(Poly(GF(17), [1, 2, 3, 4]), 5, Poly(GF(17), [1, 0, 1]))) == [9, 9]
    for base in X + 1, 0 * X:
        with pytest.raises(ZeroDivisionError, match="no inverse"):
            pow(base, -1, X**2 - 1)
    with pytest.raises(ZeroDivisionError, match="zero polynomial"):
        pow(X, 2, 0)
    with pytest.raises(TypeError, match="exponent"):
        pow(X, GF(BN)(2), X + 1)


@on(2, 3, 17, 97, 10**9 + 7, BN)
def test_roots(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for count, extra in (0, 1), (1, 1), (2, 3), (40 if p < 100 else 6, 4):
        f = flinty(p, inputs.coeffs(extra))
        for root in inputs.elements(count):
            f *= flinty(p, [-root, 1])
        assert poly(p, ints(f)).roots().tolist() == sorted(int(root) for root, _ in f.roots())


def test_many_roots():
    assert Poly.from_roots(GF(BN), [*range(129), 5]).roots().tolist() == list(range(129))
    x = Poly.x(field(211))
    assert (x**211 - x).roots().tolist() == list(range(211))
    with pytest.raises(ValueError, match="zero polynomial"):
        (0 * X).roots()


@some_primes
def test_compose_and_revert(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for n in around(1, 4, 32):
        for f_length, g_length in (0, 3), (3, 0), (3, 1), (3, 2), (n, n), (2 * n + 3, n + 2):
            f, g = inputs.coeffs(f_length), inputs.units(g_length)
            for inner in g, [0, *g]:
                assert ints(series.compose(poly(p, f), poly(p, inner), n)) == composed(
                    p, f, inner, n
                )
        f = [0, inputs.unit(), *inputs.elements(n)]
        g = ints(series.revert(poly(p, f), n))
        assert len(g) <= n and composed(p, f, g, n) == [0, 1] * (n > 1)


@pytest.mark.parametrize("n", around(512))
def test_long_series(n):
    p, inputs = 998244353, Inputs(998244353)
    f, g = [0, *inputs.units(n)], inputs.units(n)
    assert ints(series.compose(poly(p, f), poly(p, g), n)) == composed(p, f, g, n)
    catalan = [0, *(flint.fmpz.bin_uiui(2 * i, i) // (i + 1) % BN for i in range(n - 1))]
    assert ints(series.revert(X - X**2, n)) == catalan


def test_series_at_their_edges():
    assert series.compose(X**2, X + 1, 10**18) == (X + 1) ** 2
    assert series.compose(X**2, 3, 1) == 9
    for f, message in (1 + X, "constant term 0, not 1"), (X**2, "term in X"), (0 * X, "term in X"):
        with pytest.raises(ValueError, match=message):
            series.revert(f, 0)
