"""Products, divisions, gcds and changes of variable."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from zkpoly import Poly

from .. import identities
from ..identities import random_point, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_poly, random_vector
from ..model import Builder, Field, Task


def product(field: Field, n: int) -> Task:
    f, g, z = random_poly(field, n, 1), random_poly(field, n, 2), random_point(field)

    def check(h: Poly) -> bool:
        return bool(value_at(h, z) == value_at(f, z) * value_at(g, z) % field.order)

    return Task(lambda: f * g, check, "product", (f.coeffs, g.coeffs))


def elementwise_product(field: Field, n: int) -> Task:
    v, w = random_vector(field, n, 1), random_vector(field, n, 2)
    pairs = zip(v.tolist(), w.tolist(), strict=True)
    return Task(lambda: v * w, lambda u: u.tolist() == [x * y % field.order for x, y in pairs])


def product_of_many(field: Field, n: int) -> Task:
    """Factors of degree 8, of degree n in all."""
    coeffs, z = random_vector(field, n // 8 * 9, 1), random_point(field)
    factors = [Poly(field, coeffs[i : i + 9]) for i in range(0, len(coeffs), 9)]

    def check(h: Poly) -> bool:
        return value_at(h, z) == identities.product([value_at(f, z) for f in factors], field.order)

    return Task(lambda: Poly.product(field, factors), check)


def _division(
    field: Field, length: int, divisor_length: int, at: Callable[[Poly, int], int] = value_at
) -> Task:
    f, divisor = random_poly(field, length, 1), random_vector(field, divisor_length, 2)

    def check(result: tuple[Poly, Poly]) -> bool:
        (q, r), g, z = result, Poly(field, divisor), random_point(field)
        return r.degree < g.degree and at(f, z) == (at(q, z) * at(g, z) + at(r, z)) % field.order

    # The divisor is a new Poly at each call, so it cannot bring an inverse from the last one.
    return Task(lambda: divmod(f, Poly(field, divisor)), check, "division", (f.coeffs, divisor))


def division(field: Field, n: int) -> Task:
    """2n coefficients by n + 1: the quotient has n."""
    return _division(field, 2 * n, n + 1)


def division_longer_quotient(field: Field, n: int) -> Task:
    """2n coefficients by n: the quotient has n + 1."""
    return _division(field, 2 * n, n)


def floor_division(field: Field, n: int) -> Task:
    """As `division`, for the quotient alone."""
    f, g = random_poly(field, 2 * n, 1), random_poly(field, n + 1, 2)
    return Task(lambda: f // g, lambda q: (f - q * g).degree < g.degree)


def huge_division(field: Field, n: int) -> Task:
    """As `division`, checked by zkpoly's own evaluation, since integers would take a minute."""
    task = _division(field, 2 * n, n + 1, lambda f, z: int(f(z)))
    return replace(task, unit_bytes=2 * n * ELEMENT_BYTES)


def gcd(field: Field, n: int, *, extended: bool) -> Task:
    """Two polynomials of degree about n whose gcd has degree n / 16."""
    common = random_poly(field, n // 16, 1) + Poly.x(field) ** (n // 16)
    f, g = (common * random_poly(field, n - n // 16 - seed % 2, seed) for seed in (2, 3))

    def check_bezout(result: tuple[Poly, Poly, Poly]) -> bool:
        (d, s, t), z = result, random_point(field)
        combination = value_at(s, z) * value_at(f, z) + value_at(t, z) * value_at(g, z)
        return d == common and bool(combination % field.order == value_at(d, z))

    if extended:
        return Task(lambda: f.xgcd(g), check_bezout)
    return Task(lambda: f.gcd(g), lambda d: d == common, "gcd", (f.coeffs, g.coeffs))


def taylor_shift(field: Field, n: int) -> Task:
    f, c, z = random_poly(field, n, 1), random_integer(field, 2), random_point(field)
    return Task(lambda: f.taylor_shift(c), lambda h: value_at(h, z) == value_at(f, z + c))


def scale(field: Field, n: int) -> Task:
    f, c, z = random_poly(field, n, 1), random_integer(field, 2), random_point(field)
    return Task(lambda: f.scale(c), lambda h: value_at(h, z) == value_at(f, c * z))


def _is_derivative(slope: Poly, f: Poly) -> bool:
    return slope.coeffs.tolist() == identities.derivative(f.coeffs.tolist(), f.field.order)


def derivative(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1)
    return Task(f.derivative, lambda h: _is_derivative(h, f))


def integral(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1)
    return Task(f.integral, lambda h: _is_derivative(f, h) and value_at(h, 0) == 0)


OPERATIONS: dict[str, Builder] = {
    "product": product,
    "elementwise-product": elementwise_product,
    "product-of-many": product_of_many,
    "division": division,
    "division-longer-quotient": division_longer_quotient,
    "floor-division": floor_division,
    "huge-division": huge_division,
    "gcd": partial(gcd, extended=False),
    "xgcd": partial(gcd, extended=True),
    "taylor-shift": taylor_shift,
    "scale": scale,
    "derivative": derivative,
    "integral": integral,
}
