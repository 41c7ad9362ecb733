"""Writes a key of examples/groth16.py as snarkjs's .zkey file, with no record of a ceremony."""

import os
import struct
from pathlib import Path
from typing import Any

import numpy as np

from zkpoly import circom
from zkpoly.curves import Point, Points

from ..inputs import ELEMENT_BYTES

_GROTH16 = 1


def _width(prime: int) -> int:
    return (prime.bit_length() + 7) // 8


def _prime(prime: int) -> bytes:
    return struct.pack("<I", _width(prime)) + prime.to_bytes(_width(prime), "little")


def _points(points: Points | Point) -> bytes:
    """The coordinates in Montgomery form. Infinity is all zeros."""
    q, group = points.curve.coordinate_prime, points.curve.group
    width, infinity = _width(q), (0, 0) if group == 1 else ((0, 0), (0, 0))
    coordinates = points.tolist() if isinstance(points, Points) else [points.xy]
    numbers = np.array([xy or infinity for xy in coordinates], object).flat
    return b"".join(((number << 8 * width) % q).to_bytes(width, "little") for number in numbers)


def _matrices(circuit: circom.R1CS) -> bytes:
    """The entries of A and B, times 2^512. A gains a row for each wire that the verifier knows."""
    a, b, _ = circuit.matrices
    known, p = [{wire: 1} for wire in range(circuit.num_public + 1)], circuit.field.order
    entries = [
        struct.pack("<III", number, i, wire) + ((c << 512) % p).to_bytes(ELEMENT_BYTES, "little")
        for number, rows in enumerate([[*a, *known], list(b)])
        for i, row in enumerate(rows)
        for wire, c in row.items()
    ]
    return struct.pack("<I", len(entries)) + b"".join(entries)


def write_zkey(path: Path, circuit: circom.R1CS, key: Any) -> None:
    header = _prime(key.a.curve.coordinate_prime) + _prime(circuit.field.order)
    header += struct.pack("<III", circuit.num_wires, circuit.num_public, circuit.domain.size)
    singles = key.alpha1, key.beta1, key.beta2, key.gamma2, key.delta1, key.delta2
    sections = [
        struct.pack("<I", _GROTH16),
        header + b"".join(map(_points, singles)),
        _points(key.public),
        _matrices(circuit),
        *map(_points, (key.a, key.b1, key.b2, key.private, key.h)),
        bytes(64 + 4),  # the circuit's hash, and the number of contributions
    ]
    with path.open("wb") as file:
        file.write(b"zkey" + struct.pack("<II", 1, len(sections)))
        for number, section in enumerate(sections, 1):
            file.write(struct.pack("<IQ", number, len(section)) + section)
        file.flush()
        os.fsync(file.fileno())  # Or the kernel would write it out during the timing.
