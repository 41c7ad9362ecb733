"""Products against FLINT."""

from itertools import product as pairs

import pytest
from oracles import (
    BN,
    FEW_ROOTS,
    FULL_WITH_ROOTS,
    M521,
    PRIMES,
    Inputs,
    around,
    field,
    flinty,
    ints,
    on,
    poly,
    product,
    trim,
)

from zkpoly import Poly, Vector, series
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.terms import product_terms
from zkpoly._kernel import kernel_for
from zkpoly._kernel.native import plans


def check(p, f, g):
    assert ints(poly(p, f) * poly(p, g)) == product(p, f, g), (len(f), len(g))


@on(*PRIMES)
def test_every_small_shape(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, n in pairs(range(13), (0, 1, 2, 3, 4, 5, 8, 9, 21)):
        check(p, draw.coeffs(m), draw.coeffs(n))


@on(*PRIMES)
def test_largest_coefficients(backend, p):
    for m, n in [(64, 64), (128, 129), (255, 255)]:
        check(p, [p - 1] * m, [p - 1] * n)


@on(BN, FEW_ROOTS)
def test_both_sides_of_the_cutoffs(backend, p):
    draw, short = Inputs(p), cutoffs.SCHOOLBOOK_LENGTH + 1
    shapes = [
        *pairs(around(cutoffs.SCHOOLBOOK_LENGTH, cutoffs.SCHOOLBOOK_LENGTH_IN_PYTHON), [300]),
        *pairs([short], around(cutoffs.SCHOOLBOOK_PAIRS // short)),
        *pairs([short], around(cutoffs.UNBALANCED_RATIO * short)),
        *pairs([100], around(157, 221, 413)),  # lengths at 2^k, and where wrapping round stops
        *pairs([plans.LARGEST_UNSPLIT // 2], around(plans.LARGEST_UNSPLIT // 2 + 1)),
    ]
    for m, n in shapes:
        check(p, draw.coeffs(m), draw.coeffs(n))


@on(FULL_WITH_ROOTS, BN)
def test_blocks_on_both_sides_of_a_batch(backend, p):
    draw = Inputs(p)
    for short in (plans.LARGEST_UNSPLIT // 4, plans.LARGEST_UNSPLIT // 4 + 1):
        for blocks in (plans.SMALLEST_BATCH - 2, plans.SMALLEST_BATCH + 1):
            check(p, draw.coeffs(3 * short * blocks), draw.coeffs(short))


@on(17, 10**9 + 7, BN)
def test_every_window_of_a_product(backend, both_cutoffs, p):
    draw, kernel = Inputs(p), kernel_for(p)
    for m, n in [(0, 3), (1, 1), (2, 11), (5, 5), (9, 4), (13, 14)]:
        f, g = draw.coeffs(m), draw.coeffs(n)
        a, b = kernel.pack(f), kernel.pack(g)
        for left, whole in [(a, product(p, f, g)), (b, product(p, g, g))]:
            padded = [*whole, 0, 0]
            for start, stop in pairs(range(len(padded) + 1), repeat=2):
                if start <= stop:
                    terms = product_terms(kernel, left, b, start, stop)
                    assert kernel.unpack(terms) == padded[start:stop], (m, n, start, stop)


@on(BN)
def test_few_terms_of_long_factors(backend, p):
    draw, kernel = Inputs(p), kernel_for(p)
    for n in around(cutoffs.DOT_PRODUCT_LENGTH):
        f, g = draw.coeffs(2 * n), draw.coeffs(n)
        whole = product(p, f, g)
        for start, count in pairs((n - 1, 2 * n - 3), (1, 4, 5)):
            terms = product_terms(kernel, kernel.pack(f), kernel.pack(g), start, start + count)
            assert kernel.unpack(terms) == whole[start : start + count]


@on(2, 7, 17, BN)
def test_truncated_products(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, k in pairs((0, 1, 2, 7, 80), repeat=2):
        f, g = draw.coeffs(m), draw.coeffs(k)
        for n in (0, 1, 2, 7, 8, 13, 79, 129, 10**30):
            assert ints(series.multiply(poly(p, f), poly(p, g), n)) == trim(product(p, f, g)[:n])


@on(2, 7, 17, BN)
def test_powers(backend, both_cutoffs, p):
    draw = Inputs(p)
    for length, zeros, k in pairs((0, 1, 2, 5, 40), (0, 3), (0, 1, 2, 3, 7)):
        f = [0] * zeros + draw.coeffs(length)
        assert ints(poly(p, f) ** k) == (ints(flinty(p, f) ** k) if k else [1])


def test_extreme_exponents():
    assert ints(poly(BN, [3]) ** 10**40) == [pow(3, 10**40, BN)]
    assert ints(poly(BN, []) ** 10**40) == []
    with pytest.raises(MemoryError, match="cannot hold"):
        poly(BN, [1, 1]) ** 10**40


@on(7, 17, BN)
def test_product_of_many(backend, both_cutoffs, p):
    draw = Inputs(p)
    for lengths in [[], [0], [4], [3, 0, 5], [1, 1, 1], [2] * 33, [90, 1, 2, 70, 3, 3, 50]]:
        factors, expected = [draw.coeffs(n) for n in lengths], [1]
        for f in factors:
            expected = product(p, expected, f)
        assert ints(Poly.product(poly(p, []).field, (poly(p, f) for f in factors))) == expected


@on(2, 17, 10**9 + 7, FEW_ROOTS, BN, M521)
def test_many_short_factors(backend, p, both_cutoffs):
    inputs = Inputs(p)
    cases = [[2] * count for count in around(16, 128)]
    cases += [[length] * 35 for length in (1, 3, 4, 5, 6, 9, 10)]
    cases += [[*inputs.choices([1, 2, 3, 6], k=90), 200], [2] * 20 + [0]]
    for lengths in cases:
        factors, expected = [inputs.coeffs(length) for length in lengths], flinty(p, [1])
        for f in factors:
            expected *= flinty(p, f)
        assert ints(Poly.product(field(p), [poly(p, f) for f in factors])) == ints(expected)
        # These polynomials are views that run backwards through memory.
        polys = [Poly(field(p), Vector(field(p), f[::-1])[::-1]) for f in factors]
        assert ints(Poly.product(field(p), polys)) == ints(expected)
        assert [ints(f) for f in polys] == factors
