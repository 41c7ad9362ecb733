"""What the examples share: the hand-over from a `Vector` to py-arkworks-bls12381."""

from typing import TypeVar

from py_arkworks_bls12381 import G1Point, G2Point, Scalar

from zkpoly import Vector

Point = TypeVar("Point", G1Point, G2Point)


def scalars(values: Vector) -> list[Scalar]:
    """Through bytes, which is over ten times faster than `Scalar(int)`."""
    data = values.to_bytes("little")
    return [Scalar.from_le_bytes(data[i : i + 32]) for i in range(0, len(data), 32)]


def multiples(point: Point, values: Vector) -> list[Point]:
    return [point * scalar for scalar in scalars(values)]


def linear_combination(points: list[Point], weights: Vector) -> Point:
    # multiexp_unchecked would drop the excess of the longer list without a word.
    if len(points) < len(weights):
        raise ValueError(f"{len(weights)} weights need that many points, not {len(points)}")
    return type(points[0]).multiexp_unchecked(points[: len(weights)], scalars(weights))
