"""Sums, multiples and MSMs. Each point is a known multiple of G, so integers give the answer."""

import random
from functools import partial

import numpy as np
import py_arkworks_bls12381 as arkworks
import pytest
from backends import NATIVE_BACKENDS, RUNS_HERE
from hypothesis import given, settings
from hypothesis import strategies as st
from plain_curves import BLS_G1, BLS_G2, BN_G1, add, multiply

import zkpoly
from zkpoly import Vector
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves import msm, scalars
from zkpoly._curves.types import points_of
from zkpoly._kernel import affine, kernel_for
from zkpoly.curves import Points

S = 0x1B2C3D4E5F60718293A4B5C6D7E8F9011223344556677889_9AABBCCDDEEFF001


def points_at(plain, multiples):
    """They skip the check of the subgroup, which would take most of these tests' time."""
    E, distinct = plain.curve, sorted(set(multiples))
    values = [affine.from_parts(plain.numbers(plain.at(k))) for k in distinct]
    return points_of(E, E._group.pack(values))[[distinct.index(k) for k in multiples]]


def check_msm(plain, multiples, weights):
    total = sum(k * weight for k, weight in zip(multiples, weights, strict=True))
    assert points_at(plain, multiples).dot(weights).xy == plain.at(total)


def edge_scalars(r):
    cube_root = next(c for g in range(2, 9) if (c := pow(g, (r - 1) // 3, r)) != 1)
    sizes = [1, 2, cube_root, cube_root**2 % r, 4 * cube_root % r, (r - 1) // 2, r % 2**64]
    sizes += [2**bits + d for bits in (63, 64, 127, 128, 192, r.bit_length() - 1) for d in (-1, 0)]
    return [0, *sizes, *(r - k for k in sizes)]


def half_windows(width):
    """Scalars whose every digit is at half its window, just below, and just above."""
    ones = sum(1 << bit for bit in range(0, 253 - width, width))
    return [ones * digit for digit in (2 ** (width - 1) + d for d in (-1, 0, 1))]


def test_the_constants(plain):
    E = plain.curve
    assert (E.generator.xy, E.coordinate_prime, E.field.order) == (
        plain.generator,
        plain.q,
        plain.r,
    )
    assert multiply(plain.generator, plain.r, plain.q) is None


def test_single_points(plain):
    G = plain.curve.generator
    for a in range(-2, 3):
        for b in range(-2, 3):
            assert ((a * G + b * G).xy, (a * G - G * b).xy) == (plain.at(a + b), plain.at(a - b))
    for k in [*edge_scalars(plain.r), S, -S, plain.r, plain.r**2 + 5]:
        assert (k * G).xy == plain.at(k)


COLLISIONS = [
    ([3], [S]),
    ([3, -3], [S, S]),
    ([1, 2, 3, -6, 4], [S] * 5),
    ([0, 7, 0, 9], [S, 2, 1, 3]),
    ([1, 2], [0, 0]),
    ([0], [S]),
]


@pytest.mark.parametrize("repeats", [0, 1, 33])
def test_collisions(native_or_python, plain, repeats):
    for multiples, weights in COLLISIONS:
        check_msm(plain, multiples * repeats, weights * repeats)
    check_msm(plain, [1, 2, 3], [-1, plain.r, plain.r + 1])


@pytest.mark.parametrize("name", [name for name in NATIVE_BACKENDS if RUNS_HERE[name]])
def test_thousands_of_collisions(force_backend, name, plain):
    force_backend(name)
    for multiples, weights in COLLISIONS:
        repeats = 9000 // len(multiples)
        check_msm(plain, multiples * repeats, weights * repeats)


def test_collisions_on_every_back_end(backend, plain):
    multiples, weights = ([k for case in COLLISIONS for k in case[i]] for i in (0, 1))
    check_msm(plain, multiples * 3, weights * 3)


def test_edge_scalars(backend, plain):
    weights = edge_scalars(plain.r)
    expected = [plain.at(k) for k in weights]
    G = plain.curve.generator
    assert (G * weights).tolist() == expected
    assert (Points(G.curve, [G] * len(weights)) * weights).tolist() == expected
    check_msm(plain, range(1, len(weights) + 1), weights)


def test_each_edge_scalar_alone(some_plain):
    ps = points_at(some_plain, [1, 0])
    for k in edge_scalars(some_plain.r):
        expected = some_plain.at(k)
        assert (ps.dot([k, 5]).xy, (ps * k).tolist()) == (expected, [expected, None])


@pytest.mark.parametrize("width", range(2, cutoffs.WIDEST_WINDOW + 1))
def test_every_width_of_window(monkeypatch, width):
    monkeypatch.setattr(msm, "cost_of_window", lambda _, tried: tried != width)
    weights = [*half_windows(width), *edge_scalars(BN_G1.r), 2 ** (width - 1)]
    check_msm(BN_G1, range(1, len(weights) + 1), weights)


@pytest.mark.parametrize("count", [1, 30, 300, 3000, 70000])
def test_tables_of_each_size(count):
    weights = [k for width in range(2, 14) for k in half_windows(width)][:count]
    padded = Vector.concat([weights, Vector.zeros(zkpoly.BN254, count - len(weights))])
    multiples = BN_G1.curve.generator * padded
    assert multiples[: len(weights)].tolist() == [BN_G1.at(k) for k in weights]
    assert multiples[len(weights) :] == 0


def test_halves_are_short_and_right(native_or_python, plain):
    group, r = plain.curve._group, plain.r
    factor, chance = 4 * scalars.endomorphism(group)[1], random.Random(1)
    weights = edge_scalars(r) + [chance.randrange(r) for _ in range(200)]
    basis = scalars._short_basis(r, factor)
    assert all(abs(u) + abs(v) < 2**scalars.HALF_BITS for u, v in zip(*basis, strict=True))
    a, b = (
        [int.from_bytes(row[:3].tobytes(), "little", signed=True) for row in half]
        for half in scalars.split(r, factor, kernel_for(r).pack(weights))
    )
    assert [(x + y * factor) % r for x, y in zip(a, b, strict=True)] == weights
    assert max(map(abs, a + b)) < 2 ** (scalars.HALF_BITS - 1)


SMALL = st.integers(-3, 3)
WEIGHTS = st.one_of(SMALL, st.integers(-(2**65), 2**65), st.sampled_from([S, -S, S + 1, S >> 90]))


@settings(max_examples=8)
@given(st.lists(st.tuples(SMALL, SMALL, WEIGHTS), max_size=20))
def test_any_few_small_multiples(native_or_python, both_cutoffs, some_plain, rows):
    plain, (a, b, weights) = some_plain, ([row[i] for row in rows] for i in range(3))
    ps, qs, G = points_at(plain, a), points_at(plain, b), plain.curve.generator
    assert (ps + qs).tolist() == [plain.at(x + y) for x, y, _ in rows]
    assert (ps - qs).tolist() == [plain.at(x - y) for x, y, _ in rows]
    assert (G - ps).tolist() == [plain.at(1 - x) for x in a]
    assert (-ps).tolist() == [plain.at(-x) for x in a]
    assert (ps * weights).tolist() == [plain.at(x * k) for x, _, k in rows]
    assert (G * weights).tolist() == [plain.at(k) for k in weights]
    assert ps.sum().xy == plain.at(sum(a))
    check_msm(plain, a, weights)


@pytest.mark.parametrize("count", [15, 16, 17, 255, 256, 257])
def test_sizes_around_a_power_of_two(native_or_python, both_cutoffs, count):
    chance, G = random.Random(count), BN_G1.curve.generator
    weights = [chance.randrange(BN_G1.r) for _ in range(count)]
    expected = [BN_G1.generator]
    while len(expected) < count:
        expected.append(add(expected[-1], BN_G1.generator, BN_G1.q))
    ps = G * range(1, count + 1)
    assert ps.tolist() == expected
    assert ps.dot(weights).xy == BN_G1.at(sum(k * (i + 1) for i, k in enumerate(weights)))
    assert (ps * S).sum().xy == BN_G1.at(S * count * (count + 1) // 2)


@pytest.mark.parametrize(("count", "threads"), [(2**15 - 1, 3), (2**15, 1), (2**15 + 1, 3)])
def test_long_inputs(some_plain, threads, count, request):
    request.addfinalizer(partial(zkpoly.set_threads, zkpoly.get_threads()))
    zkpoly.set_threads(threads)
    E = some_plain.curve
    logs, v = (Vector.random(E.field, count, seed=seed).tolist() for seed in (1, 2))
    # A third is long, a third bits, and a third small and negative, as in a witness.
    v = [(k, k % 2, -(k % 1000))[i % 3] for i, k in enumerate(v)]
    ps = E.generator * logs
    assert ps.dot(v).xy == some_plain.at(sum(map(int.__mul__, logs, v)))
    assert np.sum(ps).xy == some_plain.at(sum(logs))


def test_views_with_steps(native_or_python):
    ps, v = points_at(BN_G1, range(12)), Vector.powers(zkpoly.BN254, S, 12)
    for part in slice(None, None, -1), slice(1, None, 3), slice(9, 2, -2):
        products = [k * pow(S, k, BN_G1.r) for k in range(12)[part]]
        assert ps[part].dot(v[part]).xy == BN_G1.at(sum(products))
        assert (ps[part] * v[part]).tolist() == [BN_G1.at(k) for k in products]
        assert (ps[part] + ps[part]).sum().xy == BN_G1.at(2 * sum(range(12)[part]))


@pytest.mark.parametrize(("plain", "kind"), [(BLS_G1, "G1Point"), (BLS_G2, "G2Point")])
def test_against_arkworks(native_or_python, plain, kind):
    theirs = getattr(arkworks, kind)
    weights = Vector.random(zkpoly.BLS12_381, 100, seed=4).tolist()
    scalars = [arkworks.Scalar(k) for k in weights]
    points = [theirs() * scalar for scalar in reversed(scalars)]
    data = b"".join(bytes(point.to_compressed_bytes()) for point in points)
    ours = Points.from_bytes(plain.curve, data, "arkworks", compressed=True).dot(weights)
    assert ours.to_bytes("arkworks") == bytes(
        theirs.multiexp_unchecked(points, scalars).to_compressed_bytes()
    )
