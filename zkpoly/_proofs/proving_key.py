"""The proving key of Groth16, as snarkjs makes it."""

from __future__ import annotations

from typing import NamedTuple, NoReturn

from zkpoly._curves.types import Point, Points
from zkpoly._fields.galois_types import FieldClass
from zkpoly._proofs.r1cs import checked_witness, on_snarkjs_coset
from zkpoly._types.domain import Domain, unwrap_domain
from zkpoly._types.matrix import SparseMatrix
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.vector import Values, Vector


class KeyParts(NamedTuple):
    domain: Domain
    matrices: tuple[SparseMatrix, SparseMatrix]
    alpha1: Point
    beta1: Point
    delta1: Point
    beta2: Point
    gamma2: Point
    delta2: Point
    a: Points
    b1: Points
    b2: Points
    public: Points
    private: Points
    h: Points


class ProvingKey:
    """A proving key of Groth16, as `read_zkey` gives it. It is immutable."""

    __module__ = "zkpoly.circom"
    __slots__ = ("_parts",)

    _parts: KeyParts

    def __init__(self) -> None:
        raise TypeError("a ProvingKey is made by read_zkey")

    @property
    def field(self) -> FieldClass:
        """The field of the witness."""
        return self.domain.field

    @property
    def domain(self) -> Domain:
        """The domain of the key's rows, on snarkjs's roots of unity."""
        return self._parts.domain

    @property
    def num_public(self) -> int:
        """The number of public outputs and inputs."""
        return len(self.public) - 1

    @property
    def matrices(self) -> tuple[SparseMatrix, SparseMatrix]:
        """A and B, with a row for each point of the domain and a column for each wire."""
        return self._parts.matrices

    @property
    def alpha1(self) -> Point:
        """alpha in G1."""
        return self._parts.alpha1

    @property
    def beta1(self) -> Point:
        """beta in G1."""
        return self._parts.beta1

    @property
    def delta1(self) -> Point:
        """delta in G1."""
        return self._parts.delta1

    @property
    def beta2(self) -> Point:
        """beta in G2."""
        return self._parts.beta2

    @property
    def gamma2(self) -> Point:
        """gamma in G2."""
        return self._parts.gamma2

    @property
    def delta2(self) -> Point:
        """delta in G2."""
        return self._parts.delta2

    @property
    def a(self) -> Points:
        """A_j(tau) in G1, for each wire j, where A_j interpolates that wire's column of A."""
        return self._parts.a

    @property
    def b1(self) -> Points:
        """B_j(tau) in G1, for each wire."""
        return self._parts.b1

    @property
    def b2(self) -> Points:
        """B_j(tau) in G2, for each wire."""
        return self._parts.b2

    @property
    def public(self) -> Points:
        """(beta A_j + alpha B_j + C_j)(tau) / gamma, for the constant and each public signal."""
        return self._parts.public

    @property
    def private(self) -> Points:
        """(beta A_j + alpha B_j + C_j)(tau) / delta, for each other wire."""
        return self._parts.private

    @property
    def h(self) -> Points:
        """The points that `scalars(witness)` multiplies, one for each point of the domain."""
        return self._parts.h

    def scalars(self, witness: Values) -> Vector:
        """The scalars that multiply `h`: the values of A B - C on snarkjs's coset.

        A key has no matrix C, so C is taken to be A B on each row. A wrong witness therefore raises
        nothing here, and gives a proof that does not verify. `R1CS.zkey_scalars` does notice it.

        Raises:
            ValueError: The witness has the wrong length, or its first value is not 1.
        """
        context, coset = unwrap_domain(self.domain)
        kernel, rows = context.kernel, context.kernel.empty(coset.size, 3)
        values = wrap(Vector, context, checked_witness(kernel, witness, len(self.a)))
        for matrix, row in zip(self.matrices, rows, strict=False):
            kernel.copy(unwrap(matrix @ values)[1], row)
        kernel.multiply(rows[0], rows[1], rows[2])
        return wrap(Vector, context, on_snarkjs_coset(coset, rows))

    def __repr__(self) -> str:
        counts = f"{self.domain.size} rows and {len(self.a)} wires"
        return f"<ProvingKey of {counts} over {self.a.curve.name}>"

    def __copy__(self) -> ProvingKey:
        return self

    def __deepcopy__(self, memo: object) -> ProvingKey:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a ProvingKey is stored as its .zkey file: pass the path instead")


def wrap_key(parts: KeyParts) -> ProvingKey:
    key = object.__new__(ProvingKey)
    key._parts = parts
    return key
