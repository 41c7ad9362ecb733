"""The half-gcd against FLINT, with remainder sequences of every shape."""

from itertools import product as pairs

from oracles import (
    BN,
    FEW_ROOTS,
    PRIMES,
    Inputs,
    add,
    around,
    flinty,
    ints,
    on,
    poly,
    product,
)

from zkpoly._algorithms import cutoffs


def check(p, f, g):
    expected = ints(flinty(p, f).gcd(flinty(p, g)))
    assert ints(poly(p, f).gcd(poly(p, g))) == expected, (len(f), len(g))
    d, s, t = map(ints, poly(p, f).xgcd(poly(p, g)))
    assert d == expected == add(p, product(p, s, f), product(p, t, g)), (len(f), len(g))
    assert len(s) <= max(len(g) - len(d), 1)
    assert len(t) <= max(len(f) - len(d), 1)


def with_quotients(p, draw, common, degrees):
    """A pair on which Euclid's algorithm finds quotients of these degrees."""
    f, g = draw.coeffs(common + 1), []
    for degree in degrees:
        f, g = add(p, product(p, f, draw.coeffs(degree + 1)), g), f
    return f, g


@on(2, 3, 17, BN)
def test_every_small_shape(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, n in pairs(range(9), repeat=2):
        check(p, draw.coeffs(m), draw.coeffs(n))


@on(*PRIMES)
def test_common_factors_and_jumps_in_degree(backend, both_cutoffs, p):
    draw = Inputs(p)
    for common, degrees in [(3, [0]), (2, [1, 5, 1, 1, 3]), (9, [2, 1, 1]), (0, [7, 1, 2, 6])]:
        check(p, *with_quotients(p, draw, common, degrees))


@on(2, FEW_ROOTS, BN)
def test_both_sides_of_the_cutoff(backend, p):
    draw, limit = Inputs(p), cutoffs.EUCLID_DEGREE
    for degree in [*around(limit), 2 * limit + 3]:
        check(p, draw.coeffs(degree + 1), draw.coeffs(degree))
    check(p, *with_quotients(p, draw, limit, [3, limit + 1, 1, 2, limit // 2, 1, 40, 1]))


@on(7, BN)
def test_sparse_pairs(backend, both_cutoffs, p):
    for m, n in [(12, 18), (16, 16), (21, 13), (32, 8)]:
        check(p, [p - 1, *[0] * (m - 1), 1], [p - 1, *[0] * (n - 1), 1])
        check(p, [0] * m + [2], [0] * n + [3])
