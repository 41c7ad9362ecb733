"""A logUp lookup with KZG on BLS12-381: every committed value is in a public table.

If m counts how often each entry t is used, the sum of 1 / (beta + f) is that of m / (beta + t)
(Haböck, ePrint 2022/1530). A running sum s shows it, as it comes back to its start.
"""

from typing import Any, NamedTuple

import numpy as np

from zkpoly import BLS12_381 as F
from zkpoly import Column, Domain, Poly, Transcript, Vector, kzg, vanishing_quotient
from zkpoly.curves import Point, Points


class Proof(NamedTuple):
    commitments: Points  # to f, m, s and the quotient h
    opened: Vector  # those four at zeta, and s at omega zeta
    at_zeta: Point
    at_omega_zeta: Point


def constraint(f: Any, t: Any, m: Any, s: Any, s_next: Any, beta: int) -> Any:
    """s_next - s = 1 / (beta + f) - m / (beta + t), multiplied through."""
    return (s_next - s) * (f + beta) * (t + beta) - (t + beta) + m * (f + beta)


def begin(setup: kzg.Setup, table: Vector) -> Transcript:
    transcript = Transcript(F, "zkpoly logUp example")
    transcript.absorb(setup.g2[1], table)
    return transcript


def draw(transcript: Transcript, message: Points | Vector) -> int:
    transcript.absorb(message)
    return int(transcript.challenge())


def prove(setup: kzg.Setup, table: Vector, values: Vector) -> Proof:
    """A value that is not in the table is a ValueError, which names it and its row."""
    H, transcript = Domain(F, len(table)), begin(setup, table)
    counts = Vector(F, np.bincount(table.index(values), minlength=len(table)))
    f, m = H.interpolate(values), H.interpolate(counts)
    commitments = Points(setup.g1.curve, [setup.commit(f), setup.commit(m)])
    beta = draw(transcript, commitments)

    s = H.interpolate((1 / (values + beta) - counts / (table + beta)).cumsum().roll(1))
    columns = Column(H, f), Column(H, table), Column(H, m), Column(H, s), Column(H, s).rotate(1)
    h = vanishing_quotient(constraint(*columns, beta), H)
    commitments = Points.concat([commitments, [setup.commit(s), setup.commit(h)]])
    zeta = draw(transcript, commitments[2:])

    s_next, at_omega_zeta = setup.open(s, zeta * H.root)
    opened = Vector(F, [f(zeta), m(zeta), s(zeta), h(zeta), s_next])
    batch = Poly.combine([f, m, s, h], draw(transcript, opened))
    return Proof(commitments, opened, setup.open(batch, zeta).proof, at_omega_zeta)


def verify(setup: kzg.Setup, table: Vector, proof: Proof) -> bool:
    H, transcript = Domain(F, len(table)), begin(setup, table)
    beta = draw(transcript, proof.commitments[:2])
    zeta = draw(transcript, proof.commitments[2:])
    weights = Vector.powers(F, draw(transcript, proof.opened), 4)

    f, m, s, h, s_next = proof.opened
    t = H.evaluate_at(table, zeta)
    batch, value = proof.commitments.dot(weights), weights.dot([f, m, s, h])
    return (
        bool(constraint(f, t, m, s, s_next, beta) == h * H.vanishing_at(zeta))
        and setup.verify(batch, zeta, value, proof.at_zeta)
        and setup.verify(proof.commitments[2], zeta * H.root, s_next, proof.at_omega_zeta)
    )


def main() -> None:
    table, values = Vector(F, range(256)), list(b"Every byte of this text is below 256.".ljust(256))
    setup = kzg.Setup.throwaway(F, 2 * len(table))
    proof = prove(setup, table, Vector(F, values))
    print("The honest proof verifies:", verify(setup, table, proof))
    tampered = proof._replace(opened=proof.opened + 1)
    print("A tampered proof verifies:", verify(setup, table, tampered))

    values[17] = 300
    try:
        prove(setup, table, Vector(F, values))
    except ValueError as error:
        print("A wrong witness:", error)


if __name__ == "__main__":
    main()
