"""What holds for every argument and every result of the library."""

import operator
from fractions import Fraction

import galois
import gmpy2
import numpy as np
import pytest
from oracles import BN, Inputs, field, ints, on, poly

import zkpoly
from zkpoly import (
    BLS12_381,
    BN254,
    Column,
    Divisor,
    Domain,
    FieldMismatchError,
    Poly,
    Vector,
    divide,
    failing_rows,
    opening_quotient,
    sequences,
    series,
    vanishing_quotient,
)

F = BN254
ARITHMETIC = (operator.add, operator.sub, operator.mul)


def plain(result):
    """Any result, in integers."""
    if isinstance(result, (tuple, list)):
        return [plain(item) for item in result]
    if isinstance(result, Domain):
        return result.points.tolist()
    if hasattr(result, "to_poly"):
        return ints(result.to_poly())
    if isinstance(result, Poly):
        return ints(result)
    return result.tolist() if hasattr(result, "tolist") else result


def objects():
    H = Domain(F, 2, offset=3)
    return Vector(F, [1, 2]), Poly(F, [1, 2, 3]), H, Column(H, [4, 5])


def takers_of_a_scalar():
    v, f, H, e = objects()
    return [
        *[lambda c, op=op, x=x: op(x, c) for op in ARITHMETIC for x in (v, f, e)],
        *[lambda c, op=op, x=x: op(c, x) for op in ARITHMETIC for x in (v, f, e)],
        *(f, e, f.scale, f.taylor_shift, f.compose, H.coset, H.lagrange_at, H.vanishing_at),
        lambda c: (v / c, c / v, f / c, f // c, c % f, divmod(c, f)),
        lambda c: Vector(F, [0, c]),
        lambda c: Vector.powers(F, c, 3),
        lambda c: Poly.combine([f, f], c),
        lambda c: Domain(F, 2, offset=c),
        lambda c: H.evaluate_at(v, c),
        lambda c: opening_quotient(f, c),
        lambda c: opening_quotient(v, c, domain=H),
        lambda c: vanishing_quotient({"a": e - e, "b": H.vanishing_polynomial()}, H, challenge=c),
        lambda c: sequences.shift_samples(F, v, c, 2),
    ]


def takers_of_a_sequence():
    v, f, H, _ = objects()
    return [
        *[lambda s, op=op: op(v, s) for op in (*ARITHMETIC, operator.truediv)],
        *(v.dot, f, H.ntt, H.intt, H.interpolate),
        lambda s: Vector(F, s),
        lambda s: Vector.concat([v, s]),
        lambda s: Poly(F, s),
        lambda s: Poly.from_roots(F, s),
        lambda s: Poly.interpolate(F, s, v),
        lambda s: Poly.interpolate(F, v, s),
        lambda s: H.evaluate_at(s, 9),
        lambda s: Column(H, s),
        lambda s: failing_rows(f, s),
        lambda s: opening_quotient(f, s),
        lambda s: opening_quotient(s, 9, domain=H),
        lambda s: sequences.recurrence_term(F, s, v, 5),
        lambda s: sequences.recurrence_term(F, v, s, 5),
        lambda s: sequences.shift_samples(F, s, 5, 2),
    ]


def takers_of_an_integer():
    v, f, H, e = objects()
    return [
        *[lambda n, x=x: x**n for x in (v, f, e)],
        *(v.roll, f.truncate, f.split, H.extend, e.rotate),
        lambda n: f.truncate(1).padded(n),
        lambda n: Vector.zeros(F, n),
        lambda n: Vector.random(F, 1, seed=n),
        lambda n: Poly.random(F, n, seed=1),
        lambda n: Domain(F, n),
        lambda n: H.extend(2)[n],
        lambda n: series.power(f, n, 3),
        lambda n: series.root(f, n, 3),
        lambda n: series.inverse(f, n),
        lambda n: sequences.recurrence_term(F, v, v, n),
    ]


def boxed(value, shape=()):
    array = np.empty(shape, object)
    for index in np.ndindex(shape):
        array[index] = value
    return array


def test_every_form_of_a_scalar(backend):
    n = 2**62
    for take in takers_of_a_scalar():
        expected = plain(take(n))
        for form in (F(n), n - BN, n + 9 * BN, np.int64(n), np.array(n), gmpy2.mpz(n)):
            assert plain(take(form)) == expected, form


def test_every_form_of_a_sequence(backend):
    a = [2**63 - 1, BN - 2]
    forms = [
        lambda: Vector(F, a),
        lambda: F(a),
        lambda: np.array([a[0], -2]),
        lambda: np.array([-2, 7, a[0]])[::-2],
        lambda: np.array(a, object),
        lambda: (F(x) for x in a),
        lambda: (hex(a[0]), str(a[1])),
        lambda: np.array([str(a[0]), "-2"]),
    ]
    for take in takers_of_a_sequence():
        expected = plain(take(a))
        for form in forms:
            assert plain(take(form())) == expected, form()


def test_strings_in_a_sequence(backend):
    texts = ["010", "0xfF", "-1", "1" + "0" * 5000]
    assert Vector(F, texts).tolist() == [10, 255, BN - 1, 10**5000 % BN]
    for text in ("", "1.0", "1e3", "ff", "0x", "0b1", "1 2"):
        with pytest.raises(ValueError, match="not a decimal or 0x integer"):
            Vector(F, [text])


def test_what_is_no_scalar():
    for take in takers_of_a_scalar():
        for wrong in (2.0, np.float64(2), np.array(2.0), Fraction(2), 2j):
            with pytest.raises(TypeError):
                take(wrong)
    for wrong in (None, b"1", [1], galois.Poly([1], field=F)):
        with pytest.raises(TypeError, match="a scalar is"):
            Vector(F, [wrong])


def test_what_is_no_sequence():
    for take in takers_of_a_sequence():
        for wrong in ("12", b"12", bytearray(b"12"), {1: 1, 2: 2}, [1, 2.0], np.ones(2), 2.0):
            with pytest.raises(TypeError):
                take(wrong)
        with pytest.raises(ValueError, match="1-D"):
            take(np.ones((2, 1), int))
    for wrong in (b"12", {1: Poly.x(F)}):
        with pytest.raises(TypeError, match="sequence of Polys"):
            Poly.product(F, wrong)


def test_sizes_and_exponents_are_integers():
    for take in takers_of_an_integer():
        assert plain(take(np.uint8(2))) == plain(take(2))
        for wrong in (2.0, "2", F(2), field(17)(2)):
            with pytest.raises(TypeError, match="integer"):
                take(wrong)


@pytest.mark.parametrize("other", [17, BLS12_381.order])
def test_other_fields_never_pass(backend, other):
    G, (_, f, H, e) = field(other), objects()
    for take in takers_of_a_scalar():
        for wrong in (G(2), boxed(G(2))):
            with pytest.raises(FieldMismatchError):
                take(wrong)
    for take in takers_of_a_sequence():
        for wrong in (G([1, 2]), Vector(G, [1, 2]), [1, G(2)], boxed(G(2), (2,))):
            with pytest.raises(FieldMismatchError):
                take(wrong)
    for take in [
        *[lambda g, op=op, x=x: op(x, g) for op in ARITHMETIC for x in (f, e)],
        *(f.gcd, f.xgcd, f.compose, H.evaluate, H.divide_by_vanishing, Divisor(f).divmod),
        lambda g: Poly(F, g),
        lambda g: Poly.product(F, [g]),
        lambda g: Poly.combine([f, g], 2),
        lambda g: divmod(f, g),
        lambda g: divide(f, g),
        lambda g: series.multiply(f, g, 2),
        lambda g: series.divide(f, g, 2),
        lambda g: Column(H, g),
        lambda g: failing_rows(g, H),
        lambda g: vanishing_quotient(g, H),
        lambda g: vanishing_quotient(g, H, method="newton"),
    ]:
        for wrong in (Poly(G, [1, 2]), Poly(G, []), galois.Poly([1, 2], field=G)):
            with pytest.raises(FieldMismatchError):
                take(wrong)
    with pytest.raises(FieldMismatchError):
        e + Column(Domain(G, 2), [1, 2])


def test_classes_of_one_order_mix_and_the_left_one_wins():
    G = galois.GF(BN, primitive_element=7, verify=False)
    for left, right in [(F, G), (G, F)]:
        for op in (*ARITHMETIC, operator.truediv):
            for x in (left(6), left([6]), Vector(left, [6])):
                assert op(x, Vector(right, [3])).field is left
            for x in (left(6), Poly(left, [6])):
                assert op(x, Poly(right, [3])).field is left
            assert op(Vector(left, [6]), right(3)).tolist() == [int(op(6, 3))]
        f, g = Poly(left, [1, 2]), Poly(right, [1, 2])
        assert (f == g, hash(f) == hash(g)) == (True, True)
        results = [*divmod(f, g), *divmod(left(1), g), *divide(f, g), *f.xgcd(g), f.compose(g)]
        assert {result.field for result in results} == {left}
        assert type(f(right(2))) is left


@on(17, BN)
def test_galois_operands_in_place(backend, p):
    K = field(p)
    v, f, e = Vector(K, [1, 2]), Poly(K, [1, 2]), Column(Domain(K, 2), [1, 2])
    for op, in_place in zip(ARITHMETIC, (operator.iadd, operator.isub, operator.imul), strict=True):
        for x in (v, f, e):
            start = K(3)
            assert plain(in_place(start, x)) == plain(op(3, x))
            assert int(start) == 3
        assert plain(in_place(K([3, 4]), v)) == [op(3, 1) % p, op(4, 2) % p]


def test_scalars_out_are_fresh_elements():
    v, f, H, e = objects()
    for give in [
        *(v.sum, v.prod),
        lambda: v[0],
        lambda: next(iter(v)),
        lambda: v.dot(v),
        lambda: f(2),
        lambda: e(2),
        lambda: H.root,
        lambda: H.offset,
        lambda: H[1],
        lambda: H.vanishing_at(2),
        lambda: H.evaluate_at(v, 3),
        lambda: opening_quotient(f, 2).value,
        lambda: sequences.recurrence_term(F, v, v, 0),
    ]:
        scalar = give()
        before = int(scalar)
        assert (type(scalar), scalar.shape) == (F, ())
        scalar += F(1)
        assert int(give()) == before


@on(17, BN)
def test_nothing_mutable_is_shared(backend, p):
    K = field(p)
    scalar, array, words, items = K(3), K([1, 2]), np.array([1, 2], np.uint64), [1, 2]
    data = bytearray(Vector(K, items).to_bytes("little"))
    H = Domain(K, 2, offset=scalar)
    made = [H, Column(H, array) * scalar, Vector.from_bytes(K, data, "little")]
    made += [kind(K, source) for kind in (Vector, Poly) for source in (array, words, items)]
    made += [Vector(K, [scalar])]
    before = plain(made)
    scalar[...] = array[0] = words[0] = items[0] = data[0] = 9
    for vector in made:
        if isinstance(vector, Vector):
            np.asarray(vector)[0] = vector.to_galois()[0] = vector.tolist()[0] = 9
    assert plain(made) == before


def test_objects_cannot_be_changed():
    v, f, H, _ = objects()
    for instance, name in [(v, "field"), (f, "coeffs"), (f, "degree"), (H, "root"), (H, "other")]:
        with pytest.raises(AttributeError):
            setattr(instance, name, 1)
    with pytest.raises(TypeError, match="item assignment"):
        v[0] = 1


@on(17, BN)
@pytest.mark.parametrize("n", [1, 2, 16])
def test_no_operation_writes_to_its_operands(backend, both_cutoffs, p, n):
    draw, K = Inputs(p), field(p)
    H = Domain(K, n)
    v, xs = Vector(K, draw.units(n)), Vector(K, draw.distinct(n))
    f, g = poly(p, [1, *draw.units(3 * n)]), Poly(K, v)
    operands = [v, xs, f, g, h := f - 1, one := poly(p, [1]), H.vanishing_polynomial() * g]
    before = plain(operands)
    for operation in [
        lambda: (v + xs, v - 1, 1 - v, v * v, xs / v, -v, v**1, v**-3, v.roll(1), v.dot(xs)),
        lambda: (v.inverse(), v.cumsum(), v.cumprod(), v.prod(), v.sum(), v.to_bytes("big")),
        lambda: (f + g, g - f, f * g, f * f, f * one, f**1, g**3, f(xs), f(2), f.scale(2)),
        lambda: (f.derivative(), g.integral(), f.taylor_shift(2), g.compose(g), f.reverse()),
        lambda: (f.gcd(g), f.xgcd(g), Poly.combine([f, g], 2), Poly.product(K, [f, g])),
        lambda: [divide(f, d, method=m) for d in (g, one, f) for m in ("auto", "newton", "long")],
        lambda: (Divisor(g).divmod(f), Poly.from_roots(K, xs), Poly.interpolate(K, xs, v)),
        lambda: (H.ntt(v), H.intt(v), H.coset().evaluate(f), H.divide_by_vanishing(f)),
        lambda: [(opening_quotient(v, z, domain=H), opening_quotient(f, z)) for z in (0, 1, xs)],
        lambda: vanishing_quotient(Column(H, v) ** 2 - Column(H, v * v) + operands[-1], H),
        lambda: [series.inverse(f, n, method=m) for m in ("auto", "cc11", "halving", "recurrence")],
        lambda: (series.divide(g, f, n), series.log(f, n), series.exp(h, n), series.sin(h, n)),
        lambda: (series.sqrt(f, n), series.root(f, 3, n), series.power(f, -99, n)),
        lambda: (sequences.recurrence_term(K, v, xs, 50), sequences.shift_samples(K, v, 1, 20)),
    ]:
        operation()
        assert plain(operands) == before


@pytest.mark.parametrize(
    "five",
    [5, gmpy2.mpz(5), np.int64(5), np.uint8(5), np.array(5), np.array(5, object), zkpoly.BN254(5)],
    ids=repr,
)
def test_a_scalar_in_place_of_a_sequence_is_told_to_be_a_list(five):
    field = zkpoly.BN254
    domain, table = zkpoly.Domain(field, 2), zkpoly.Vector(field, [1, 2])
    calls = [
        lambda: zkpoly.Vector(field, five),
        lambda: zkpoly.Poly(field, five),
        lambda: zkpoly.Poly.from_roots(field, five),
        lambda: zkpoly.Column(domain, five),
        lambda: zkpoly.SparseMatrix(field, [five]),
        lambda: zkpoly.multilinear.fix(table, five),
        lambda: zkpoly.multilinear.evaluate(table, five),
        lambda: zkpoly.multilinear.eq_table(field, five),
        lambda: domain.ntt(five),
        lambda: table.dot(five),
    ]
    for call in calls:
        with pytest.raises(TypeError, match=r"a sequence, such as \[5\]") as caught:
            call()
        assert "int(x)" not in str(caught.value)


@pytest.mark.parametrize("number", [5, 2**200, 5.0, Fraction(5), np.int64(5), zkpoly.BN254(5)])
def test_no_number_in_place_of_a_sequence_is_told_to_be_an_int(number):
    field = zkpoly.BN254
    calls = [
        lambda: zkpoly.Vector(field, number),
        lambda: zkpoly.Vector.concat(number),
        lambda: zkpoly.Poly.product(field, number),
        lambda: zkpoly.Poly.combine(number, 2),
    ]
    for call in calls:
        with pytest.raises(TypeError, match="expected a sequence") as caught:
            call()
        assert "int(x)" not in str(caught.value)
