"""A STARK for a trace of three columns: extension, composition, DEEP quotient and FRI.

It proves the last b of the steps (a, b) <- (b, a b^2 + 1) from (1, 1), without zero knowledge.
The field is large enough to need no extension for its challenges.
"""

from typing import Any, NamedTuple

from merkle import Branch, Tree

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Poly, Transcript, Vector, opening_quotient, vanishing_quotient

ROWS, BLOWUP, QUERIES = 2**10, 4, 50
H = Domain(F, ROWS)
EXTENDED = Domain(F, BLOWUP * ROWS, order="bit-reversed").coset()  # x and -x are neighbours
FOLDS = ROWS.bit_length() - 1  # after which a polynomial of degree below ROWS is a constant


class Proof(NamedTuple):
    roots: list[bytes]  # of the trace, the composition's two pieces, and each layer of FRI
    opened: Vector  # the columns and the pieces at z, and then the columns at omega z
    constant: int
    queries: list[list[Branch]]  # a branch of each tree


def constraints(row: Any, after: Any, x: Any, first: Any, last: Any, result: Any) -> dict[str, Any]:
    """On `Column`s for the prover, and on their values at one point for the verifier."""
    (a, b, c), not_last = row, x - H[-1]
    return {
        "cube": a * b * b - c,
        "shift": (after[0] - b) * not_last,
        "step": (after[1] - c - 1) * not_last,
        "first a": first * (a - 1),
        "first b": first * (b - 1),
        "result": last * (b - result),
    }


def make_trace() -> list[Vector]:
    rows = [(1, 1, 1)]
    while len(rows) < ROWS:
        a, b = rows[-1][1], rows[-1][2] + 1
        rows.append((a, b, a * b * b % F.order))
    return [Vector(F, column) for column in zip(*rows, strict=True)]


def begin(result: int) -> Transcript:
    transcript = Transcript(F, "zkpoly STARK example")
    transcript.absorb([ROWS, BLOWUP, QUERIES, result])
    return transcript


def draw(transcript: Transcript, message: bytes | Vector) -> Any:
    transcript.absorb(message)
    return transcript.challenge()


def prove(trace: list[Vector], result: int) -> Proof:
    transcript, polys = begin(result), [H.interpolate(column) for column in trace]
    extended = [EXTENDED.evaluate(f) for f in polys]
    trees = [Tree(extended)]

    row = [Column(H, f, name=name) for name, f in zip("abc", polys, strict=True)]
    ends = Column.lagrange(H, 0), Column.lagrange(H, -1)
    named = constraints(row, [column.rotate(1) for column in row], Poly.x(F), *ends, result)
    composition = vanishing_quotient(named, H, challenge=draw(transcript, trees[0].root))
    pieces = [EXTENDED.evaluate(piece) for piece in composition.split(ROWS, 2)]
    trees.append(Tree(pieces))

    # DEEP: each quotient has low degree only if its opened value is right.
    z = draw(transcript, trees[1].root)
    openings = [opening_quotient(values, z, domain=EXTENDED) for values in extended + pieces]
    openings += [opening_quotient(values, z * H.root, domain=EXTENDED) for values in extended]
    opened = Vector(F, [opening.value for opening in openings])
    layer = Vector.combine([opening.quotient for opening in openings], draw(transcript, opened))

    domain = EXTENDED
    for _ in range(FOLDS):
        trees.append(Tree([layer[0::2], layer[1::2]]))
        domain, layer = domain.fold(layer, draw(transcript, trees[-1].root))
    transcript.absorb(layer[0])
    shifts = [0, 0, *range(1, FOLDS + 1)]
    queries = [
        [tree.branch(index >> shift) for tree, shift in zip(trees, shifts, strict=True)]
        for index in transcript.indices(QUERIES, EXTENDED.size)
    ]
    return Proof([tree.root for tree in trees], opened, int(layer[0]), queries)


def verify(result: int, proof: Proof) -> bool:
    widths = [[len(branch.row) for branch in query] for query in proof.queries]
    if (len(proof.roots), len(proof.opened)) != (2 + FOLDS, 8) or widths != [
        [3] + [2] * (1 + FOLDS)
    ] * QUERIES:
        return False
    transcript = begin(result)
    alpha, z = draw(transcript, proof.roots[0]), draw(transcript, proof.roots[1])
    gamma = draw(transcript, proof.opened)
    betas = [draw(transcript, root) for root in proof.roots[2:]]
    transcript.absorb(proof.constant)

    ends = Column.lagrange(H, 0)(z), Column.lagrange(H, -1)(z)
    at_z = constraints(proof.opened[:3], proof.opened[5:], z, *ends, F(result))
    composition = proof.opened[3] + z**ROWS * proof.opened[4]
    if Poly(F, at_z.values())(alpha) != composition * H.vanishing_at(z):
        return False

    points = Vector(F, [z] * 5 + [z * H.root] * 3)
    for index, query in zip(transcript.indices(QUERIES, EXTENDED.size), proof.queries, strict=True):
        (trace, pieces, *layers), x = query, EXTENDED[index]
        if [trace.root(index), pieces.root(index)] != proof.roots[:2]:
            return False
        row = Vector.concat([trace.row, pieces.row, trace.row])
        value = Poly(F, (row - proof.opened) / (x - points))(gamma)
        for pair, root, beta in zip(layers, proof.roots[2:], betas, strict=True):
            index, side = divmod(index, 2)
            if pair.root(index) != root or pair.row[side] != value:
                return False
            (x,), (value,) = Domain(F, 2, offset=-x if side else x).fold(pair.row, beta)
        if value != proof.constant:
            return False
    return True


def main() -> None:
    trace = make_trace()
    result = int(trace[1][-1])
    proof = prove(trace, result)
    print("The honest proof verifies:", verify(result, proof))
    print("A tampered proof verifies:", verify(result, proof._replace(constant=proof.constant + 1)))
    print("It verifies for another result:", verify(result + 1, proof))


if __name__ == "__main__":
    main()
