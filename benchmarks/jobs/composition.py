"""The composition of series, and roots."""

from zkpoly import Poly, Vector, series

from ..identities import horner
from ..inputs import random_poly
from ..model import Builder, Field, Task


def compose(field: Field, n: int) -> Task:
    f, g = random_poly(field, n, 1), random_poly(field, n, 2, constant=0)

    def check(h: Poly) -> bool:
        """The chain rule, which a wrong term of either composition would break."""
        outer = series.compose(f.derivative(), g, n - 1)
        return h(0) == f(0) and h.derivative() == series.multiply(outer, g.derivative(), n - 1)

    return Task(lambda: series.compose(f, g, n), check, "compose", (f.coeffs, g.coeffs))


def roots(field: Field, degree: int) -> Task:
    f = random_poly(field, degree + 1, 1)

    def check(found: Vector) -> bool:
        return not any(horner(f.coeffs.tolist(), z, field.order) for z in found.tolist())

    return Task(f.roots, check, "roots", (f.coeffs,))


OPERATIONS: dict[str, Builder] = {"series-compose": compose, "roots": roots}
