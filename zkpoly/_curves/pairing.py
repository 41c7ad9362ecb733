"""The public check of a product of pairings."""

from collections.abc import Iterable
from typing import Any

from zkpoly._algorithms.curves.pairing import product_is_one
from zkpoly._base.errors import FieldMismatchError
from zkpoly._curves.named import GROUPS
from zkpoly._curves.types import Point, value_in
from zkpoly._fields.arguments import describe, items_of


def pairing_check(pairs: Iterable[tuple[Point, Point]]) -> bool:
    """Whether the product of e(P, Q) over all the pairs (P, Q) is 1. It is true for no pairs.

    Args:
        pairs: Each is a point of G1 and then one of G2, all on BN254 or all on BLS12-381.

    Raises:
        ValueError: A pair has its groups the wrong way round, or the curve has no pairing.
        FieldMismatchError: The points are of different curves.

    >>> from zkpoly.curves import Curve, pairing_check
    >>> G, H = Curve("bn254").generator, Curve("bn254", group=2).generator
    >>> pairing_check([(2 * G, 3 * H), (-6 * G, H)])
    True
    """
    checked = [_pair(item, i) for i, item in enumerate(items_of(pairs, "pairs", ordered=False))]
    if not checked:
        return True
    name = checked[0][1].curve.name
    g1, g2 = GROUPS[name, 1], GROUPS[name, 2]
    values = [(value_in(g1, p), value_in(g2, q)) for p, q in checked]
    return product_is_one(g2, [(p, q) for p, q in values if p and q])  # e(O, Q) = e(P, O) = 1


def _pair(item: Any, index: int) -> tuple[Point, Point]:
    is_pair = isinstance(item, (tuple, list)) and len(item) == 2
    if not (is_pair and all(isinstance(point, Point) for point in item)):
        raise TypeError(f"pair {index} must be two Points, not {describe(item)}")
    p, q = item
    if p.curve.name != q.curve.name:
        raise FieldMismatchError(f"pair {index} mixes points of {p.curve.name} and {q.curve.name}")
    if (p.curve.name, 2) not in GROUPS:
        raise ValueError(f"{p.curve.name} has no pairing: only bn254 and bls12-381 have one")
    if (p.curve.group, q.curve.group) != (1, 2):
        raise ValueError(
            f"pair {index} must be a point of G1 and then one of G2, "
            f"not of G{p.curve.group} and G{q.curve.group}"
        )
    return p, q
