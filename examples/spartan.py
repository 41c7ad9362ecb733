"""Spartan (Setty, ePrint 2019/550) on a circom circuit over BLS12-381, without zero knowledge.

The first sumcheck reduces A z * B z = C z to three values at a point rx. The second reduces those
to z at a point ry, which a multilinear KZG commitment opens. The verifier reads the matrices.
"""

import argparse
from pathlib import Path
from typing import Any, NamedTuple

from curve import draw, encode, linear_combination, multiples, scalars
from py_arkworks_bls12381 import GT, G1Point, G2Point, Scalar

from zkpoly import BLS12_381 as F
from zkpoly import Poly, Transcript, Vector, circom, multilinear

CIRCUITS = Path(__file__).parent / "circuit"


class Key(NamedTuple):
    circuit: circom.R1CS
    bases: list[list[G1Point]]  # item i commits to a table in the variables from i on
    tau_g2: list[G2Point]


class Proof(NamedTuple):
    commitment: G1Point  # to the private wires
    outer: list[Poly]
    products: Vector  # A z, B z and C z at rx
    inner: list[Poly]
    private_value: int
    quotients: list[G1Point]


def gate(a: Any, b: Any, c: Any) -> Any:
    return a * b - c


def variables(length: int) -> int:
    return max(length - 1, 0).bit_length()


def padded(values: Vector, count: int) -> Vector:
    return Vector.concat([values, Vector.zeros(F, 2**count - len(values))])


def laid_out(key: Key, wires: Vector) -> Vector:
    """Variable 0 chooses between the public wires and the private ones."""
    public, count = key.circuit.num_public + 1, len(key.tau_g2)
    return Vector.concat([padded(wires[:public], count), padded(wires[public:], count)])


def combined_rows(key: Key, rx: list[int], rho: int) -> Vector:
    """The table of A(rx, y) + rho B(rx, y) + rho^2 C(rx, y)."""
    weights = multilinear.eq_table(F, rx)[: key.circuit.num_constraints]
    return laid_out(key, Vector.combine([weights @ M for M in key.circuit.matrices], rho))


def setup(circuit: circom.R1CS) -> Key:
    tau = Vector.random(F, variables(circuit.num_wires))  # whoever learns it can forge proofs
    tables = (multilinear.eq_table(F, tau[i:]) for i in range(len(tau) + 1))
    return Key(circuit, [multiples(G1Point(), t) for t in tables], multiples(G2Point(), tau))


def begin(key: Key, public: Vector, commitment: G1Point) -> tuple[Transcript, Vector]:
    transcript = Transcript(F, "zkpoly Spartan example")
    for matrix in key.circuit.matrices:
        transcript.absorb(*([*row, *row.values()] for row in matrix))
    transcript.absorb(*map(encode, key.tau_g2), public, encode(commitment))
    return transcript, transcript.challenges(variables(key.circuit.num_constraints))


def sumcheck(
    transcript: Transcript, prover: multilinear.Sumcheck
) -> tuple[list[Poly], list[int], Vector]:
    """The messages, the point that they lead to, and each table's value there."""
    rounds, point = [], []
    while prover.remaining:
        rounds.append(prover.round())
        point.append(draw(transcript, "round", rounds[-1].coeffs))
        prover.fix(point[-1])
    return rounds, point, prover.values()


def replay(
    transcript: Transcript, rounds: list[Poly], degree: int, claim: Any
) -> tuple[list[int], Any]:
    """The verifier's side: the point, and the value claimed there, or None if a round is wrong."""
    point, holds = [], True
    for g in rounds:
        holds &= g.degree <= degree and bool(g(0) + g(1) == claim)
        point.append(draw(transcript, "round", g.coeffs))
        claim = g(point[-1])
    return point, claim if holds else None


def prove(key: Key, witness: Vector) -> Proof:
    circuit, z = key.circuit, laid_out(key, witness)
    if failing := circuit.failing_constraints(witness):
        raise ValueError(circuit.explain(failing[0], witness))
    private = z[len(z) // 2 :]
    commitment = linear_combination(key.bases[0], private)
    transcript, tau = begin(key, witness[1 : circuit.num_public + 1], commitment)

    tables = [padded(M @ witness, len(tau)) for M in circuit.matrices]
    outer, rx, products = sumcheck(transcript, multilinear.Sumcheck(gate, tables, eq=tau))
    rows = combined_rows(key, rx, draw(transcript, "rho", products))
    inner, ry, _ = sumcheck(transcript, multilinear.Sumcheck(lambda x, y: x * y, [rows, z]))

    value, quotients = multilinear.opening_quotient(private, ry[1:])
    points = [linear_combination(*pair) for pair in zip(key.bases[1:], quotients, strict=True)]
    return Proof(commitment, outer, products, inner, int(value), points)


def verify(key: Key, public: Vector, proof: Proof) -> bool:
    transcript, tau = begin(key, public, proof.commitment)
    shape = len(public), len(proof.outer), len(proof.products), len(proof.inner) - 1
    count = len(key.tau_g2)
    if shape != (key.circuit.num_public, len(tau), 3, count) or len(proof.quotients) != count:
        return False
    rx, outer_claim = replay(transcript, proof.outer, 3, 0)
    eq = (tau * rx + (1 - tau) * (1 - Vector(F, rx))).prod()
    rho = draw(transcript, "rho", proof.products)
    ry, inner_claim = replay(transcript, proof.inner, 2, Poly(F, proof.products)(rho))

    public_value = multilinear.evaluate(padded(Vector.concat([[1], public]), count), ry[1:])
    z = multilinear.evaluate(Vector(F, [public_value, proof.private_value]), ry[:1])
    # f(tau) - value is the sum of (tau_i - r_i) q_i(tau), in the exponent.
    gaps = [t - G2Point() * r for t, r in zip(key.tau_g2, scalars(Vector(F, ry[1:])), strict=True)]
    rise = proof.commitment - G1Point() * Scalar(proof.private_value)
    if outer_claim is None or inner_claim is None:
        return False
    return bool(
        outer_claim == eq * gate(*proof.products)
        and inner_claim == multilinear.evaluate(combined_rows(key, rx, rho), ry) * z
        and GT.pairing(rise, G2Point()) == GT.multi_pairing(proof.quotients, gaps)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuit", nargs="?", default=CIRCUITS / "cubic.r1cs", help="a .r1cs file")
    parser.add_argument("witness", nargs="?", default=CIRCUITS / "cubic.wtns", help="a .wtns file")
    args = parser.parse_args()
    try:
        circuit, witness = circom.read_r1cs(args.circuit), circom.read_witness(args.witness)
        if F.order != circuit.field.order or F.order != witness.field.order:
            raise ValueError("compile the circuit with --prime bls12381")
        key, public = setup(circuit), witness[1 : circuit.num_public + 1]
        proof = prove(key, witness)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    print("The honest proof verifies:", verify(key, public, proof))
    tampered = proof._replace(private_value=(proof.private_value + 1) % F.order)
    print("A tampered proof verifies:", verify(key, public, tampered))
    print("It verifies for other public signals:", verify(key, public + 1, proof))


if __name__ == "__main__":
    main()
