"""Recognises right points that a file writes in another notation."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from zkpoly._base.number_theory import invert
from zkpoly._curves.coordinates import Coordinates
from zkpoly._curves.types import Curve, Point, Points
from zkpoly._formats.testvectors.notations import montgomery_factors

_SCALAR_RADIX = 2**256  # The scalars of every curve here take four words.
_ZEROS = "with zeros for infinity, which is written null"


def point_notation(stated: Coordinates, right: Point) -> list[str] | None:
    """Phrases for the fewest changes that turn the right sum into the stated one, if any do."""
    theirs, q = _parts(stated), right.curve.coordinate_prime
    if not right:
        return None if any(theirs) else [_ZEROS]
    sums = {
        "": right,
        "for the negated sum": -right,
        "for scalars left in Montgomery form (times 2^256)": right * _SCALAR_RADIX,
    }
    orders, factors = _orders(right.curve), {"": 1, **montgomery_factors(q)}
    unreduced = [] if all(0 <= n < q for n in theirs) else ["with its coordinates reduced modulo q"]
    explanations = []
    for phrases in product(sums, orders, factors):
        ours, order, factor = _parts(sums[phrases[0]].xy), orders[phrases[1]], factors[phrases[2]]
        if [n % q for n in theirs] == [ours[i] * factor % q for i in order]:
            explanations.append([*filter(None, phrases), *unreduced])
    return min(explanations, key=len, default=None)


def input_notation(stated: Sequence[Coordinates], curve: Curve) -> list[str] | None:
    """Phrases for a notation in which all these would be points of the group, if there is one."""
    q, given = curve.coordinate_prime, [_parts(xy) for xy in stated if xy is not None]
    if not all(0 <= n < q for parts in given for n in parts):
        return None
    finite = [parts for parts in given if any(parts)]
    zeros = [_ZEROS] if len(finite) < len(given) else []
    orders, factors = _orders(curve), {"": 1, **montgomery_factors(q)}
    for phrases in product(orders, factors):
        order, inverse = orders[phrases[0]], invert(factors[phrases[1]], q)
        undone = (_coordinates([parts[i] * inverse % q for i in order]) for parts in finite)
        try:
            Points(curve, list(undone))
        except ValueError:
            continue
        return [*filter(None, phrases), *zeros]
    return None


def _orders(curve: Curve) -> dict[str, list[int]]:
    """Each order of a point's numbers is its own inverse."""
    if curve.group == 1:
        return {"": [0, 1]}
    return {"": [0, 1, 2, 3], "with x1 before x0 and y1 before y0": [1, 0, 3, 2]}


def _coordinates(parts: list[int]) -> Any:
    return tuple(parts) if len(parts) == 2 else (tuple(parts[:2]), tuple(parts[2:]))


def _parts(coordinates: Any) -> list[int]:
    if isinstance(coordinates, tuple):
        return [number for half in coordinates for number in _parts(half)]
    return [] if coordinates is None else [coordinates]
