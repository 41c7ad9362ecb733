"""Reading a circom file, and Groth16's quotient."""

from functools import lru_cache

from zkpoly import Vector, circom

from ..identities import dot, lagrange_basis, random_point, root_of_unity, value_at
from ..inputs import random_vector
from ..model import Builder, Field, Task
from .synthetic_circuit import write_circuit

_SNARKJS_GENERATOR = 5  # over BN254 and BLS12-381 alike
_circuit = lru_cache(maxsize=2)(write_circuit)  # All rows use the same file.


def read(field: Field, n: int) -> Task:
    path, witness, values, _ = _circuit(field, n)
    return Task(lambda: circom.read_r1cs(path), lambda r1cs: [*r1cs.evaluate(witness)] == values)


def _basis_at(field: Field, n: int, z: int) -> list[int]:
    return lagrange_basis(root_of_unity(_SNARKJS_GENERATOR, n, field.order), n, z, field.order)


def _numerator_at(field: Field, values: list[Vector], z: int) -> int:
    basis = _basis_at(field, len(values[0]), z)
    a, b, c = (dot(column.tolist(), basis, field.order) for column in values)
    return int((a * b - c) % field.order)


def quotient(field: Field, n: int) -> Task:
    path, witness, values, constraints = _circuit(field, n)
    r1cs, p, z = circom.read_r1cs(path), field.order, random_point(field)
    return Task(
        lambda: r1cs.quotient(witness),
        lambda h: _numerator_at(field, values, z) == value_at(h, z) * (pow(z, n, p) - 1) % p,
        "r1cs-quotient",
        (witness, witness[: r1cs.num_public + 1]),
        raw_input=constraints,
    )


def zkey_scalars(field: Field, n: int) -> Task:
    path, witness, values, _ = _circuit(field, n)
    r1cs, p, z = circom.read_r1cs(path), field.order, random_point(field)

    def check(scalars: Vector) -> bool:
        """They are the odd rows of A B - C on 2 n points, and the even rows are zero."""
        return _numerator_at(field, values, z) == dot(
            scalars.tolist(), _basis_at(field, 2 * n, z)[1::2], p
        )

    return Task(lambda: r1cs.zkey_scalars(witness), check)


def matrix_times_vector(field: Field, n: int) -> Task:
    path, witness, values, _ = _circuit(field, n)
    matrix = circom.read_r1cs(path).matrices[2]
    return Task(lambda: matrix @ witness, lambda result: result == values[2][: matrix.shape[0]])


def vector_times_matrix(field: Field, n: int) -> Task:
    """Of C, whose first column is full."""
    path, witness, values, _ = _circuit(field, n)
    matrix, p = circom.read_r1cs(path).matrices[2], field.order
    v = random_vector(field, matrix.shape[0], 7)
    expected = dot(v.tolist(), values[2][: len(v)].tolist(), p)
    return Task(lambda: v @ matrix, lambda u: dot(u.tolist(), witness.tolist(), p) == expected)


OPERATIONS: dict[str, Builder] = {
    "r1cs-read": read,
    "r1cs-quotient": quotient,
    "zkey-scalars": zkey_scalars,
    "matrix-times-vector": matrix_times_vector,
    "vector-times-matrix": vector_times_matrix,
}
