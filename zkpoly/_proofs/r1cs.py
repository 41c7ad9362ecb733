"""Rank-1 constraint systems, and what a Groth16 prover computes from one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, NoReturn

import numpy as np

from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import count_other_cosets, other_cosets
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import DomainError, NotDivisibleError
from zkpoly._base.number_theory import invert, power
from zkpoly._base.options import DivisionMethod
from zkpoly._base.text import listing
from zkpoly._fields.arguments import choose
from zkpoly._fields.context import Context
from zkpoly._fields.conventions import generator_of
from zkpoly._fields.galois_types import FieldClass
from zkpoly._fields.named import circom_name
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Load, Program
from zkpoly._kernel.sparse import SparseRows
from zkpoly._proofs.explanation import explanation
from zkpoly._proofs.quotients import vanishing_quotient
from zkpoly._types.domain import Domain, unwrap_domain
from zkpoly._types.indexing import checked_index
from zkpoly._types.matrix import SparseMatrix, wrap_rows
from zkpoly._types.packed import wrap
from zkpoly._types.poly import Poly, wrap_poly
from zkpoly._types.vector import Values, Vector, array_of_length


class Constraints(NamedTuple):
    """All that is known of a circuit."""

    context: Context
    wires: int
    public: int
    rows: SparseRows  # Constraint i has its A, B and C in the rows 3 i, 3 i + 1 and 3 i + 2.
    convention: str | None = "snarkjs"
    names: Mapping[int, str] | None = None  # A wire that is missing here shows as w and its number.


class R1CS:
    """A rank-1 constraint system, as `read_r1cs` gives it.

    Constraint i says (A w)[i] * (B w)[i] = (C w)[i] of the witness w, whose first value is 1. A
    method that takes a witness raises ValueError if it has the wrong length or first value.

    >>> circuit = circom.read_r1cs("examples/circuit/demo.r1cs")
    >>> witness = circom.read_witness("examples/circuit/demo.wtns")
    >>> A, B, C = circuit.matrices
    >>> (A @ witness) * (B @ witness) == C @ witness
    True
    """

    __module__ = "zkpoly.circom"
    __slots__ = ("_constraints",)

    _constraints: Constraints

    def __init__(self) -> None:
        raise TypeError("an R1CS is made by read_r1cs")

    @property
    def field(self) -> FieldClass:
        """The field of the prime in the file."""
        return self._constraints.context.field

    @property
    def num_constraints(self) -> int:
        """The number of constraints."""
        return len(self._constraints.rows.rows) // 3

    @property
    def num_wires(self) -> int:
        """The length of a witness, the constant 1 included."""
        return self._constraints.wires

    @property
    def num_public(self) -> int:
        """The number of public outputs and inputs."""
        return self._constraints.public

    @property
    def matrices(self) -> tuple[SparseMatrix, SparseMatrix, SparseMatrix]:
        """A, B and C, with a row for each constraint. They share the circuit's memory."""
        context, rows = self._constraints.context, self._constraints.rows
        a, b, c = (wrap_rows(context, rows.taken(np.s_[i::3]), self.num_wires) for i in range(3))
        return a, b, c

    @property
    def domain(self) -> Domain:
        """Groth16's domain, with a row for each constraint, each public signal and the constant.

        It is a DomainError if the field has none so large.
        """
        context, rows = self._constraints.context, self.num_constraints + self.num_public + 1
        try:
            return Domain.at_least(context, rows, convention=self._constraints.convention)
        except DomainError as error:
            raise DomainError(
                f"a quotient of this circuit over {circom_name(context.modulus)} needs a domain "
                f"of {rows} points or more, but {error}"
            ) from None

    def __repr__(self) -> str:
        counts = f"{self.num_constraints} constraints on {self.num_wires} wires"
        return f"<R1CS of {counts} over {circom_name(self._constraints.context.modulus)}>"

    def __copy__(self) -> R1CS:
        return self

    def __deepcopy__(self, memo: object) -> R1CS:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("an R1CS is stored as its .r1cs file: pass the path instead")

    def evaluate(self, witness: Values) -> tuple[Vector, Vector, Vector]:
        """The values of A, B and C on the domain."""
        context, coset = unwrap_domain(self.domain)
        a, b, c = (wrap(Vector, context, row) for row in self._on_domain(coset, witness))
        return a, b, c

    def failing_constraints(self, witness: Values) -> list[int]:
        """The numbers of the constraints that the witness fails, from 0 and in order."""
        kernel = self._constraints.context.kernel
        rows = kernel.empty(self.num_constraints, 3)
        kernel.sparse_product(self._constraints.rows, self._checked(witness), rows)
        return _failing(kernel, rows)

    def explain(self, row: int, witness: Values | None = None) -> str:
        """A constraint as text, by signal name or else by wire number, with the witness's values.

        >>> circuit = circom.read_r1cs("examples/circuit/cubic.r1cs")
        >>> print(circuit.explain(0, [1, 38, 2, 3, 10, 27]))
        constraint 0: (-w3) * (w3) = -w4
          w3 = 3
          w4 = 10
          it fails: -3 * 3 is -9, not -10
        """
        row, context = checked_index(row, self.num_constraints), self._constraints.context
        values = None if witness is None else self._checked(witness)
        combinations = [matrix[row] for matrix in self.matrices]
        return explanation(context.kernel, row, combinations, self._constraints.names or {}, values)

    def quotient(self, witness: Values, *, method: DivisionMethod = "auto") -> Poly:
        """Groth16's h = (A B - C) / (X^n - 1). A snarkjs key takes `zkey_scalars` instead.

        Args:
            witness: The value of each wire.
            method: With "newton" or "long", A B - C is multiplied out and passed to `divide`.

        Raises:
            NotDivisibleError: The witness fails some constraints, which are its `rows`.
            DomainError: The field has no domain for this circuit.
        """
        choose(fastest.METHODS, method)
        context, coset = unwrap_domain(self.domain)
        kernel, rows = context.kernel, self._satisfied(coset, witness)
        if method != "auto" or not count_other_cosets(coset):
            f, g, remainder = (wrap_poly(context, row) for row in coset.coefficients(rows))
            return vanishing_quotient(f * g - remainder, self.domain, method=method)
        # A B = C + h (X^n - 1), and X^n is a constant on a coset. So C need not be moved there.
        other, h = next(other_cosets(coset)), kernel.empty(coset.size)
        a, b = (other.values(coset.coefficients(row, out=h), row) for row in rows[:2])
        other.coefficients(a, b, out=h)
        kernel.subtract(h, coset.coefficients(rows[2], out=a), h)
        return wrap_poly(context, kernel.scale(h, invert(other.constant() - 1, context.modulus), h))

    def zkey_scalars(self, witness: Values) -> Vector:
        """The scalars for the H points of a snarkjs key: the values of A B - C on snarkjs's coset.

        It fails as `quotient` does, and is a ValueError unless the domain's root is snarkjs's.
        """
        context, coset = unwrap_domain(self.domain)
        p = context.modulus
        if coset.root != power(generator_of("snarkjs", p), (p - 1) // coset.size, p):
            raise DomainError(
                f"a snarkjs key needs snarkjs's roots of unity, and over {context.name} those of "
                f"the convention {self._constraints.convention!r} differ"
            )
        return wrap(Vector, context, on_snarkjs_coset(coset, self._satisfied(coset, witness)))

    def _checked(self, witness: Values) -> Array:
        return checked_witness(self._constraints.context.kernel, witness, self.num_wires)

    def _on_domain(self, coset: Coset, witness: Values) -> Array:
        """The values of A, B and C on the domain.

        After the constraints, A has a row for the constant and for each public signal.
        """
        kernel, count, public = coset.kernel, self.num_constraints, self.num_public
        values, rows = self._checked(witness), kernel.empty(coset.size, 3)
        kernel.sparse_product(self._constraints.rows, values, rows[:, :count])
        rows[:, count:] = 0
        kernel.copy(values[: public + 1], rows[0, count : count + public + 1])
        return rows

    def _satisfied(self, coset: Coset, witness: Values) -> Array:
        """The same values, or a NotDivisibleError if the witness fails a constraint."""
        rows = self._on_domain(coset, witness)
        if failed := _failing(coset.kernel, rows):
            raise NotDivisibleError(witness_fails(failed), failed)
        return rows


def checked_witness(kernel: Kernel, witness: Values, wires: int) -> Array:
    def error(wires: int, given: str) -> ValueError:
        return ValueError(f"the witness has {given} values, but the circuit has {wires} wires")

    values = array_of_length(kernel, witness, wires, error)
    if (first := kernel.item(values, 0)) != 1:
        raise ValueError(f"the first value of a witness must be 1, not {first}")
    return values


def on_snarkjs_coset(coset: Coset, rows: Array) -> Array:
    """The values of A B - C on snarkjs's coset, from those of A, B and C, which it overwrites.

    snarkjs shifts the domain by the root of order 2 n. If the field has none, it shifts by the
    square of its non-residue.
    """
    kernel, p = coset.kernel, coset.kernel.modulus
    exponent, remainder = divmod(p - 1, 2 * coset.size)
    other = coset._replace(
        offset=power(generator_of("snarkjs", p), 2 if remainder else exponent, p)
    )
    out = kernel.empty(coset.size)
    a, b, c = (other.values(coset.coefficients(row, out=out), row) for row in rows)
    kernel.run(_STORE_ERRORS, [a, b, c], coset.size, [out])
    return out


def witness_fails(rows: Sequence[int]) -> str:
    return f"the witness fails {listing('constraint', rows)}"


# A B - C takes one pass over the three columns as a program, where arithmetic would take two.
_STORE_ERRORS = Program(stores=[Load(0) * Load(1) - Load(2)])
_CHECK_ERRORS = Program(checks=_STORE_ERRORS.stores)


def _failing(kernel: Kernel, rows: Array) -> list[int]:
    """The constraints that fail, from the values of A, B and C. Most often it is none."""
    count = rows.shape[1]
    if not (count and kernel.run(_CHECK_ERRORS, list(rows), count).failed):
        return []
    return arrays.nonzero_indices(kernel.run(_STORE_ERRORS, list(rows), count).stored[0])


def wrap_constraints(constraints: Constraints) -> R1CS:
    circuit = object.__new__(R1CS)
    circuit._constraints = constraints
    return circuit
