"""The hand-over from zkpoly to zksnake, for the curve BN254. curve.py does this for BLS12-381."""

from typing import Any

from zkpoly import Vector

try:
    from zksnake.ecc import EllipticCurve
except ImportError as error:
    raise ImportError(
        "BN254's curve arithmetic needs `pip install zksnake`. If pip finds no wheel for your "
        "Python, as for 3.14, use Python 3.13, or move the circuit to BLS12-381 with "
        "`circom --prime bls12381` and a new key"
    ) from error

Point = Any  # zksnake has no type annotations.

CURVE = EllipticCurve("BN254")
ORDER, COORDINATE_PRIME = CURVE.order, CURVE.field_modulus
G1, G2 = CURVE.G1(), CURVE.G2()


def multiples(point: Point, values: Vector) -> list[Point]:
    return list(CURVE.batch_mul(point, values.tolist()))


def linear_combination(points: list[Point], weights: Vector) -> Point:
    # multiexp would drop the points that have no weight, without a word.
    if len(points) != len(weights):
        raise ValueError(f"{len(weights)} weights need that many points, not {len(points)}")
    return CURVE.multiexp(points, weights.tolist())


def pairings_cancel(left: list[Point], right: list[Point]) -> bool:
    """Whether the product of all e(left[i], right[i]) is 1."""
    return bool(CURVE.multi_pairing(left, right) == CURVE.pairing(G1 * 0, G2))


def coordinates(point: Point) -> list[int]:
    """x and then y. In G2, each of them is two numbers."""
    return [point.x, point.y] if isinstance(point.x, int) else [*point.x, *point.y]


def from_coordinates(numbers: list[int]) -> Point:
    """The point of G1 or G2 with these `coordinates`. All zeros stand for the point at infinity."""
    if not any(numbers):
        return (G1 if len(numbers) == 2 else G2) * 0
    # CURVE(x, y) answers a bad point with a Rust panic, where decompressing x raises ValueError.
    # That gives the point or its negative.
    x = b"".join(number.to_bytes(32, "little") for number in numbers[: len(numbers) // 2])
    found = CURVE.from_hex(x.hex())
    for point in (found, -found):
        if coordinates(point) == numbers:
            return point
    raise ValueError("the point is not on the curve")
