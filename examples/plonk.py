"""PLONK with KZG on BN254 or BLS12-381: set-up, the five rounds of the prover, and the verifier.

The protocol and the names are those of Gabizon, Williamson and Ciobotaru's paper, with rows
counted from 0. This is a prototype: it is not audited, and not constant-time.
"""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly import (
    GF,
    Column,
    Domain,
    FormatError,
    NotDivisibleError,
    Poly,
    Transcript,
    Vector,
    kzg,
    vanishing_quotient,
)
from zkpoly.curves import Point, Points, pairing_check

SELECTORS = ("qm", "ql", "qr", "qo", "qc")
OPENED = ("a", "b", "c", "s1", "s2")  # at zeta; z is opened at omega zeta
SPARE_POWERS = 6  # blinding raises degrees to n + 5

# A proof is these points, compressed, and then the six opened values, of 32 bytes each.
POINTS = ("a", "b", "c", "z", "t_lo", "t_mid", "t_hi", "w_zeta", "w_omega_zeta")
OPENED_BYTES = 32 * (len(OPENED) + 1)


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
    commitments: dict[str, Point]
    tau_g2: Point


class ProvingKey(NamedTuple):
    verifying: VerifyingKey
    powers: kzg.Setup
    wiring: NDArray[np.intp]  # the wire in each cell: column a, then b, then c
    first_cells: NDArray[np.intp]  # for each cell, the first of its wire
    polys: dict[str, Poly]  # the selectors, and the permutation s1, s2, s3
    columns: dict[str, Column]  # the same, which keep their transforms from proof to proof


def begin(key: VerifyingKey, public: Vector) -> Transcript:
    """Fiat-Shamir: a challenge depends on the key, the public inputs and every earlier message."""
    transcript = Transcript(key.domain.field, "zkpoly PLONK example")
    transcript.absorb([key.domain.size, key.num_public])
    transcript.absorb(key.tau_g2, *key.commitments.values(), public)
    return transcript


def draw(transcript: Transcript, name: str, *messages: Point | Vector) -> int:
    transcript.absorb(*messages, name)
    return int(transcript.challenge())


def shifts(H: Domain) -> tuple[int, int, int]:
    """1, k1 and k2. k1 generates the field's group, so H, k1 H and k2 H are disjoint."""
    k1 = int(H.field.primitive_element)
    return 1, k1, k1**2


def setup(powers: kzg.Setup, gates: list[Gate], num_public: int) -> ProvingKey:
    """The keys of a circuit whose first `num_public` wires are public."""
    rows = [Gate((i, i, i), ql=1) for i in range(num_public)] + gates
    H = Domain.at_least(powers.field, len(rows))
    n = H.size
    if len(powers.g1) < n + SPARE_POWERS:
        raise ValueError(
            f"{n} rows need a set-up of {n + SPARE_POWERS} powers, not of {len(powers.g1)}"
        )
    rows += [Gate((0, 0, 0))] * (n - len(rows))
    polys = {name: H.interpolate([getattr(row, name) for row in rows]) for name in SELECTORS}

    # sigma links the cells of each wire into one cycle.
    wiring = [row.wires[column] for column in range(3) for row in rows]
    sigma = list(range(3 * n))
    first_of_wire: dict[int, int] = {}
    for cell, wire in enumerate(wiring):
        first = first_of_wire.setdefault(wire, cell)
        sigma[first], sigma[cell] = sigma[cell], sigma[first]
    labels = Vector.concat([k * H.points for k in shifts(H)])[sigma]
    polys |= {f"s{j + 1}": H.interpolate(labels[j * n : (j + 1) * n]) for j in range(3)}

    commitments = {name: powers.commit(f) for name, f in polys.items()}
    verifying = VerifyingKey(H, num_public, commitments, powers.g2[1])
    first_cells = np.array([first_of_wire[wire] for wire in wiring])
    columns = {name: Column(H, f, keep=True, name=name) for name, f in polys.items()}
    return ProvingKey(verifying, powers, np.array(wiring), first_cells, polys, columns)


def blinded(H: Domain, values: Vector, terms: int) -> Poly:
    """A polynomial with these values on H, whose values at `terms` other points are uniform."""
    noise = Poly(H.field, Vector.random(H.field, terms))
    return H.interpolate(values) + noise * H.vanishing_polynomial()


def linearisation(
    H: Domain, public: Vector, challenges: Iterable[int], opened: Vector
) -> tuple[dict[str, Any], Any]:
    """The weights and the constant of r = sum of weight * polynomial + constant.

    r is the identity "constraints - t Z_H" with the opened values put in, which makes it linear in
    the other polynomials. So the verifier can commit to r itself, and r(zeta) must be 0.
    """
    beta, gamma, alpha, zeta = challenges
    a, b, c, s1, s2, z_omega = opened
    _, k1, k2 = shifts(H)
    pi = -sum(x * Column.lagrange(H, i)(zeta) for i, x in enumerate(public))
    start = alpha**2 * Column.lagrange(H, 0)(zeta)
    own = (
        (a + beta * zeta + gamma) * (b + beta * k1 * zeta + gamma) * (c + beta * k2 * zeta + gamma)
    )
    permuted = (a + beta * s1 + gamma) * (b + beta * s2 + gamma) * z_omega
    zeta_n, vanishing = H.field(zeta) ** H.size, H.vanishing_at(zeta)
    weights: dict[str, Any] = {"qm": a * b, "ql": a, "qr": b, "qo": c, "qc": 1}
    weights |= {"z": alpha * own + start, "s3": -alpha * permuted * beta}
    weights |= {"t_lo": -vanishing, "t_mid": -vanishing * zeta_n, "t_hi": -vanishing * zeta_n**2}
    return weights, pi - alpha * permuted * (c + gamma) - start


def prove(key: ProvingKey, witness: Vector) -> bytes:
    """A proof, or a NotDivisibleError that names the constraint and the rows that fail."""
    return prove_cells(key, witness[: key.verifying.num_public], witness[key.wiring])


def check_copies(key: ProvingKey, cells: Vector) -> None:
    """Names the cell. The running product alone could only fail at the last row."""
    n, first = key.verifying.domain.size, key.first_cells
    for cell in np.flatnonzero(cells - cells[first] != 0).tolist():
        here, there = (f"{'abc'[i // n]}[{i % n}] = {int(cells[i])}" for i in (cell, first[cell]))
        message = f"the cells {here} and {there} differ, but both are wire {key.wiring[cell]}"
        raise NotDivisibleError(message, sorted({cell % n, int(first[cell]) % n}), "copy")


def prove_cells(key: ProvingKey, public: Vector, cells: Vector) -> bytes:
    check_copies(key, cells)
    H, polys, sent = key.verifying.domain, dict(key.polys), {}
    F, n, transcript = H.field, H.size, begin(key.verifying, public)
    X = Poly.x(F)
    qm, ql, qr, qo, qc, s1, s2, s3 = (key.columns[name] for name in (*SELECTORS, "s1", "s2", "s3"))

    def send(**new: Poly) -> list[Point]:
        polys.update(new)
        sent.update({name: key.powers.commit(f) for name, f in new.items()})
        return [sent[name] for name in new]

    # Round 1: the wires.
    wires = [cells[j * n : (j + 1) * n] for j in range(3)]
    message = send(**{name: blinded(H, w, 2) for name, w in zip("abc", wires, strict=True)})
    beta, gamma = draw(transcript, "beta", *message), draw(transcript, "gamma")

    # Round 2: the running product, which comes back to 1 if all copies of a wire agree.
    def products(a: Column, b: Column, c: Column) -> tuple[Any, Any]:
        """Each cell with its own label, and with that of the next cell of its wire."""
        x1, x2, x3 = (k * X for k in shifts(H))
        return (
            (a + beta * x1 + gamma) * (b + beta * x2 + gamma) * (c + beta * x3 + gamma),
            (a + beta * s1 + gamma) * (b + beta * s2 + gamma) * (c + beta * s3 + gamma),
        )

    own, permuted = products(*(Column(H, w) for w in wires))
    ratios = H.evaluate(own) / H.evaluate(permuted)
    running = Vector.concat([[1], ratios[:-1].cumprod()])
    alpha = draw(transcript, "alpha", *send(z=blinded(H, running, 3)))

    # Round 3: the quotient, in three pieces whose blinding cancels in their sum.
    # Blinding lifts it six coefficients above 3 n, which costs a large circuit no further coset.
    a, b, c, z = (Column(H, polys[name], name=name) for name in "abcz")
    pi = -sum(x * Column.lagrange(H, i) for i, x in enumerate(public))
    own, permuted = products(a, b, c)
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
    z_omega, sent["w_omega_zeta"] = key.powers.open(polys["z"], zeta * H.root)
    opened = Vector(F, [*(polys[name](zeta) for name in OPENED), z_omega])
    v = draw(transcript, "v", opened)

    # Round 5: one quotient opens r and the other five at zeta. No constant term changes it.
    weights, _ = linearisation(H, public, (beta, gamma, alpha, zeta), opened)
    weights |= {name: v**i for i, name in enumerate(OPENED, start=1)}
    batch = Poly.combine([polys[name] for name in weights], list(weights.values()))
    sent["w_zeta"] = key.powers.open(batch, zeta).proof
    return b"".join(sent[name].to_bytes("gnark") for name in POINTS) + opened.to_bytes("big")


def verify(key: VerifyingKey, public: Vector, proof: bytes) -> bool:
    F, curve = key.domain.field, key.commitments["qm"].curve
    try:  # Decoding refuses a point outside the subgroup, and a value of p or more.
        points = Points.from_bytes(curve, proof[:-OPENED_BYTES], "gnark", compressed=True)
        opened = Vector.from_bytes(F, proof[-OPENED_BYTES:], "big")
    except FormatError:
        return False
    if len(points) != len(POINTS) or len(public) != key.num_public:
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
    known = key.commitments | dict(zip(POINTS, points, strict=True)) | {"one": curve.generator}
    right = Points(curve, [known[name] for name in weights]).dot(list(weights.values()))
    left = w_zeta + u * w_omega_zeta
    return pairing_check([(left, key.tau_g2), (-right, key.tau_g2.curve.generator)])


def cubing_circuit(F: Any, rounds: int, secret: int, step: int) -> tuple[list[Gate], Vector]:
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


def read_powers(path: Path, most: int) -> kzg.Setup:
    try:
        return kzg.Setup.read(path, most)
    except FormatError:
        raise
    except ValueError:  # The file has fewer.
        return kzg.Setup.read(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group()
    source.add_argument("ptau", nargs="?", type=Path, help="a set-up (default: a throwaway one)")
    source.add_argument("--curve", choices=["bls12-381", "bn254"], help="of the throwaway set-up")
    args, size = parser.parse_args(), 2**12 + SPARE_POWERS
    try:
        if args.ptau:
            powers = read_powers(args.ptau, size)
        else:
            powers = kzg.Setup.throwaway(GF(args.curve or "bls12-381"), size)
        # The circuit fills the largest domain that the set-up allows. One round needs 8 rows.
        F, rows = powers.field, 2 ** (max(len(powers.g1) - SPARE_POWERS, 8).bit_length() - 1)
        gates, witness = cubing_circuit(F, rounds=(rows - 3) // 3, secret=3, step=5)
        key, public = setup(powers, gates, num_public=2), witness[:2]
    except (OSError, ValueError) as error:
        parser.error(str(error))
    proof = prove(key, witness)
    print(f"A circuit of {key.verifying.domain.size} rows has a proof of {len(proof)} bytes.")

    tampered = proof[:-1] + bytes([proof[-1] ^ 1])
    print("The honest proof verifies:", verify(key.verifying, public, proof))
    print("A tampered proof verifies:", verify(key.verifying, public, tampered))
    print("It verifies for other public inputs:", verify(key.verifying, public + 1, proof))

    wrong = witness.tolist()
    wrong[min(1000, len(wrong) - 1)] += 1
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
