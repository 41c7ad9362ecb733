"""Transforms that a quotient saves: by kept columns, by levels, and on blinded columns."""

import weakref
from concurrent.futures import ThreadPoolExecutor

import dask
import pytest
from oracles import BN, Inputs, division, domain_points, flinty, ints, spy, vanishing

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Poly, Vector, failing_rows, vanishing_quotient
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler import cosets as compiler_cosets

SHAPES = [{"size": 16}, {"size": 16, "offset": 3, "order": "bit-reversed"}, {"size": 12}]


def transforms_of(monkeypatch):
    forward, inverse = spy(monkeypatch, Coset, "values"), spy(monkeypatch, Coset, "coefficients")
    return lambda: len(forward) + len(inverse)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("as_poly", [False, True])
def test_a_kept_column_is_transformed_once(backend, monkeypatch, shape, as_poly):
    H = Domain(F, **shape)
    values = Vector.random(F, H.size, seed=1)
    f, remainder = H.interpolate(values), Column(H, values**3, keep=True)
    kept, plain = Column(H, f if as_poly else values, keep=True), Column(H, values)
    expected = f**3 // H.vanishing_polynomial()
    # The equal column that keeps nothing comes first.
    assert vanishing_quotient(plain * kept * kept - remainder, H) == expected
    count = transforms_of(monkeypatch)
    assert vanishing_quotient((kept if as_poly else plain) * kept**2 - remainder, H) == expected
    assert count() == 2  # These are the quotient's own two pieces.
    assert (kept(5), kept.to_poly(), H.evaluate(kept), failing_rows(kept - kept, H)) == (
        f(5),
        f,
        values,
        [],
    )
    assert count() == 2


def test_a_kept_column_cancels_against_an_equal_one():
    H = Domain(F, 8)
    assert (
        vanishing_quotient((Column(H, range(8)) - Column(H, range(8), keep=True)) ** 2**40, H) == 0
    )


def test_what_is_kept_is_bounded_and_freed_with_the_column():
    H = Domain(F, 64)
    a, square = Column(H, range(64), keep=True), Column(H, [x * x for x in range(64)])
    vanishing_quotient(a * a - square, H)
    nested = a
    for i in range(20):
        nested = nested + nested.rotate(2**i + i)
    assert [nested(z) for z in (5, 6)] == [nested.to_poly()(z) for z in (5, 6)]
    arrays = [weakref.ref(array) for array in a._node.column._kept.values()]
    assert len(arrays) == 3
    del a, nested
    assert [array() for array in arrays] == [None] * 3


def test_threads_share_a_kept_column():
    H, values = Domain(F, 2**12), Vector.random(F, 2**12, seed=1)
    kept = Column(H, values, keep=True)

    def quotient(column, k):
        return vanishing_quotient(column**k - Column(H, values**k), H)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(quotient, [kept] * 8, [4, 2, 3, 4] * 2))
    assert results == [quotient(Column(H, values), k) for k in [4, 2, 3, 4] * 2]


def test_kept_and_lazy_columns():
    H, values = Domain(F, **SHAPES[1]), Vector.random(F, 16, seed=1)
    with pytest.raises(ValueError, match="lazy column cannot keep"):
        Column(H, dask.delayed(lambda: values)(), keep=True)
    kept, square = Column(H, values, keep=True), Column(H, dask.delayed(lambda: values**2)())
    with dask.config.set(scheduler="synchronous"):
        quotient = vanishing_quotient(kept * kept - square, H)
    assert quotient == H.interpolate(values) ** 2 // H.vanishing_polynomial()


def lazy_column(H, f):
    """Its bound is above its degree, so its top coefficients are zeros."""
    return Column(H, dask.delayed(lambda: f)(), degree=f.degree + 1)


@pytest.mark.parametrize("make", [Column, lambda H, f: Column(H, f, keep=True), lazy_column])
@pytest.mark.parametrize(("size", "offset"), [(512, 1), (384, 7)])
def test_blinded_constraints_against_flint(backend, any_levels, make, size, offset):
    H, draw = Domain(F, size, offset=offset), Inputs(BN)
    Z, root = vanishing(BN, domain_points(BN, size, offset)), int(H.root)
    coeffs = [draw.coeffs(size + extra) for extra in (2, 3, 0)]
    ours = [*(make(H, Poly(F, f)) for f in coeffs), Poly.x(F), Column.lagrange(H, 1)]
    theirs = [flinty(BN, f) for f in (*coeffs, [0, 1], ints(ours[-1].to_poly()))]

    def constraints(a, b, c, x, selector, rotate):
        yield (a + 5 * x + 7) * (a - c) * rotate(b, 1) - rotate(a * a * c, -3) * 9 + c
        yield selector * (b - 1)
        yield a * c + b * c + a * b * c + selector
        yield (rotate(c, 2) - c) * (x - 4)
        yield b

    def rotate(f, k):
        return f.compose(flinty(BN, [0, pow(root, k, BN)]))

    named, expected = {}, flinty(BN, [])
    pairs = zip(constraints(*ours, Column.rotate), constraints(*theirs, rotate), strict=True)
    for i, (expression, f) in enumerate(pairs):
        q, r = division(BN, ints(f), Z)
        named[i], expected = expression - Poly(F, r), expected + flinty(BN, q) * 11**i
    with dask.config.set(scheduler="synchronous"):
        assert ints(vanishing_quotient(named, H, challenge=11)) == ints(expected)


@pytest.mark.parametrize(("beyond", "cosets"), [(-1, 2), (0, 2), (1, 3)])
def test_both_sides_of_the_short_piece(monkeypatch, beyond, cosets):
    H = Domain(F, 4 * cutoffs.SHORT_PIECE_RATIO)
    f, g = Poly.random(F, 2 * H.size + 4 + beyond, seed=1), Poly.random(F, H.size - 1, seed=2)
    expected, remainder = H.divide_by_vanishing(f * g)
    assert expected.degree + 1 == 2 * H.size + 4 + beyond
    moved = spy(monkeypatch, Coset, "values")
    assert vanishing_quotient(Column(H, f) * g - remainder, H) == expected
    assert len({coset.offset for coset, *_ in moved} - {1}) == cosets


@pytest.mark.parametrize(
    ("keep", "transforms", "homes_and_levels"),
    [
        (False, 45, [(3, 3), (3, 1), (3, 1), (3, 1), (3, 0), (3, 3), (1, 1)]),
        (True, 21, [(3, 3), (3, 3), (1, 1)]),
    ],
)
def test_the_transforms_of_a_plonk_quotient(monkeypatch, keep, transforms, homes_and_levels):
    """The docstring of `levels` works through this example."""
    H, x = Domain(F, 128, order="bit-reversed"), Poly.x(F)
    a, b, c, qm, ql, qr, qo = (Vector.random(F, 128, seed=seed) for seed in range(7))
    qc = -(qm * a * b + ql * a + qr * b + qo * c)
    fixed = [
        Column(H, v, keep=keep) for v in (qm, ql, qr, qo, qc, *(k * H.points for k in (1, 2, 3)))
    ]
    qm, ql, qr, qo, qc, s1, s2, s3 = fixed
    a, b, c, z = (Column(H, v) for v in (a, b, c, [1] * 128))
    labelled = (a + 5 * x + 7) * (b + 10 * x + 7) * (c + 15 * x + 7)
    moved = (a + 5 * s1 + 7) * (b + 5 * s2 + 7) * (c + 5 * s3 + 7)
    named = {
        "gate": qm * a * b + ql * a + qr * b + qo * c + qc,
        "copy": z * labelled - z.rotate(1) * moved,
        "start": Column.lagrange(H, 0) * (z - 1),
    }
    expected = vanishing_quotient(named, H, challenge=3, method="long")
    assert vanishing_quotient(named, H, challenge=3) == expected
    count, batches = transforms_of(monkeypatch), spy(monkeypatch, compiler_cosets, "add_on_cosets")
    assert vanishing_quotient(named, H, challenge=3) == expected
    assert count() == transforms
    assert [(term.home, term.level) for term in batches[0][1]] == homes_and_levels


@pytest.mark.parametrize(
    ("size", "levels"),
    [
        (64, [3, 4, 2]),
        (128, [4, 4, 4, 4, 0, 0, 4, 1]),
        (256, [4, 4, 4, 4, 0, 0, 4, 1]),
        (384, [3, 3, 3, 3, 0, 0, 3, 1]),
    ],
)
def test_the_levels_of_plonk_with_a_key_blinding_and_public_inputs(monkeypatch, size, levels):
    """The docstring of `levels` says so of the PLONK example. Here all wires are 0, and z is 1."""
    H = Domain(F, size)
    Z, pi = H.vanishing_polynomial(), Column.lagrange(H, 0) + 2 * Column.lagrange(H, 1)
    qm, ql, qr, qo, s1, s2, s3 = (Column(H, H.points + i, keep=True) for i in range(7))
    qc = Column(H, -H.evaluate(pi), keep=True)
    a, b, c = (Column(H, Z * Poly(F, [i, 1])) for i in range(3))
    z = Column(H, 1 + Z * Poly(F, [1, 2, 3]))
    named = {
        "gate": qm * a * b + ql * a + qr * b + qo * c + pi + qc,
        "copy": (s1 - a) * (s2 - b) * (s3 - c) * z - (s1 + a) * (s2 + b) * (s3 + c) * z.rotate(1),
        "start": (z - 1) * Column.lagrange(H, 0),
    }
    expected = vanishing_quotient(named, H, challenge=3, method="newton")
    batches = spy(monkeypatch, compiler_cosets, "add_on_cosets")
    assert vanishing_quotient(named, H, challenge=3) == expected
    assert [term.level for term in batches[0][1]] == levels
