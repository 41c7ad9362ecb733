"""Constraints that each read all the columns of the one before: their work, and their values."""

import pytest
from oracles import BN, Inputs, division, flinty, ints, spy

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Poly, failing_rows, vanishing_quotient
from zkpoly._base import packing
from zkpoly._compiler import routines, splitting

ROWS = 4
pytestmark = pytest.mark.usefixtures("batches_on_any_domain")


def running_sums(H, count, rotated):
    """The constraints q s_i - t_i for s_i = 7 s_(i - 1) + c_i, and FLINT's quotient of each."""
    draw, vanishing = Inputs(BN), [BN - 1, *[0] * (ROWS - 1), 1]
    step = flinty(BN, [0, int(H.root) if rotated else 1])
    selector = draw.coeffs(ROWS)
    q, s, theirs = Column(H, Poly(F, selector)), Column(H, Poly(F, [0])), flinty(BN, [])
    for _ in range(count):
        c = draw.coeffs(ROWS)
        s = 7 * (s.rotate(1) if rotated else s) + Column(H, Poly(F, c))
        theirs = 7 * theirs.compose(step) + flinty(BN, c)
        quotient, t = division(BN, ints(theirs * flinty(BN, selector)), vanishing)
        yield q * s - Column(H, Poly(F, t)), flinty(BN, quotient)


@pytest.fixture
def steps(monkeypatch):
    """Counts the addends that are opened, the links between sets, and the nodes compiled."""
    members, links = packing._members, []
    monkeypatch.setattr(packing, "_members", lambda m: (links.append(x) or x for x in members(m)))
    opened = spy(monkeypatch, splitting.Splitter, "_opened")
    compiled = spy(monkeypatch, routines, "kernel_value")
    return lambda: len(opened) + len(links) + len(compiled)


def separately(H, pairs):
    named = {i: constraint for i, (constraint, _) in enumerate(pairs)}
    expected = sum(quotient * 3**i for i, (_, quotient) in enumerate(pairs))
    assert ints(vanishing_quotient(named, H, challenge=3)) == ints(expected)


def as_one_sum(H, pairs):
    total, expected = (sum(pair[k] * 3**i for i, pair in enumerate(pairs)) for k in (0, 1))
    assert ints(vanishing_quotient(total, H)) == ints(expected)


def all_failing(H, pairs):
    named = {i: e + Column.lagrange(H, i % ROWS) for i, (e, _) in enumerate(pairs)}
    assert failing_rows(named, H) == {i: [i % ROWS] for i in named}


@pytest.mark.parametrize("check", [separately, as_one_sum, all_failing])
@pytest.mark.parametrize("rotated", [False, True])
def test_four_times_the_constraints_take_far_less_than_16_times_the_steps(steps, check, rotated):
    H = Domain(F, ROWS)
    check(H, list(running_sums(H, 150, rotated)))
    few = steps()
    check(H, list(running_sums(H, 600, rotated)))
    assert steps() - few < 8 * few


@pytest.mark.parametrize("check", [separately, as_one_sum, all_failing])
def test_on_every_back_end(backend, both_cutoffs, check):
    H = Domain(F, ROWS)
    check(H, list(running_sums(H, 40, rotated=True)))
