"""Chooses the curve that goes with a field. Only that curve's library needs to be installed."""

from typing import Any, Protocol

from zkpoly import BLS12_381, BN254, Vector

Point = Any  # Each library has its own classes, whose points can be added and negated.


class Curve(Protocol):
    """What the modules curve.py and curve_bn254.py both have."""

    ORDER: int  # of the groups, and so of the field of scalars
    COORDINATE_PRIME: int
    G1: Point  # the generators
    G2: Point

    def multiples(self, point: Point, values: Vector) -> list[Point]: ...
    def linear_combination(self, points: list[Point], weights: Vector) -> Point: ...
    def pairings_cancel(self, left: list[Point], right: list[Point]) -> bool: ...
    def coordinates(self, point: Point) -> list[int]: ...
    def from_coordinates(self, numbers: list[int]) -> Point: ...


def curve_for(order: int) -> Curve:
    """The curve whose scalar field has this order. An ImportError says what to install."""
    if order == BN254.order:
        import curve_bn254

        return curve_bn254
    if order == BLS12_381.order:
        import curve

        return curve
    raise ValueError("the field is not that of BN254 or BLS12-381")
