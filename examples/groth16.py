"""Groth16 over BN254 or BLS12-381: from a circom circuit to a proof that snarkjs accepts.

With snarkjs's key, it verifies its proof and then writes it. Give the circuit too, and a wrong
witness is explained. With no key it makes a throwaway one, and writes nothing. With no arguments it
does that for each circuit in circuit/.
"""

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from snarkjs import CURVE_NAMES, Proof, write_proof

from zkpoly import Vector, ZkpolyError, circom
from zkpoly.curves import Curve, Point, Points, pairing_check

CIRCUITS = Path(__file__).parent / "circuit"
USAGE = """%(prog)s CIRCUIT.zkey [CIRCUIT.r1cs] WITNESS.wtns PROOF.json PUBLIC.json
       %(prog)s [CIRCUIT.r1cs WITNESS.wtns]"""


class ThrowawayKey(NamedTuple):
    """The parts of a `circom.ProvingKey`. A name that ends in 2 is in G2."""

    alpha1: Point
    beta1: Point
    delta1: Point
    beta2: Point
    gamma2: Point
    delta2: Point
    a: Points  # for each wire
    b1: Points
    b2: Points
    public: Points  # for the constant and each public signal
    private: Points  # for each other wire
    h: Points  # for each point of the domain
    scalars: Callable[[Vector], Vector]  # what multiplies h, for a witness


Key = circom.ProvingKey | ThrowawayKey


def setup(circuit: circom.R1CS) -> ThrowawayKey:
    """A key of snarkjs's kind. Whoever learns these five secrets can forge proofs."""
    G2, G1 = Curve(circuit.field, group=2).generator, Curve(circuit.field).generator
    alpha, beta, gamma, delta, tau = Vector.random(circuit.field, 5)
    H, rows, known = circuit.domain, circuit.num_constraints, circuit.num_public + 1

    # Each wire's column of A, B and C, as a polynomial, at tau. After the constraints, A has a
    # row for the constant and for each public signal.
    lagrange = H.lagrange_at(tau)
    a, b, c = (lagrange[:rows] @ matrix for matrix in circuit.matrices)
    a = Vector.concat([a[:known] + lagrange[rows : rows + known], a[known:]])
    mixed = beta * a + alpha * b + c

    # A B - C is zero on H, which is the even rows of the domain of twice the size. So its value at
    # tau needs only the odd rows, and those are the circuit's `zkey_scalars`.
    odd_rows = H.extend(2).lagrange_at(tau)[1::2]
    return ThrowawayKey(
        alpha1=G1 * alpha,
        beta1=G1 * beta,
        delta1=G1 * delta,
        beta2=G2 * beta,
        gamma2=G2 * gamma,
        delta2=G2 * delta,
        a=G1 * a,
        b1=G1 * b,
        b2=G2 * b,
        public=G1 * (mixed[:known] / gamma),
        private=G1 * (mixed[known:] / delta),
        h=G1 * (odd_rows / delta),
        scalars=circuit.zkey_scalars,
    )


def prove(key: Key, witness: Vector) -> Proof:
    h, private = key.scalars(witness), witness[len(key.public) :]
    a = key.alpha1 + key.a.dot(witness)
    b = key.beta2 + key.b2.dot(witness)
    c = key.private.dot(private) + key.h.dot(h)

    # That is a proof, but it hides nothing yet. Groth adds random multiples of delta to A and B,
    # for which C needs B in G1 too. Scaling A makes it just as uniform, and saves that MSM:
    # e(r A, (B + s delta) / r) = e(A, B) e(s A, delta).
    if not a:  # No factor would hide this one value.
        a, c = key.delta1, c + key.beta1 + key.b1.dot(witness)
    r, s = Vector.random(witness.field, 2)
    return Proof(a * r, (b + key.delta2 * s) * (1 / r), c + a * s)


def verify(key: Key, public: Vector, proof: Proof) -> bool:
    """e(A, B) = e(alpha, beta) e(the public part, gamma) e(C, delta)."""
    if len(public) != len(key.public) - 1:
        return False
    known = key.public[0] + key.public[1:].dot(public)
    return pairing_check(
        [(-proof.a, proof.b), (key.alpha1, key.beta2), (known, key.gamma2), (proof.c, key.delta2)]
    )


def demonstrate(circuit_path: Path, witness_path: Path) -> None:
    circuit = circom.read_r1cs(circuit_path)
    witness = circom.read_witness(witness_path, circuit.field)
    print(f"{circuit_path.stem}.circom: {circuit}")
    key, public = setup(circuit), witness[1 : circuit.num_public + 1]
    proof = prove(key, witness)
    print("The honest proof verifies:", verify(key, public, proof))
    if circuit.num_public:
        print("It verifies for other public signals:", verify(key, public + 1, proof))


def check_circuit(key: circom.ProvingKey, circuit: circom.R1CS, witness_path: Path) -> Vector:
    """The witness, once it is known to satisfy the circuit, and the circuit to be the key's."""
    if circuit.field.order != key.field.order:
        name = CURVE_NAMES[key.a.curve.name]
        raise ValueError(
            f"the key is for the curve {name}, but the circuit is over another field: "
            f"compile it with --prime {name}, or make a key for its own curve"
        )
    theirs = len(key.a), key.num_public, key.domain.size
    ours = circuit.num_wires, circuit.num_public, max(circuit.domain.size, 2)  # snarkjs's least
    if theirs != ours:
        raise ValueError(
            "the key is for another circuit: its numbers of wires, public signals and rows are "
            f"{theirs}, not {ours}"
        )
    witness = circom.read_witness(witness_path, key.field)
    scalars = circuit.zkey_scalars(witness)  # A wrong witness raises here, with its constraints.
    # The domains differ only if there are no constraints to compare.
    if circuit.domain == key.domain and scalars != key.scalars(witness):
        raise ValueError("the key is for another circuit: its constraints differ")
    return witness


def prove_files(inputs: list[Path], outputs: list[Path]) -> None:
    files = [os.path.realpath(p) for p in inputs + outputs if p.is_file() or not p.exists()]
    for path in outputs:
        if files.count(os.path.realpath(path)) > 1:
            raise ValueError(f"{path} is given twice, and would be overwritten")
    key = circom.read_zkey(inputs[0])
    if len(inputs) == 3:
        witness = check_circuit(key, circom.read_r1cs(inputs[1]), inputs[2])
        cause = "the key is damaged, or is for another circuit"
    else:
        witness = circom.read_witness(inputs[1], key.field)
        cause = (
            "the witness is wrong, or the key is damaged or for another circuit. "
            "To see which constraint fails, give the .r1cs file after the key"
        )
    proof, public = prove(key, witness), witness[1 : key.num_public + 1]
    if not verify(key, public, proof):
        raise ValueError(f"the proof does not verify, so {cause}")
    write_proof(proof, public, *outputs)


def main() -> None:
    parser = argparse.ArgumentParser(usage=USAGE, description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="the .json files are written")
    paths = parser.parse_args().files
    try:
        if not paths:
            for name in "cubic", "demo":
                demonstrate(CIRCUITS / f"{name}.r1cs", CIRCUITS / f"{name}.wtns")
        elif len(paths) == 2:
            demonstrate(*paths)
        elif len(paths) in (4, 5):
            prove_files(paths[:-2], paths[-2:])
        else:
            parser.error(f"expected five, four, two or no files, not {len(paths)}")
    except (OSError, ValueError, ZkpolyError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
