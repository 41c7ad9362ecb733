"""The group law of y^2 = x^3 + b, on single points.

It is written once for both kinds of coordinate: an integer, or a `Quadratic` in G2. GMP inverts in
about the time of four products, so affine points cost less here than projective ones would.
"""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpz

Coordinate = Any  # an mpz or a Quadratic, reduced modulo q
Affine = tuple[Coordinate, Coordinate] | None  # None is the point at infinity.


class Quadratic:
    """c0 + c1 u, where u^2 = -1. As with an integer, only `%` and `pow` reduce it modulo q."""

    __slots__ = ("c0", "c1")

    def __init__(self, c0: int, c1: int) -> None:
        self.c0, self.c1 = c0, c1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quadratic) and self.c0 == other.c0 and self.c1 == other.c1

    def __hash__(self) -> int:
        return hash((self.c0, self.c1))

    def __neg__(self) -> "Quadratic":
        return Quadratic(-self.c0, -self.c1)

    def __add__(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.c0 + other.c0, self.c1 + other.c1)

    def __sub__(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.c0 - other.c0, self.c1 - other.c1)

    def __mul__(self, other: "Quadratic") -> "Quadratic":
        a, b, c, d = self.c0, self.c1, other.c0, other.c1
        return Quadratic(a * c - b * d, a * d + b * c)

    def __rmul__(self, factor: int) -> "Quadratic":
        return Quadratic(factor * self.c0, factor * self.c1)

    def __mod__(self, q: int) -> "Quadratic":
        return Quadratic(self.c0 % q, self.c1 % q)

    def __pow__(self, exponent: int, q: int) -> "Quadratic":
        """Takes an exponent of -1, or a positive one."""
        if exponent == -1:  # The inverse is the conjugate over the norm.
            over_norm = pow(self.c0 * self.c0 + self.c1 * self.c1, -1, q)
            return Quadratic(self.c0 * over_norm % q, -self.c1 * over_norm % q)
        result = self % q
        for bit in f"{exponent:b}"[1:]:
            result = (result * result * self if bit == "1" else result * result) % q
        return result

    def conjugate(self) -> "Quadratic":
        return Quadratic(self.c0, -self.c1)


def from_parts(parts: Sequence[int]) -> Affine:
    """The point (x, y), or (x0, x1, y0, y1) in G2. All zeros stand for infinity."""
    if not any(parts):
        return None
    if len(parts) == 2:
        return mpz(parts[0]), mpz(parts[1])
    x0, x1, y0, y1 = map(mpz, parts)
    return Quadratic(x0, x1), Quadratic(y0, y1)


def to_parts(point: Affine, count: int) -> list[int]:
    if point is None:
        return [0] * count
    x, y = point
    return list(map(int, (x, y) if count == 2 else (x.c0, x.c1, y.c0, y.c1)))


def negate(point: Affine, q: int) -> Affine:
    return None if point is None else (point[0], -point[1] % q)


def add_with_slope(
    a: tuple[Coordinate, Coordinate], b: tuple[Coordinate, Coordinate], q: int
) -> tuple[tuple[Coordinate, Coordinate], Coordinate]:
    """a + b, which must not be infinity, and the slope of their chord or tangent."""
    (x1, y1), (x2, y2) = a, b
    if x1 == x2:
        slope = 3 * (x1 * x1) * pow(y1 + y1, -1, q) % q
    else:
        slope = (y2 - y1) * pow(x2 - x1, -1, q) % q
    x3 = (slope * slope - x1 - x2) % q
    return (x3, (slope * (x1 - x3) - y1) % q), slope


def add(a: Affine, b: Affine, q: int) -> Affine:
    """a + b. No curve here has a point of order 2, so no tangent is vertical."""
    if a is None or b is None:
        return a or b
    if a[0] == b[0] and a[1] != b[1]:
        return None
    return add_with_slope(a, b, q)[0]


def horner(terms: Sequence[Affine], doublings: int, q: int) -> Affine:
    """The sum of the terms, of which each weighs 2^doublings times as much as the next."""
    total = None
    q = mpz(q)
    for term in terms:
        for _ in range(doublings if total else 0):
            total = add(total, total, q)
        total = add(total, term, q)
    return total


def times(point: Affine, k: int, q: int) -> Affine:
    """k times any point of the curve, for k >= 0, by doubling and adding."""
    return horner([point if bit == "1" else None for bit in f"{k:b}"], 1, q)
