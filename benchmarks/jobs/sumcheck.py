"""Multilinear tables in arkworks's bit order, FRI's fold, and lookups."""

import itertools
from typing import Any

import numpy as np

from zkpoly import Domain, Poly, Vector, multilinear

from ..identities import dot, horner, random_point, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task

_TABLE_SIZE = 2**16


def _gate(eq: Any, a: Any, b: Any, c: Any) -> Any:
    return eq * (a * b - c)


def _value(table: Vector, point: Vector) -> int:
    p, weights = table.field.order, [1]
    for r in point.tolist():
        weights = [w * (1 - r) % p for w in weights] + [w * r % p for w in weights]
    return dot(table.tolist(), weights, p)


def sumcheck(field: Field, n: int, once: bool = False) -> Task:
    """The result is each round's values at 0, 1, 2 and 3.

    With `once`, the call lets go of the first tables, as a prover's loop does.
    """
    tau, point = (random_vector(field, n.bit_length() - 1, seed) for seed in (1, 2))

    def made() -> list[Vector]:
        a, b = random_vector(field, n, 3), random_vector(field, n, 4)
        return [multilinear.eq_table(field, tau, bitorder="little"), a, b, a * b]

    held = [made()]

    def run() -> list[Vector]:
        tables, messages = held.pop() if once else held[0], []
        for r in point.tolist():
            messages.append(multilinear.sumcheck_round(_gate, tables, bitorder="little")(range(4)))
            tables = [multilinear.fix(table, [r], bitorder="little") for table in tables]
        return messages

    def check(messages: list[Vector]) -> bool:
        claim = 0
        for values, r in zip(messages, point.tolist(), strict=True):
            if sum(values.tolist()[:2]) % field.order != claim:
                return False
            claim = value_at(Poly.interpolate(field, range(4), values), r)
        return bool(claim == _gate(*(_value(table, point) for table in made())) % field.order)

    return Task(
        run, check, "sumcheck", () if once else (*held[0], point), unit_bytes=4 * n * ELEMENT_BYTES
    )


def evaluate(field: Field, n: int) -> Task:
    table, point = random_vector(field, n, 1), random_vector(field, n.bit_length() - 1, 2)
    return Task(
        lambda: multilinear.evaluate(table, point, bitorder="little"),
        lambda value: int(value) == _value(table, point),
        "multilinear-evaluate",
        (table, point),
    )


def fold(field: Field, n: int) -> Task:
    """Each call has a coset and a root of its own."""
    values, beta, root = (
        random_vector(field, n, 1),
        random_integer(field, 2),
        int(Domain(field, n).root),
    )
    p, odd_numbers = field.order, itertools.count(3, 2)

    def run() -> tuple[Domain, Domain, Vector]:
        domain = Domain(field, n, offset=(k := next(odd_numbers)), root=pow(root, k, p))
        return domain, *domain.fold(values, beta)

    def check(result: tuple[Domain, Domain, Vector]) -> bool:
        (domain, squares, folded), z = result, random_point(field)
        f = domain.intt(values).tolist()
        expected = (horner(f[0::2], z, p) + beta * horner(f[1::2], z, p)) % p
        return bool(value_at(squares.interpolate(folded), z) == expected)

    return Task(run, check)


def index(field: Field, n: int, with_dict: bool = False) -> Task:
    rows = np.random.default_rng(1).integers(_TABLE_SIZE, size=n)
    table = random_vector(field, _TABLE_SIZE, 1)
    values = table[rows]

    def by_dict() -> list[int]:
        positions = dict(zip(table.tolist(), itertools.count(), strict=False))
        return list(map(positions.__getitem__, values.tolist()))

    run = by_dict if with_dict else lambda: table.index(values)
    return Task(run, lambda found: np.array_equal(found, rows))


OPERATIONS: dict[str, Builder] = {
    "sumcheck": sumcheck,
    "one-sumcheck": lambda field, n: sumcheck(field, n, once=True),
    "multilinear-evaluate": evaluate,
    "fold": fold,
    "index": index,
    "index-by-dict": lambda field, n: index(field, n, with_dict=True),
}
