"""Modular powers, roots, and the composition and reversion of series, against FLINT."""

import flint
import pytest
from oracles import BN, FEW_ROOTS, M521, Inputs, around, field, flinty, ints, on, poly, spy, trim

from zkpoly import GF, Poly, series
from zkpoly._algorithms.points import multiplicities
from zkpoly._algorithms.series import composition, horner
from zkpoly._kernel import kernel_for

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


@on(2, 3, 5, 17, 97, 10**9 + 7, BN, M521)
def test_multiplicities(backend, p, both_cutoffs):
    inputs = Inputs(p)
    # In a small field, the digits of these in base p include zeros in every place.
    cases = [[], [1], [2, 1, 3]]
    if p < 100:
        cases += [[p], [p - 1, p + 1], [1, p, 2 * p + 1]]
    if p < 17:
        cases += [[p**2, p], [p**3 + 1, p**2 - 1, p**2 + p]]
    for counts in cases:
        for extra in 1, 4:
            f = flinty(p, inputs.coeffs(extra)) ** inputs.choice([1, min(p, 5)])
            for root, count in zip(inputs.distinct(min(p, 3)), counts, strict=False):
                f *= flinty(p, [-root, 1]) ** count
            roots, found = poly(p, ints(f)).roots(multiplicity=True)
            expected = sorted((int(root), count) for root, count in f.roots())
            assert list(zip(roots.tolist(), found, strict=True)) == expected
            assert type(found) is list and all(type(count) is int for count in found)


@pytest.mark.parametrize(
    ("p", "counts", "gcds"),
    [(2, [1023, 1025], 11), (211, range(1, 101), 1), (65537, [5000, 1], 1), (17, [18] * 17, 2)],
)
def test_multiplicities_take_one_gcd_for_each_digit(monkeypatch, p, counts, gcds):
    calls = spy(monkeypatch, multiplicities, "gcd")
    f = Poly.from_roots(field(p), [z for z, count in enumerate(counts) for _ in range(count)])
    assert f.roots(multiplicity=True) == (list(range(len(counts))), list(counts))
    assert len(calls) == gcds


def test_many_roots():
    assert Poly.from_roots(GF(BN), [*range(129), 5]).roots().tolist() == list(range(129))
    x = Poly.x(field(211))
    assert (x**211 - x).roots().tolist() == list(range(211))
    with pytest.raises(ValueError, match="zero polynomial"):
        (0 * X).roots()
    with pytest.raises(ValueError, match="zero polynomial"):
        (0 * X).roots(multiplicity=True)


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


def with_terms(inputs, degrees):
    return [inputs.unit() if i in degrees else 0 for i in range(max(degrees) + 1)]


@on(2, 17, 10**9 + 7, BN, M521)
def test_short_and_sparse_series(backend, p, both_cutoffs):
    inputs = Inputs(p)
    for n in 2, 16, 33:
        outers = [0], [1], [5], [0, 2], [3, 4, 30, 71], range(n)
        inners = [1], [3], [n], [0, 1], [0, 3], [0, n], [1, 2], [0, 1, 2], [2, 9], range(n)
        for f in (with_terms(inputs, degrees) for degrees in outers):
            for g in (with_terms(inputs, degrees) for degrees in inners):
                assert ints(series.compose(poly(p, f), poly(p, g), n)) == composed(p, f, g, n)
        for degrees in [1], [1, 2], [1, n - 1], [1, n]:
            f = with_terms(inputs, degrees)
            g = ints(series.revert(poly(p, f), n))
            assert len(g) <= n and composed(p, f, g, n) == [0, 1]


@on(3, BN)
def test_horners_rule_with_any_block(backend, p):
    inputs, kernel, n = Inputs(p), kernel_for(p), 20
    for block in 1, 2, 3, 24:
        for degrees in [0], [50], [1, 2, 30, 60, 90], range(47), range(48), range(49):
            for g in inputs.coeffs(2), inputs.coeffs(n), [0, 0, *inputs.coeffs(3)]:
                f = with_terms(inputs, degrees)
                ours = horner.compose_in_blocks(kernel, kernel.pack(f), kernel.pack(g), n, block)
                assert len(ours) <= n
                assert trim(kernel.unpack(ours)) == composed(p, f, g, n)


def test_only_long_dense_series_take_the_general_method(monkeypatch):
    calls, n = spy(monkeypatch, composition, "kinoshita_li"), 1024
    f, g = Poly.random(GF(BN), n, seed=1), X * Poly.random(GF(BN), n, seed=2)
    for outer in 1 + X**2, f.truncate(100), X**700 + X**33:
        series.compose(outer, g, n)
        series.compose(outer, g + 1, n)
    for inner in 2 * X, X**3, 1 + 2 * X, X + X**2, g * X**100:
        series.compose(f, inner, n)
    series.revert(X - X**5, n)
    assert calls == []
    series.compose(f, g, n)
    assert len(calls) == 1


@pytest.mark.parametrize("n", around(512))
def test_long_series(n, both_cutoffs):
    p, inputs = 998244353, Inputs(998244353)
    f, g = [0, *inputs.units(n)], inputs.units(n)
    assert ints(series.compose(poly(p, f), poly(p, g), n)) == composed(p, f, g, n)
    catalan = [0, *(flint.fmpz.bin_uiui(2 * i, i) // (i + 1) % BN for i in range(n - 1))]
    assert ints(series.revert(X - X**2, n)) == catalan


def test_series_at_their_edges():
    assert series.compose(X**2, X + 1, 10**18) == (X + 1) ** 2
    assert series.compose(X**2, 3, 1) == 9
    assert [series.revert(2 * X, n) for n in (0, 1, 2, 10**18)] == [0, 0, X / 2, X / 2]
    with pytest.raises(MemoryError):
        series.compose(X**2**18, 1 + X + X**2**19, 10**18)
    for f, message in (1 + X, "constant term 0, not 1"), (X**2, "term in X"), (0 * X, "term in X"):
        with pytest.raises(ValueError, match=message):
            series.revert(f, 0)
