"""Arbitrary points: the operations on product trees."""

import random

from zkpoly import Poly, Vector

from ..identities import horner, product, random_point, value_at
from ..inputs import random_poly, random_vector
from ..model import Builder, Field, Task


def _passes_through(f: Poly, xs: Vector, ys: Vector) -> bool:
    """Whether f(x) = y at the first point, the last, and eight random ones."""
    coeffs, n = f.coeffs.tolist(), len(xs)
    return len(coeffs) <= len(ys) == n and all(
        horner(coeffs, int(xs[i]), f.field.order) == int(ys[i])
        for i in (0, n - 1, *random.sample(range(n), 8))
    )


def evaluate(field: Field, n: int) -> Task:
    f, xs = random_poly(field, n, 1), random_vector(field, n, 2)
    return Task(lambda: f(xs), lambda ys: _passes_through(f, xs, ys), "evaluate", (f.coeffs, xs))


def interpolate(field: Field, n: int) -> Task:
    xs, ys = random_vector(field, n, 1), random_vector(field, n, 2)
    return Task(lambda: Poly.interpolate(field, xs, ys), lambda f: _passes_through(f, xs, ys))


def from_roots(field: Field, n: int) -> Task:
    roots, z = random_vector(field, n, 1), random_point(field)

    def check(f: Poly) -> bool:
        return value_at(f, z) == product([z - root for root in roots.tolist()], field.order)

    return Task(lambda: Poly.from_roots(field, roots), check)


OPERATIONS: dict[str, Builder] = {
    "evaluate": evaluate,
    "interpolate": interpolate,
    "from-roots": from_roots,
}
