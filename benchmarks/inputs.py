"""Seeded inputs, and a folder for those that are files."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from zkpoly import Poly, Vector
from zkpoly.curves import Point, Points

from .model import Field

ELEMENT_BYTES = 32  # over BN254 and BLS12-381


def own_bytes(field: Field) -> int:
    """The bytes that an element takes in `Vector.to_bytes`."""
    return int(field.order.bit_length() + 7) // 8


def exchanged_bytes(field: Field) -> int:
    """The bytes that an element takes on its way to or from a peer."""
    return max(ELEMENT_BYTES, own_bytes(field))


def point_bytes(points: Point | Points) -> bytes:
    """Points on their way to or from a peer: x and y, big-endian, and in G2 with c1 before c0."""
    return points.to_bytes("gnark", compressed=False)


@cache
def scratch_folder() -> Path:
    """A temporary folder that lasts as long as the process."""
    folder = tempfile.mkdtemp(prefix="zkpoly-benchmarks-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def random_limbs(field: Field, n: int, seed: int) -> NDArray[np.uint64]:
    """n full-size residues, as four 64-bit limbs each, or more. The top limb stays below p's."""
    count = (exchanged_bytes(field) + 7) // 8
    limbs = np.random.default_rng(seed).integers(2**64, size=(n, count), dtype=np.uint64)
    limbs[:, -1] %= np.uint64(field.order >> 64 * (count - 1))
    return limbs


def random_vector(field: Field, n: int, seed: int) -> Vector:
    if own_bytes(field) != ELEMENT_BYTES:
        return Vector.random(field, n, seed=seed)
    return Vector.from_bytes(field, random_limbs(field, n, seed).tobytes(), "little")


def random_poly(field: Field, n: int, seed: int, constant: int | None = None) -> Poly:
    """A polynomial of n coefficients."""
    coeffs = random_vector(field, n, seed)
    if constant is not None:
        coeffs = Vector.concat([Vector(field, [constant]), coeffs[1:]])
    return Poly(field, coeffs)


def random_integer(field: Field, seed: int) -> int:
    return int.from_bytes(random_limbs(field, 1, seed).tobytes(), "little")
