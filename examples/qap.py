"""From R1CS to a quadratic arithmetic program on the points 1, ..., n, with 2^14 constraints.

Tutorials interpolate every column of the matrices A, B and C, and add those up with the witness
as weights. Interpolation is linear, so three interpolations of A w, B w and C w give the same
polynomials. The points need no structure: on a `Domain`, all this is faster still.
"""

from typing import NamedTuple

from zkpoly import BN254 as F
from zkpoly import NotDivisibleError, Poly, Transcript, Vector, vanishing_quotient

Row = dict[int, int]  # the coefficient of each wire that occurs


class Constraint(NamedTuple):
    """(a . w) (b . w) = c . w for the witness w, whose wire 0 holds 1."""

    a: Row
    b: Row
    c: Row


def chain_circuit(n: int, start: int) -> tuple[list[Constraint], list[int]]:
    """The constraints and the witness of n times x <- x (x + i) + 5, for i from 1."""
    constraints, witness = [], [1, start]
    for i in range(1, n + 1):
        constraints.append(Constraint(a={i: 1}, b={i: 1, 0: i}, c={i + 1: 1, 0: -5}))
        witness.append((witness[i] * (witness[i] + i) + 5) % F.order)
    return constraints, witness


def to_qap(constraints: list[Constraint], witness: list[int]) -> tuple[Poly, Poly, Poly, Poly]:
    """(u, v, w, h) with u v - w = h t, where t = (X - 1) ... (X - n)."""
    points = Vector(F, range(1, len(constraints) + 1))

    def interpolated(matrix: list[Row]) -> Poly:
        values = [sum(weight * witness[wire] for wire, weight in row.items()) for row in matrix]
        return Poly.interpolate(F, points, values)

    u = interpolated([constraint.a for constraint in constraints])
    v = interpolated([constraint.b for constraint in constraints])
    w = interpolated([constraint.c for constraint in constraints])
    return u, v, w, vanishing_quotient(u * v - w, points)


def main() -> None:
    n = 2**14
    constraints, witness = chain_circuit(n, start=3)
    u, v, w, h = to_qap(constraints, witness)
    print(f"{n} constraints give u, v and w of degree {u.degree}, and h of degree {h.degree}.")

    # Groth16 makes this check in the exponent, at a point that nobody knows. Here it is a hash.
    transcript = Transcript(F, "zkpoly QAP example")
    transcript.absorb(u, v, w, h)
    tau = transcript.challenge()
    t_at_tau = (tau - Vector(F, range(1, n + 1))).prod()
    print("u v - w = h t at a random point:", u(tau) * v(tau) - w(tau) == h(tau) * t_at_tau)

    witness[1000] += 1
    try:
        to_qap(constraints, witness)
    except NotDivisibleError as error:
        print("A wrong witness:", error)  # row i is the point i + 1


if __name__ == "__main__":
    main()
