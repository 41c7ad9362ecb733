"""Circuits and witnesses from circom and snarkjs, and the quotient of a Groth16 proof."""

import os
from typing import NoReturn

from . import _jsonio
from ._algorithms import arrays, cosets, division
from ._circom_files import Constraints, parse_r1cs, parse_wtns
from ._domain import Domain
from ._errors import FieldMismatchError, FormatError, NotDivisibleError, listing
from ._fields import Field, kernel_of, name_of
from ._kernel import Array
from ._number_theory import invert
from ._poly import Poly
from ._quotients import vanishing_quotient
from ._scalars import choose
from ._sections import Path, read_file
from ._text import printable
from ._vector import Values, Vector, to_array

__all__ = ["R1CS", "read_r1cs", "read_witness"]


class R1CS:
    """A rank-1 constraint system, as `read_r1cs` gives it."""

    __slots__ = ("_constraints",)

    _constraints: Constraints

    def __init__(self) -> None:
        raise TypeError("an R1CS is made by read_r1cs")

    @property
    def field(self) -> Field:
        """The field of the prime in the file."""
        return self.domain.field

    @property
    def num_constraints(self) -> int:
        """The number of constraints."""
        return self._constraints.length

    @property
    def num_wires(self) -> int:
        """The length of a witness, the constant 1 included."""
        return self._constraints.wires

    @property
    def num_public(self) -> int:
        """The number of public outputs and inputs."""
        return self._constraints.public

    @property
    def domain(self) -> Domain:
        """snarkjs's domain, with a row for each constraint, each public signal and the constant."""
        return self._constraints.domain

    def __repr__(self) -> str:
        counts = f"{self.num_constraints} constraints on {self.num_wires} wires"
        return f"<R1CS of {counts} over {name_of(self.field.order)}>"

    def __copy__(self) -> "R1CS":
        return self

    def __deepcopy__(self, memo: object) -> "R1CS":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("an R1CS is stored as its .r1cs file: pass the path instead")

    def evaluate(self, witness: Values) -> tuple[Vector, Vector, Vector]:
        """The values of A, B and C on the domain."""
        a, b, c = map(self.domain._vector, self._combinations(witness))
        return a, b, c

    def _combinations(self, witness: Values) -> Array:
        kernel, count, public = self.domain._kernel, self.num_constraints, self.num_public
        values = to_array(kernel, witness)
        if len(values) != self.num_wires:
            raise ValueError(
                f"the witness has {len(values)} values, but the circuit has {self.num_wires} wires"
            )
        if (first := kernel.item(values, 0)) != 1:
            raise ValueError(f"the first value of a witness must be 1, not {first}")
        rows = kernel.empty(self.domain.size, 3)
        kernel.sparse_product(self._constraints.matrix, values, rows[:, :count])
        rows[:, count:] = 0
        kernel.copy(values[: public + 1], rows[0, count : count + public + 1])
        return rows

    def quotient(self, witness: Values, *, method: str = "auto") -> Poly:
        """Groth16's h = (A B - C) / (X^n - 1). `method` is that of `zkpoly.divide`.

        For an unsatisfying witness, the rows of the NotDivisibleError are the failing constraints.
        """
        choose(division.METHODS, method)
        domain, kernel = self.domain, self.domain._kernel
        p, rows = kernel.modulus, self._combinations(witness)
        errors = kernel.multiply(rows[0], rows[1])
        if kernel.trimmed_length(kernel.subtract(errors, rows[2], errors)):
            failed = arrays.nonzero_indices(errors)
            raise NotDivisibleError(f"the witness fails {listing('constraint', failed)}", failed)

        a, b, c = domain._coefficients(rows)
        if method != "auto" or not cosets.count_other_cosets(p, domain.size):
            numerator = domain._poly(a) * domain._poly(b) - domain._poly(c)
            return vanishing_quotient(numerator, domain, method=method)
        # A B = C + h (X^n - 1), and X^n is a constant on a coset. So C need not be moved there.
        coset, constant = next(cosets.other_cosets(p, domain._spec))
        h = kernel.transform(
            coset._replace(inverse=True),
            kernel.transform(coset, a, out=rows[0]),
            kernel.transform(coset, b, out=rows[1]),
            out=errors,
        )
        scale = invert(constant - 1, p)
        return domain._poly(kernel.scale(kernel.subtract(h, c, h), scale, h))


def read_r1cs(path: Path) -> R1CS:
    """Reads a .r1cs file. A damaged one, or one with custom gates, is a FormatError."""
    circuit = object.__new__(R1CS)
    circuit._constraints = parse_r1cs(printable(os.fsdecode(path)), read_file(path))
    return circuit


def read_witness(path: Path, field: Field | None = None) -> Vector:
    """Reads a .wtns file, or snarkjs's JSON export of one, which needs `field`."""
    p = None if field is None else kernel_of(field).modulus
    source, data = printable(os.fsdecode(path)), read_file(path)
    magic = data[:4].tobytes()
    if not magic:
        raise FormatError(f"{source}: the file is empty")
    if b"wtns".startswith(magic) or magic == b"r1cs" or source.lower().endswith(".wtns"):
        witness = parse_wtns(source, data)
    elif field is None:
        raise FormatError(f"{source}: this is not a .wtns file, and a JSON witness needs `field`")
    else:
        witness = _jsonio.decode_vector(data.tobytes(), source, field)
    if p is not None and p != witness.field.order:
        found = name_of(witness.field.order)
        raise FieldMismatchError(f"{source}: the witness is over {found}, not over {name_of(p)}")
    if witness[:1].tolist() != [1]:
        found = f"is {int(witness[0])}" if len(witness) else "is missing"
        raise FormatError(f"{source}: the first value of a witness must be 1, but it {found}")
    return witness if field is None else Vector(field, witness)
