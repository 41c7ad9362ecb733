"""What the examples share: the hand-over from zkpoly to py-arkworks-bls12381, and KZG."""

from typing import TypeVar

from zkpoly import BLS12_381, Poly, Transcript, Vector

try:
    from py_arkworks_bls12381 import GT, G1Point, G2Point, Scalar
except ImportError as error:
    raise ImportError(
        "BLS12-381's curve arithmetic needs `pip install py-arkworks-bls12381`"
    ) from error

Point = TypeVar("Point", G1Point, G2Point)

ORDER = BLS12_381.order
COORDINATE_PRIME = int(
    "1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf"
    "6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab",
    16,
)
G1, G2 = G1Point(), G2Point()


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


def pairings_cancel(left: list[G1Point], right: list[G2Point]) -> bool:
    """Whether the product of all e(left[i], right[i]) is 1."""
    return GT.multi_pairing(left, right) == GT.one()


def coordinates(point: G1Point | G2Point) -> list[int]:
    """x and then y. In G2, each of them is two numbers."""
    data = point.to_xy_bytes_le()
    return [int.from_bytes(data[i : i + 48], "little") for i in range(0, len(data), 48)]


def from_coordinates(numbers: list[int]) -> G1Point | G2Point:
    """The point of G1 or G2 with these `coordinates`. All zeros stand for the point at infinity."""
    group = G1Point if len(numbers) == 2 else G2Point
    if not hasattr(group, "from_xy_bytes_unchecked_le"):
        raise ImportError("this needs py-arkworks-bls12381 0.5, and so Python 3.11 or later")
    if not any(numbers):
        return group.identity()
    return group.from_xy_bytes_unchecked_le(b"".join(n.to_bytes(48, "little") for n in numbers))


def encode(message: G1Point | G2Point | Vector) -> bytes:
    if isinstance(message, Vector):
        return message.to_bytes("big")
    return bytes(message.to_compressed_bytes())


def draw(transcript: Transcript, name: str, *messages: G1Point | Vector) -> int:
    """Fiat-Shamir: the challenge that follows these messages."""
    transcript.absorb(*map(encode, messages), name)
    return int(transcript.challenge())


def throwaway_powers(count: int) -> tuple[list[G1Point], G2Point]:
    """tau^i G1 and tau G2. Whoever learns tau can forge proofs."""
    tau = int(Vector.random(BLS12_381, 1)[0])
    return multiples(G1Point(), Vector.powers(BLS12_381, tau, count)), G2Point() * Scalar(tau)


def commit(powers: list[G1Point], f: Poly) -> G1Point:
    return linear_combination(powers, f.coeffs)


def opens(tau_g2: G2Point, commitment: G1Point, z: int, value: int, proof: G1Point) -> bool:
    """Checks f(tau) - f(z) = q(tau) (tau - z) in the exponent."""
    left = GT.pairing(commitment - G1Point() * Scalar(value), G2Point())
    return left == GT.pairing(proof, tau_g2 - G2Point() * Scalar(z))
