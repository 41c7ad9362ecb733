"""Quotients whose size is their number of columns, constraints, terms or nested rotations."""

import random
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from operator import sub
from typing import Any

from zkpoly import Column, Domain, Poly, Vector, vanishing_quotient

from ..identities import dot, horner, lagrange_basis, random_point, root_of_unity, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task

ROWS = 2**14

# From the columns, and a way to rotate one, to the constraints. They serve vectors too.
Rotate = Callable[[Any, int], Any]
Constraints = Callable[[Sequence[Any], Rotate], list[Any]]


def local_gates(columns: Sequence[Any], rotate: Rotate) -> list[Any]:
    return [
        a * rotate(b, 1) - c for a, b, c in zip(columns, columns[1:], columns[2:], strict=False)
    ]


def _task(field: Field, values: list[Vector], constraints: Constraints) -> Task:
    n, p, alpha = len(values[0]), field.order, random_integer(field, 1)
    domain = Domain(field, n)

    def run() -> Poly:
        columns = [Column(domain, column) for column in values]
        named = {str(i): e for i, e in enumerate(constraints(columns, lambda e, k: e.rotate(k)))}
        return vanishing_quotient(named, domain, challenge=alpha)

    def check(t: Poly) -> bool:
        """By `Vector` arithmetic on a random coset, where plain integers confirm one column."""
        x = random_point(field)
        shifted = [domain.coset(x).ntt(domain.intt(column)) for column in values]
        basis = lagrange_basis(root_of_unity(int(field.primitive_element), n, p), n, x, p)
        firsts = [int(v[0]) for v in constraints(shifted, lambda v, k: v.roll(-k))]
        return int(shifted[0][0]) == dot(values[0].tolist(), basis, p) and bool(
            horner(firsts, alpha, p) == value_at(t, x) * (pow(x, n, p) - 1) % p
        )

    return Task(run, check, unit_bytes=len(values) * n * ELEMENT_BYTES)


def columns(field: Field, count: int, rows: int = ROWS) -> Task:
    values = [random_vector(field, rows, seed) for seed in (1, 2)]
    while len(values) < count:
        values.append(values[-2] * values[-1].roll(-1))
    return _task(field, values, local_gates)


def constraints(field: Field, count: int) -> Task:
    a = random_vector(field, ROWS, 1)
    return _task(
        field,
        [a, a * a],
        lambda c, _: [(c[0] + i) * (c[0] - i) - c[1] + i * i for i in range(count)],
    )


def running_sums(field: Field, count: int) -> Task:
    """The constraints q s_i - t_i on 256 rows, where s_i = 7 s_(i - 1) + c_i."""

    def products(q: Any, addends: Sequence[Any]) -> list[Any]:
        return [q * s for s in accumulate(addends, lambda s, c: 7 * s + c)]

    def gates(c: Sequence[Any], _: Rotate) -> list[Any]:
        return list(map(sub, products(c[0], c[1 : count + 1]), c[count + 1 :]))

    q, *addends = (random_vector(field, 2**8, seed) for seed in range(count + 1))
    return _task(field, [q, *addends, *products(q, addends)], gates)


def random_wiring(field: Field, count: int) -> Task:
    """The constraints q (a b - c) on columns that are drawn at random, and are 0 where q is not."""
    rows, chance = 2**12, random.Random(1)
    wires = [chance.sample(range(1, count), 3) for _ in range(count)]
    values = [
        Vector.concat([[0], random_vector(field, rows - 1, seed)]) for seed in range(1, count)
    ]
    selector = Vector(field, [1] + [0] * (rows - 1))
    return _task(
        field, [selector, *values], lambda c, _: [c[0] * (c[i] * c[j] - c[k]) for i, j, k in wires]
    )


def _with_result(field: Field, formula: Callable[[Any, Rotate], Any]) -> Task:
    a = random_vector(field, ROWS, 1)
    result = formula(a, lambda v, k: v.roll(-k))
    return _task(field, [a, result], lambda c, rotate: [formula(c[0], rotate) - c[1]])


def terms(field: Field, count: int) -> Task:
    return _with_result(field, lambda a, rotate: sum(i * a * rotate(a, i) for i in range(count)))


def nested_rotations(field: Field, count: int) -> Task:
    def formula(a: Any, rotate: Rotate) -> Any:
        for i in range(count):
            a = a + rotate(a, 3**i) * 2
        return a * a

    return _with_result(field, formula)


OPERATIONS: dict[str, Builder] = {
    "columns": columns,
    "tall-columns": partial(columns, rows=2**17),
    "constraints": constraints,
    "running-sums": running_sums,
    "random-wiring": random_wiring,
    "terms": terms,
    "nested-rotations": nested_rotations,
}
