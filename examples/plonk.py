"""PLONK with KZG on BLS12-381: set-up, the five rounds of the prover, and the verifier.

The protocol and the names are those of Gabizon, Williamson and Ciobotaru's paper, with rows
counted from 0. This is a prototype: it is not audited, and not constant-time.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from curve import commit, draw, encode, linear_combination, throwaway_powers
from py_arkworks_bls12381 import GT, G1Point, G2Point, Scalar

from zkpoly import BLS12_381 as F
from zkpoly import (
    Column,
    Domain,
    NotDivisibleError,
    Poly,
    Transcript,
    Vector,
    opening_quotient,
    vanishing_quotient,
)

X = Poly.x(F)
K1, K2 = 7, 49  # 7 generates the field's group, so H, K1 H and K2 H are disjoint
SELECTORS = ("qm", "ql", "qr", "qo", "qc")
OPENED = ("a", "b", "c", "s1", "s2")  # at zeta; z is opened at omega zeta

# A proof is these points, of 48 bytes each, and then the six opened values, of 32.
POINTS = ("a", "b", "c", "z", "t_lo", "t_mid", "t_hi", "w_zeta", "w_omega_zeta")
PROOF_BYTES = 48 * len(POINTS) + 32 * (len(OPENED) + 1)


class Gate(NamedTuple):
    """qm a b + ql a + qr b + qo c + qc = 0, where a, b and c are indices into the witness."""

    wires: tuple[int, int, int]
    qm: int = 0
    ql: int = 0
    qr: int = 0
    qo: int = 0
    qc: int = 0


class VerifyingKey(NamedTuple):
    domain: Domain
    num_public: int
    commitments: dict[str, G1Point]
    tau_g2: G2Point


class ProvingKey(NamedTuple):
    verifying: VerifyingKey
    powers: list[G1Point]  # tau^i G1
    wiring: list[int]  # the wire in each cell: column a, then b, then c
    polys: dict[str, Poly]  # the selectors, and the permutation s1, s2, s3
    columns: dict[str, Column]  # the same, which keep their transforms from proof to proof


def begin(key: VerifyingKey, public: Vector) -> Transcript:
    """Fiat-Shamir: a challenge depends on the key, the public inputs and every earlier message."""
    transcript = Transcript(F, "zkpoly PLONK example")
    transcript.absorb([key.domain.size, key.num_public])
    transcript.absorb(encode(key.tau_g2), *map(encode, key.commitments.values()), public)
    return transcript


def setup(gates: list[Gate], num_public: int) -> ProvingKey:
    """The keys of a circuit whose first `num_public` wires are public."""
    rows = [Gate((i, i, i), ql=1) for i in range(num_public)] + gates
    H = Domain.at_least(F, len(rows))
    n = H.size
    rows += [Gate((0, 0, 0))] * (n - len(rows))
    polys = {name: H.interpolate([getattr(row, name) for row in rows]) for name in SELECTORS}

    # sigma links the cells of each wire into one cycle.
    wiring = [row.wires[column] for column in range(3) for row in rows]
    sigma = list(range(3 * n))
    first_cell: dict[int, int] = {}
    for cell, wire in enumerate(wiring):
        first = first_cell.setdefault(wire, cell)
        sigma[first], sigma[cell] = sigma[cell], sigma[first]
    labels = Vector.concat([H.points, K1 * H.points, K2 * H.points])[sigma]
    polys |= {f"s{j + 1}": H.interpolate(labels[j * n : (j + 1) * n]) for j in range(3)}

    powers, tau_g2 = throwaway_powers(n + 6)  # blinding raises degrees to n + 5
    commitments = {name: commit(powers, f) for name, f in polys.items()}
    verifying = VerifyingKey(H, num_public, commitments, tau_g2)
    columns = {name: Column(H, f, keep=True) for name, f in polys.items()}
    return ProvingKey(verifying, powers, wiring, polys, columns)


def blinded(H: Domain, values: Vector, terms: int) -> Poly:
    """A polynomial with these values on H, whose values at `terms` other points are uniform."""
    return H.interpolate(values) + Poly(F, Vector.random(F, terms)) * H.vanishing_polynomial()


def linearisation(
    H: Domain, public: Vector, challenges: Iterable[int], opened: Vector
) -> tuple[dict[str, Any], Any]:
    """The weights and the constant of r = sum of weight * polynomial + constant.

    r is the identity "constraints - t Z_H" with the opened values put in, which makes it linear in
    the other polynomials. So the verifier can commit to r itself, and r(zeta) must be 0.
    """
    beta, gamma, alpha, zeta = challenges
    a, b, c, s1, s2, z_omega = opened
    pi = -sum(x * Column.lagrange(H, i)(zeta) for i, x in enumerate(public))
    start = alpha**2 * Column.lagrange(H, 0)(zeta)
    own = (
        (a + beta * zeta + gamma) * (b + beta * K1 * zeta + gamma) * (c + beta * K2 * zeta + gamma)
    )
    permuted = (a + beta * s1 + gamma) * (b + beta * s2 + gamma) * z_omega
    zeta_n, vanishing = F(zeta) ** H.size, H.vanishing_at(zeta)
    weights: dict[str, Any] = {"qm": a * b, "ql": a, "qr": b, "qo": c, "qc": 1}
    weights |= {"z": alpha * own + start, "s3": -alpha * permuted * beta}
    weights |= {"t_lo": -vanishing, "t_mid": -vanishing * zeta_n, "t_hi": -vanishing * zeta_n**2}
    return weights, pi - alpha * permuted * (c + gamma) - start


def prove(key: ProvingKey, witness: Vector) -> bytes:
    """A proof, or a NotDivisibleError that names the constraint and the rows that fail."""
    return prove_cells(key, witness[: key.verifying.num_public], witness[key.wiring])


def check_copies(key: ProvingKey, cells: Vector) -> None:
    """Names the cell. The running product alone could only fail at the last row."""
    n, wiring = key.verifying.domain.size, Vector(F, key.wiring)
    first = wiring.index(wiring)  # for each cell, the first of its wire
    for cell in np.flatnonzero(cells - cells[first] != 0).tolist():
        here, there = (f"{'abc'[i // n]}[{i % n}] = {int(cells[i])}" for i in (cell, first[cell]))
        message = f"the cells {here} and {there} differ, but both are wire {key.wiring[cell]}"
        raise NotDivisibleError(message, sorted({cell % n, int(first[cell]) % n}), "copy")


def prove_cells(key: ProvingKey, public: Vector, cells: Vector) -> bytes:
    check_copies(key, cells)
    H, polys, sent = key.verifying.domain, dict(key.polys), {}
    n, transcript = H.size, begin(key.verifying, public)

    def send(**new: Poly) -> list[G1Point]:
        polys.update(new)
        sent.update({name: commit(key.powers, f) for name, f in new.items()})
        return [sent[name] for name in new]

    # Round 1: the wires.
    wires = [cells[j * n : (j + 1) * n] for j in range(3)]
    message = send(**{name: blinded(H, w, 2) for name, w in zip("abc", wires, strict=True)})
    beta, gamma = draw(transcript, "beta", *message), draw(transcript, "gamma")

    # Round 2: the running product, which comes back to 1 if all copies of a wire agree.
    ratios = Vector(F, [1] * n)
    for w, k, s in zip(wires, (1, K1, K2), ("s1", "s2", "s3"), strict=True):
        ratios *= (w + beta * k * H.points + gamma) / (
            w + beta * H.evaluate(key.columns[s]) + gamma
        )
    running = Vector.concat([[1], ratios[:-1].cumprod()])
    alpha = draw(transcript, "alpha", *send(z=blinded(H, running, 3)))

    # Round 3: the quotient, in three pieces whose blinding cancels in their sum.
    # Blinding lifts it six coefficients above 3 n, which costs a large circuit no further coset.
    a, b, c, z = (Column(H, polys[name]) for name in "abcz")
    qm, ql, qr, qo, qc, s1, s2, s3 = (key.columns[name] for name in (*SELECTORS, "s1", "s2", "s3"))
    pi = -sum(x * Column.lagrange(H, i) for i, x in enumerate(public))
    own = (a + beta * X + gamma) * (b + beta * K1 * X + gamma) * (c + beta * K2 * X + gamma)
    permuted = (a + beta * s1 + gamma) * (b + beta * s2 + gamma) * (c + beta * s3 + gamma)
    constraints = {
        "gate": qm * a * b + ql * a + qr * b + qo * c + pi + qc,
        "copy": own * z - permuted * z.rotate(1),
        "start": (z - 1) * Column.lagrange(H, 0),
    }
    lo, mid, hi = vanishing_quotient(constraints, H, challenge=alpha).split(n, 3)
    b10, b11 = Vector.random(F, 2)
    message = send(t_lo=lo + b10 * X**n, t_mid=mid - b10 + b11 * X**n, t_hi=hi - b11)
    zeta = draw(transcript, "zeta", *message)

    # Round 4: the opened values.
    z_omega, w_omega_zeta = opening_quotient(polys["z"], zeta * H.root)
    opened = Vector(F, [*(polys[name](zeta) for name in OPENED), z_omega])
    v = draw(transcript, "v", opened)

    # Round 5: one quotient opens r and the other five at zeta.
    weights, constant = linearisation(H, public, (beta, gamma, alpha, zeta), opened)
    r = sum((weight * polys[name] for name, weight in weights.items()), Poly(F, [constant]))
    batch = Poly.combine([r, *(polys[name] for name in OPENED)], v)
    send(w_zeta=opening_quotient(batch, zeta).quotient, w_omega_zeta=w_omega_zeta)
    return b"".join(encode(sent[name]) for name in POINTS) + encode(opened)


def verify(key: VerifyingKey, public: Vector, proof: bytes) -> bool:
    if len(proof) != PROOF_BYTES or len(public) != key.num_public:
        return False
    try:  # Decoding refuses a point outside the subgroup, and a value of p or more.
        points = [G1Point.from_compressed_bytes(proof[48 * i :][:48]) for i in range(len(POINTS))]
        opened = Vector.from_bytes(F, proof[48 * len(POINTS) :], "big")
    except ValueError:
        return False
    a, b, c, z, t_lo, t_mid, t_hi, w_zeta, w_omega_zeta = points

    transcript = begin(key, public)
    beta, gamma = draw(transcript, "beta", a, b, c), draw(transcript, "gamma")
    alpha = draw(transcript, "alpha", z)
    zeta = draw(transcript, "zeta", t_lo, t_mid, t_hi)
    v = draw(transcript, "v", opened)
    u = draw(transcript, "u", w_zeta, w_omega_zeta)

    # Each opening says tau W = f - f(x) + x W. Add the one at zeta and u times that at omega zeta.
    weights, constant = linearisation(key.domain, public, (beta, gamma, alpha, zeta), opened)
    weights |= {name: v**i for i, name in enumerate(OPENED, start=1)}
    weights["z"] += u
    weights["one"] = constant - opened.dot([*(weights[name] for name in OPENED), u])
    weights |= {"w_zeta": zeta, "w_omega_zeta": u * zeta * key.domain.root}
    known = key.commitments | dict(zip(POINTS, points, strict=True)) | {"one": G1Point()}
    right = linear_combination([known[name] for name in weights], Vector(F, weights.values()))
    return GT.pairing(w_zeta + w_omega_zeta * Scalar(u), key.tau_g2) == GT.pairing(right, G2Point())


def cubing_circuit(rounds: int, secret: int, step: int) -> tuple[list[Gate], Vector]:
    """The gates and the witness of `rounds` times x <- x^3 + step + round, from a secret x.

    Wire 0 is the step and wire 1 the last x: those two are public.
    """
    gates, values, x = [], [step, 0, secret], 2
    for i in range(rounds):
        square, cube, result = range(len(values), len(values) + 3)
        gates.append(Gate((x, x, square), qm=1, qo=-1))
        gates.append(Gate((square, x, cube), qm=1, qo=-1))
        gates.append(Gate((cube, 0, result), ql=1, qr=1, qo=-1, qc=i))
        values += [values[x] ** 2, values[x] ** 3, (values[x] ** 3 + step + i) % F.order]
        x = result
    gates.append(Gate((x, 1, 1), ql=1, qr=-1))
    values[1] = values[x]
    return gates, Vector(F, values)


def main() -> None:
    gates, witness = cubing_circuit(rounds=1364, secret=3, step=5)
    key, public = setup(gates, num_public=2), witness[:2]
    proof = prove(key, witness)
    print(f"A circuit of {key.verifying.domain.size} rows has a proof of {len(proof)} bytes.")

    tampered = proof[:-1] + bytes([proof[-1] ^ 1])
    print("The honest proof verifies:", verify(key.verifying, public, proof))
    print("A tampered proof verifies:", verify(key.verifying, public, tampered))
    print("It verifies for other public inputs:", verify(key.verifying, public + 1, proof))

    wrong = witness.tolist()
    wrong[1000] += 1
    try:
        prove(key, Vector(F, wrong))
    except NotDivisibleError as error:
        print("A wrong witness:", error)

    cells = witness[key.wiring].tolist()
    cells[key.verifying.domain.size + 2] += 1
    try:
        prove_cells(key, public, Vector(F, cells))
    except NotDivisibleError as error:
        print("A broken copy:", error)


if __name__ == "__main__":
    main()
