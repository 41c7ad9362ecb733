"""Groth16 over BLS12-381: from a circom circuit to a proof that snarkjs accepts.

With no arguments, it makes a throwaway key for circuit/cubic.circom, proves and verifies.
"""

import argparse
import json
from pathlib import Path

from curve import linear_combination, multiples, scalars
from py_arkworks_bls12381 import GT, G1Point, G2Point
from snarkjs import Key, Proof, proof_json, read_key

from zkpoly import BLS12_381 as F
from zkpoly import Vector, ZkpolyError, circom


def setup(circuit: circom.R1CS) -> Key:
    """A key of snarkjs's kind. Whoever learns these five secrets can forge proofs."""
    secrets = Vector.random(F, 5)
    alpha, beta, gamma, delta, tau = secrets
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
    g1, g2 = G1Point(), G2Point()
    (alpha1, beta1, _, delta1, _), (_, beta2, gamma2, delta2, _) = (
        multiples(g1, secrets),
        multiples(g2, secrets),
    )
    return Key(
        *(alpha1, beta1, delta1, beta2, gamma2, delta2),
        a=multiples(g1, a),
        b1=multiples(g1, b),
        b2=multiples(g2, b),
        public=multiples(g1, mixed[:known] / gamma),
        private=multiples(g1, mixed[known:] / delta),
        h=multiples(g1, odd_rows / delta),
    )


def prove(key: Key, circuit: circom.R1CS, witness: Vector) -> Proof:
    if circuit.field.order != F.order:
        raise ValueError("the circuit is not over BLS12-381: compile it with --prime bls12381")
    theirs = len(key.a), len(key.public) - 1, len(key.h)
    ours = circuit.num_wires, circuit.num_public, circuit.domain.size
    if theirs != ours:
        raise ValueError(
            "the key is for another circuit: its numbers of wires, public signals and rows are "
            f"{theirs}, not {ours}"
        )
    h = circuit.zkey_scalars(witness)  # a wrong witness raises here, with its constraints
    r, s = scalars(Vector.random(F, 2))  # the blinding
    a = key.alpha1 + linear_combination(key.a, witness) + key.delta1 * r
    b1 = key.beta1 + linear_combination(key.b1, witness)
    b2 = key.beta2 + linear_combination(key.b2, witness) + key.delta2 * s
    c = linear_combination(key.private + key.h, Vector.concat([witness[len(key.public) :], h]))
    return Proof(a, b2, c + a * s + b1 * r)


def verify(key: Key, public: Vector, proof: Proof) -> bool:
    """e(A, B) = e(alpha, beta) e(the public part, gamma) e(C, delta)."""
    if len(public) != len(key.public) - 1:
        return False
    known = key.public[0] + linear_combination(key.public, Vector.concat([[0], public]))
    right = GT.multi_pairing([key.alpha1, known, proof.c], [key.beta2, key.gamma2, key.delta2])
    return GT.pairing(proof.a, proof.b) == right


def demonstrate() -> None:
    folder = Path(__file__).parent / "circuit"
    circuit = circom.read_r1cs(folder / "cubic.r1cs")
    witness = circom.read_witness(folder / "cubic.wtns")
    key, public = setup(circuit), witness[1 : circuit.num_public + 1]
    proof = prove(key, circuit, witness)
    print("The honest proof verifies:", verify(key, public, proof))
    print("It verifies for other public signals:", verify(key, public + 1, proof))


def main() -> None:
    files = "CIRCUIT.zkey CIRCUIT.r1cs WITNESS.wtns PROOF.json PUBLIC.json"
    parser = argparse.ArgumentParser(usage=f"%(prog)s [{files}]", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="three to read, and two to write")
    paths = parser.parse_args().files
    if not paths:
        return demonstrate()
    if len(paths) != 5:
        parser.error(f"expected five files or none, not {len(paths)}")
    try:
        key, circuit = read_key(paths[0]), circom.read_r1cs(paths[1])
        witness = circom.read_witness(paths[2], circuit.field)
        proof, public = prove(key, circuit, witness), witness[1 : circuit.num_public + 1]
        if not verify(key, public, proof):
            raise ValueError("the proof does not verify, so the key is for another circuit")
        paths[3].write_text(json.dumps(proof_json(proof), indent=1) + "\n")
        paths[4].write_text(json.dumps(list(map(str, public.tolist())), indent=1) + "\n")
    except (OSError, ValueError, ZkpolyError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
