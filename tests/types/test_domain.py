"""Domains and their transforms, against evaluation at each point."""

from itertools import product as pairs

import pytest
from oracles import (
    BLS,
    BN,
    BW6,
    FULL_WITH_ROOTS,
    PRIMES,
    Inputs,
    around,
    division,
    domain_points,
    field,
    ints,
    on,
    poly,
    trim,
    values,
)

from zkpoly import BLS12_381, BN254, GF, Domain, DomainError, Vector
from zkpoly._kernel.native import plans

ORDERS = ("natural", "bit-reversed")


def check_transforms(p, draw, size, offset, order, lengths):
    H = Domain(field(p), size, offset=offset, order=order)
    points = domain_points(p, size, offset, order)
    assert H.points.tolist() == points
    for length in lengths:
        f = draw.coeffs(length)
        expected = values(p, f, points)
        assert H.evaluate(poly(p, f)).tolist() == expected, (H, length)
        if length <= size:
            assert H.ntt(f).tolist() == expected, (H, length)
            assert H.intt(expected).tolist() == f + [0] * (size - length), (H, length)
            assert ints(H.interpolate(expected)) == f


@on(*PRIMES)
def test_small_transforms(backend, p):
    draw = Inputs(p)
    for size, order, offset in pairs((1, 2, 4, 8, 16), ORDERS, (1, draw.unit())):
        if (p - 1) % size == 0:
            check_transforms(p, draw, size, offset, order, [0, 1, *around(size), 5 * size + 2])


@on(FULL_WITH_ROOTS, 998244353, BN)
def test_both_sides_of_the_plans(backend, p):
    draw, low, high = Inputs(p), plans.SMALLEST_SPLIT, plans.LARGEST_UNSPLIT
    for size, order, offset in pairs((low // 2, low, 2 * low), ORDERS, (1, draw.unit())):
        check_transforms(p, draw, size, offset, order, [size // 2 + 1, size])
    check_transforms(p, draw, high, draw.unit(), "natural", [high])
    check_transforms(p, draw, 2 * high, draw.unit(), "bit-reversed", [2 * high - 1])


@on(17, BN)
def test_galois_arrays_stay_galois_arrays(backend, p):
    F, H, f = field(p), Domain(field(p), 4, offset=3), [1, 2, 3, p - 1]
    expected = values(p, f, domain_points(p, 4, 3))
    for result, wanted in [(H.ntt(F(f)), expected), (H.intt(F(expected)), f)]:
        assert (type(result), result.tolist()) == (F, wanted)
    assert type(H.ntt(iter(f))) is type(H.intt(Vector(F, f))) is Vector


@pytest.mark.parametrize(("p", "size"), [(2, 1), (17, 1), (17, 2), (17, 16), (BN, 32)])
def test_rows_and_points(p, size):
    for order, offset in pairs(ORDERS, (1, -1, 5)):
        H = Domain(field(p), size, offset=offset, order=order)
        points = domain_points(p, size, offset, order)
        assert (len(H), H.size, H.order, H.convention) == (size, size, order, None)
        assert (H.field, int(H.offset)) == (field(p), offset % p)
        assert [int(x) for x in H] == [int(H[i - size]) for i in range(size)] == points
        assert [H.index(z) for z in points] == list(range(size))
        assert [z in H for z in range(17)] == [z % p in points for z in range(17)]
        with pytest.raises(ValueError, match="not a point"):
            H.index(0)
        for row in (size, -size - 1):
            with pytest.raises(IndexError):
                H[row]


@pytest.mark.parametrize("order", ORDERS)
def test_several_rows(order):
    H, points = Domain(BN254, 1024, offset=3, order=order), domain_points(BN, 1024, 3, order)
    for part in (slice(3), slice(None, -3, -1), slice(5, 5), slice(1, None, 2)):
        assert H[part].tolist() == points[part]
    for rows in ([], [7, -1], list(range(-20, 20))):
        assert H[rows].tolist() == [points[i] for i in rows]


def test_a_huge_domain_is_never_listed():
    F = GF("stark252")
    H, p = Domain(F, 2**100, offset=3), F.order
    point = 3 * pow(3, (p - 1) // 2**100 * 10**25, p) % p
    assert (int(H[10**25]), H.index(point), point in H) == (point, 10**25, True)
    assert H[10**25 : 10**25 + 1].tolist() == [point]
    assert int(H.vanishing_at(point)) == 0
    assert H.coset().extend(4).size == 2**102
    with pytest.raises(TypeError, match="index"):
        H[1.0]
    with pytest.raises(MemoryError):
        H.ntt([1])


@on(7, 17, BN)
def test_vanishing_polynomial(backend, p):
    draw = Inputs(p)
    for size, offset in pairs((1, 2, 8), (1, 3)):
        if (p - 1) % size:
            continue
        H = Domain(field(p), size, offset=offset)
        g = [-pow(offset, size, p) % p, *[0] * (size - 1), 1]
        assert ints(H.vanishing_polynomial()) == g
        assert [int(H.vanishing_at(z)) for z in range(5)] == values(p, g, range(5))
        for length in [0, *around(size, 2 * size, 7 * size)]:
            f = draw.coeffs(length)
            assert tuple(map(ints, H.divide_by_vanishing(poly(p, f)))) == division(p, f, g)


@pytest.mark.parametrize(
    ("p", "generators"),
    [
        (BN, {None: 5, "arkworks": 5, "gnark": 5, "snarkjs": 5, "halo2": 7}),
        (BLS, {None: 7, "arkworks": 7, "gnark": 7, "snarkjs": 5, "halo2": 7, "ethereum": 7}),
        (BW6, {None: 15, "arkworks": 15, "gnark": 15, "snarkjs": 5}),
        (17, {None: 3, "snarkjs": 3}),
    ],
)
def test_conventions(p, generators):
    for convention, g in generators.items():
        size = 16 if p == 17 else 2**28
        H = Domain(field(p), size, convention=convention)
        assert (int(H.root), H.convention) == (pow(g, (p - 1) // size, p), convention)
        assert (int(H.offset), H.order) == (1, "natural")
        assert int(H.coset().offset) == generators[None]
        extended = Domain(field(p), 2, convention=convention).extend(size // 2)
        assert (extended, extended.convention) == (H, convention)
    for convention in {"arkworks", "gnark", "halo2", "ethereum"} - set(generators):
        with pytest.raises(DomainError, match="established"):
            Domain(field(p), 2, convention=convention)


def test_the_default_root_follows_the_class_and_a_convention_does_not():
    F = GF(BN, primitive_element=7)
    assert Domain(F, 64) == Domain(BN254, 64, convention="halo2") != Domain(BN254, 64)
    assert Domain(F, 64, convention="gnark") == Domain(BN254, 64)


def test_cosets_and_extensions(backend):
    for size, k, factor in pairs((1, 2, 8), (1, 3, 7), (1, 2, 8)):
        root = pow(5, (BN - 1) // size * k, BN)
        H = Domain(BN254, size, root=root, offset=9, order="bit-reversed")
        assert H.coset(-2).points.tolist() == [-2 * x % BN for x in H.points.tolist()]
        assert H.coset() == H.coset(5)
        extended = H.extend(factor)
        assert int(extended.root) == pow(5, (BN - 1) // (size * factor) * (k % size or 1), BN)
        assert extended.points.tolist()[:size] == domain_points(BN, size, 9, H.order, root)
        f = Inputs(BN).coeffs(size)
        assert trim(extended.intt(values(BN, f, extended.points.tolist())).tolist()) == f


def test_at_least():
    assert [Domain.at_least(BN254, n).size for n in (0, 1, 2, 3, 4, 5)] == [1, 1, 2, 4, 4, 8]
    for options in ({"offset": 3, "order": "bit-reversed", "convention": "halo2"}, {}):
        assert Domain.at_least(BN254, 33, **options) == Domain(BN254, 64, **options)
    assert int(Domain.at_least(field(17), 3, root=4).root) == 4


def test_equality_and_hash():
    H = Domain(BN254, 4)
    assert len({H, Domain(BN254, 4, root=H.root), Domain(BN254, 2).extend(2), H.coset(1)}) == 1
    for other in (
        H.coset(),
        H.extend(2),
        Domain(BN254, 4, order="bit-reversed"),
        Domain(BN254, 4, root=-int(H.root)),
        Domain(BLS12_381, 4),
        None,
    ):
        assert other != H
    assert Domain(BN254, 1) != Domain(BLS12_381, 1)


def test_refusals():
    H = Domain(BN254, 4)
    for attempt, cause in [
        (lambda: Domain(BN254, 0), "positive"),
        (lambda: Domain(BN254, -4), "positive"),
        (lambda: Domain(BN254, 5), "4 and 6"),
        (lambda: Domain(BN254, 4, offset=BN), "offset"),
        (lambda: Domain(BN254, 4, order="reversed"), "order"),
        (lambda: Domain(BN254, 4, convention="plonky"), "unknown convention"),
        (lambda: Domain(BN254, 4, convention="gnark", root=H.root), "not both"),
        (lambda: Domain(BN254, 1, root=-1), "order 1"),
        (lambda: Domain(BN254, 2, root=1), "order 2"),
        (lambda: Domain(BN254, 2, root=H.root), "order 2"),
        (lambda: Domain(BN254, 4, root=0), "order 4"),
        (lambda: Domain.at_least(BN254, 2**28 + 1), r"2\^28"),
        (lambda: Domain.at_least(BN254, -1), "-1"),
        (lambda: H.coset(0), "zero"),
        (lambda: H.extend(0), "positive"),
        (lambda: H.extend(5), "no domain of size 20"),
        (lambda: H.extend(2**27), r"2\^28"),
        (lambda: H.ntt([1, 0, 0, 0, 0]), "5 coefficients"),
        (lambda: H.intt([1] * 5), "not 5"),
        (lambda: H.interpolate([]), "not 0"),
        (lambda: H.evaluate_at([1], 1), "not 1"),
    ]:
        with pytest.raises(DomainError, match=cause):
            attempt()
