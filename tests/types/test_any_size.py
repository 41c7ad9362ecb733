"""Domains whose size is any divisor of p - 1, and folds, against plain integers."""

import pickle
from itertools import count
from math import gcd

import pytest
from oracles import (
    BN,
    M521,
    WIDE_WITH_ROOTS,
    Inputs,
    division,
    domain_points,
    field,
    ints,
    on,
    poly,
    product,
    trim,
    value,
    values,
)

from zkpoly import (
    GF,
    Column,
    Domain,
    DomainError,
    NotDivisibleError,
    Vector,
    failing_rows,
    opening_quotient,
    vanishing_quotient,
)


def divisors(n):
    return [d for d in range(1, n + 1) if n % d == 0]


def check_transforms(p, size):
    inputs = Inputs(p, size)
    for offset in 1, inputs.unit():
        H, points = Domain(field(p), size, offset=offset), domain_points(p, size, offset)
        rows = range(size) if size < 500 else [0, 1, size - 1, *inputs.sample(range(size), 20)]
        assert H.points.tolist() == points
        for length in {0, 1, size // 3 + 1, size - 1, size, 2 * size + 1}:
            f = inputs.elements(length)
            found = H.evaluate(poly(p, f))
            assert found[rows].tolist() == values(p, f, [points[row] for row in rows])
            if length <= size:
                assert ints(H.interpolate(found)) == trim(f)


@on(97, 211)
def test_every_size_of_a_small_field(backend, p, both_cutoffs):
    for size in divisors(p - 1):
        check_transforms(p, size)


@pytest.mark.parametrize("odd", [3, 9, 13 * 29, 983])
def test_bn254(backend, odd, both_cutoffs):
    for twos in (1, 4) if odd > 9 else (1, 2, 128, 256):
        check_transforms(BN, odd * twos)


@pytest.mark.parametrize("size", [13 * 29 * 2**8, 3 * 2**15, 9 * 2**14])
def test_large_sizes(size):
    """The values of a geometric series have a closed form."""
    H, base = Domain(GF(BN), size, offset=11), 12345
    f = Vector.powers(GF(BN), base, size)
    found, top = H.ntt(f), pow(11 * base, size, BN) - 1
    assert all(
        y * (base * x - 1) % BN == top
        for x, y in zip(domain_points(BN, size, 11), found.tolist(), strict=True)
    )
    assert H.intt(found) == f


@pytest.mark.parametrize("p", [97, 211])
def test_everything_that_takes_a_domain(p, both_cutoffs):
    K, inputs = field(p), Inputs(p)
    for size in divisors(p - 1):
        offset = inputs.unit()
        H, points = Domain(K, size, offset=offset), domain_points(p, size, offset)
        f, row = inputs.coeffs(size), size // 2
        ys = values(p, f, points)
        assert [H.index(x) for x in points] == list(range(size))
        assert H[::-1].tolist() == points[::-1] and pickle.loads(pickle.dumps(H)) == H
        for z in 0, points[row], inputs.unit():
            assert int(H.lagrange_at(z).dot(ys)) == int(H.evaluate_at(ys, z)) == value(p, f, z)
            quotient = opening_quotient(ys, z, domain=H).quotient
            assert quotient.tolist() == values(p, division(p, f, [-z % p, 1])[0], points)

        a, rotated = Column(H, ys), [c * pow(int(H.root), i, p) for i, c in enumerate(f)]
        c = Column(H, [x * y for x, y in zip(ys, ys[1:] + ys[:1], strict=True)])
        expected = division(
            p, product(p, f, rotated), [-pow(offset, size, p), *[0] * (size - 1), 1]
        )
        assert ints(vanishing_quotient(a * a.rotate(1) - c, H)) == expected[0]
        wrong = a * a.rotate(1) - c + Column.lagrange(H, row)
        assert failing_rows(wrong, H) == [row]
        with pytest.raises(NotDivisibleError, match=f"not zero at row {row}\n"):
            vanishing_quotient(wrong, H)


@pytest.mark.parametrize("p", [97, 211])
def test_extend_follows_its_rule(p):
    g = int(field(p).primitive_element)
    for size in divisors(p - 1):
        for k in (k for k in range(1, size + 1) if gcd(k, size) == 1):
            H = Domain(field(p), size, offset=3, root=pow(g, (p - 1) // size * k, p))
            for factor in divisors((p - 1) // size):
                least = next(j for j in count(k, size) if gcd(j, size * factor) == 1)
                larger = H.extend(factor)
                assert int(larger.root) == pow(g, (p - 1) // (size * factor) * least, p)
                assert larger.points[::factor] == H.points


@on(97, BN, WIDE_WITH_ROOTS, M521)
def test_fold(backend, p):
    inputs = Inputs(p)
    for size in (n for n in (2, 4, 6, 32, 50, 96, 256) if (p - 1) % n == 0):
        for order in ("natural", "bit-reversed")[: 2 if size.bit_count() == 1 else 1]:
            f, offset, beta = inputs.elements(size), inputs.unit(), inputs.element()
            root = next(
                w
                for w in (pow(x, (p - 1) // size, p) for x in count(2))
                if len({pow(w, i, p) for i in range(size)}) == size
            )
            points = domain_points(p, size, offset, order, root)
            H = Domain(field(p), size, offset=offset, order=order, root=root)
            smaller, folded = H.fold(values(p, f, points), beta)
            squares = list(dict.fromkeys(x * x % p for x in points))
            assert (smaller.points.tolist(), smaller.order) == (squares, order)
            mixed = [even + beta * odd for even, odd in zip(f[0::2], f[1::2], strict=True)]
            assert folded.tolist() == values(p, mixed, squares)


def test_at_least():
    sizes = divisors(2**9 * 9)
    for n in range(500):
        assert Domain.at_least(GF(BN), n, mixed=True).size == min(d for d in sizes if d >= n)
    assert Domain.at_least(GF(BN), 2**20 + 1, mixed=True).size == 9 * 2**17
    assert Domain.at_least(GF(BN), 2**20 + 1).size == 2**21
    assert Domain.at_least(GF(BN), 2**28 + 1, mixed=True).size == 9 * 2**25


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Domain(GF(97), 7), "no domain of size 7.*that do are 6 and 8"),
        (lambda: Domain(GF(97), 64), "that do are 48 and 96"),
        (lambda: Domain(GF(97), 100), "that does is 96"),
        (lambda: Domain(GF(BN), 1000), "that do are 983 and 1024"),
        (lambda: Domain(GF(97), 4).extend(5), "that do are 16 and 24"),
        (lambda: Domain(GF(97), 6, order="bit-reversed"), "only a power of two"),
        (lambda: Domain(GF(97), 2, order="bit-reversed").extend(3), "only a power of two"),
        (lambda: Domain(GF(97), 6, root=35), "does not have order 6"),
        (lambda: Domain(GF(97), 6, root=96), "does not have order 6"),
        (lambda: Domain(GF(43), 6, convention="snarkjs"), "give the `root`"),
        (lambda: Domain(GF(BN), BN - 1), "too hard to factor"),
        (lambda: Domain.at_least(GF(211), 7, mixed=True), "the largest has 6"),
        (lambda: Domain(GF(97), 3).fold([1, 2, 3], 1), "even size"),
        (lambda: Domain(GF(97), 4).fold([1, 2], 1), "needs that many values"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(DomainError, match=message):
        call()
