"""Recurrences and shifted samples."""

from itertools import product as pairs

import pytest
from oracles import BLS, BN, M521, SOME_PRIMES, Inputs, field, flinty, ints, on, values

from zkpoly.sequences import recurrence_term, shift_samples


@on(*SOME_PRIMES)
def test_first_terms(backend, both_cutoffs, p):
    draw = Inputs(p)
    for order in (0, 1, 2, 3, 4, 9):
        initial, weights = draw.elements(order), draw.elements(order)
        terms = list(initial)
        while len(terms) < 21:
            terms.append(sum(c * a for c, a in zip(weights, reversed(terms), strict=False)) % p)
        assert [int(recurrence_term(field(p), initial, weights, k)) for k in range(21)] == terms


@on(*SOME_PRIMES)
def test_far_terms(backend, p):
    draw = Inputs(p)
    for order, k in [(1, 10**40), (2, 10**18), (5, 2**64), (70, 10**6), (127, 999), (128, 1000)]:
        initial, weights = draw.elements(order), draw.elements(order)
        characteristic = flinty(p, [-c for c in reversed(weights)] + [1])
        rest = flinty(p, [1])
        for bit in bin(k)[2:]:
            rest = rest * rest * flinty(p, [0, 1] if bit == "1" else [1]) % characteristic
        expected = sum(c * a for c, a in zip(ints(rest), initial, strict=False)) % p
        assert int(recurrence_term(field(p), initial, weights, k)) == expected


def check_shift(p, f, start, count):
    shifted = shift_samples(field(p), values(p, f, range(len(f))), start, count)
    expected = values(p, f, [(start + i) % p for i in range(count)])
    assert shifted.tolist() == expected, (len(f), start, count)


@on(2, 7)
def test_every_shift_in_a_tiny_field(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n, start, count in pairs(range(p + 1), range(p), (0, 1, 3, p, 2 * p + 1)):
        check_shift(p, draw.coeffs(n), start, count)


@on(998244353, 10**9 + 7, BLS, M521, BN)
def test_shifts_that_overlap_or_wrap(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n, count in [(0, 3), (1, 3), (5, 0), (5, 1), (8, 9), (9, 30), (70, 90)]:
        for start in (0, n - 1, n, n + 1, -4, p - count, draw.unit()):
            check_shift(p, draw.coeffs(n), start, count)


def test_refusals():
    with pytest.raises(ValueError, match=r"order 2 .* not 1"):
        recurrence_term(field(BN), [1], [1, 1], 0)
    with pytest.raises(ValueError, match="k must be at least 0"):
        recurrence_term(field(BN), [1], [1], -1)
    with pytest.raises(TypeError, match="k must be an integer"):
        recurrence_term(field(BN), [1], [1], 1e18)
    with pytest.raises(ValueError, match="repeat a point"):
        shift_samples(field(7), [0] * 8, 0, 1)
    with pytest.raises(ValueError, match="count must be at least 0"):
        shift_samples(field(BN), [1], 0, -1)
