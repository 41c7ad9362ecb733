"""Two ways of writing constraints that cost far too much unless the compiler sees their shape."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

from zkpoly import Column, Domain, Poly, Vector, vanishing_quotient

from ..identities import dot, horner, lagrange_basis, powers, random_point, root_of_unity, value_at
from ..inputs import random_integer, random_vector
from ..model import Builder, Field, Task

_HORNER_ROWS = 16
_BOUNDARY_ROWS = 200


def _root(field: Field, n: int) -> int:
    return root_of_unity(int(field.primitive_element), n, field.order)


class _Horner:
    """The expression e = e * X + c over many short columns c, whose degree grows with each."""

    def __init__(self, field: Field, count: int) -> None:
        self.field, self.domain = field, Domain(field, _HORNER_ROWS)
        self.values = [random_vector(field, _HORNER_ROWS, seed) for seed in range(count)]

    def expression(self) -> Any:
        x = Poly.x(self.field)
        columns: list[Any] = [Column(self.domain, column) for column in self.values]
        return reduce(lambda e, c: e * x + c, columns)

    def on_domain(self) -> list[int]:
        """The expression's values on the domain, by plain integers."""
        p = self.field.order
        rows = zip(*(column.tolist() for column in reversed(self.values)), strict=True)
        points = powers(_root(self.field, _HORNER_ROWS), _HORNER_ROWS, p)
        return [horner(row, x, p) for row, x in zip(rows, points, strict=True)]

    def interpolate_at(self, column: Sequence[int], x: int) -> int:
        p = self.field.order
        return dot(column, lagrange_basis(_root(self.field, _HORNER_ROWS), _HORNER_ROWS, x, p), p)

    def at(self, x: int) -> int:
        """The expression's value outside the domain, by plain integers."""
        coeffs = [self.interpolate_at(column.tolist(), x) for column in reversed(self.values)]
        return horner(coeffs, x, self.field.order)


def horner_to_poly(field: Field, count: int) -> Task:
    e, x = _Horner(field, count), random_point(field)
    return Task(lambda: e.expression().to_poly(), lambda f: value_at(f, x) == e.at(x))


def horner_evaluate(field: Field, count: int) -> Task:
    e = _Horner(field, count)
    return Task(lambda: e.domain.evaluate(e.expression()), lambda v: v.tolist() == e.on_domain())


def horner_quotient(field: Field, count: int) -> Task:
    """The constraint is that one more column holds the expression's values."""
    e = _Horner(field, count)
    result = Vector(field, e.on_domain())

    def run() -> Poly:
        return vanishing_quotient(e.expression() - Column(e.domain, result), e.domain)

    def check(t: Poly) -> bool:
        p, x = field.order, random_point(field)
        numerator = e.at(x) - e.interpolate_at(result.tolist(), x)
        return bool(numerator % p == value_at(t, x) * (pow(x, _HORNER_ROWS, p) - 1) % p)

    return Task(run, check)


def boundary(field: Field, n: int, summed: bool = False) -> Task:
    """The constraints L_i (a - i) on the first rows, or one constraint with the same quotient."""
    p, domain, alpha = field.order, Domain(field, n), random_integer(field, 1)
    rows = range(_BOUNDARY_ROWS)
    values = Vector.concat([list(rows), random_vector(field, n - len(rows), 2)])
    weights = powers(alpha, len(rows), p)

    def separately() -> Poly:
        a = Column(domain, values)
        constraints = {str(i): Column.lagrange(domain, i) * (a - i) for i in rows}
        return vanishing_quotient(constraints, domain, challenge=alpha)

    def as_one() -> Poly:
        selector = sum(weights[i] * Column.lagrange(domain, i) for i in rows)
        expected = sum(weights[i] * i * Column.lagrange(domain, i) for i in rows)
        return vanishing_quotient(selector * Column(domain, values) - expected, domain)

    def check(t: Poly) -> bool:
        x = random_point(field)
        basis = lagrange_basis(_root(field, n), n, x, p)
        a = dot(values.tolist(), basis, p)
        numerator = dot(weights, [basis[i] * (a - i) for i in rows], p)
        return bool(numerator == value_at(t, x) * (pow(x, n, p) - 1) % p)

    return Task(as_one if summed else separately, check)


OPERATIONS: dict[str, Builder] = {
    "horner-to-poly": horner_to_poly,
    "horner-evaluate": horner_evaluate,
    "horner-quotient": horner_quotient,
    "boundary-constraints": boundary,
    "boundary-summed": partial(boundary, summed=True),
}
