"""What an expression costs, counted in nodes, columns and transforms, with its right value."""

import random
import weakref

import pytest
from graphs import batches_of, columns_read, nodes_computed, widths_of
from oracles import BN, Inputs, spy

from zkpoly import BN254 as F
from zkpoly import (
    GF,
    Column,
    Domain,
    NotDivisibleError,
    Poly,
    Vector,
    failing_rows,
    vanishing_quotient,
)
from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler import columns as column_kinds
from zkpoly._kernel.native.assembler import assemble

pytestmark = pytest.mark.usefixtures("batches_on_any_domain")


def by_definition(constraints, H, challenge):
    total = Poly.combine([constraint.to_poly() for constraint in constraints], challenge)
    return total / H.vanishing_polynomial()


@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
def test_a_sum_of_lagrange_polynomials_is_one_column(backend, order):
    H, xs = Domain(F, 256, order=order), Inputs(BN).elements(200)
    dense = Vector(F, xs + [0] * 56)
    a, square = Column(H, dense), Column(H, dense * dense)
    public = sum(x * Column.lagrange(H, i) for i, x in enumerate(xs))
    mixed = sum((-x * Column.lagrange(H, i) for i, x in enumerate(xs)), a)
    assert (columns_read(H, [a * public - square]), columns_read(H, [a * mixed])) == (3, 2)
    assert vanishing_quotient(a * public - square, H) == by_definition([a * a - square], H, 1)
    assert (H.evaluate(public), public(7), failing_rows(mixed, H)) == (dense, a(7), [])


def test_equal_columns_are_one_column():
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
    assert sum(len(assemble(program, BN).instructions) for _, program, *_ in runs) < 12 * k
    assert (e.to_poly(), e(5), e(0), e(H[3])) == (f, f(5), f(0), values[3])
    assert vanishing_quotient(e * e - Column(H, values**2), H) == f * f // H.vanishing_polynomial()


def test_columns_at_one_point_share_their_weights(monkeypatch):
    H, calls = Domain(F, 16), spy(monkeypatch, column_kinds, "lagrange_at")
    values = [Vector.random(F, 16, seed=seed) for seed in range(12)]
    columns = [Column(H, v) for v in values]
    assert [column(99) for column in columns] == [H.interpolate(v)(99) for v in values]
    assert len(calls) == 1
    sum(column * column.rotate(1) for column in columns)(99)
    assert len(calls) == 2


def test_the_weights_are_freed_with_the_last_column(monkeypatch):
    weights, compute = [], column_kinds.lagrange_at

    def watched(*arguments):
        weights.append(weakref.ref(array := compute(*arguments)))
        return array

    monkeypatch.setattr(column_kinds, "lagrange_at", watched)
    column = Column(Domain(F, 16, offset=11), range(16))
    column(99)
    assert weights[0]() is not None
    del column
    assert weights[0]() is None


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
    widths = widths_of(H, constraints)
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
    constraints = [chance.choice(columns) * chance.choice(columns) for _ in range(2000)]
    assert len(batches_of(H, constraints)) == 1


def test_a_long_sum_needs_few_registers(monkeypatch):
    H = Domain(F, 2)
    a, runs = Column(H, [1, 2]), spy(monkeypatch, type(H._coset.kernel), "run")
    total = sum((a + i) * (a - i) * (i + 2) for i in range(3000))
    assert H.evaluate(total) == [
        sum((x * x - i * i) * (i + 2) for i in range(3000)) for x in (1, 2)
    ]
    assert assemble(runs[0][1], BN).registers < 24


STEPS = {
    "X": lambda e, x, i: e * x,
    "a different factor each time": lambda e, x, i: e * (x - i),
    "a factor on the left, and a weight": lambda e, x, i: 3 * (x * e),
    "a rotation": lambda e, x, i: (e.roll(-1) if isinstance(e, Vector) else e.rotate(1)) * x,
}


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
@pytest.mark.parametrize("as_column", [False, True])
def test_horners_rule_takes_linear_work(step, as_column):
    H = Domain(F, 16)
    x = Column(H, H.points) if as_column else Poly.x(F)
    expected, *others = (Vector.random(F, 16, seed=seed) for seed in range(400))
    e = Column(H, expected)
    for i, values in enumerate(others):
        e, expected = step(e, x, i) + Column(H, values), step(expected, H.points, i) + values
    assert nodes_computed(H, [e]) < 30 * 400
    assert H.evaluate(e) == expected
    assert failing_rows(e - Column(H, expected) + Column.lagrange(H, 3), H) == [3]


@pytest.mark.parametrize("count", [32, 33, 300])
def test_many_rotations_at_one_point_of_a_huge_domain(count):
    K = GF("stark252")
    H, p, n = Domain(K, 2**40), K.order, 2**40
    first, x = Column.lagrange(H, 0), Poly.x(K)
    points = [5 * pow(int(H.root), i, p) % p for i in range(count)]
    firsts = [(pow(z, n, p) - 1) * pow(n * (z - 1), -1, p) for z in points]
    assert int(sum(first.rotate(i) for i in range(count))(5)) == sum(firsts) % p
    larger = (first + x**7) * (first - x)
    expected = sum((y + z**7) * (y - z) for y, z in zip(firsts, points, strict=True))
    assert int(sum(larger.rotate(i) for i in range(count))(5)) == expected % p


@pytest.mark.parametrize("count", [31, 32, 33])
def test_both_sides_of_the_most_separate_points(count):
    H, values = Domain(F, 64, offset=3), Vector.random(F, 64, seed=1)
    a, f = Column(H, values), H.interpolate(values)
    expected = sum(int(f(5 * H.root**i)) ** 2 for i in range(count)) % BN
    assert int(sum(a.rotate(i) ** 2 for i in range(count))(5)) == expected


BOUNDARIES = {
    "plain": lambda L, a, b, i: L * (a - i),
    "on the right, with weights": lambda L, a, b, i: (2 * a + b - 3 * i) * (L * (i + 2)),
    "written out": lambda L, a, b, i: L * a - i * L,
    "of higher degree": lambda L, a, b, i: L * (a * b - i * i),
    "with further factors": lambda L, a, b, i: b * L * (a - i) * (b + i),
    "under a rotation": lambda L, a, b, i: L.rotate(-1) * (a.rotate(-1) - i),
}


@pytest.mark.parametrize("boundary", BOUNDARIES.values(), ids=BOUNDARIES)
def test_boundary_constraints_share_their_columns(monkeypatch, boundary):
    H = Domain(F, 128)
    a, b = Column(H, range(128)), Column(H, [*range(100), *[0] * 28])
    constraints = [boundary(Column.lagrange(H, i), a, b, i) for i in range(100)]
    expected = by_definition(constraints, H, 7)
    moved, runs = spy(monkeypatch, Coset, "values"), spy(monkeypatch, type(H._coset.kernel), "run")
    assert vanishing_quotient(dict(enumerate(constraints)), H, challenge=7) == expected
    assert len(moved) <= 24
    assert max(len(assemble(program, BN).instructions) for _, program, *_ in runs) < 40


def test_a_few_boundary_constraints_on_each_column_need_no_new_column(monkeypatch):
    H = Domain(F, 16)
    columns = [Column(H, [j] * 15 + [1]) for j in range(20)]
    moved = spy(monkeypatch, Coset, "values")
    constraints = [Column.lagrange(H, r) * (a - j) for j, a in enumerate(columns) for r in range(3)]
    quotient = vanishing_quotient(dict(enumerate(constraints)), H, challenge=7)
    assert len(moved) <= 21
    assert quotient == by_definition(constraints, H, 7)


@pytest.mark.parametrize("challenge", [0, 1, -1, 7])
@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
def test_merged_boundary_constraints_cannot_hide_each_other(challenge, order):
    H = Domain(F, 8, order=order)
    a, L = Column(H, range(8)), [Column.lagrange(H, i) for i in range(8)]
    named = {f"row {i}": L[i] * (a - i) for i in range(8)}
    named |= {"up": L[3] * (a - 2), "down": L[3] * (a - 4), "two": (L[5] + L[6]) * (a - 5)}
    assert failing_rows(named, H) == {"up": [3], "down": [3], "two": [6]}
    with pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(named, H, challenge=challenge)
    assert (caught.value.constraint, caught.value.rows) == ("up", [3])
