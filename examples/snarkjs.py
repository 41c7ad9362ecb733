"""snarkjs's files for Groth16 over BLS12-381: a proving key in, and a proof out.

It needs py-arkworks-bls12381 0.5, and so Python 3.11 or later.
"""

import struct
from pathlib import Path
from typing import Any, NamedTuple

from curve import Point
from py_arkworks_bls12381 import G1Point, G2Point

from zkpoly import BLS12_381 as F

Q = 0x1A0111EA397FE69A4B1BA7B6434BACD764774B84F38512BF << 192
Q |= 0x6730D2A0F6B0F6241EABFFFEB153FFFFB9FEFFFFFFFFAAAB
WIDTH = 48  # bytes in a coordinate
FROM_MONTGOMERY = pow(2, -8 * WIDTH, Q)
CURVE = struct.pack(
    "<I48sI32s", WIDTH, Q.to_bytes(48, "little"), 32, F.order.to_bytes(32, "little")
)


class Key(NamedTuple):
    alpha1: G1Point
    beta1: G1Point
    delta1: G1Point
    beta2: G2Point
    gamma2: G2Point
    delta2: G2Point
    a: list[G1Point]  # for each wire
    b1: list[G1Point]
    b2: list[G2Point]
    public: list[G1Point]  # for the constant and each public signal
    private: list[G1Point]  # for each other wire
    h: list[G1Point]  # for each point of the domain


class Proof(NamedTuple):
    a: G1Point
    b: G2Point
    c: G1Point


def numbers(data: bytes) -> list[int]:
    return [int.from_bytes(data[i : i + WIDTH], "little") for i in range(0, len(data), WIDTH)]


def points(kind: type[Point], data: bytes) -> list[Point]:
    """A key holds coordinates in Montgomery form, and all zeros for the point at infinity."""
    size = WIDTH * (2 if kind is G1Point else 4)
    plain = b"".join((x * FROM_MONTGOMERY % Q).to_bytes(WIDTH, "little") for x in numbers(data))
    parts = (plain[i : i + size] for i in range(0, len(plain), size))
    return [kind.from_xy_bytes_unchecked_le(xy) if any(xy) else kind.identity() for xy in parts]


def read_key(path: Path) -> Key:
    data, sections, at = path.read_bytes(), {}, 12
    while at + 12 <= len(data):
        number, size = struct.unpack_from("<IQ", data, at)
        sections[number], at = data[at + 12 : at + 12 + size], at + 12 + size
    if data[:4] != b"zkey" or sections.get(1) != struct.pack("<I", 1):
        raise ValueError(f"{path} is not a Groth16 key (.zkey)")
    if at != len(data) or not sections.keys() >= {2, 3, 5, 6, 7, 8, 9}:
        raise ValueError(f"{path} is cut short")
    if not sections[2].startswith(CURVE):
        raise ValueError(f"{path} is a key for another curve than BLS12-381")
    header = sections[2][len(CURVE) + 12 :]  # after the counts of wires, public signals and rows
    try:
        alpha1, beta1, delta1 = points(G1Point, header[:192] + header[576:672])
        beta2, gamma2, delta2 = points(G2Point, header[192:576] + header[672:])
        a, b1, public, private, h = (points(G1Point, sections[i]) for i in (5, 6, 3, 8, 9))
        b2 = points(G2Point, sections[7])
    except ValueError as error:
        raise ValueError(f"{path} has a damaged point: {error}") from error
    return Key(alpha1, beta1, delta1, beta2, gamma2, delta2, a, b1, b2, public, private, h)


def proof_json(proof: Proof) -> dict[str, Any]:
    a, b, c = (list(map(str, numbers(point.to_xy_bytes_le()))) for point in proof)
    return {
        "pi_a": [*a, "1"],
        "pi_b": [b[:2], b[2:], ["1", "0"]],
        "pi_c": [*c, "1"],
        "protocol": "groth16",
        "curve": "bls12381",
    }
