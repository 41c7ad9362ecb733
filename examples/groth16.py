"""Groth16 over BN254 or BLS12-381: from a circom circuit to a proof that snarkjs accepts.

With no arguments, it makes a throwaway key for each circuit in circuit/, proves and verifies.
"""

import argparse
import json
from pathlib import Path

from choose_curve import curve_for
from snarkjs import CURVE_NAMES, Key, Proof, proof_json, read_key

from zkpoly import Vector, ZkpolyError, circom


def setup(circuit: circom.R1CS) -> Key:
    """A key of snarkjs's kind. Whoever learns these five secrets can forge proofs."""
    curve, secrets = curve_for(circuit.field.order), Vector.random(circuit.field, 5)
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
    alpha1, beta1, _, delta1, _ = curve.multiples(curve.G1, secrets)
    _, beta2, gamma2, delta2, _ = curve.multiples(curve.G2, secrets)
    return Key(
        curve,
        alpha1,
        beta1,
        delta1,
        beta2,
        gamma2,
        delta2,
        a=curve.multiples(curve.G1, a),
        b1=curve.multiples(curve.G1, b),
        b2=curve.multiples(curve.G2, b),
        public=curve.multiples(curve.G1, mixed[:known] / gamma),
        private=curve.multiples(curve.G1, mixed[known:] / delta),
        h=curve.multiples(curve.G1, odd_rows / delta),
    )


def check_fit(key: Key, circuit: circom.R1CS) -> None:
    if circuit.field.order != key.curve.ORDER:
        name = CURVE_NAMES[key.curve.ORDER]
        raise ValueError(
            f"the key is for the curve {name}, but the circuit is over another field: "
            f"compile it with --prime {name}, or make a key for its own curve"
        )
    theirs = len(key.a), len(key.public) - 1, len(key.h)
    ours = circuit.num_wires, circuit.num_public, circuit.domain.size
    if theirs != ours:
        raise ValueError(
            "the key is for another circuit: its numbers of wires, public signals and rows are "
            f"{theirs}, not {ours}"
        )


def prove(key: Key, circuit: circom.R1CS, witness: Vector) -> Proof:
    check_fit(key, circuit)
    h = circuit.zkey_scalars(witness)  # a wrong witness raises here, with its constraints
    r, s = Vector.random(circuit.field, 2).tolist()  # the blinding
    combine, private = key.curve.linear_combination, witness[len(key.public) :]
    a = key.alpha1 + combine([*key.a, key.delta1], Vector.concat([witness, [r]]))
    b1 = key.beta1 + combine(key.b1, witness)
    b2 = key.beta2 + combine([*key.b2, key.delta2], Vector.concat([witness, [s]]))
    c = combine([*key.private, *key.h, a, b1], Vector.concat([private, h, [s, r]]))
    return Proof(a, b2, c)


def verify(key: Key, public: Vector, proof: Proof) -> bool:
    """e(A, B) = e(alpha, beta) e(the public part, gamma) e(C, delta)."""
    if len(public) != len(key.public) - 1:
        return False
    known = key.curve.linear_combination(key.public, Vector.concat([[1], public]))
    return key.curve.pairings_cancel(
        [-proof.a, key.alpha1, known, proof.c], [proof.b, key.beta2, key.gamma2, key.delta2]
    )


def demonstrate(name: str) -> None:
    folder = Path(__file__).parent / "circuit"
    circuit = circom.read_r1cs(folder / f"{name}.r1cs")
    witness = circom.read_witness(folder / f"{name}.wtns")
    print(f"{name}.circom: {circuit}")
    try:
        key = setup(circuit)
    except ImportError as error:
        print(f"Skipped: {error}.")
        return
    proof, public = prove(key, circuit, witness), witness[1 : circuit.num_public + 1]
    print("The honest proof verifies:", verify(key, public, proof))
    print("It verifies for other public signals:", verify(key, public + 1, proof))


def main() -> None:
    files = "CIRCUIT.zkey CIRCUIT.r1cs WITNESS.wtns PROOF.json PUBLIC.json"
    parser = argparse.ArgumentParser(usage=f"%(prog)s [{files}]", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="three to read, and two to write")
    paths = parser.parse_args().files
    if not paths:
        demonstrate("cubic")
        demonstrate("demo")
        return
    if len(paths) != 5:
        parser.error(f"expected five files or none, not {len(paths)}")
    try:
        key, circuit = read_key(paths[0]), circom.read_r1cs(paths[1])
        witness = circom.read_witness(paths[2], circuit.field)
        proof, public = prove(key, circuit, witness), witness[1 : circuit.num_public + 1]
        if not verify(key, public, proof):
            raise ValueError("the proof does not verify, so the key is for another circuit")
        paths[3].write_text(json.dumps(proof_json(key.curve, proof), indent=1) + "\n")
        paths[4].write_text(json.dumps(list(map(str, public.tolist())), indent=1) + "\n")
    except (ImportError, OSError, ValueError, ZkpolyError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
