"""A satisfied .r1cs file that fills a domain, with as many wires as rows.

A combination has 2 to 4 terms. Of the coefficients 45% are 1, 25% are -1 and the rest are random
and of full size. Three combinations in four use wires near their row, as a compiler's do, and the
others reach anywhere. The last term of each C is the constant that satisfies its row.
"""

import os
import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly import Vector

from ..inputs import random_vector, scratch_folder
from ..model import Field

_PUBLIC = 1


class Circuit(NamedTuple):
    path: Path
    witness: Vector
    values: list[Vector]  # A, B and C on the domain
    constraints: bytes  # that section of the file


def _wires(counts: NDArray[np.int64], n: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """Wires from 1 to n - 1, distinct within each combination."""
    near = np.arange(len(counts)) // 3 + rng.integers(64, size=len(counts))
    first = np.where(rng.random(len(counts)) < 0.75, near, rng.integers(n, size=len(counts)))
    starts = np.cumsum(counts) - counts
    position = np.arange(counts.sum()) - np.repeat(starts, counts)
    wires: NDArray[np.int64] = 1 + (np.repeat(first, counts) + 5 * position) % (n - 1)
    return wires


def _width(field: Field) -> int:
    """The bytes of an element in circom's files."""
    return int(-(-field.order.bit_length() // 64) * 8)


def _limbs(values: Vector) -> NDArray[np.uint64]:
    """For a field whose elements fill their words."""
    return np.frombuffer(values.to_bytes("little"), np.uint64).reshape(len(values), -1).copy()


def _coefficients(field: Field, count: int, rng: np.random.Generator) -> NDArray[np.uint64]:
    limbs, kind = _limbs(random_vector(field, count, 2)), rng.random(count)
    limbs[kind < 0.45], limbs[kind >= 0.75] = _limbs(Vector(field, [1, -1]))
    return limbs


def _write(
    path: Path, start: bytes, field: Field, counts: bytes, sections: dict[int, memoryview]
) -> None:
    prime = struct.pack("<I", _width(field)) + field.order.to_bytes(_width(field), "little")
    with path.open("wb") as file:
        file.write(start + struct.pack("<I", len(sections) + 1))
        for kind, payload in ({1: memoryview(prime + counts)} | sections).items():
            file.write(struct.pack("<IQ", kind, payload.nbytes))
            file.write(payload)
        file.flush()
        os.fsync(file.fileno())  # Or the kernel would write it out during the timing.


def write_witness(path: Path, witness: Vector) -> None:
    values = memoryview(witness.to_bytes("little"))
    _write(path, b"wtns\2\0\0\0", witness.field, struct.pack("<I", len(witness)), {2: values})


def write_circuit(field: Field, n: int) -> Circuit:
    rng, rows = np.random.default_rng(1), n - _PUBLIC - 1
    witness = Vector.concat([Vector(field, [1]), random_vector(field, n - 1, 1)])
    counts = rng.integers(2, 5, size=3 * rows)  # A, B and C of the first row, then of the next
    ends = np.cumsum(counts)
    wires, limbs = _wires(counts, n, rng), _coefficients(field, int(ends[-1]), rng)

    constants = ends[2::3] - 1
    wires[constants] = limbs[constants] = 0
    totals = (Vector.from_bytes(field, limbs.tobytes(), "little") * witness[wires]).cumsum()
    totals = Vector.concat([Vector.zeros(field, 1), totals[ends - 1]])
    sums = totals[1:] - totals[:-1]
    a, b = sums[0::3], sums[1::3]
    limbs[constants] = _limbs(a * b - sums[2::3])

    terms = np.column_stack([wires.astype(np.uint32), limbs.view(np.uint32)])
    body = np.insert(terms.ravel(), (ends - counts) * terms.shape[1], counts)
    path = scratch_folder() / f"circuit-{n}-{field.order % 1000}.r1cs"
    header = struct.pack("<IIIIQI", n, _PUBLIC, 0, 0, n, rows)
    _write(path, b"r1cs\1\0\0\0", field, header, {2: body.data, 3: np.arange(n, dtype="<u8").data})

    # snarkjs gives wire 0 and each public signal a row of its own.
    public, zeros = witness[: _PUBLIC + 1], Vector.zeros(field, _PUBLIC + 1)
    columns = ([a, public], [b, zeros], [a * b, zeros])
    return Circuit(path, witness, [Vector.concat(column) for column in columns], body.tobytes())
