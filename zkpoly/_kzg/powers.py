"""Checks that two sequences of points are the powers of one useful tau."""

from typing import Any

from zkpoly._base.number_theory import power
from zkpoly._curves.named import GROUPS, check_same_group, title_of
from zkpoly._curves.pairing import pairing_check
from zkpoly._curves.types import Point, Points, group_of, scalars_of
from zkpoly._fields.arguments import describe
from zkpoly._types.vector import Vector


def check_powers(g1: Points, g2: Points) -> None:
    """Raises a ValueError that says what is wrong with them."""
    for number, powers in (1, g1), (2, g2):
        _check_start(number, powers)
    check_same_group(GROUPS[g1.curve.name, 2], group_of(g2.curve))
    (later1, earlier1), (later2, earlier2) = _shifted_sums(g1), _shifted_sums(g2)
    # The two checks have weights of their own, so a fault in one cannot cancel one in the other.
    in_g1, in_g2 = [(later1, g2[0]), (-earlier1, g2[1])], [(g1[0], later2), (-g1[1], earlier2)]
    if not pairing_check(in_g1 + in_g2):
        if not pairing_check([(g1[1], g2[0]), (-g1[0], g2[1])]):
            raise ValueError("the powers in G1 and those in G2 are not of one tau")
        group = "G2" if pairing_check(in_g1) else "G1"
        raise ValueError(f"the points in {group} are not the powers of one tau, in their order")


def _check_start(number: int, powers: Any) -> None:
    if not isinstance(powers, Points):
        raise TypeError(f"g{number} must be a Points, not {describe(powers)}")
    curve = powers.curve
    if curve.group != number or (curve.name, 2) not in GROUPS:
        raise ValueError(
            f"g{number} must be in G{number} of bn254 or bls12-381, "
            f"not in {title_of(group_of(curve))}"
        )
    if len(powers) < 2:
        raise ValueError(f"a set-up needs two powers or more in G{number}, not {len(powers)}")
    if powers[0] != curve.generator:
        raise ValueError(
            f"the points in G{number} do not start at its generator, so they are not tau^0, tau^1 "
            "and so on. A Lagrange basis cannot take their place"
        )
    if not powers[1]:
        raise ValueError("tau is 0, so a commitment would bind only a constant term")
    if powers[1] == powers[0]:
        raise ValueError(
            "tau is 1, so a commitment would bind nothing. A file from `powersoftau new` is like "
            "that until someone contributes to it"
        )


def _shifted_sums(powers: Points) -> tuple[Point, Point]:
    """The sums of w^i P_i and of w^i P_(i - 1), over i from 1 on, for a secret random w.

    If the first is tau times the second, then each point is tau times the one before, but for a
    chance of n in r. Both come from one MSM.
    """
    context, n = scalars_of(powers.curve), len(powers)
    [w] = Vector.random(context, 1).tolist()
    total = powers.dot(Vector.powers(context, w, n))
    return total - powers[0], w * total - power(w, n, context.modulus) * powers[-1]
