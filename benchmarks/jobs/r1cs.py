"""Reading a circom file, and Groth16's quotient."""

from functools import lru_cache

from zkpoly import Poly, circom

from ..identities import dot, lagrange_basis, random_point, root_of_unity, value_at
from ..model import Builder, Field, Task
from .synthetic_circuit import write_circuit

_SNARKJS_GENERATOR = 5  # over BN254 and BLS12-381 alike
_circuit = lru_cache(maxsize=1)(write_circuit)  # Both rows use the same file.


def read(field: Field, n: int) -> Task:
    path, witness, values = _circuit(field, n)
    return Task(lambda: circom.read_r1cs(path), lambda r1cs: [*r1cs.evaluate(witness)] == values)


def quotient(field: Field, n: int) -> Task:
    path, witness, values = _circuit(field, n)
    r1cs = circom.read_r1cs(path)

    def check(h: Poly) -> bool:
        p, z = field.order, random_point(field)
        basis = lagrange_basis(root_of_unity(_SNARKJS_GENERATOR, n, p), n, z, p)
        a, b, c = (dot(column.tolist(), basis, p) for column in values)
        return bool((a * b - c) % p == value_at(h, z) * (pow(z, n, p) - 1) % p)

    return Task(lambda: r1cs.quotient(witness), check)


OPERATIONS: dict[str, Builder] = {"r1cs-read": read, "r1cs-quotient": quotient}
