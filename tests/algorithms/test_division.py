"""Division and series inverses against FLINT, by every method."""

from itertools import product as pairs

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    BN,
    FEW_ROOTS,
    PRIMES,
    Inputs,
    add,
    around,
    division,
    field,
    ints,
    inverse,
    on,
    poly,
    product,
    spy,
    trim,
)

from zkpoly import Column, Divisor, Domain, NotDivisibleError, divide, series, vanishing_quotient
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division import fastest, long_division, six_steps
from zkpoly._algorithms.series import inverse as inverse_module

METHODS = ("auto", "newton", "long")
INVERSE_METHODS = ("auto", "cc11", "halving", "recurrence")


def check(p, f, g, methods=METHODS):
    expected, a, b = division(p, f, g), poly(p, f), poly(p, g)
    for method in methods:
        assert tuple(map(ints, divide(a, b, method=method))) == expected, (method, len(f), len(g))
    assert tuple(map(ints, Divisor(b).divmod(a))) == expected, (len(f), len(g))
    assert ints(a // b) == expected[0], (len(f), len(g))


@on(7, 17, BN)
def test_every_small_shape(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, n in pairs(range(20), range(1, 13)):
        check(p, draw.coeffs(m), draw.coeffs(n))


@on(*PRIMES)
def test_every_prime(backend, both_cutoffs, p):
    draw = Inputs(p)
    for m, n in [(0, 1), (2, 3), (3, 3), (9, 1), (9, 2), (17, 9), (20, 3), (24, 19), (170, 81)]:
        check(p, draw.coeffs(m), draw.coeffs(n))


@on(FEW_ROOTS, BN)
def test_both_sides_of_the_cutoffs(backend, p):
    draw, block = Inputs(p), cutoffs.DIVISION_BLOCK
    short = around(
        cutoffs.LONG_DIVISION_QUOTIENT, 2 * cutoffs.RECURRENCE_PRECISION, cutoffs.SCHOOLBOOK_LENGTH
    )
    for count, degree in [
        *pairs(short, [150]),
        *pairs(around(128, 160), around(128, 160)),  # at 2^k, and where wrapping round stops
        *pairs([100], around(200)),
        *pairs(around(2 * block), [40]),
        (3 * block + 1, 2),
        (4 * block + 1, block + block // 2),
    ]:
        check(p, draw.coeffs(count + degree), draw.coeffs(degree + 1), ("auto", "newton"))


@on(2, 17, BN)
def test_binomial_divisors(backend, both_cutoffs, p):
    draw = Inputs(p)
    for degree, constant in pairs((1, 2, 3, 8), (0, 1, p - 1, draw.unit())):
        g = [constant, *[0] * (degree - 1), draw.unit()]
        for length in around(degree, 2 * degree, 5 * degree):
            check(p, draw.coeffs(length), g, ["auto"])


@on(7, BN)
def test_runs_of_zeros_survive(backend, both_cutoffs, p):
    draw = Inputs(p)
    for zeros_in_q, zeros_in_g, remainder in pairs((0, 1, 70), (0, 1, 70), (0, 2)):
        q, g = [0] * zeros_in_q + draw.coeffs(5), [0] * zeros_in_g + draw.coeffs(3)
        check(p, add(p, product(p, q, g), draw.coeffs(remainder)), g)
    check(p, [1, *[0] * 200, 1], [1, 1, *[0] * 80, 1])


@pytest.mark.parametrize("p", [7, BN])
@given(data=st.data())
def test_random_divisions(both_cutoffs, p, data):
    coeffs = st.lists(st.sampled_from([0, 0, 1, p - 1]) | st.integers(0, p - 1), max_size=40)
    check(p, data.draw(coeffs), data.draw(coeffs.filter(any)))


@on(17, BN)
def test_one_divisor_for_many_lengths(backend, both_cutoffs, p):
    draw = Inputs(p)
    g = draw.coeffs(70)
    divisor = Divisor(poly(p, g))
    for length in (75, 140, 0, 72, 400, 140, 69, 70, 133, 400, 141):
        f = draw.coeffs(length)
        assert tuple(map(ints, divisor.divmod(poly(p, f)))) == division(p, f, g)


@on(17, BN)
def test_operators(backend, p):
    draw = Inputs(p)
    q, g, r = draw.coeffs(9), draw.coeffs(6), draw.coeffs(4)
    exact, divisor = poly(p, product(p, q, g)), poly(p, g)
    f = exact + poly(p, r)
    assert [ints(f // divisor), ints(f % divisor)] == list(map(ints, divmod(f, divisor))) == [q, r]
    assert ints(exact / divisor) == q
    assert ints(divisor / 2) == [c * pow(2, -1, p) % p for c in g]
    assert [ints(5 // divisor), ints(5 % divisor)] == list(map(ints, divmod(5, divisor)))
    assert ints(5 % divisor) == [5]
    with pytest.raises(NotDivisibleError, match="remainder") as caught:
        f / divisor
    assert (caught.value.rows, caught.value.constraint) == ([], None)


@pytest.mark.parametrize("f", [[], [1, 2]])
def test_division_by_zero(backend, f):
    f, zero = poly(BN, f), poly(BN, [0])
    for attempt in [
        lambda: f / zero,
        lambda: f // 0,
        lambda: f % BN,
        lambda: 1 / zero,
        lambda: divmod(f, zero),
        lambda: divmod(1, zero),
        lambda: Divisor(zero),
        *[lambda method=method: divide(f, zero, method=method) for method in METHODS],
    ]:
        with pytest.raises(ZeroDivisionError, match="zero polynomial"):
            attempt()


@on(*PRIMES)
def test_inverse_by_every_method(backend, both_cutoffs, p):
    draw = Inputs(p)
    for length, n in [*pairs([1, 3, 40], [0, 1, 2, 5, 17]), (200, 131)]:
        f = [draw.unit(), *draw.coeffs(length - 1)]
        for method in INVERSE_METHODS:
            assert ints(series.inverse(poly(p, f), n, method=method)) == inverse(p, f, n)


@on(17, BN)
def test_inverse_and_series_quotient_at_every_precision(backend, both_cutoffs, p):
    draw = Inputs(p)
    edges = around(cutoffs.RECURRENCE_PRECISION, 128, 2 * cutoffs.DOT_PRODUCT_LENGTH)
    for n in [*range(35), *edges]:
        f, g = draw.coeffs(draw.choice([0, 2, n, n + 3])), [draw.unit(), *draw.elements(n + 1)]
        expected = inverse(p, g, n)
        for method in INVERSE_METHODS[:3]:
            assert ints(series.inverse(poly(p, g), n, method=method)) == expected, (method, n)
        assert ints(series.divide(poly(p, f), poly(p, g), n)) == trim(product(p, f, expected)[:n])


@pytest.mark.parametrize(
    ("method", "steps"),
    [
        ("cc11", [(1, 2), (2, 4), (4, 8), (8, 11)]),
        ("halving", [(1, 2), (2, 3), (3, 6), (6, 11)]),
        ("recurrence", []),
    ],
)
def test_inverse_methods_climb_their_own_precisions(monkeypatch, method, steps):
    calls = spy(monkeypatch, inverse_module, "newton_step")
    series.inverse(poly(BN, [2, 1]), 11, method=method)
    assert [(known, len(out)) for _, _, known, out in calls] == steps


@pytest.mark.parametrize("method", METHODS)
def test_division_methods_take_their_own_paths_on_the_easiest_shapes(monkeypatch, method):
    inversions = spy(monkeypatch, six_steps, "rounding_up_inverse")
    eliminations = spy(monkeypatch, long_division, "eliminate")
    monkeypatch.setattr(cutoffs, "LONG_DIVISION_TERMS", 0)  # or "auto" would take it too
    H = Domain(field(BN), 4)
    f, bits = poly(BN, [-1, -1, 0, 0, 1, 1]), Column(H, [0, 1, 1, 1])
    divide(f, poly(BN, [1, 1]), method=method)
    divide(f, poly(BN, [3]), method=method)
    vanishing_quotient(f, H, method=method)
    vanishing_quotient(f, [1, -1], method=method)
    vanishing_quotient(bits * (bits - 1), H, method=method)
    vanishing_quotient({"bit": bits * (bits - 1)}, H, method=method)
    lengths = [5, 6, 2, 4, 3, 3]
    assert [call[2] for call in inversions] == (lengths if method == "newton" else [])
    assert [call[3] for call in eliminations] == (lengths if method == "long" else [])


def test_unknown_methods():
    f = poly(BN, [1, 1])
    with pytest.raises(ValueError, match=r"'fast'.*newton"):
        divide(f, f, method="fast")
    with pytest.raises(ValueError, match=r"'newton'.*cc11"):
        series.inverse(f, 3, method="newton")
    with pytest.raises(ValueError, match=r"'cc11'.*long"):
        vanishing_quotient({}, Domain(f.field, 2), method="cc11")


@pytest.mark.parametrize(("count", "degree"), [(1024, 1024), (200, 1024), (3 * 2048, 100)])
def test_floor_division_skips_the_last_remainder(monkeypatch, count, degree):
    f, g = Inputs(BN).coeffs(count + degree), Inputs(BN, 1).coeffs(degree + 1)
    blocks, remainders = (spy(monkeypatch, fastest, name) for name in ("multiply_low", "remainder"))
    assert ints(poly(BN, f) // poly(BN, g)) == division(BN, f, g)[0]
    assert len(remainders) == len(blocks) - 1 > 0


@on(17, BN)
def test_a_divisor_whose_top_alone_is_a_binomial(backend, both_cutoffs, p):
    draw = Inputs(p)
    for count in around(200):
        for g in [1, 2, 3, *[0] * 198, 5], [1, 2, *[0] * 300, 1]:
            check(p, draw.coeffs(count + len(g) - 1), g, ())
