"""Constraints of high degree, on cosets and by expansion, against FLINT."""

from functools import reduce
from math import prod

import dask
import pytest
from clusters import lazy
from oracles import BN, Inputs, division, domain_points, field, flinty, ints, on, spy, vanishing

from zkpoly import BN254 as F
from zkpoly import Column, Domain, NotDivisibleError, Poly, Vector, vanishing_quotient
from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler import expansion, high_degree


def chebyshev(columns):
    a = columns[0]
    return reduce(lambda last, _: (last[1], 2 * a * last[1] - last[0]), columns, (1, a))[1]


def with_a_shared_middle(columns):
    middle = prod(columns[: len(columns) // 2], start=columns[0])
    return prod(columns, start=middle) + middle


# Each takes k columns, ours or FLINT's, and has about k times their degree.
CHAINS = {
    "a range check": lambda c: prod(c[0] - i for i in range(len(c))),
    "many columns, from the right": lambda c: reduce(lambda e, a: a * e, c),
    "two products": lambda c: prod(a + 1 for a in c) - prod(a + 2 for a in c),
    "Horner's rule": lambda c: reduce(lambda e, i: e * c[0] + i, range(len(c)), c[0]),
    "weights and columns": lambda c: reduce(lambda e, a: a - 3 * (e * (a + 1)) + c[0], c),
    "a shared middle": with_a_shared_middle,
}
OTHERS = {"powers": lambda c: sum(i * c[0] ** i for i in range(len(c))), "Chebyshev": chebyshev}
SHAPES = CHAINS | OTHERS


def constraint_of(shape, H, k, promise=lambda f: f):
    """The shape less its remainder, and FLINT's quotient."""
    p, K = H.field.order, H.field
    draw = Inputs(p)
    coeffs = [draw.coeffs(H.size) for _ in range(k)]
    divisor = vanishing(p, domain_points(p, H.size, int(H.offset)))
    q, r = division(p, ints(shape([flinty(p, f) for f in coeffs])), divisor)
    return shape([Column(H, promise(Poly(K, f))) for f in coeffs]) - Poly(K, r), q


@pytest.fixture(params=["cosets", "expansion"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(high_degree, "_cosets_pay", lambda *_: request.param == "cosets")


@on(97, BN)
@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_every_shape(backend, both_cutoffs, either_way, p, shape):
    H = Domain(field(p), 4, offset=5, order="bit-reversed")
    for k in 6, 7, 8, 18, 19, 37:  # GF(97) has only 23 other cosets.
        constraint, expected = constraint_of(shape, H, k)
        assert ints(vanishing_quotient(constraint, H)) == expected


@pytest.mark.parametrize("promise", [lambda f: f, lazy], ids=["local", "lazy"])
def test_beside_constraints_of_low_degree(either_way, batches_on_any_domain, promise):
    H = Domain(F, 8)
    pairs = [constraint_of(CHAINS["two products"], H, k, promise) for k in (2, 40, 3, 30)]
    named = {i: constraint for i, (constraint, _) in enumerate(pairs)}
    expected = sum(flinty(BN, q) * 5**i for i, (_, q) in enumerate(pairs))
    with dask.config.set(scheduler="synchronous"):
        assert ints(vanishing_quotient(named, H, challenge=5)) == ints(expected)
        with pytest.raises(NotDivisibleError) as caught:  # The sum of these two would divide.
            wrong = {1: named[1] + Column.lagrange(H, 2), 3: named[3] - Column.lagrange(H, 2)}
            vanishing_quotient(named | wrong, H, challenge=1)
    assert (caught.value.constraint, caught.value.rows) == (1, [2])


def test_a_loader_that_changes_after_the_check_gives_no_wrong_quotient(either_way):
    H, loads = Domain(F, 4), iter([[0, 1, 1, 0], [0, 1, 2, 0]])
    a = Column(H, dask.delayed(lambda: next(loads))())
    with dask.config.set(scheduler="synchronous"), pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(a**40 - a, H)
    assert caught.match("same values each time") and caught.value.rows == [2]


def test_a_loader_that_changes_after_its_bundle_failed_is_named_as_the_cause():
    H, loads = Domain(F, 4), iter([[0, 1, 9, 3], [0, 1, 2, 3]])
    a = Column(H, dask.delayed(lambda: next(loads))())
    named = {i: Column.lagrange(H, i) * (a - i) for i in range(4)}
    with dask.config.set(scheduler="synchronous"), pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(named, H, challenge=3)
    assert caught.match("same values each time") and caught.value.rows == [2]


@pytest.mark.parametrize("shape", CHAINS.values(), ids=CHAINS)
def test_a_chain_takes_quasi_linear_work(monkeypatch, shape):
    H, products = Domain(F, 8), spy(monkeypatch, expansion, "multiply")
    constraint, expected = constraint_of(shape, H, 256)
    assert ints(vanishing_quotient(constraint, H)) == expected
    # From the inside out, the lengths would add up to 128 times the degree or more.
    assert 0 < sum(len(f) + len(g) for _, f, g in products) < 20 * constraint.degree


@pytest.mark.parametrize("shape", OTHERS.values(), ids=OTHERS)
def test_what_is_no_chain_goes_on_cosets(monkeypatch, shape):
    H, products = Domain(F, 256), spy(monkeypatch, expansion, "multiply")
    constraint, expected = constraint_of(shape, H, 60)
    assert ints(vanishing_quotient(constraint, H)) == expected and not products


def test_a_high_degree_sends_no_other_column_onto_its_cosets(monkeypatch):
    H, (u, v) = Domain(F, 256), (Vector.random(F, 256, seed=seed) for seed in (1, 2))
    high = chebyshev([Column(H, u)] * 60) - Column(H, chebyshev([u] * 60))
    moved, low = spy(monkeypatch, Coset, "values"), H.interpolate(v)
    vanishing_quotient({"high": high, "low": Column(H, v) ** 2 - Column(H, v * v)}, H, challenge=2)
    assert sum(Vector(F, H._coset.kernel.unpack(f)) == low.coeffs for _, f, *_ in moved) == 1
