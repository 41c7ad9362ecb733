"""Sumchecks, multilinear tables, FRI's fold, and lookups."""

import itertools
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from zkpoly import Domain, Poly, Vector, multilinear

from ..identities import dot, horner, product, random_point, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task

_TABLE_SIZE = 2**16

BitOrder = Literal["big", "little"]


def _gate(a: Any, b: Any, c: Any) -> Any:
    return a * b - c


def _gate_times_eq(eq: Any, a: Any, b: Any, c: Any) -> Any:
    return eq * _gate(a, b, c)


def _values(tables: Sequence[Vector], point: Vector, bitorder: BitOrder) -> list[int]:
    """Each table's multilinear polynomial at the point, on plain integers."""
    p, weights = point.field.order, [1]
    for r in point.tolist() if bitorder == "little" else reversed(point.tolist()):
        weights = [w * (1 - r) % p for w in weights] + [w * r % p for w in weights]
    return [dot(table.tolist(), weights, p) for table in tables]


class _Instance:
    """The claim that eq(tau, x) (a b - c) sums to zero, and the verifier's challenges."""

    def __init__(self, field: Field, n: int, bitorder: BitOrder) -> None:
        self.field, self.n, self.bitorder = field, n, bitorder
        self.tau = random_vector(field, n.bit_length() - 1, 1)
        self.challenges = random_vector(field, n.bit_length() - 1, 2)

    def make_tables(self) -> list[Vector]:
        a, b = random_vector(self.field, self.n, 3), random_vector(self.field, self.n, 4)
        return [a, b, a * b]

    def accepts(self, rounds: Sequence[Poly], values: Sequence[int]) -> bool:
        """The verifier, given the rounds' polynomials and the final values of a, b and c."""
        p, claim, challenges = self.field.order, 0, self.challenges.tolist()
        for g, r in zip(rounds, challenges, strict=True):
            if len(g.coeffs) > 4 or (value_at(g, 0) + value_at(g, 1)) % p != claim:
                return False
            claim = value_at(g, r)
        pairs = zip(self.tau.tolist(), challenges, strict=True)
        eq = product([t * r + (1 - t) * (1 - r) for t, r in pairs], p)
        is_true = list(values) == _values(self.make_tables(), self.challenges, self.bitorder)
        return is_true and bool(claim == _gate_times_eq(eq, *values) % p)


def prover(field: Field, n: int) -> Task:
    """`multilinear.Sumcheck` in the default bit order, which is Vega's too."""
    instance = _Instance(field, n, "big")
    tables = instance.make_tables()

    def run() -> tuple[list[Poly], Vector]:
        sumcheck, rounds = multilinear.Sumcheck(_gate, tables, eq=instance.tau), []
        for r in instance.challenges.tolist():
            rounds.append(sumcheck.round())
            sumcheck.fix(r)
        return rounds, sumcheck.values()

    def check(result: tuple[list[Poly], Vector]) -> bool:
        rounds, values = result
        return instance.accepts(rounds, values.tolist())

    return Task(run, check, "sumcheck", tuple(tables), unit_bytes=3 * n * ELEMENT_BYTES)


def loop(field: Field, n: int, bitorder: BitOrder, once: bool = False) -> Task:
    """The same sumcheck by `sumcheck_round` and `fix`, on a table of eq that is made beforehand.

    With `once`, the call lets go of the first tables, as a prover's loop does.
    """
    instance = _Instance(field, n, bitorder)
    held = [[multilinear.eq_table(field, instance.tau, bitorder=bitorder), *instance.make_tables()]]

    def run() -> tuple[list[Poly], list[Vector]]:
        tables, rounds = held.pop() if once else held[0], []
        for r in instance.challenges.tolist():
            rounds.append(multilinear.sumcheck_round(_gate_times_eq, tables, bitorder=bitorder))
            tables = [multilinear.fix(table, [r], bitorder=bitorder) for table in tables]
        return rounds, tables

    def check(result: tuple[list[Poly], list[Vector]]) -> bool:
        rounds, (_eq, *tables) = result
        return instance.accepts(rounds, Vector.concat(tables).tolist())

    return Task(run, check, unit_bytes=4 * n * ELEMENT_BYTES)


def evaluate(field: Field, n: int) -> Task:
    """In the bit order of arkworks."""
    table, point = random_vector(field, n, 1), random_vector(field, n.bit_length() - 1, 2)
    return Task(
        lambda: multilinear.evaluate(table, point, bitorder="little"),
        lambda value: [int(value)] == _values([table], point, "little"),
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
    "sumcheck-prover": prover,
    "sumcheck-loop": partial(loop, bitorder="big"),
    "sumcheck": partial(loop, bitorder="little"),
    "one-sumcheck": partial(loop, bitorder="little", once=True),
    "multilinear-evaluate": evaluate,
    "fold": fold,
    "index": index,
    "index-by-dict": lambda field, n: index(field, n, with_dict=True),
}
