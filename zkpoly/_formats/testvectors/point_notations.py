"""Recognises a right sum of points that a file writes in another notation."""

from itertools import product
from typing import Any

from zkpoly._curves.coordinates import Coordinates
from zkpoly._curves.types import Point
from zkpoly._formats.testvectors.notations import montgomery_factors

_SCALAR_RADIX = 2**256  # The scalars of every curve here take four words.


def point_notation(stated: Coordinates, right: Point) -> list[str] | None:
    """Phrases for the fewest changes that turn the right sum into the stated one, if any do."""
    theirs, q = _parts(stated), right.curve.coordinate_prime
    if not right:
        return None if any(theirs) else ["with zeros for infinity, which is written null"]
    sums = {
        "": right,
        "for the negated sum": -right,
        "for scalars left in Montgomery form (times 2^256)": right * _SCALAR_RADIX,
    }
    orders = {"": [0, 1]}
    if right.curve.group == 2:
        orders = {"": [0, 1, 2, 3], "with x1 before x0 and y1 before y0": [1, 0, 3, 2]}
    factors = {"": 1, **montgomery_factors(q)}
    unreduced = [] if all(0 <= n < q for n in theirs) else ["with its coordinates reduced modulo q"]
    explanations = []
    for phrases in product(sums, orders, factors):
        ours, order, factor = _parts(sums[phrases[0]].xy), orders[phrases[1]], factors[phrases[2]]
        if [n % q for n in theirs] == [ours[i] * factor % q for i in order]:
            explanations.append([*filter(None, phrases), *unreduced])
    return min(explanations, key=len, default=None)


def _parts(coordinates: Any) -> list[int]:
    if isinstance(coordinates, tuple):
        return [number for half in coordinates for number in _parts(half)]
    return [] if coordinates is None else [coordinates]
