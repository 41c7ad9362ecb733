"""Primes, inputs and independent results for the tests. Polynomials here are lists of integers."""

import hashlib
import random
from functools import cache
from itertools import count, zip_longest

import flint
import pytest
from backends import NATIVE_BACKENDS, WIDE_BACKENDS

from zkpoly import GF, Poly

BN = 21888242871839275222246405745257275088548364400416034343698204186575808495617
BLS = 52435875175126190479447740508185965837690552500527637822603658699938581184513
GRUMPKIN = 21888242871839275222246405745257275088696311157297823662689037894645226208583
_BLS12_377_SEED = 0x8508C00000000001
BW6 = (  # BLS12-377's base field, by the formula of its family
    (_BLS12_377_SEED - 1) ** 2 * (_BLS12_377_SEED**4 - _BLS12_377_SEED**2 + 1) // 3
    + _BLS12_377_SEED
)
GOLDILOCKS = 2**64 - 2**32 + 1
FEW_ROOTS = 2**100 + 7 * 128 + 1  # transforms stop at size 128, in the middle of an algorithm
FULL_WITH_ROOTS = 2**256 - 351 * 2**32 + 1
FULL_WITHOUT_ROOTS = 2**256 - 189
WIDE_WITH_ROOTS = 2**300 - 9 * 2**32 + 1
P384 = 2**384 - 2**128 - 2**96 + 2**32 - 1  # NIST's, which has no roots of unity
M521 = 2**521 - 1

NAMES = {
    BN: "bn254",
    BLS: "bls12-381",
    GOLDILOCKS: "goldilocks",
    FEW_ROOTS: "few roots",
    FULL_WITH_ROOTS: "256 bits with roots",
    FULL_WITHOUT_ROOTS: "256 bits without roots",
    M521: "521 bits",
}
PRIMES = [2, 3, 7, 17, 998244353, 10**9 + 7, *NAMES]
NAMES |= {WIDE_WITH_ROOTS: "300 bits", P384: "p384"}  # Only some tests take these.
SOME_PRIMES = [2, 3, 7, 17, 998244353, 10**9 + 7, BN, BLS, M521]


def backends_of(p):
    if p == 2 or p > 2**384:
        return ["python"]
    return [*(NATIVE_BACKENDS if p < 2**256 else WIDE_BACKENDS), "python"]


def on(*primes):
    """Parametrizes `p` and the back end, leaving out pairs that fall back to another one."""
    cases = [
        pytest.param(backend, p, id=f"{backend}-{NAMES.get(p, p)}")
        for p in primes
        for backend in backends_of(p)
    ]
    return pytest.mark.parametrize(("backend", "p"), cases, indirect=["backend"])


def non_residue(p):
    return next(g for g in count(2) if pow(g, (p - 1) // 2, p) == p - 1)


@cache
def field(p):
    if p in (FEW_ROOTS, FULL_WITH_ROOTS, FULL_WITHOUT_ROOTS) or (
        p > 2**256 and p != BW6
    ):  # spares factoring
        return GF(p, primitive_element=non_residue(p))
    return GF(p)


def poly(p, coeffs):
    return Poly(field(p), coeffs)


def ints(f):
    """The coefficients of a Poly of ours or of FLINT's."""
    return f.coeffs.tolist() if isinstance(f, Poly) else [int(c) for c in f.coeffs()]


def around(*sizes):
    return sorted({n + step for n in sizes for step in (-1, 0, 1) if n + step >= 0})


class Inputs(random.Random):
    """Seeded elements, a quarter of them 0, 1 or -1."""

    def __new__(cls, p, seed=0):
        return super().__new__(cls)

    def __init__(self, p, seed=0):
        super().__init__(p + seed)
        self.p = p

    def element(self):
        return self.choice((0, 1, self.p - 1)) if self.random() < 0.25 else self.randrange(self.p)

    def unit(self):
        return self.randrange(1, self.p)

    def elements(self, n):
        return [self.element() for _ in range(n)]

    def units(self, n):
        return [self.unit() for _ in range(n)]

    def coeffs(self, n):
        """Exactly n: the last is not zero."""
        return [*self.elements(n - 1), self.unit()] if n else []

    def distinct(self, n):
        if self.p < 2**32:
            return self.sample(range(self.p), n)
        points = dict.fromkeys(self.elements(n))
        return [*points, *self.units(n - len(points))]


@cache
def _ring(p):
    return flint.fmpz_mod_poly_ctx(p)


def flinty(p, coeffs):
    return _ring(p)(list(coeffs))


def trim(coeffs):
    coeffs = list(coeffs)
    while coeffs and not coeffs[-1]:
        coeffs.pop()
    return coeffs


def add(p, f, g, factor=1):
    return trim((a + factor * b) % p for a, b in zip_longest(f, g, fillvalue=0))


def product(p, f, g):
    return ints(flinty(p, f) * flinty(p, g))


def division(p, f, g):
    return tuple(map(ints, divmod(flinty(p, f), flinty(p, g))))


def inverse(p, f, n):
    assert f[0]  # FLINT would crash
    return ints(flinty(p, f).inverse_series_trunc(n)) if n else []


def value(p, f, z):
    total = 0
    for coefficient in reversed(f):
        total = (total * z + coefficient) % p
    return total


def values(p, f, points):
    if len(f) * len(points) < 4096:
        return [value(p, f, z) for z in points]
    return [int(y) for y in flinty(p, f).multipoint_evaluate(list(points))]


def vanishing(p, points):
    if len(points) < 2:
        return [-points[0] % p, 1] if points else [1]
    return product(p, vanishing(p, points[0::2]), vanishing(p, points[1::2]))


def interpolation(p, xs, ys):
    """Lagrange's formula, in quadratic time."""
    whole, total = flinty(p, vanishing(p, xs)), flinty(p, [])
    for x, y in zip(xs, ys, strict=True):
        basis = whole // flinty(p, [-x, 1])
        total += basis * (y * pow(int(basis(x)), -1, p))
    return ints(total)


def domain_points(p, size, offset=1, order="natural", root=None):
    root = root or pow(int(field(p).primitive_element), (p - 1) // size, p)
    exponents, points = [0], [offset % p]
    while len(points) < size:
        points.append(points[-1] * root % p)
    if order == "natural":
        return points
    while len(exponents) < size:
        exponents = [2 * e for e in exponents] + [2 * e + 1 for e in exponents]
    return [points[e] for e in exponents]


def seeded_stream(p, seed):
    width = (p.bit_length() + 7) // 8
    for block in count():
        data = hashlib.shake_256(f"zkpoly/1:{p:x}:{seed:x}:{block:x}".encode()).digest(1024 * width)
        for start in range(0, len(data), width):
            candidate = int.from_bytes(data[start : start + width], "big") % 2 ** p.bit_length()
            if candidate < p:
                yield candidate


def spy(monkeypatch, module, name):
    """The list to which the arguments of each call are added."""
    calls, original = [], getattr(module, name)

    def recorded(*args, **keywords):
        calls.append((*args, *keywords.values()))
        return original(*args, **keywords)

    monkeypatch.setattr(module, name, recorded)
    return calls
