"""Multilinear tables and the sumcheck, against their definitions on plain integers."""

import copy
import pickle
from itertools import product
from math import prod

import numpy as np
import pytest
from oracles import BN, FULL_WITH_ROOTS, GOLDILOCKS, M521, Inputs, field, ints, on, value

from zkpoly import (
    GF,
    Column,
    Domain,
    FieldMismatchError,
    Poly,
    Vector,
    failing_rows,
    opening_quotient,
)
from zkpoly import multilinear as ml

F = GF(BN)
TABLE = Vector(F, range(8))
both_orders = pytest.mark.parametrize("bitorder", ["big", "little"])


def cube(n, bitorder):
    return [x if bitorder == "big" else x[::-1] for x in product((0, 1), repeat=n)]


def eq(p, point, bitorder):
    return [
        prod(r if bit else 1 - r for r, bit in zip(point, x, strict=True)) % p
        for x in cube(len(point), bitorder)
    ]


def at(p, table, point, bitorder):
    return sum(a * b for a, b in zip(table, eq(p, point, bitorder), strict=True)) % p


@on(2, 17, GOLDILOCKS, BN, FULL_WITH_ROOTS, M521)
def test_coefficients(backend, p):
    K, inputs = field(p), Inputs(p)
    for n in (0, 1, 3, 4, 5, 8):
        coefficients = inputs.elements(2**n)
        # At a corner of the cube, a product of variables is 1 if all of its bits are set there.
        table = [sum(c for i, c in enumerate(coefficients) if i & x == i) % p for x in range(2**n)]
        ours = Vector(K, table[::-1])[::-1]
        assert ml.to_coefficients(ours).tolist() == coefficients and ours.tolist() == table
        assert ml.from_coefficients(Vector(K, coefficients)).tolist() == table


def test_coefficients_of_a_table_that_threads_share(backend):
    point, products = Inputs(BN).units(15), [1]
    for r in point:  # The coefficients of eq(point, x) are products of 1 - r and 2 r - 1.
        products = [c * factor % BN for c in products for factor in (1 - r, 2 * r - 1)]
    assert ml.to_coefficients(ml.eq_table(F, point)) == products
    assert ml.from_coefficients(Vector(F, products)) == ml.eq_table(F, point)


@pytest.mark.parametrize("convert", [ml.to_coefficients, ml.from_coefficients])
def test_the_arguments_of_the_conversions(convert):
    assert convert(F([0, 7])) == [0, 7]
    for length in 0, 3:
        with pytest.raises(ValueError, match=f"power of two, not {length}"):
            convert(TABLE[:length])
    with pytest.raises(TypeError, match="must be a Vector"):
        convert([1, 2])


@on(2, 17, GOLDILOCKS, BN, FULL_WITH_ROOTS, M521)
@both_orders
def test_tables(backend, p, bitorder):
    K, inputs, order = field(p), Inputs(p), {"bitorder": bitorder}
    for n in (0, 1, 3, 4, 5, 9):
        table, point, x = inputs.elements(2**n), inputs.elements(n), inputs.elements(n)
        ours, expected = Vector(K, table), at(p, table, point, bitorder)
        assert ml.eq_table(K, point, **order).tolist() == eq(p, point, bitorder)
        assert int(ml.evaluate(ours, point, **order)) == expected
        for k in range(n + 1):
            fixed = ml.fix(ours, point[:k], **order).tolist()
            assert at(p, fixed, x[k:], bitorder) == at(p, table, point[:k] + x[k:], bitorder)
        opened, quotient = ml.opening_quotient(ours, point, **order)
        rises = (
            at(p, q.tolist(), x[i + 1 :], bitorder) * (x[i] - point[i])
            for i, q in enumerate(quotient)
        )
        assert (int(opened), len(quotient)) == (expected, n)
        assert (expected + sum(rises)) % p == at(p, table, x, bitorder)


FUNCTIONS = {
    "gate": (lambda e, a, b, c: e * (a * b - c), 3),
    "power": (lambda a, b, c, _: (a + 2 * b) ** 5 - 7 * c + 3, 5),
    "shared product": (lambda a, b, c, d: (a * b) * (a * b + c) - d, 4),
    "linear": (lambda a, b, c, d: -sum([a, b, c]) + d * 0, 1),
    "one argument": (lambda a, b, c, d: c, 1),
    "cancelling": (lambda a, b, c, d: a * b - b * a, 0),
    "constant": (lambda *_: 5, 0),
    "zero": (lambda a, *_: 0 * a, 0),
}


@on(7, BN, FULL_WITH_ROOTS, M521)
@both_orders
def test_sumcheck_rounds(backend, p, bitorder):
    inputs = Inputs(p)
    for (combine, degree), rows in product(FUNCTIONS.values(), (1, 2, 16, 64)):
        tables = [inputs.elements(2 * rows) for _ in range(4)]
        g = ml.sumcheck_round(combine, [Vector(field(p), t) for t in tables], bitorder=bitorder)
        pairs = [(i, i + rows) if bitorder == "big" else (2 * i, 2 * i + 1) for i in range(rows)]
        assert g.degree <= degree
        for x in (0, 1, inputs.unit()):
            total = sum(combine(*(t[i] + x * (t[j] - t[i]) for t in tables)) for i, j in pairs)
            assert value(p, ints(g), x) == total % p


@both_orders
def test_a_long_sumcheck_on_one_function(bitorder):
    calls = []

    def gate(eq, a, b, c):
        calls.append(1)
        return F(3) * eq * (a * b - c) / 3

    n, inputs = 15, Inputs(BN)
    a, b = (Vector.random(F, 2**n, seed=seed) for seed in (1, 2))
    tables, claim = [ml.eq_table(F, inputs.units(n), bitorder=bitorder), a, b, a * b], F(0)
    H = Domain(F, 2**n)
    assert failing_rows(gate(*(Column(H, table) for table in tables)), H) == []
    for r in inputs.units(n):
        g = ml.sumcheck_round(gate, tables, bitorder=bitorder)
        assert g.degree == 3 and g(0) + g(1) == claim
        claim, tables = g(r), [ml.fix(table, [r], bitorder=bitorder) for table in tables]
    assert len(calls) == n + 1
    e, x, y, z = Vector.concat(tables).tolist()
    assert e * (x * y - z) % BN == int(claim)


@pytest.mark.parametrize(
    "combine",
    [
        lambda a, b: a if b else -a,
        lambda a, b: a * (a == b),
        lambda a, b: a * (F(1) != b),
        lambda a, b: a * (b in {0, 1}),
        lambda a, b: max(a, b),
        lambda a, b: int(a),
        lambda a, b: a * b % BN,
        lambda a, b: 1 / a,
        lambda a, b: a / b,
        lambda a, b: a**b,
        lambda a, b: abs(a),
        lambda a, b: a / Poly.x(F),
        lambda a, b: 7 % a,
        lambda a, b: divmod(a, b),
    ],
)
def test_a_function_that_looks_at_its_values(combine):
    with pytest.raises(TypeError, match="cannot branch"):
        ml.sumcheck_round(combine, [TABLE, TABLE])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: ml.evaluate(TABLE, [1, 2]), ValueError, "2 coordinates.*3 variables"),
        (lambda: ml.opening_quotient(TABLE, [1]), ValueError, "1 coordinate,"),
        (lambda: ml.fix(TABLE, [1] * 4), ValueError, "4 coordinates"),
        (lambda: ml.fix(TABLE, 1), TypeError, "sequence"),
        (lambda: ml.fix(TABLE[:7], [1]), ValueError, "power of two, not 7"),
        (lambda: ml.fix(TABLE[:0], []), ValueError, "power of two, not 0"),
        (lambda: ml.fix([1, 2], [1]), TypeError, "must be a Vector"),
        (lambda: ml.fix(TABLE, [GF(17)(1)]), FieldMismatchError, "17"),
        (lambda: ml.fix(TABLE, [1], bitorder="msb"), ValueError, "'big' or 'little'"),
        (lambda: ml.eq_table(F, [1] * 70), MemoryError, "cannot hold"),
        (lambda: ml.eq_table(F, [2] * 44), MemoryError, r"a table of 2\^44 field elements"),
        (lambda: ml.sumcheck_round(max, [TABLE, TABLE[:4]]), ValueError, "table 1 has 4"),
        (
            lambda: ml.sumcheck_round(max, [TABLE, Vector(GF(17), range(8))]),
            FieldMismatchError,
            "17",
        ),
        (lambda: ml.sumcheck_round(max, []), ValueError, "at least one"),
        (lambda: ml.sumcheck_round(max, TABLE), TypeError, "list of tables"),
        (lambda: ml.sumcheck_round(max, [TABLE[:1]]), ValueError, "no variable"),
        (lambda: ml.sumcheck_round(lambda a: None, [TABLE]), TypeError, "NoneType"),
        (lambda: ml.sumcheck_round(lambda a: a * TABLE, [TABLE]), TypeError, "Vector"),
        (lambda: ml.sumcheck_round(lambda a: Poly.x(F) * a, [TABLE]), TypeError, "Poly"),
        (lambda: ml.sumcheck_round(lambda a: np.ones(8, int) * a, [TABLE]), TypeError, "array"),
        (lambda: ml.sumcheck_round(lambda a: a**-1, [TABLE]), ValueError, "exponent"),
        (
            lambda: ml.sumcheck_round(lambda a: a**3, [Vector(GF(3), [1, 2])]),
            ValueError,
            "needs 4 points",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_value_kept_from_another_round():
    kept = []

    def combine(a):
        kept.append(a)
        return kept[0] * a

    ml.sumcheck_round(combine, [TABLE])
    with pytest.raises(TypeError, match="another call"):
        ml.sumcheck_round(combine, [TABLE])


def test_an_opening_pickles():
    opening = pickle.loads(pickle.dumps(ml.opening_quotient(TABLE, [1, 0, 1])))
    assert (int(opening.value), opening.quotient) == (5, [[4] * 4, [2] * 2, [1]])


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_an_opening_has_its_scalar(duplicate):
    for opening in ml.opening_quotient(TABLE, [1, 0, 1]), opening_quotient(Poly.x(F) ** 2 - 4, 3):
        twin = duplicate(opening)
        assert (type(twin), type(twin.value), int(twin.value)) == (type(opening), F, 5)
        assert twin.quotient == opening.quotient


def test_a_function_that_calls_a_poly():
    s_box = Poly(F, [7, 0, 3, 1])
    g = ml.sumcheck_round(lambda a, b: s_box(a) * b, [TABLE, TABLE])
    lines = [i + 4 * 9 for i in range(4)]
    assert int(g(9)) == sum((7 + 3 * x**2 + x**3) * x for x in lines)
