"""Rank-1 constraint systems, and the quotient of a Groth16 proof."""

from typing import NamedTuple, NoReturn

from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset_quotient import count_other_cosets, other_cosets
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._base.number_theory import invert
from zkpoly._base.text import listing
from zkpoly._fields.arguments import choose
from zkpoly._fields.galois_types import Field
from zkpoly._kernel import Array
from zkpoly._kernel.interface import SparseRows
from zkpoly._proofs.quotients import vanishing_quotient
from zkpoly._types.domain import Domain, unwrap_domain
from zkpoly._types.packed import wrap
from zkpoly._types.poly import Poly, wrap_poly
from zkpoly._types.vector import Values, Vector, to_array


class Constraints(NamedTuple):
    domain: Domain
    length: int
    wires: int
    public: int
    matrix: SparseRows  # the rows A, B and C of each constraint in turn


class R1CS:
    """A rank-1 constraint system, as `read_r1cs` gives it."""

    __module__ = "zkpoly.circom"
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
        return f"<R1CS of {counts} over {unwrap_domain(self.domain)[0].name}>"

    def __copy__(self) -> "R1CS":
        return self

    def __deepcopy__(self, memo: object) -> "R1CS":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("an R1CS is stored as its .r1cs file: pass the path instead")

    def evaluate(self, witness: Values) -> tuple[Vector, Vector, Vector]:
        """The values of A, B and C on the domain."""
        context, _ = unwrap_domain(self.domain)
        a, b, c = (wrap(Vector, context, row) for row in self._combinations(witness))
        return a, b, c

    def _combinations(self, witness: Values) -> Array:
        kernel, count, public = (
            unwrap_domain(self.domain)[0].kernel,
            self.num_constraints,
            self.num_public,
        )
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
        choose(fastest.METHODS, method)
        context, domain = unwrap_domain(self.domain)
        kernel = context.kernel
        p, rows = kernel.modulus, self._combinations(witness)
        errors = kernel.multiply(rows[0], rows[1])
        if kernel.trimmed_length(kernel.subtract(errors, rows[2], errors)):
            failed = arrays.nonzero_indices(errors)
            raise NotDivisibleError(f"the witness fails {listing('constraint', failed)}", failed)

        a, b, c = domain.coefficients(rows)
        if method != "auto" or not count_other_cosets(domain):
            numerator = wrap_poly(context, a) * wrap_poly(context, b) - wrap_poly(context, c)
            return vanishing_quotient(numerator, self.domain, method=method)
        # A B = C + h (X^n - 1), and X^n is a constant on a coset. So C need not be moved there.
        coset = next(other_cosets(domain))
        h = coset.coefficients(coset.values(a, rows[0]), coset.values(b, rows[1]), out=errors)
        scale = invert(coset.constant() - 1, p)
        return wrap_poly(context, kernel.scale(kernel.subtract(h, c, h), scale, h))


def wrap_constraints(constraints: Constraints) -> R1CS:
    circuit = object.__new__(R1CS)
    circuit._constraints = constraints
    return circuit
