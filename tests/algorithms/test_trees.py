"""Roots, evaluation at many points and interpolation."""

from itertools import product as pairs

import pytest
from oracles import (
    BN,
    FEW_ROOTS,
    PRIMES,
    Inputs,
    around,
    field,
    ints,
    on,
    poly,
    product,
    values,
    vanishing,
)

from zkpoly import NotDivisibleError, Poly, failing_rows, vanishing_quotient
from zkpoly._algorithms import cutoffs
from zkpoly._kernel.native import plans


def check(p, draw, n):
    roots, f = draw.elements(n), draw.coeffs(n)
    assert ints(Poly.from_roots(field(p), roots)) == vanishing(p, roots), n
    assert poly(p, f)(roots).tolist() == values(p, f, roots), n
    if n <= p:
        xs = draw.distinct(n)
        assert ints(Poly.interpolate(field(p), xs, values(p, f, xs))) == f, n


@on(*PRIMES)
def test_every_prime(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n in (0, 1, 2, 3, 7, 17, 70):
        check(p, draw, n)


@on(17, FEW_ROOTS, BN)
def test_every_small_size(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n in [*range(19), *around(32, 128)]:
        check(p, draw, n)


@on(BN)
def test_levels_on_both_sides_of_a_batch(backend, p):
    draw = Inputs(p)
    for n in around(plans.SMALLEST_SPLIT * plans.SMALLEST_BATCH // 2):
        check(p, draw, n)
    check(p, draw, plans.LARGEST_UNSPLIT + 1)


@on(7, BN)
def test_unequal_numbers_of_points_and_coefficients(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, n in pairs(
        [0, 1, 2, 5, *around(cutoffs.FEW_COEFFICIENTS), 150],
        [0, 1, 2, 5, *around(cutoffs.FEW_POINTS), 70],
    ):
        f, points = draw.coeffs(m), draw.elements(n)
        assert poly(p, f)(points).tolist() == values(p, f, points), (m, n)


def test_more_points_than_one_tree_takes():
    p, draw = 998244353, Inputs(998244353)
    f, points = draw.coeffs(cutoffs.FEW_COEFFICIENTS + 1), list(range(2**16 + 1))
    assert poly(p, f)(points).tolist() == values(p, f, points)


@on(17, BN)
def test_quotient_over_any_points(backend, p):
    draw = Inputs(p)
    for n, method in pairs((0, 1, 5, 17), ("auto", "newton", "long")):
        points, q = draw.distinct(n), draw.coeffs(6)
        f = poly(p, product(p, q, vanishing(p, points)))
        assert ints(vanishing_quotient(f, iter(points), method=method)) == q
        assert failing_rows(f, points) == []
    f = poly(p, vanishing(p, [5, 0, 9, 11, 12, 13]))
    with pytest.raises(NotDivisibleError, match="rows 1, 3") as caught:
        vanishing_quotient(f, iter([5, 6, 0, 1, 9]))
    assert caught.value.rows == failing_rows(f, [5, 6, 0, 1, 9]) == [1, 3]


def test_refusals(backend):
    with pytest.raises(ValueError, match=r"point 5 .*repeated.* 1 and 3"):
        Poly.interpolate(field(BN), [4, 5, 6, BN + 5], [1, 2, 3, 2])
    with pytest.raises(ValueError, match=r"point 5 .*repeated"):
        vanishing_quotient(poly(BN, []), [5, 5])
    with pytest.raises(ValueError, match="2 points but 1 values"):
        Poly.interpolate(field(BN), [1, 2], [1])
