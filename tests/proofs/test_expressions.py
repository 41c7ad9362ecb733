"""Expressions and their quotients, against the same arithmetic in FLINT."""

import itertools
import operator
from functools import reduce
from itertools import product as pairs

import numpy as np
import pytest
from graphs import columns_read, widths_of
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import (
    BN,
    Inputs,
    around,
    division,
    domain_points,
    field,
    flinty,
    interpolation,
    ints,
    on,
    poly,
    product,
    value,
    values,
    vanishing,
)

from zkpoly import (
    BN254,
    Column,
    Domain,
    DomainError,
    Expression,
    NotDivisibleError,
    Poly,
    Vector,
    failing_rows,
    vanishing_quotient,
)
from zkpoly._algorithms import cutoffs

ORDERS = ("natural", "bit-reversed")
METHODS = ("auto", "newton", "long")

TREES = st.recursive(
    st.tuples(st.sampled_from(["values", "column", "poly", "scalar", "row"]), st.integers(0, 5)),
    lambda trees: (
        st.tuples(st.sampled_from(["add", "sub", "mul", "mul"]), trees, trees)
        | st.tuples(st.just("pow"), trees, st.integers(0, 3))
        | st.tuples(st.just("rotate"), trees, st.integers(-9, 9))
        | st.tuples(st.just("neg"), trees)
        | st.builds(lambda tree, k: ("sub", tree, ("rotate", tree, k)), trees, st.integers(1, 3))
    ),
    max_leaves=7,
)


class Twins:
    """Builds a tree twice: from columns, and from FLINT's polynomials. Equal trees are shared."""

    def __init__(self, p, size, offset, order):
        self.p, self.draw, self.built = p, Inputs(p), {}
        self.H = Domain(field(p), size, offset=offset, order=order)
        self.points = domain_points(p, size, offset, order)

    def build(self, tree):
        if tree not in self.built:
            self.built[tree] = self._build(*tree)
        return self.built[tree]

    def expression(self, tree):
        ours, theirs = self.build(tree)
        if not isinstance(ours, Expression):
            ours = Column(self.H, poly(self.p, ints(theirs)))
        return ours, theirs

    def _build(self, kind, first, second=None):
        p, H = self.p, self.H
        if kind in ("values", "row"):
            row = first % H.size
            ys = [int(i == row) for i in range(H.size)]
            ys = ys if kind == "row" else self.draw.elements(H.size)
            ours = Column.lagrange(H, row) if kind == "row" else Column(H, ys)
            return ours, flinty(p, interpolation(p, self.points, ys))
        if kind in ("column", "poly"):
            f = self.draw.coeffs(first if kind == "poly" else first * H.size // 2 + 1)
            return poly(p, f) if kind == "poly" else Column(H, poly(p, f)), flinty(p, f)
        if kind == "scalar":
            return first - 2, flinty(p, [first - 2])
        if kind in ("add", "sub", "mul"):
            sides = zip(self.build(first), self.build(second), strict=True)
            return tuple(getattr(operator, kind)(*side) for side in sides)
        ours, theirs = self.expression(first)
        if kind == "rotate":
            return ours.rotate(second), theirs.compose(flinty(p, [0, pow(int(H.root), second, p)]))
        if kind == "pow":
            return ours**second, theirs**second if second else flinty(p, [1])
        return -ours, -theirs

    def check(self, tree, method="auto"):
        p, H = self.p, self.H
        ours, theirs = self.expression(tree)
        f = ints(theirs)
        assert ints(ours.to_poly()) == f
        assert ours.degree >= len(f) - 1
        for z in (0, self.points[-1], self.draw.unit()):
            assert int(ours(z)) == value(p, f, z)
        ys = values(p, f, self.points)
        assert H.evaluate(ours).tolist() == ys
        rows = [row for row, y in enumerate(ys) if y]
        assert failing_rows(ours, H) == failing_rows(poly(p, f), H) == rows
        for numerator in (ours, poly(p, f)) if rows else ():
            with pytest.raises(NotDivisibleError) as caught:
                vanishing_quotient(numerator, H, method=method)
            assert (caught.value.rows, caught.value.constraint) == (rows, None)
        quotient = vanishing_quotient(ours - Column(H, ys), H, method=method)
        assert ints(quotient) == division(p, f, vanishing(p, self.points))[0]


@on(17, BN)
@settings(max_examples=60)
@given(
    tree=TREES,
    size=st.sampled_from([4, 1, 2, 8, 16]),
    offset=st.sampled_from([1, 3, -1, 2]),
    order=st.sampled_from(ORDERS),
    method=st.sampled_from(["auto", "auto", *METHODS]),
)
def test_random_trees(backend, both_cutoffs, p, tree, size, offset, order, method):
    Twins(p, size, offset, order).check(tree, method)


@on(97, BN)
@given(tree=TREES, size=st.sampled_from([6, 3, 12, 24]), offset=st.sampled_from([1, 5]))
def test_random_trees_on_mixed_radix_domains(backend, both_cutoffs, p, tree, size, offset):
    Twins(p, size, offset, "natural").check(tree)


@on(97, BN)
@settings(max_examples=12)
@given(
    terms=st.lists(TREES, min_size=1, max_size=4),
    factor=TREES,
    size=st.sampled_from([4, 6]),
    rows=st.integers(0, 3),
)
def test_random_trees_of_more_columns_than_a_batch(
    backend, batches_on_any_domain, p, terms, factor, size, rows
):
    twins, wide = Twins(p, size, 5, "natural"), ("values", 6)
    for i in range(2 * cutoffs.BATCH_COLUMNS):
        term = ("mul", ("values", 7 + i), terms[i % len(terms)])
        wide = ("sub" if i % 3 else "add", ("add", wide, ("values", 100 + i)), term)
    tree = ("add", ("mul", ("rotate", wide, rows), ("add", factor, ("values", 99))), terms[0])
    assert len(widths_of(twins.H, [twins.expression(tree)[0]])) > 1
    twins.check(tree)


@on(97, BN)
@given(
    trees=st.lists(st.lists(TREES, min_size=1, max_size=3), min_size=1, max_size=4),
    shape=st.sampled_from([(4, 5, "bit-reversed"), (6, 1, "natural"), (8, 1, "natural")]),
    challenge=st.sampled_from([3, 0, -1]),
)
def test_random_constraints_on_any_levels(
    backend, both_cutoffs, any_levels, p, trees, shape, challenge
):
    twins, named, expected = Twins(p, *shape), {}, flinty(p, [])
    for i, terms in enumerate(trees):
        ours, theirs = twins.expression(reduce(lambda a, b: ("sub", a, b), terms))
        q, r = division(p, ints(theirs), vanishing(p, twins.points))
        named[i] = ours - Column(twins.H, values(p, r, twins.points))
        expected += flinty(p, q) * challenge**i
    assert ints(vanishing_quotient(named, twins.H, challenge=challenge)) == ints(expected)


@on(2, 7, 17, BN)
def test_every_number_of_cosets(backend, both_cutoffs, p):
    """Small fields run out of cosets on the way."""
    column = ("add", ("rotate", ("values", 0), 1), ("mul", ("row", 1), ("scalar", 5)))
    for size, offset, order in [(1, 1, "natural"), (2, -1, "natural"), (4, 3, "bit-reversed")]:
        if (p - 1) % size == 0:
            twins = Twins(p, size, offset, order)
            for k in range(9):
                twins.check(("mul", ("pow", column, k), ("poly", 3)))


@on(BN)
@pytest.mark.parametrize("most", ["MOST_COSETS", "MOST_COSETS_IF_SHORT"])
def test_both_sides_of_the_most_cosets(backend, monkeypatch, p, most):
    monkeypatch.setattr(cutoffs, "SHORT_DOMAIN", 3 if most == "MOST_COSETS" else 4)
    twins = Twins(p, 4, 5, "natural")
    for degree in around(4 * (getattr(cutoffs, most) + 1)):
        twins.check(("mul", ("values", 0), ("poly", degree - 2)))


@on(BN)
@pytest.mark.parametrize(("order", "offset"), [("natural", 1), ("bit-reversed", 7)])
def test_named_constraints_with_blinding(backend, p, order, offset):
    H, draw, size = Domain(BN254, 512, offset=offset, order=order), Inputs(p), 512
    Z = vanishing(p, domain_points(p, size, offset))
    a, b = draw.coeffs(size + 2), draw.coeffs(size)
    shifted = [c * pow(int(H.root), 300 * i, p) % p for i, c in enumerate(a)]
    (q1, r1), (q2, r2) = division(p, product(p, a, b), Z), division(p, product(p, shifted, a), Z)
    A, B = Column(H, poly(p, a)), Column(H, H.ntt(b))
    constraints = {
        "product": A * B - Column(H, H.ntt(r1)),
        "rotated": A.rotate(300) * A - poly(p, r2),
        "plain": poly(p, Z),
    }
    for challenge, method in [*pairs([draw.unit()], METHODS[:2]), (0, "auto")]:
        expected = flinty(p, q1) + flinty(p, q2) * challenge + challenge**2
        quotient = vanishing_quotient(constraints, H, challenge=challenge, method=method)
        assert ints(quotient) == ints(expected)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("method", METHODS)
def test_errors_that_cancel_are_caught(backend, order, method):
    H = Domain(BN254, 8, order=order)
    bad = Column(H, [0, 4, 0, 2**200, 0, 0, 0, 0])
    for challenge in (0, 1):
        with pytest.raises(NotDivisibleError, match=r"'up'.* rows 1, 3") as caught:
            constraints = {"fine": bad - bad, "up": bad, "down": -bad, "again": bad}
            vanishing_quotient(constraints, H, challenge=challenge, method=method)
        assert (caught.value.constraint, caught.value.rows) == ("up", [1, 3])


def test_every_failing_row_is_listed_but_not_printed(backend):
    H = Domain(BN254, 1024)
    with pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(Column.lagrange(H, -1) - 1, H)
    assert caught.value.rows == list(range(1023))
    assert len(str(caught.value)) < 200


def test_thousands_of_terms(backend):
    H = Domain(BN254, 2)
    bits = Column(H, [0, 1])  # (1 - X) / 2, so bits^2 - bits = (X^2 - 1) / 4
    total = sum((bits * bits - bits) * i for i in range(1500))
    for _ in range(1500):
        total = total.rotate(1)
    assert ints(vanishing_quotient(total, H)) == [sum(range(1500)) * pow(4, -1, BN) % BN]
    assert int(total(3)) == int(total.to_poly()(3)) == 2 * sum(range(1500))


def test_shared_subexpressions_are_done_once(backend):
    H = Domain(BN254, 4)
    e = Column(H, [0, 1, 2, 3])
    for _ in range(200):
        e = e * e
    assert failing_rows(e - Column(H, [pow(x, 2**200, BN) for x in (0, 1, 2, 4)]), H) == [3]


def test_refusals():
    H = Domain(BN254, 4)
    a = Column(H, [1, 2, 3, 4])
    for other in (H.coset(), H.extend(2), Domain(BN254, 4, order="bit-reversed")):
        for attempt in (
            lambda other: a * Column.lagrange(other, 0),
            lambda other: vanishing_quotient(a, other),
            lambda other: vanishing_quotient({"a": a}, other),
            lambda other: failing_rows(a, other),
        ):
            with pytest.raises(DomainError, match="different domains"):
                attempt(other)
    for attempt, error, cause in [
        (lambda: Column(H, [1, 2, 3]), DomainError, "not 3"),
        (lambda: Column([1, -1], [1, 2]), TypeError, "must be a Domain"),
        (lambda: Column.lagrange(H, 4), IndexError, "out of range"),
        (lambda: a**-1, ValueError, "at least 0"),
        (lambda: a + Vector.zeros(BN254, 4), TypeError, "unsupported"),
        (lambda: vanishing_quotient(a, H.points), TypeError, "must be a Domain"),
        (lambda: vanishing_quotient({"a": a - a, "b": a - a}, H), ValueError, "challenge"),
        (lambda: vanishing_quotient({"a": [0] * 4}, H), TypeError, "Expression or a Poly"),
    ]:
        with pytest.raises(error, match=cause):
            attempt()
    assert vanishing_quotient({}, H) == Poly(BN254, [])


def test_a_comparison_is_not_a_constraint():
    domain, x = Domain(BN254, 4), Poly.x(BN254)
    a, b = Column(domain, [1, 2, 3, 4]), Column(domain, [5, 6, 7, 8])
    for constraint in [
        lambda: a == b,
        lambda: x == x + 1,
        lambda: a * (a == b),
        lambda: x * (a == 1),
        lambda: (x == a) * b,
        lambda: 1 - (a != b),
        lambda: a * (x == 1),
    ]:
        with pytest.raises(TypeError, match="not a == b"):
            vanishing_quotient({"equal": constraint()}, domain)
    for call in (
        vanishing_quotient,
        failing_rows,
        lambda e, H: H.evaluate(e),
        lambda e, H: Column(H, e),
    ):
        with pytest.raises(TypeError, match="write a - b"):
            call(a == b, domain)
    for use in operator.neg, x, domain.interpolate, (lambda e: e**2), (lambda e: e.rotate(1)):
        with pytest.raises(TypeError, match="write a - b"):
            use(a == b)
    for call in vanishing_quotient, failing_rows:
        with pytest.raises(TypeError, match="write a - b"):
            call(x == x + 1, [1, 2])
    assert [b, a].index(a) == {b: 0, a: 1}[a] == 1


def test_a_poly_that_is_used_many_times_is_one_column():
    domain, selector = Domain(BN254, 8), Poly(BN254, range(1, 9))
    a = Column(domain, range(8))
    total = sum(selector * (a * i) for i in range(50))
    assert columns_read(domain, [total]) == 2
    assert total.to_poly() == selector * a.to_poly() * sum(range(50))


def test_numpy_never_takes_over_an_operator():
    array, vector = np.array([5, 5]), Vector(BN254, [1, 2])
    column, poly = Column(Domain(BN254, 2), vector), Poly(BN254, vector)
    for name in "lshift", "rshift", "and_", "or_", "xor":
        with pytest.raises(TypeError, match="field's operators"):
            getattr(operator, name)(vector, array)
    for left, operation in itertools.product([poly, column], [operator.add, operator.mul]):
        with pytest.raises(TypeError, match="an array of shape"):
            operation(left, array)


@pytest.mark.parametrize("method", METHODS)
def test_named_polynomials_on_any_points(method):
    x = Poly.x(BN254)
    assert vanishing_quotient({"f": x - 1}, [1], method=method) == 1
    named = {"f": (x - 1) * (x - 5), "g": (x - 1) * (x - 5) * x}
    assert vanishing_quotient(named, iter([5, 1]), challenge=3, method=method) == 1 + 3 * x
    with pytest.raises(NotDivisibleError) as caught:  # The sum of these two would divide.
        vanishing_quotient(named | {"up": x - 5, "down": 5 - x}, [5, 1], challenge=1, method=method)
    assert (caught.value.constraint, caught.value.rows) == ("up", [1])
    with pytest.raises(ValueError, match="need a challenge"):
        vanishing_quotient(named, [1], method=method)
    with pytest.raises(TypeError, match="on a Domain"):
        vanishing_quotient({"f": x - 1, "a": Column(Domain(BN254, 1), [0])}, [1], challenge=2)


@pytest.mark.parametrize("coeffs", [[], [4], [0, 1], [3, 0, 0, -1, 2]])
def test_a_poly_is_called_on_an_expression(coeffs):
    H, xs = Domain(BN254, 4), [5, 6, 7, -8]
    assert H.evaluate(Poly(BN254, coeffs)(Column(H, xs))) == [value(BN, coeffs, x) for x in xs]
    with pytest.raises(TypeError, match="cannot mix"):
        Poly(field(17), coeffs)(Column(H, xs))
