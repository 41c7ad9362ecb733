"""The whole prover, against single rounds and against plain integers."""

import copy
import pickle
import threading
import weakref
from itertools import product
from math import prod

import pytest
from oracles import (
    BN,
    FULL_WITH_ROOTS,
    GOLDILOCKS,
    M521,
    WIDE_WITH_ROOTS,
    Inputs,
    around,
    field,
    ints,
    on,
    spy,
    value,
)

from zkpoly import GF, FieldMismatchError, Poly, Vector
from zkpoly import multilinear as ml
from zkpoly._algorithms import cutoffs
from zkpoly._compiler.sumcheck.rounds import round_programs
from zkpoly._kernel.native.assembler import assemble
from zkpoly._types.packed import unwrap

F = GF(BN)
TABLE = Vector(F, range(8))
both_orders = pytest.mark.parametrize("bitorder", ["big", "little"])

FUNCTIONS = {
    "gate": (lambda a, b, c: a * b - c, 2),
    "product": (lambda a, b, c: a * b * c, 3),
    "sum of products": (lambda a, b, c: a * b - 3 * b * c + c * c + 1, 2),
    "power": (lambda a, b, c: (a + 2 * b) ** 5 - 7 * c + 3, 5),
    "linear": (lambda a, b, c: b - a * 2, 1),
    "cancelling": (lambda a, b, c: a * b - b * a + c, 2),
    "constant": (lambda *_: 5, 0),
    "zero": (lambda a, *_: 0 * a, 0),
}


def by_single_rounds(combine, tables, point, challenges, bitorder):
    order, rounds = {"bitorder": bitorder}, []
    if point is not None:
        tables = [*tables, ml.eq_table(tables[0].field, point, **order)]
    summand = combine if point is None else lambda *row: combine(*row[:-1]) * row[-1]
    for r in challenges:
        rounds.append(ml.sumcheck_round(summand, tables, **order))
        tables = [ml.fix(table, [r], **order) for table in tables]
    return rounds, Vector.concat(tables[: None if point is None else -1])


def by_the_prover(combine, tables, point, challenges, bitorder):
    prover, rounds = ml.Sumcheck(combine, tables, eq=point, bitorder=bitorder), []
    for i, r in enumerate(challenges):
        assert prover.remaining == len(challenges) - i
        rounds.append(prover.round())
        assert prover.round() == rounds[-1]
        assert prover.fix(r) is None
    return rounds, prover.values()


def bits_of(index, n, bitorder):
    return [index >> (n - 1 - i if bitorder == "big" else i) & 1 for i in range(n)]


def eq(xs, ys):
    return prod(x * y + (1 - x) * (1 - y) for x, y in zip(xs, ys, strict=True))


@on(7, BN, FULL_WITH_ROOTS, WIDE_WITH_ROOTS, M521)
@both_orders
def test_against_plain_integers(backend, both_cutoffs, p, bitorder):
    inputs, n = Inputs(p), 4
    corners = [bits_of(i, n, bitorder) for i in range(2**n)]
    tables, challenges = [inputs.elements(2**n) for _ in range(3)], inputs.units(n)
    for name, point in product(["gate", "power"], [None, inputs.units(n)]):
        combine, vectors = FUNCTIONS[name][0], [Vector(field(p), table) for table in tables]
        rounds, values = by_the_prover(combine, vectors, point, challenges, bitorder)

        def at(x):
            weights = [eq(x, corner) for corner in corners]
            return [sum(map(int.__mul__, table, weights)) % p for table in tables]

        for i, g in enumerate(rounds):
            z = inputs.unit()
            xs = [[*challenges[:i], z, *rest] for rest in product((0, 1), repeat=n - 1 - i)]
            total = sum(combine(*at(x)) * (1 if point is None else eq(point, x)) for x in xs)
            assert value(p, ints(g), z) == total % p
        assert values.tolist() == at(challenges)
        assert [vector.tolist() for vector in vectors] == tables


@on(2, 3, 7, GOLDILOCKS, BN)
@both_orders
def test_against_single_rounds(backend, both_cutoffs, p, bitorder):
    inputs = Inputs(p)
    for (combine, degree), n in product(FUNCTIONS.values(), (0, 1, 2, 6)):
        tables = [Vector(field(p), inputs.elements(2**n)) for _ in range(3)]
        for point in None, inputs.elements(n):
            if degree + (point is not None) >= p:  # The field is too small for this summand.
                continue
            case = combine, tables, point, inputs.elements(n), bitorder
            assert by_the_prover(*case) == by_single_rounds(*case)


@on(5, BN)
@both_orders
def test_points_and_challenges_of_zero_and_one(backend, p, bitorder):
    """A challenge of 0 at a coordinate of 1 makes eq zero from there on. So do zero tables."""
    inputs, K = Inputs(p), field(p)
    random, zero = [Vector(K, inputs.units(8)) for _ in range(3)], Vector.zeros(K, 8)
    special = [0, 1, (p + 1) // 2]
    for point, challenges in product(product(special, repeat=3), product(special, repeat=2)):
        for name, tables in ("product", random), ("gate", random), ("gate", [zero] * 3):
            case = FUNCTIONS[name][0], tables, point, [*challenges, 3], bitorder
            assert by_the_prover(*case) == by_single_rounds(*case)


def range_check(degree):
    return lambda a, b: prod(a - i for i in range(degree - 1)) * b + a


@on(101, BN)
@both_orders
@pytest.mark.parametrize("point", [None, [5, 0, 7]])
def test_a_high_degree_against_plain_integers(backend, monkeypatch, p, bitorder, point):
    monkeypatch.setattr(cutoffs, "PASS_NODES", 0)
    inputs, corners = Inputs(p), [bits_of(i, 3, bitorder) for i in range(8)]
    tables, challenges = [inputs.elements(8), inputs.elements(8)], inputs.units(3)
    vectors = [Vector(field(p), table) for table in tables]
    per_pass = cutoffs.PASS_POINTS
    for degree in [*around(per_pass, 2 + 2 * per_pass, cutoffs.FEW_COEFFICIENTS), 99]:
        combine = range_check(degree)

        def summand(x, combine=combine):
            row = [sum(y * eq(x, c) for y, c in zip(t, corners, strict=True)) % p for t in tables]
            return combine(*row) * (1 if point is None else eq(point, x))

        for i, g in enumerate(by_the_prover(combine, vectors, point, challenges, bitorder)[0]):
            for z in 2, degree - 1, inputs.unit():
                xs = [[*challenges[:i], z, *rest] for rest in product((0, 1), repeat=2 - i)]
                assert value(p, ints(g), z) == sum(map(summand, xs)) % p


def test_the_programs_grow_with_the_degree_and_not_with_its_square(monkeypatch):
    runs = spy(monkeypatch, type(unwrap(TABLE)[0].kernel), "run")
    by_the_prover(range_check(200), [TABLE, TABLE], None, [3, 4, 5], "big")
    programs = {program for _, program, *_ in runs}
    assert sum(len(assemble(program, BN).instructions) for program in programs) < 60 * 200


@both_orders
@pytest.mark.parametrize("more", [0, 1, 2, 4])
def test_both_sides_of_the_split_of_eq(backend, bitorder, more):
    n, inputs = cutoffs.INNER_EQ_VARIABLES + more, Inputs(BN)
    tables = [Vector.random(F, 2**n, seed=seed) for seed in range(2)]
    case = (lambda a, b: a * b - a), tables, inputs.units(n), inputs.units(n), bitorder
    assert by_the_prover(*case) == by_single_rounds(*case)
    assert tables == [Vector.random(F, 2**n, seed=seed) for seed in range(2)]


@both_orders
@pytest.mark.parametrize("point", [None, [5, 6, 7, 8]])
def test_fixing_without_asking_for_the_round(bitorder, point):
    a = Vector.random(F, 32, seed=1)[::-2]  # The same strided table is given twice.
    case = FUNCTIONS["product"][0], [a, a, a + 1], point, [2, 3, 4, 5], bitorder
    rounds, values = by_single_rounds(*case)
    for asked in range(4):
        prover = ml.Sumcheck(*case[:2], eq=point, bitorder=bitorder)
        for i, r in enumerate(case[3]):
            assert i != asked or prover.round() == rounds[i]
            prover.fix(r)
        assert prover.values() == values


def test_the_function_is_traced_once_and_new_constants_need_no_new_program():
    tables, calls = [Vector.random(F, 16, seed=seed) for seed in range(17)], []

    def rounds_with(base):
        def combine(*row):
            calls.append(base)
            return sum(base**i * row[i] * row[i + 1] for i in range(16)) - base

        case = combine, tables, None, [3, 4, 5, 6], "big"
        ours = by_the_prover(*case)
        assert calls.count(base) == 1
        expected = sum(combine(*row) for row in zip(*map(Vector.tolist, tables), strict=True))
        assert int(ours[0][0](0) + ours[0][0](1)) == expected % BN
        assert ours == by_single_rounds(*case)

    rounds_with(5)
    compiled = round_programs.cache_info().misses
    rounds_with(2**200)
    assert round_programs.cache_info().misses == compiled


@both_orders
def test_it_allocates_half_of_the_tables_and_lets_go_of_the_callers(monkeypatch, bitorder):
    table = Vector.random(F, 2**8, seed=1)
    context, data = unwrap(table)
    prover, alive = ml.Sumcheck(lambda a: a * a, [table], bitorder=bitorder), weakref.ref(data)
    del table, data
    made = spy(monkeypatch, type(context.kernel), "empty")
    while prover.remaining:
        prover.fix(prover.remaining)
        assert alive() is None
    assert [length for _, length, *_ in made if length > 3] == [2**7]


def test_threads_fix_one_variable_each():
    table = Vector.random(F, 2**16, seed=1)
    prover = ml.Sumcheck(lambda a: a * a, [table])
    threads = [threading.Thread(target=prover.fix, args=[7]) for _ in range(16)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert prover.values() == [ml.evaluate(table, [7] * 16)]


def test_an_interrupted_prover_gives_no_wrong_value(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    prover = ml.Sumcheck(lambda a: a * a, [TABLE])
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(type(unwrap(TABLE)[0].kernel), "run", interrupt)
        prover.fix(5)
    for call in prover.round, prover.values, lambda: prover.fix(5):
        with pytest.raises(RuntimeError, match="interrupted"):
            call()


def test_refusals():
    def square(a):
        return a * a

    fresh, finished = ml.Sumcheck(square, [TABLE]), ml.Sumcheck(square, [TABLE[5:6]], eq=[])
    for call, error, message in [
        (fresh.values, ValueError, "fix 3 more variables"),
        (finished.round, ValueError, "no round is left"),
        (lambda: finished.fix(1), ValueError, "no round is left"),
        (lambda: fresh.fix([1]), TypeError, "scalar"),
        (lambda: fresh.fix(GF(17)(1)), FieldMismatchError, "17"),
        (lambda: ml.Sumcheck(square, [TABLE], eq=[1, 2]), ValueError, "2 coordinates.*3 var"),
        (lambda: ml.Sumcheck(square, [TABLE], eq=[]), ValueError, "0 coordinates"),
        (lambda: ml.Sumcheck(square, [TABLE], eq=5), TypeError, r"such as \[5\]"),
        (lambda: ml.Sumcheck(square, [TABLE], bitorder="msb"), ValueError, "'big' or 'little'"),
        (lambda: ml.Sumcheck(max, [TABLE, TABLE[:4]]), ValueError, "table 1 has 4"),
        (lambda: ml.Sumcheck(square, [Vector(GF(3), [1, 2])], eq=[2]), ValueError, "times eq"),
        (lambda: ml.Sumcheck(square, [Vector(GF(2), [1, 0])]), ValueError, "needs 3 points"),
        (lambda: copy.copy(fresh), TypeError, "stored or copied"),
        (lambda: pickle.dumps(fresh), TypeError, "stored or copied"),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert (fresh.remaining, finished.values()) == (3, [5])
    assert fresh.round() == Poly(F, [14, 48, 64])
