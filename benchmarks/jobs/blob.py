"""An Ethereum blob, bytes in and out: big-endian values on a bit-reversed domain."""

import random

from zkpoly import Domain, Vector, opening_quotient

from ..identities import dot, lagrange_basis, random_point, root_of_unity
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task
from .examples import load_example

_CELL_BYTES = 64 * ELEMENT_BYTES
_GENERATOR = 7


def _domain(field: Field, n: int) -> Domain:
    return Domain(field, n, order="bit-reversed", convention="ethereum")


def _value_at(data: bytes, z: int, p: int) -> int:
    n = len(data) // ELEMENT_BYTES
    starts = (int(f"{i:0{n.bit_length() - 1}b}"[::-1], 2) * ELEMENT_BYTES for i in range(n))
    values = [int.from_bytes(data[i : i + ELEMENT_BYTES], "big") for i in starts]
    return dot(values, lagrange_basis(root_of_unity(_GENERATOR, n, p), n, z, p), p)


def cells(field: Field, n: int) -> Task:
    values, domain, extended = random_vector(field, n, 1), _domain(field, n), _domain(field, 2 * n)
    blob = values.to_bytes("big")

    def run() -> list[bytes]:
        data = extended.ntt(domain.intt(Vector.from_bytes(field, blob, "big"))).to_bytes("big")
        return [data[i : i + _CELL_BYTES] for i in range(0, len(data), _CELL_BYTES)]

    def check(result: list[bytes]) -> bool:
        p, z = field.order, random_point(field)
        return _value_at(b"".join(result), z, p) == _value_at(blob, z, p)

    return Task(run, check, "cells", (values,))


def recovery(field: Field, n: int) -> Task:
    """By the code of examples/blob.py, from a random half of the cells."""
    example, values = load_example("blob"), random_vector(field, n, 1)
    every = example.compute_cells(values.to_bytes("big"))
    indices = sorted(random.Random(1).sample(range(len(every)), len(every) // 2))
    given = [every[i] for i in indices]
    return Task(
        lambda: example.recover_cells(indices, given),
        lambda recovered: bool(recovered == every),
        "recovery",
        (values,),
        raw_input=bytes(indices),
    )


def opening(field: Field, n: int) -> Task:
    blob, domain = random_vector(field, n, 1).to_bytes("big"), _domain(field, n)
    p, z = field.order, random_integer(field, 2)

    def run() -> tuple[int, bytes]:
        value, quotient = opening_quotient(Vector.from_bytes(field, blob, "big"), z, domain=domain)
        return int(value), quotient.to_bytes("big")

    def check(result: tuple[int, bytes]) -> bool:
        (value, quotient), x = result, random_point(field)
        return bool((_value_at(quotient, x, p) * (x - z) + value) % p == _value_at(blob, x, p))

    return Task(run, check)


OPERATIONS: dict[str, Builder] = {
    "blob-cells": cells,
    "blob-recovery": recovery,
    "blob-opening": opening,
}
