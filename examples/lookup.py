"""A logUp lookup with KZG on BLS12-381: every committed value is in a public table.

If m counts how often each entry t is used, the sum of 1 / (beta + f) is that of m / (beta + t)
(Haböck, ePrint 2022/1530). A running sum s shows it, as it comes back to its start.
"""

from typing import Any, NamedTuple

import numpy as np
from curve import commit, draw, encode, linear_combination, opens, throwaway_powers
from py_arkworks_bls12381 import G1Point, G2Point

from zkpoly import BLS12_381 as F
from zkpoly import Column, Domain, Poly, Transcript, Vector, opening_quotient, vanishing_quotient


class Proof(NamedTuple):
    commitments: list[G1Point]  # to f, m, s and the quotient h
    opened: Vector  # those four at zeta, and s at omega zeta
    at_zeta: G1Point
    at_omega_zeta: G1Point


def constraint(f: Any, t: Any, m: Any, s: Any, s_next: Any, beta: int) -> Any:
    """s_next - s = 1 / (beta + f) - m / (beta + t), multiplied through."""
    return (s_next - s) * (f + beta) * (t + beta) - (t + beta) + m * (f + beta)


def begin(tau_g2: G2Point, table: Vector) -> Transcript:
    transcript = Transcript(F, "zkpoly logUp example")
    transcript.absorb(encode(tau_g2), table)
    return transcript


def prove(powers: list[G1Point], tau_g2: G2Point, table: Vector, values: Vector) -> Proof:
    """A value that is not in the table is a ValueError, which names it and its row."""
    H, transcript = Domain(F, len(table)), begin(tau_g2, table)
    counts = Vector(F, np.bincount(table.index(values), minlength=len(table)))
    f, m = H.interpolate(values), H.interpolate(counts)
    commitments = [commit(powers, f), commit(powers, m)]
    beta = draw(transcript, "beta", *commitments)

    s = H.interpolate((1 / (values + beta) - counts / (table + beta)).cumsum().roll(1))
    columns = Column(H, f), Column(H, table), Column(H, m), Column(H, s), Column(H, s).rotate(1)
    h = vanishing_quotient(constraint(*columns, beta), H)
    commitments += commit(powers, s), commit(powers, h)
    zeta = draw(transcript, "zeta", *commitments[2:])

    s_next, rotated = opening_quotient(s, zeta * H.root)
    opened = Vector(F, [f(zeta), m(zeta), s(zeta), h(zeta), s_next])
    batch = opening_quotient(Poly.combine([f, m, s, h], draw(transcript, "v", opened)), zeta)
    return Proof(commitments, opened, commit(powers, batch.quotient), commit(powers, rotated))


def verify(tau_g2: G2Point, table: Vector, proof: Proof) -> bool:
    H, transcript = Domain(F, len(table)), begin(tau_g2, table)
    beta = draw(transcript, "beta", *proof.commitments[:2])
    zeta = draw(transcript, "zeta", *proof.commitments[2:])
    weights = Vector.powers(F, draw(transcript, "v", proof.opened), 4)

    f, m, s, h, s_next = proof.opened
    t = H.evaluate_at(table, zeta)
    batch, value = linear_combination(proof.commitments, weights), weights.dot([f, m, s, h])
    return (
        bool(constraint(f, t, m, s, s_next, beta) == h * H.vanishing_at(zeta))
        and opens(tau_g2, batch, zeta, int(value), proof.at_zeta)
        and opens(
            tau_g2, proof.commitments[2], int(zeta * H.root), int(s_next), proof.at_omega_zeta
        )
    )


def main() -> None:
    table, values = Vector(F, range(256)), list(b"Every byte of this text is below 256.".ljust(256))
    powers, tau_g2 = throwaway_powers(2 * len(table))
    proof = prove(powers, tau_g2, table, Vector(F, values))
    print("The honest proof verifies:", verify(tau_g2, table, proof))
    tampered = proof._replace(opened=proof.opened + 1)
    print("A tampered proof verifies:", verify(tau_g2, table, tampered))

    values[17] = 300
    try:
        prove(powers, tau_g2, table, Vector(F, values))
    except ValueError as error:
        print("A wrong witness:", error)


if __name__ == "__main__":
    main()
