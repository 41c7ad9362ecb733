"""Products over primes that lack the roots of unity, against FLINT."""

import math
from itertools import product as pairs
from math import isqrt, prod

import flint
import gmpy2
import numpy as np
import pytest
from backends import NATIVE_BACKENDS
from oracles import (
    BN,
    FEW_ROOTS,
    FULL_WITHOUT_ROOTS,
    P384,
    Inputs,
    add,
    around,
    division,
    field,
    flinty,
    ints,
    inverse,
    on,
    product,
    spy,
    trim,
    values,
)

from zkpoly import Poly
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division.fastest import Reducer
from zkpoly._algorithms.division.half_gcd import gcd
from zkpoly._algorithms.multiplication import kronecker
from zkpoly._algorithms.multiplication.cyclic import (
    CyclicRing,
    MultiModularRing,
    TransformRing,
    cyclic_ring,
    primes_per_product,
)
from zkpoly._algorithms.multiplication.residues import ResidueSystem, auxiliary_primes
from zkpoly._algorithms.multiplication.terms import is_schoolbook, multiply
from zkpoly._algorithms.points.product_tree import ProductTree
from zkpoly._algorithms.series import inverse as series_inverse
from zkpoly._kernel import kernel_for
from zkpoly._kernel.interface import MOST_ELEMENTS

GRUMPKIN = 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47
SECP256K1_ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141
BLS12_381_BASE = 0x1A0111EA397FE69A4B1BA7B6434BACD764774B84F38512BF6730D2A0F6B0F6241EABFFFEB153FFFFB9FEFFFFFFFFAAAB  # noqa: E501
M127 = 2**127 - 1

# The primes change where the integers reach one of these: from the narrow prime to a wide one, from
# one wide prime to two, from two to three, and for a p of six words from three to four.
CAPACITIES = {
    "narrow": prod(auxiliary_primes(0)),
    "one wide": prod(auxiliary_primes(2**200)),
    "two wide": prod(auxiliary_primes(2**400)),
    "three wide": prod(auxiliary_primes(2**700)),
}

native = pytest.mark.parametrize("backend", NATIVE_BACKENDS, indirect=True)
at_each_change = pytest.mark.parametrize("capacity", CAPACITIES.values(), ids=CAPACITIES)


def primes_around(capacity, terms):
    """The last p for which a sum of `terms` times (p - 1)^2 is below `capacity`, and the next."""
    first_too_large = isqrt((capacity - 1) // terms) + 2
    return int(gmpy2.prev_prime(first_too_large)), int(gmpy2.next_prime(first_too_large - 1))


def wrapped(p, f, size):
    """f modulo X^size - 1."""
    return ints(flinty(p, f) % flinty(p, [-1] + [0] * (size - 1) + [1]))


def test_the_primes_cover_any_size_with_none_to_spare():
    for bits, size in pairs(range(2, 385), (1, MOST_ELEMENTS)):
        largest = 2 * size * 4**bits
        primes = auxiliary_primes(largest)
        assert prod(primes[:-1]) <= largest < prod(primes)
        assert len(set(primes)) == len(primes)


def test_the_primes_are_native_and_have_every_root():
    for q in auxiliary_primes(0) + auxiliary_primes(2 * MOST_ELEMENTS * 4**384):
        assert flint.fmpz(q).is_prime()
        assert q < 2**256
        assert q % MOST_ELEMENTS == 1


@at_each_change
def test_an_integer_equal_to_the_capacity_needs_more(capacity):
    assert prod(auxiliary_primes(capacity - 1)) == capacity < prod(auxiliary_primes(capacity))


@native
@pytest.mark.parametrize("bits", [100, 250, 500, 750, 1000])
def test_joining_extreme_digits(backend, bits):
    primes = auxiliary_primes(2**bits)
    numbers = [
        sum(digit * prod(primes[:i]) for i, digit in enumerate(digits))
        for digits in pairs(*[(0, 1, q // 3, q - 1) for q in primes])
    ]
    for p in (3, 10**9 + 7, GRUMPKIN, FULL_WITHOUT_ROOTS, 2**256 + 297, P384):
        kernel = kernel_for(p)
        system = ResidueSystem(kernel, 2**bits)
        joined = system.join([auxiliary.pack(numbers) for auxiliary in system.auxiliaries])
        assert kernel.unpack(joined) == [x % p for x in numbers]


@native
@at_each_change
@pytest.mark.parametrize("size", [1, 2, 64, 2048])
def test_largest_coefficients_on_both_sides_of_the_bound(backend, capacity, size):
    """Every coefficient of a sum of two products is then as large as the ring allows."""
    fits, overflows = primes_around(capacity, 2 * size)
    assert 2 * size * (fits - 1) ** 2 < capacity <= 2 * size * (overflows - 1) ** 2
    for p in (fits, overflows, *primes_around(capacity, size)):
        kernel, f = kernel_for(p), [p - 1] * size
        ring, square = MultiModularRing(kernel, size), wrapped(p, product(p, f, f), size)
        a = ring.spectrum(kernel.pack(f))
        assert kernel.unpack(ring.product(a, a)) == square
        assert kernel.unpack(ring.sum_of_products(a, a, a, a)) == add(p, square, square)
        # A factor that is longer than the ring wraps round, which must not enlarge its terms.
        long, long_square = kernel.pack(f * 5), [5 * x % p for x in square]
        assert kernel.unpack(ring.times(long, a)) == long_square
        assert kernel.unpack(ring.product(ring.spectrum(long), a)) == long_square


@native
@at_each_change
def test_largest_coefficients_as_the_size_passes_the_bound(backend, both_cutoffs, capacity):
    p, _ = primes_around(capacity, 2 * 512)
    kernel = kernel_for(p)
    for m, n in [*pairs([256], around(257, 385)), (512, 513), (1024, 1025), (4000, 100)]:
        f, g = [p - 1] * m, [p - 1] * n
        assert kernel.unpack(multiply(kernel, kernel.pack(f), kernel.pack(g))) == product(p, f, g)


@native
@pytest.mark.parametrize("p", [3, 10**9 + 7, M127, FULL_WITHOUT_ROOTS, P384])
def test_batches_and_views(backend, p):
    draw, kernel = Inputs(p), kernel_for(p)
    for size, count in [(2, 1), (4, 9), (64, 3), (64, 17)]:
        ring, g = MultiModularRing(kernel, size), draw.elements(size)
        rows = [draw.elements(size - 1) for _ in range(count)]
        expected = [wrapped(p, product(p, row, g), size) for row in rows]
        batch = np.stack([kernel.pack(row) for row in rows])
        spectra, one_spectrum = ring.spectrum(batch), ring.spectrum(kernel.pack(g))
        out = kernel.zeros(size + 1, 2 * count)
        ring.times(batch, one_spectrum, out[0::2, 1:])
        ring.product(spectra[::-1], one_spectrum, out[1::2, 1:])
        assert [trim(kernel.unpack(row)) for row in out[0::2, 1:]] == expected
        assert [trim(kernel.unpack(row)) for row in out[1::2, 1:]] == expected[::-1]
        assert not out[:, 0].any()
        sums = ring.sum_of_products(one_spectrum, spectra, spectra[:1], one_spectrum)
        assert [trim(kernel.unpack(row)) for row in sums] == [
            add(p, row, expected[0]) for row in expected
        ]


@native
@pytest.mark.parametrize(
    "p",
    [10**9 + 7, GRUMPKIN, SECP256K1_ORDER, BLS12_381_BASE],
    ids=["small", "grumpkin", "secp256k1", "bls12-381's base"],
)
def test_long_operations_do_without_gmp(backend, monkeypatch, p):
    monkeypatch.setattr(cutoffs, "FEW_TERMS", 0)
    monkeypatch.setattr(cutoffs, "FEW_TERMS_BY_BACKEND", {})
    calls = [spy(monkeypatch, kronecker, name) for name in ("multiply", "multiply_cyclic")]
    draw, kernel = Inputs(p), kernel_for(p)
    f, g, points = draw.coeffs(1025), draw.units(513), draw.distinct(257)
    a, b = kernel.pack(f), kernel.pack(g)

    assert kernel.unpack(series_inverse.inverse(kernel, b, 513)) == inverse(p, g, 513)
    reducer = Reducer(kernel, b, reused=True)
    for dividend in (f, [p - 1] * len(f)):  # The second division finds the spectra of the first.
        q, r = reducer.divide(kernel.pack(dividend))
        assert (kernel.unpack(q), trim(kernel.unpack(r))) == division(p, dividend, g)
    common = kernel.unpack(gcd(kernel, multiply(kernel, a[:300], b), multiply(kernel, b[:299], b)))
    assert flinty(p, common).monic() == flinty(p, g).monic()
    tree, ys = ProductTree(kernel, kernel.pack(points)), values(p, g[:257], points)
    assert kernel.unpack(tree.evaluate(b[:257])) == ys
    assert kernel.unpack(tree.interpolate(kernel.pack(ys))) == g[:257]
    assert calls == [[], []]


@native
def test_a_large_batch_of_short_factors_does_without_gmp(backend, monkeypatch):
    roots, calls = Inputs(GRUMPKIN).elements(4096), spy(monkeypatch, kronecker, "multiply_cyclic")
    f = Poly.product(field(GRUMPKIN), [Poly(field(GRUMPKIN), [-root, 1]) for root in roots])
    assert int(f(5)) == math.prod(5 - root for root in roots) % GRUMPKIN
    batches = [len(factors) for _, factors, *_ in calls if factors.ndim == 3]
    assert max(batches, default=0) <= cutoffs.FEW_ROWS


@native
def test_which_ring_is_chosen(backend):
    kernel = kernel_for(GRUMPKIN)
    few_terms = cutoffs.FEW_TERMS_BY_BACKEND.get(backend, cutoffs.FEW_TERMS)
    for size, rows, kind in [
        (2, 1, TransformRing),
        (few_terms, 1, CyclicRing),
        (few_terms, 2, MultiModularRing),
        (2 * few_terms, 1, MultiModularRing),
        (4, cutoffs.FEW_ROWS, CyclicRing),
        (4, cutoffs.FEW_ROWS + 1, MultiModularRing),
    ]:
        assert type(cyclic_ring(kernel, size, rows)) is kind, (size, rows)
    assert type(cyclic_ring(kernel_for(FEW_ROOTS), 128)) is TransformRing
    assert type(cyclic_ring(kernel_for(FEW_ROOTS), 2**16)) is MultiModularRing


@pytest.mark.parametrize("backend", ["python"], indirect=True)
def test_python_integers_keep_gmp(backend):
    for p in (GRUMPKIN, BN):
        assert type(cyclic_ring(kernel_for(p), 2**16, rows=100)) is CyclicRing


@on(10**9 + 7, M127, FULL_WITHOUT_ROOTS, P384)
def test_both_sides_of_the_cutoffs(backend, p):
    draw, kernel = Inputs(p), kernel_for(p)
    primes = primes_per_product(kernel, 256)
    assert primes == {10**9 + 7: 1, M127: 2, FULL_WITHOUT_ROOTS: 3, P384: 4}[p]
    length, side = primes * cutoffs.SCHOOLBOOK_LENGTH, isqrt(primes * cutoffs.SCHOOLBOOK_PAIRS)
    if kernel.is_native:
        assert [is_schoolbook(kernel, n, 1000) for n in (length, length + 1)] == [True, False]
        assert [is_schoolbook(kernel, n, n) for n in (side, side + 1)] == [True, False]
    half = cutoffs.FEW_TERMS_BY_BACKEND.get(backend, cutoffs.FEW_TERMS) // 2
    for m, n in [
        *pairs(around(length), [1000]),
        *((n, n) for n in around(side)),
        *pairs([half], around(half + 1)),
    ]:
        f, g = draw.coeffs(m), draw.coeffs(n)
        result = multiply(kernel, kernel.pack(f), kernel.pack(g))
        assert kernel.unpack(result) == product(p, f, g), (m, n)
