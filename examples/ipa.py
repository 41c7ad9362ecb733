"""An inner-product argument over Grumpkin: a polynomial commitment with no set-up and no pairing.

The commitment to the coefficients a is <a, G>, and f(z) is <a, b> for the powers b of z. Each round
halves a, b and G, and sends two points (Bünz et al., ePrint 2017/1066). It has no zero knowledge.
"""

from typing import NamedTuple

from zkpoly import Poly, Transcript, Vector
from zkpoly.curves import Curve, Point, Points

CURVE = Curve("grumpkin")
F = CURVE.field


class Key(NamedTuple):
    bases: Points  # G, whose length is a power of two
    value_base: Point  # carries the inner product


class Proof(NamedTuple):
    left: Points  # one for each round
    right: Points
    last: int  # a, once it has one entry


def setup(rounds: int) -> Key:
    """For 2^rounds coefficients. The seed is public, as it reveals no relation among the points."""
    points = Points.random(CURVE, 2**rounds + 1, seed=0)
    return Key(points[1:], points[0])


def commit(key: Key, f: Poly) -> Point:
    return key.bases.dot(f.padded(len(key.bases)))


def begin(key: Key, commitment: Point, z: int, value: int) -> tuple[Transcript, Point]:
    """U is drawn after the commitment, which could otherwise hide a multiple of it."""
    transcript = Transcript(F, "zkpoly inner-product example")
    transcript.absorb(key.bases, key.value_base, commitment, z, value)
    return transcript, key.value_base * transcript.challenge()


def prove(key: Key, f: Poly, z: int) -> Proof:
    transcript, U = begin(key, commit(key, f), z, int(f(z)))
    G, left, right = key.bases, [], []
    a, b = f.padded(len(G)), Vector.powers(F, z, len(G))
    while half := len(G) // 2:
        # Folding turns <a, G> + <a, b> U into itself + x left + right / x.
        left.append(G[half:].dot(a[:half]) + U * a[:half].dot(b[half:]))
        right.append(G[:half].dot(a[half:]) + U * a[half:].dot(b[:half]))
        transcript.absorb(left[-1], right[-1])
        x = transcript.challenge()
        a, b, G = a[:half] + a[half:] / x, b[:half] + b[half:] * x, G[:half] + G[half:] * x
    return Proof(Points(CURVE, left), Points(CURVE, right), int(a[0]))


def verify(key: Key, commitment: Point, z: int, value: int, proof: Proof) -> bool:
    if not 2 ** len(proof.left) == 2 ** len(proof.right) == len(key.bases):
        return False
    transcript, U = begin(key, commitment, z, value)
    folded, weights = commitment + U * value, Vector(F, [1])
    challenges = []
    for left, right in zip(proof.left, proof.right, strict=True):
        transcript.absorb(left, right)
        challenges.append(x := transcript.challenge())
        folded += left * x + right * (1 / x)

    # All the folds of G are one MSM. An entry's weight has an x for each bit that its index has.
    for x in reversed(challenges):
        weights = Vector.concat([weights, weights * x])
    return folded == (key.bases.dot(weights) + U * Poly(F, weights)(z)) * proof.last


def main() -> None:
    key, f, z = setup(rounds=12), Poly.random(F, 2**12 - 1), 5
    commitment, value, proof = commit(key, f), int(f(z)), prove(key, f, z)
    print(f"{len(key.bases)} coefficients have a proof of {2 * len(proof.left)} points.")
    print("The honest proof verifies:", verify(key, commitment, z, value, proof))
    tampered = proof._replace(last=proof.last + 1)
    print("A tampered proof verifies:", verify(key, commitment, z, value, tampered))
    print("It verifies for another value:", verify(key, commitment, z, value + 1, proof))


if __name__ == "__main__":
    main()
