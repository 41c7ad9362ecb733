"""Spartan (Setty, ePrint 2019/550) on a circom circuit over BN254 or BLS12-381, hiding nothing.

The first sumcheck reduces A z * B z = C z to three values at a point rx. The second reduces those
to z at a point ry, which a multilinear KZG commitment opens. The verifier reads the matrices.
"""

import argparse
from pathlib import Path
from typing import Any, NamedTuple

from zkpoly import Poly, Transcript, Vector, ZkpolyError, circom, multilinear
from zkpoly.curves import Curve, Point, Points, pairing_check

CIRCUITS = Path(__file__).parent / "circuit"


class Key(NamedTuple):
    circuit: circom.R1CS
    bases: list[Points]  # item i commits to a table in the variables from i on
    tau_g2: Points


class Proof(NamedTuple):
    commitment: Point  # to the private wires
    outer: list[Poly]
    products: Vector  # A z, B z and C z at rx
    inner: list[Poly]
    private_value: int
    quotients: list[Point]


def gate(a: Any, b: Any, c: Any) -> Any:
    return a * b - c


def variables(length: int) -> int:
    return max(length - 1, 0).bit_length()


def padded(values: Vector, count: int) -> Vector:
    return Vector.concat([values, Vector.zeros(values.field, 2**count - len(values))])


def laid_out(key: Key, wires: Vector) -> Vector:
    """Variable 0 chooses between the public wires and the private ones."""
    public, count = key.circuit.num_public + 1, len(key.tau_g2)
    return Vector.concat([padded(wires[:public], count), padded(wires[public:], count)])


def combined_rows(key: Key, rx: list[int], rho: int) -> Vector:
    """The table of A(rx, y) + rho B(rx, y) + rho^2 C(rx, y)."""
    weights = multilinear.eq_table(key.circuit.field, rx)[: key.circuit.num_constraints]
    return laid_out(key, Vector.combine([weights @ M for M in key.circuit.matrices], rho))


def setup(circuit: circom.R1CS) -> Key:
    F = circuit.field
    G2, G1 = Curve(F, group=2).generator, Curve(F).generator
    tau = Vector.random(F, variables(circuit.num_wires))  # whoever learns it can forge proofs
    tables = (multilinear.eq_table(F, tau[i:]) for i in range(len(tau) + 1))
    return Key(circuit, [G1 * table for table in tables], G2 * tau)


def begin(key: Key, public: Vector, commitment: Point) -> tuple[Transcript, Vector]:
    transcript = Transcript(key.circuit.field, "zkpoly Spartan example")
    for matrix in key.circuit.matrices:
        transcript.absorb(*([*row, *row.values()] for row in matrix))
    transcript.absorb(key.tau_g2, public, commitment)
    return transcript, transcript.challenges(variables(key.circuit.num_constraints))


def draw(transcript: Transcript, message: Poly | Vector) -> int:
    transcript.absorb(message)
    return int(transcript.challenge())


def sumcheck(
    transcript: Transcript, prover: multilinear.Sumcheck
) -> tuple[list[Poly], list[int], Vector]:
    """The messages, the point that they lead to, and each table's value there."""
    rounds, point = [], []
    while prover.remaining:
        rounds.append(prover.round())
        point.append(draw(transcript, rounds[-1]))
        prover.fix(point[-1])
    return rounds, point, prover.values()


def replay(
    transcript: Transcript, rounds: list[Poly], degree: int, claim: Any
) -> tuple[list[int], Any]:
    """The verifier's side: the point, and the value claimed there, or None if a round is wrong."""
    point, holds = [], True
    for g in rounds:
        holds &= g.degree <= degree and bool(g(0) + g(1) == claim)
        point.append(draw(transcript, g))
        claim = g(point[-1])
    return point, claim if holds else None


def prove(key: Key, witness: Vector) -> Proof:
    circuit = key.circuit
    if failing := circuit.failing_constraints(witness):
        raise ValueError(circuit.explain(failing[0], witness))
    z = laid_out(key, witness)
    private = z[len(z) // 2 :]
    commitment = key.bases[0].dot(private)
    transcript, tau = begin(key, witness[1 : circuit.num_public + 1], commitment)

    tables = [padded(M @ witness, len(tau)) for M in circuit.matrices]
    outer, rx, products = sumcheck(transcript, multilinear.Sumcheck(gate, tables, eq=tau))
    rows = combined_rows(key, rx, draw(transcript, products))
    inner, ry, _ = sumcheck(transcript, multilinear.Sumcheck(lambda x, y: x * y, [rows, z]))

    value, quotients = multilinear.opening_quotient(private, ry[1:])
    points = [bases.dot(q) for bases, q in zip(key.bases[1:], quotients, strict=True)]
    return Proof(commitment, outer, products, inner, int(value), points)


def verify(key: Key, public: Vector, proof: Proof) -> bool:
    F = key.circuit.field
    transcript, tau = begin(key, public, proof.commitment)
    shape = len(public), len(proof.outer), len(proof.products), len(proof.inner) - 1
    count = len(key.tau_g2)
    if shape != (key.circuit.num_public, len(tau), 3, count) or len(proof.quotients) != count:
        return False
    rx, outer_claim = replay(transcript, proof.outer, 3, 0)
    eq = (tau * rx + (1 - tau) * (1 - Vector(F, rx))).prod()
    rho = draw(transcript, proof.products)
    ry, inner_claim = replay(transcript, proof.inner, 2, Poly(F, proof.products)(rho))

    public_value = multilinear.evaluate(padded(Vector.concat([[1], public]), count), ry[1:])
    z = multilinear.evaluate(Vector(F, [public_value, proof.private_value]), ry[:1])
    # f(tau) - value is the sum of (tau_i - r_i) q_i(tau), in the exponent.
    G1, G2 = Curve(F).generator, key.tau_g2.curve.generator
    terms = zip(proof.quotients, key.tau_g2 - G2 * ry[1:], strict=True)
    difference = G1 * proof.private_value - proof.commitment
    if outer_claim is None or inner_claim is None:
        return False
    return bool(
        outer_claim == eq * gate(*proof.products)
        and inner_claim == multilinear.evaluate(combined_rows(key, rx, rho), ry) * z
        and pairing_check([(difference, G2), *terms])
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuit", nargs="?", default=CIRCUITS / "cubic.r1cs", help="a .r1cs file")
    parser.add_argument("witness", nargs="?", default=CIRCUITS / "cubic.wtns", help="a .wtns file")
    args = parser.parse_args()
    try:
        circuit = circom.read_r1cs(args.circuit)
        witness = circom.read_witness(args.witness, circuit.field)
        key, public = setup(circuit), witness[1 : circuit.num_public + 1]
        proof = prove(key, witness)
    except (OSError, ValueError, ZkpolyError) as error:
        parser.error(str(error))
    print("The honest proof verifies:", verify(key, public, proof))
    tampered = proof._replace(private_value=(proof.private_value + 1) % circuit.field.order)
    print("A tampered proof verifies:", verify(key, public, tampered))
    if circuit.num_public:
        print("It verifies for other public signals:", verify(key, public + 1, proof))


if __name__ == "__main__":
    main()
