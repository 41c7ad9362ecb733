"""snarkjs's files for Groth16 over BN254 or BLS12-381: a proving key in, and a proof out."""

import struct
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from choose_curve import Curve, Point, curve_for

from zkpoly import BLS12_381, BN254

CURVE_NAMES = {BN254.order: "bn128", BLS12_381.order: "bls12381"}  # circom's --prime has them too


class Key(NamedTuple):
    """A name that ends in 2 is in G2. All the other points are in G1."""

    curve: Curve
    alpha1: Point
    beta1: Point
    delta1: Point
    beta2: Point
    gamma2: Point
    delta2: Point
    a: list[Point]  # for each wire
    b1: list[Point]
    b2: list[Point]
    public: list[Point]  # for the constant and each public signal
    private: list[Point]  # for each other wire
    h: list[Point]  # for each point of the domain


class Proof(NamedTuple):
    a: Point
    b: Point  # in G2
    c: Point


def read_key(path: Path) -> Key:
    try:
        return parse_key(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error


def parse_key(data: bytes) -> Key:
    sections = split_sections(data)
    coordinate_prime, header = take_prime(sections[2])
    order, header = take_prime(header)
    if order not in CURVE_NAMES or coordinate_prime != curve_for(order).COORDINATE_PRIME:
        raise ValueError("the key is for another curve than BN254 or BLS12-381")
    curve = curve_for(order)

    # Three counts follow the primes. Then come six points, in the groups 1, 1, 2, 2, 1 and 2.
    wires, public, rows = (int.from_bytes(header[i : i + 4], "little") for i in (0, 4, 8))
    alpha1, beta1, beta2, gamma2, delta1, delta2 = points(curve, header[12:], [1, 1, 2, 2, 1, 2])
    if max(wires, public, rows) > len(data):
        raise ValueError("the key is damaged: it counts more points than it has bytes")
    return Key(
        *(curve, alpha1, beta1, delta1, beta2, gamma2, delta2),
        a=points(curve, sections[5], [1] * wires),
        b1=points(curve, sections[6], [1] * wires),
        b2=points(curve, sections[7], [2] * wires),
        public=points(curve, sections[3], [1] * (1 + public)),
        private=points(curve, sections[8], [1] * (wires - 1 - public)),
        h=points(curve, sections[9], [1] * rows),
    )


def split_sections(data: bytes) -> dict[int, bytes]:
    """After the first 12 bytes, each section has a number, a size, and then that many bytes."""
    sections, at = {}, 12
    while at + 12 <= len(data):
        number, size = struct.unpack_from("<IQ", data, at)
        sections[number], at = data[at + 12 : at + 12 + size], at + 12 + size
    if data[:4] != b"zkey" or sections.get(1) != struct.pack("<I", 1):
        raise ValueError("this is not a Groth16 key (.zkey)")
    if at != len(data) or not sections.keys() >= {2, 3, 5, 6, 7, 8, 9}:
        raise ValueError("the key is cut short")
    return sections


def take_prime(data: bytes) -> tuple[int, bytes]:
    """A prime, which is written after its size, and the data that follows it."""
    end = 4 + int.from_bytes(data[:4], "little")
    return int.from_bytes(data[4:end], "little"), data[end:]


def points(curve: Curve, data: bytes, groups: list[int]) -> list[Point]:
    """A point for each item of `groups`: two numbers for one of G1, and four for one of G2."""
    q = curve.COORDINATE_PRIME
    width = (q.bit_length() + 7) // 8
    if len(data) != 2 * sum(groups) * width:
        raise ValueError(f"the key is damaged: {len(data)} bytes should be {len(groups)} points")
    from_montgomery = pow(2, -8 * width, q)  # A key holds each number times 2^(8 width).
    stored = (int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width))
    numbers = (number * from_montgomery % q for number in stored)
    try:
        return [curve.from_coordinates(list(islice(numbers, 2 * group))) for group in groups]
    except ValueError as error:
        raise ValueError(f"the key has a damaged point: {error}") from error


def proof_json(curve: Curve, proof: Proof) -> dict[str, Any]:
    a, b, c = (list(map(str, curve.coordinates(point))) for point in proof)
    return {
        "pi_a": [*a, "1"],
        "pi_b": [b[:2], b[2:], ["1", "0"]],
        "pi_c": [*c, "1"],
        "protocol": "groth16",
        "curve": CURVE_NAMES[curve.ORDER],
    }
