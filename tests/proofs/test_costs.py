"""What an expression costs, counted in gates, columns and transforms, with its right value."""

import random

import pytest
from oracles import BN, Inputs, spy

from zkpoly import BN254 as F
from zkpoly import Column, Domain, NotDivisibleError, Poly, Vector, failing_rows, vanishing_quotient
from zkpoly._algorithms.points.coset import Coset
from zkpoly._kernel.program import Code
from zkpoly._proofs import sources
from zkpoly._proofs.batches import plan_batches, reads_of
from zkpoly._proofs.expression import graph_of


def columns_read(H, constraints):
    graph = graph_of(H, constraints)
    return reads_of(part for batch in plan_batches(graph).batches() for part in batch).bit_count()


def by_definition(constraints, H, challenge):
    total = Poly.combine([constraint.to_poly() for constraint in constraints], challenge)
    return total / H.vanishing_polynomial()


@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
def test_a_sum_of_selectors_is_one_column(backend, order):
    H, xs = Domain(F, 256, order=order), Inputs(BN).elements(200)
    dense = Vector(F, xs + [0] * 56)
    a, square = Column(H, dense), Column(H, dense * dense)
    public = sum(x * Column.lagrange(H, i) for i, x in enumerate(xs))
    mixed = sum((-x * Column.lagrange(H, i) for i, x in enumerate(xs)), a)
    assert (columns_read(H, [a * public - square]), columns_read(H, [a * mixed])) == (3, 2)
    assert vanishing_quotient(a * public - square, H) == by_definition([a * a - square], H, 1)
    assert (H.evaluate(public), public(7), failing_rows(mixed, H)) == (dense, a(7), [])


def test_equal_sources_are_one_source():
    H, X = Domain(F, 64), Poly.x(F)
    assert columns_read(H, [Column.lagrange(H, 0) * (i + X) * i for i in range(100)]) == 2
    assert columns_read(H, [Column(H, range(64)) * (X**9 - 1) for _ in range(100)]) == 2
    # These differ in one row only, and the last two agree at the point of the fingerprint too.
    alike = [[0] * 64 for _ in range(4)]
    alike[1][7], alike[2][1], alike[3][2] = 1, 3, 1
    columns = [Column(H, values) for values in alike * 2]
    assert columns_read(H, columns) == 4
    assert failing_rows(dict(enumerate(columns[:4])), H) == {1: [7], 2: [1], 3: [2]}


@pytest.mark.parametrize("k", [3, 6, 60])
def test_nested_rotations_take_linear_work(backend, monkeypatch, k):
    H, values = Domain(F, 64, offset=3), Vector(F, Inputs(BN).elements(64))
    e, f = Column(H, values), H.interpolate(values)
    for i in range(k):
        e, values = e + e.rotate(2**i + i), values + values.roll(-(2**i) - i)
        f += f.scale(H.root ** ((2**i + i) % 64))
    runs = spy(monkeypatch, type(H._coset.kernel), "run")
    assert H.evaluate(e) == values
    assert sum(len(program.steps) for _, program, *_ in runs) < 12 * k
    assert (e.to_poly(), e(5), e(0), e(H[3])) == (f, f(5), f(0), values[3])
    assert vanishing_quotient(e * e - Column(H, values**2), H) == f * f // H.vanishing_polynomial()


def test_columns_at_one_point_share_their_weights(monkeypatch):
    H, calls = Domain(F, 16), spy(monkeypatch, sources, "lagrange_at")
    values = [Vector.random(F, 16, seed=seed) for seed in range(12)]
    columns = [Column(H, v) for v in values]
    assert [column(99) for column in columns] == [H.interpolate(v)(99) for v in values]
    assert len(calls) == 1
    sum(column * column.rotate(1) for column in columns)(99)
    assert len(calls) == 2
    del columns, calls[:]
    assert H._coset not in sources._WEIGHTS


def test_a_group_needs_only_its_own_cosets(monkeypatch):
    H, calls = Domain(F, 8), spy(monkeypatch, Coset, "values")
    a, b = (Vector.random(F, 8, seed=seed) for seed in range(2))
    constraints = [Column(H, a) ** 5 - Column(H, a**5), Column(H, b) ** 2 - Column(H, b * b)]
    quotient = vanishing_quotient(dict(enumerate(constraints)), H, challenge=9)
    assert len(calls) == 2 * 4 + 2 * 1
    assert quotient == by_definition(constraints, H, 9)


def wide_circuit(H, width):
    """Local gates under one selector, in no order, and one constraint over all the columns."""
    values = [Vector.random(F, H.size, seed=seed) for seed in range(2)]
    while len(values) < width:
        values.append(values[-1] * values[-2].roll(-1))
    selector, c = Column(H, range(H.size)), [Column(H, v) for v in values]
    gates = [selector * (c[i - 1] * c[i - 2].rotate(1) - c[i]) for i in range(2, width)]
    random.Random(1).shuffle(gates)
    return [*gates, sum(x * x for x in c) - Column(H, sum(v * v for v in values))], c


def test_a_wide_circuit_goes_in_batches(backend):
    H = Domain(F, 8)
    constraints, columns = wide_circuit(H, 100)
    widths = [
        reads_of(batch).bit_count() for batch in plan_batches(graph_of(H, constraints)).batches()
    ]
    assert max(widths) <= 24 and sum(widths) < 240
    named = dict(enumerate(constraints))
    assert vanishing_quotient(named, H, challenge=3) == by_definition(constraints, H, 3)
    named[98] += Column.lagrange(H, 2)
    with pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(named | {"later": columns[0]}, H, challenge=3)
    assert (caught.value.constraint, caught.value.rows) == (98, [2])


def test_columns_that_all_meet_stay_in_one_batch():
    H, chance = Domain(F, 2), random.Random(1)
    columns = [Column(H, [i, 1]) for i in range(60)]
    graph = graph_of(H, [chance.choice(columns) * chance.choice(columns) for _ in range(2000)])
    assert len(plan_batches(graph).whole) == 1


def test_a_long_sum_needs_few_registers(monkeypatch):
    H = Domain(F, 2)
    a, runs = Column(H, [1, 2]), spy(monkeypatch, type(H._coset.kernel), "run")
    total = sum((a + i) * (a - i) * (i + 2) for i in range(3000))
    assert H.evaluate(total) == [
        sum((x * x - i * i) * (i + 2) for i in range(3000)) for x in (1, 2)
    ]
    assert runs[0][1].registers < 8 and runs[0][1].has(Code.SCALE)
