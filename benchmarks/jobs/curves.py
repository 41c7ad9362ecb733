"""Points: multi-scalar multiplications, multiples, reading, and the pairing.

The points are known multiples of the generator, so a result can be checked by plain integers and
one product in py_ecc. The timed call does not know that.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from zkpoly import Vector
from zkpoly.curves import Curve, Point, Points, pairing_check

from ..identities import dot
from ..inputs import ELEMENT_BYTES, point_bytes, random_integer, random_vector
from ..model import Builder, Field, Task
from ..py_ecc_points import is_multiple

_SLICE = 2**16  # So many scalars at a time become integers, in the check of an MSM.

Sequences = Callable[[Field, int, int], Vector]  # from a field, a length and a seed


def _are_multiples(points: Points, factors: Vector, k: int = 1) -> bool:
    """Whether point i is k factors[i] times the generator, at ten places."""
    places = np.linspace(0, len(factors) - 1, 10, dtype=int)
    pairs = zip(points[places], factors[places].tolist(), strict=True)
    return len(points) == len(factors) and all(is_multiple(P, k * f) for P, f in pairs)


def _mostly_bits(field: Field, n: int, seed: int) -> Vector:
    """Nine scalars in ten are 0 or 1, and the others have full size."""
    rng = np.random.default_rng(seed)
    bits = Vector(field, rng.integers(2, size=n - n // 10))
    return Vector.concat([bits, random_vector(field, n // 10, seed)])[rng.permutation(n)]


def _repeated(field: Field, n: int, seed: int) -> Vector:
    return Vector.zeros(field, n) + random_integer(field, seed)


def msm(
    field: Field,
    n: int,
    group: int = 1,
    make_logarithms: Sequences = random_vector,
    make_scalars: Sequences = random_vector,
) -> Task:
    curve, scalars = Curve(field, group), make_scalars(field, n, 2)
    points = curve.generator * make_logarithms(field, n, 1)

    def check(total: Point) -> bool:
        logarithms = make_logarithms(field, n, 1)  # Kept, they would count in a peak of memory.
        parts = (slice(start, start + _SLICE) for start in range(0, n, _SLICE))
        subtotals = (dot(logarithms[s].tolist(), scalars[s].tolist(), field.order) for s in parts)
        return is_multiple(total, sum(subtotals))

    return Task(
        lambda: points.dot(scalars),
        check,
        call=f"msm-g{group}",
        inputs=(scalars,),
        points=(points,),
        unit_bytes=n * (len(point_bytes(curve.generator)) + ELEMENT_BYTES),
    )


def generator_times_vector(field: Field, n: int) -> Task:
    generator, v = Curve(field).generator, random_vector(field, n, 1)
    return Task(lambda: generator * v, lambda points: _are_multiples(points, v))


def points_times_scalar(field: Field, n: int) -> Task:
    logarithms, k = random_vector(field, n, 1), random_integer(field, 2)
    points = Curve(field).generator * logarithms
    return Task(lambda: points * k, lambda multiples: _are_multiples(multiples, logarithms, k))


def read_points(field: Field, n: int) -> Task:
    curve, logarithms = Curve(field), random_vector(field, n, 1)
    data = (curve.generator * logarithms).to_bytes("gnark", compressed=False)
    return Task(
        lambda: Points.from_bytes(curve, data, "gnark", compressed=False),
        lambda points: _are_multiples(points, logarithms),
    )


def scalar_times_point(field: Field, n: int, group: int = 1) -> Task:
    """n products, each with its own scalar and point."""
    logarithms, scalars = random_vector(field, n, 1), random_vector(field, n, 2)
    points = Curve(field, group).generator * logarithms
    pairs = list(zip(scalars.tolist(), points, strict=True))
    return Task(
        lambda: [k * P for k, P in pairs],
        lambda products: _are_multiples(Points(points.curve, products), logarithms * scalars),
        call="multiples",
        inputs=(scalars,),
        points=(points,),
    )


def check_pairs(field: Field, n: int) -> Task:
    """The product over n pairs (a G, b H) is 1, as the a b add up to 0."""
    a, b = random_vector(field, n, 1), random_vector(field, n - 1, 2)
    b = Vector.concat([b, [-a[:-1].dot(b) / a[-1]]])
    firsts, seconds = Curve(field).generator * a, Curve(field, 2).generator * b
    pairs = list(zip(firsts, seconds, strict=True))
    return Task(
        lambda: pairing_check(pairs),
        lambda holds: holds is True,
        call="pairing-check",
        inputs=(a,),
        points=(firsts, seconds),
    )


OPERATIONS: dict[str, Builder] = {
    "msm": msm,
    "msm-g2": partial(msm, group=2),
    "msm-mostly-bits": partial(msm, make_scalars=_mostly_bits),
    "msm-one-point": partial(msm, make_logarithms=_repeated),
    "msm-one-scalar": partial(msm, make_scalars=_repeated),
    "generator-times-vector": generator_times_vector,
    "points-times-scalar": points_times_scalar,
    "read-points": read_points,
    "scalar-times-point": scalar_times_point,
    "scalar-times-point-g2": partial(scalar_times_point, group=2),
    "pairing-check": check_pairs,
}
