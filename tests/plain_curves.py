"""The curves on plain integers, written apart from zkpoly. A point is its tuple of coordinates."""

from functools import cache
from itertools import count
from typing import NamedTuple

from oracles import BLS, BN, GRUMPKIN
from py_ecc import optimized_bls12_381 as bls
from py_ecc import optimized_bn128 as bn

from zkpoly.curves import Curve

PALLAS = 2**254 + 45560315531506369815346746415080538113
VESTA = 2**254 + 45560315531419706090280762371685220353


def _pair(number):
    """Every number here is c0 + c1 u, and in G1 its c1 is 0."""
    return number if isinstance(number, tuple) else (number, 0)


def times(a, b, q):
    (a0, a1), (b0, b1) = _pair(a), _pair(b)
    return (a0 * b0 - a1 * b1) % q, (a0 * b1 + a1 * b0) % q


def minus(a, b, q):
    return tuple((x - y) % q for x, y in zip(_pair(a), _pair(b), strict=True))


def over(a, b, q):
    b0, b1 = _pair(b)
    return times(times(a, (b0, -b1), q), pow(b0 * b0 + b1 * b1, -1, q), q)


def _like(model, x, y):
    return (x, y) if isinstance(model[0], tuple) else (x[0], y[0])


def negate(point, q):
    return point and _like(point, _pair(point[0]), minus(0, point[1], q))


def add(a, b, q):
    if a is None or b is None:
        return a or b
    if a == b:
        slope = over(times(3, times(a[0], a[0], q), q), times(2, a[1], q), q)
    elif a[0] == b[0]:
        return None
    else:
        slope = over(minus(b[1], a[1], q), minus(b[0], a[0], q), q)
    x = minus(minus(times(slope, slope, q), a[0], q), b[0], q)
    return _like(a, x, minus(times(slope, minus(a[0], x, q), q), a[1], q))


@cache
def _doubled(point, exponent, q):
    return point if exponent == 0 else add(*[_doubled(point, exponent - 1, q)] * 2, q)


def multiply(point, k, q):
    total = None
    for bit in range(k.bit_length()):
        term = _doubled(point, bit, q)
        total = add(total, term, q) if k >> bit & 1 else total
    return total


def _power(a, exponent, q):
    result = (1, 0)
    for bit in f"{exponent:b}":
        result = times(times(result, result, q), a if bit == "1" else 1, q)
    return result


def _root(a, q):
    """Cipolla's method in Fq, and Adj and Rodríguez-Henríquez's in Fq2. It may give a wrong one."""
    if isinstance(a, tuple):
        guess, sign = _power(a, (q + 1) // 4, q), _power(a, (q - 1) // 2, q)
        factor = (0, 1) if sign == (q - 1, 0) else _power(minus(sign, -1, q), (q - 1) // 2, q)
        return times(guess, factor, q)
    t = next(t for t in count() if pow(t * t - a, (q - 1) // 2, q) == q - 1)
    x, y, d = 1, 0, t * t - a
    for bit in f"{(q + 1) // 2:b}":
        x, y = (x * x + d * y * y) % q, 2 * x * y % q
        if bit == "1":
            x, y = (x * t + d * y) % q, (x + y * t) % q
    return x


class Plain(NamedTuple):
    name: str
    group: int
    q: int
    r: int
    b: object
    generator: tuple
    cofactor: int = 1

    @property
    def curve(self):
        return Curve(self.name, self.group)

    @property
    def width(self):
        return 48 if self.name == "bls12-381" else 32

    def at(self, k):
        """k times the generator."""
        k %= self.r
        if 2 * k > self.r:  # A small negative k then takes few additions.
            return negate(self.at(-k), self.q)
        return multiply(self.generator, k, self.q)

    def lift(self, x):
        """Some point of the whole curve with this x, or None."""
        square = minus(times(x, times(x, x, self.q), self.q), minus(0, self.b, self.q), self.q)
        y = _root(square if self.group == 2 else square[0], self.q)
        return (x, y) if times(y, y, self.q) == square else None

    def outsider(self):
        """A point whose order divides the cofactor."""
        points = (self.lift(x if self.group == 1 else (x, 1)) for x in count(1))
        return next(filter(None, (multiply(point, self.r, self.q) for point in points)))

    def numbers(self, point):
        if point is None:
            return [0] * 2 * self.group
        return [*point] if self.group == 1 else [*point[0], *point[1]]

    def is_large(self, y):
        c0, c1 = _pair(y)
        return 2 * (c1 or c0) > self.q


def of_py_ecc(point, library):
    if library.is_inf(point):
        return None
    return tuple(
        tuple(map(int, c.coeffs)) if hasattr(c, "coeffs") else int(c)
        for c in library.normalize(point)
    )


_BLS_G2_COFACTOR = int(
    "5d543a95414e7f1091d50792876a202cd91de4547085abaa68a205b2e5a7ddfa"
    "628f1cb4d9e82ef21537e293a6691ae1616ec6e786f0c70cf1c38e31c7238e5",
    16,
)
_Q = bls.field_modulus
BN_G1 = Plain("bn254", 1, GRUMPKIN, BN, 3, (1, 2))
BN_G2 = Plain("bn254", 2, GRUMPKIN, BN, bn.b2.coeffs, of_py_ecc(bn.G2, bn), 2 * GRUMPKIN - BN)
BLS_G1 = Plain(
    "bls12-381", 1, _Q, BLS, 4, of_py_ecc(bls.G1, bls), 0x396C8C005555E1568C00AAAB0000AAAB
)
BLS_G2 = Plain("bls12-381", 2, _Q, BLS, (4, 4), of_py_ecc(bls.G2, bls), _BLS_G2_COFACTOR)
_GRUMPKIN_Y = 17631683881184975370165255887551781615748388533673675138860
GROUPS = {
    "bn254": BN_G1,
    "bn254 G2": BN_G2,
    "bls12-381": BLS_G1,
    "bls12-381 G2": BLS_G2,
    "grumpkin": Plain("grumpkin", 1, BN, GRUMPKIN, BN - 17, (1, _GRUMPKIN_Y)),
    "pallas": Plain("pallas", 1, VESTA, PALLAS, 5, (VESTA - 1, 2)),
    "vesta": Plain("vesta", 1, PALLAS, VESTA, 5, (PALLAS - 1, 2)),
}
