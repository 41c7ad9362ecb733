"""The inputs of `zkpoly generate msm`, which aim at the special cases of adding points."""

from collections.abc import Iterator, Sequence

import numpy as np

from zkpoly._algorithms.curves.scalars import endomorphism
from zkpoly._curves.types import Curve, Points, group_of
from zkpoly._fields.context import Context
from zkpoly._types.vector import Vector

_WIDTHS = range(2, 25)  # of the windows that Pippenger's method may use, in bits


def msm_drafts(
    field: Context, curve: Curve, size: int, seeds: Iterator[int]
) -> Iterator[tuple[str, Points, Vector]]:
    """Yields each case's title, points and scalars.

    A special case comes alone, and then repeated to `size` points or just over. It is not cut down
    like other edge cases, since many libraries add in batches only from thousands of points.
    """

    def points(n: int) -> Points:
        return Points.random(curve, n, seed=next(seeds))

    def scalars(n: int) -> Vector:
        return Vector.random(field, n, seed=next(seeds))

    def repeated(values: Sequence[int]) -> Vector:
        return Vector(field, list(values) * -(-size // len(values)))

    generator, (_, factor) = curve.generator, endomorphism(group_of(curve))
    yield "random", points(size), scalars(size)
    yield "no points", points(0), scalars(0)
    yield "one point, random scalars", points(1)[np.zeros(size, int)], scalars(size)
    yield "random points, one scalar", points(size), repeated(scalars(1).tolist())
    witness = [k if i % 10 == 9 else k % 2 for i, k in enumerate(scalars(size).tolist())]
    yield "mostly bits", points(size), Vector(field, witness)

    for title, (logarithms, weights) in _collisions(scalars(1).tolist()[0], factor).items():
        yield title, generator * logarithms, Vector(field, weights)
        if size > len(weights):
            yield f"{title}, repeated", generator * repeated(logarithms), repeated(weights)

    edges, halves = _edge_scalars(field.modulus, factor), _half_digits(field.modulus)
    for title, k in edges.items():
        yield f"scalar {title}", points(1), Vector(field, [k])
    yield "every digit at half its window", points(len(halves)), Vector(field, halves)
    together = repeated([*edges.values(), *halves])
    yield "all edge scalars", points(len(together)), together

    yield "refused: one scalar too many", points(2), scalars(3)
    yield "refused: one scalar too few", points(3), scalars(2)


def _collisions(s: int, factor: int) -> dict[str, tuple[list[int], list[int]]]:
    """The points, as multiples of the generator, and their scalars. Equal scalars collide."""
    return {
        "equal points": ([3, 3], [s, s]),
        "opposite points": ([3, -3], [s, s]),
        "opposite scalars": ([3, 3], [s, -s]),
        "a partial sum meets the next point": ([1, 2, 3, -6, 4], [s] * 5),
        "points with the same y": ([1, factor], [s, s]),
        "windows that cancel": ([1, -(2**64)], [2**64, 1]),
        "infinity among the points": ([0, 7, 0, 9], [s, 2, 1, 3]),
        "only infinity": ([0, 0], [s, 1]),
        "only zero scalars": ([1, 2], [0, 0]),
        "scalars -1, 0 and 1": ([1, 2, 3], [-1, 0, 1]),
    }


def _edge_scalars(r: int, factor: int) -> dict[str, int]:
    """`factor` is the cube root of 1 that splits a scalar. A library may have chosen its square."""
    return {
        "r - 1": r - 1,
        "all ones": (1 << (r.bit_length() - 1)) - 1,
        "lambda": factor,
        "-lambda": -factor,
        "lambda^2": factor**2,
        "-lambda^2": -(factor**2),
        "2^64 - 1": 2**64 - 1,
        "2^64": 2**64,
        "2^128": 2**128,
        "(r - 1) / 2": (r - 1) // 2,
        "(r + 1) / 2": (r + 1) // 2,
    }


def _half_digits(r: int) -> list[int]:
    """For each width w, the scalar whose digits are all 2^(w - 1), where signed digits carry."""
    return [sum(1 << bit for bit in range(w - 1, r.bit_length() - 1, w)) for w in _WIDTHS]
