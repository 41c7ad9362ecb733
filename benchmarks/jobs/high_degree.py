"""Constraints whose degree is hundreds of times that of a column."""

from collections.abc import Callable
from functools import partial
from math import prod

from zkpoly import Column, Domain, Poly, Vector, multilinear, vanishing_quotient

from ..identities import dot, lagrange_basis, product, random_point, root_of_unity, value_at
from ..inputs import random_poly, random_vector
from ..model import Builder, Field, Task

_ROWS, _TABLE_SIZE = 2**12, 2**8


def _is_quotient(t: Poly, columns: list[Vector], constraint: Callable[..., int]) -> bool:
    field, x = t.field, random_point(t.field)
    p = field.order
    basis = lagrange_basis(root_of_unity(int(field.primitive_element), _ROWS, p), _ROWS, x, p)
    numerator = constraint(*(dot(column.tolist(), basis, p) for column in columns))
    return bool(numerator % p == value_at(t, x) * (pow(x, _ROWS, p) - 1) % p)


def range_check(field: Field, count: int, by_hand: bool = False) -> Task:
    """The product of a - i for i below `count`, as a constraint or through `Poly.product`."""
    domain = Domain(field, _ROWS)
    values = Vector(field, [x % count for x in random_vector(field, _ROWS, 1).tolist()])

    def run() -> Poly:
        if by_hand:
            f = domain.interpolate(values)
            return vanishing_quotient(Poly.product(field, [f - i for i in range(count)]), domain)
        a = Column(domain, values)
        return vanishing_quotient(prod((a - i for i in range(1, count)), start=a), domain)

    def constraint(a: int) -> int:
        return product([a - i for i in range(count)], field.order)

    return Task(run, lambda t: _is_quotient(t, [values], constraint))


def poly_of_column(field: Field, count: int) -> Task:
    """The constraint f(a) - c, where f has `count` coefficients."""
    domain, f = Domain(field, _ROWS), random_poly(field, count, 1)
    a = random_vector(field, _ROWS, 2)
    c = f(a)
    return Task(
        lambda: vanishing_quotient(f(Column(domain, a)) - Column(domain, c), domain),
        lambda t: _is_quotient(t, [a, c], lambda a, c: value_at(f, a) - c),
    )


def range_sumcheck(field: Field, count: int) -> Task:
    """All rounds for the product of a - i. Only the first call compiles it."""
    p, table = field.order, random_vector(field, _TABLE_SIZE, 1)
    challenges = random_vector(field, _TABLE_SIZE.bit_length() - 1, 2).tolist()

    def run() -> tuple[list[Poly], int]:
        prover = multilinear.Sumcheck(lambda a: prod(a - i for i in range(count)), [table])
        rounds = []
        for r in challenges:
            rounds.append(prover.round())
            prover.fix(r)
        return rounds, int(prover.values()[0])

    def summand(a: int) -> int:
        return product([a - i for i in range(count)], p)

    def check(result: tuple[list[Poly], int]) -> bool:
        rounds, last = result
        claims = [sum(map(summand, table.tolist())) % p, *map(value_at, rounds, challenges)]
        return claims == [*((value_at(g, 0) + value_at(g, 1)) % p for g in rounds), summand(last)]

    return Task(run, check)


OPERATIONS: dict[str, Builder] = {
    "range-check": range_check,
    "range-check-by-hand": partial(range_check, by_hand=True),
    "poly-of-column": poly_of_column,
    "range-sumcheck": range_sumcheck,
}
