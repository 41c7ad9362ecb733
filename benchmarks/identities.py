"""Linear-time arithmetic on plain integers, for checking results at a random point."""

import secrets
from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from zkpoly import Poly

from .model import Field


def random_point(field: Field) -> int:
    return secrets.randbelow(field.order)


def horner(coeffs: Sequence[int], z: int, p: int) -> int:
    value = 0
    for coefficient in reversed(coeffs):
        value = (value * z + coefficient) % p
    return value


def value_at(f: Poly, z: int) -> int:
    return horner(f.coeffs.tolist(), z, f.field.order)


def derivative(coeffs: Sequence[int], p: int) -> list[int]:
    return [i * coeffs[i] % p for i in range(1, len(coeffs))]


def running_products(factors: Sequence[int], p: int) -> list[int]:
    """1, then the product of the first factor, of the first two, and so on."""
    return list(accumulate(factors, lambda product, factor: product * factor % p, initial=1))


def powers(base: int, n: int, p: int) -> list[int]:
    return running_products([base] * (n - 1), p)


def product(factors: Sequence[int], p: int) -> int:
    return running_products(factors, p)[-1]


def inverses(values: Sequence[int], p: int) -> list[int]:
    """Montgomery's trick: one inversion and three products an element."""
    result = running_products(values, p)
    inverse = pow(result.pop(), -1, p)
    for i in reversed(range(len(values))):
        result[i] = result[i] * inverse % p
        inverse = inverse * values[i] % p
    return result


def dot(left: Sequence[int], right: Sequence[int], p: int) -> int:
    return int(sum(map(mul, left, right))) % p


def root_of_unity(generator: int, n: int, p: int) -> int:
    return pow(generator, (p - 1) // n, p)


def lagrange_basis(root: int, n: int, z: int, p: int) -> list[int]:
    """L_i(z) = (z^n - 1) / (n (z / root^i - 1)) on the subgroup of `root`, for z outside it."""
    scale = n * pow(pow(z, n, p) - 1, -1, p) % p
    step, term = pow(root, -1, p), scale * z % p
    denominators = []
    for _ in range(n):
        denominators.append(term - scale)
        term = term * step % p
    return inverses(denominators, p)


def extrapolate(values: Sequence[int], z: int, p: int) -> int:
    """f(z) from f(0), ..., f(n - 1), by Lagrange's formula."""
    n = len(values)
    factorials = running_products(range(1, n), p)
    denominators = [
        (-1) ** (n - 1 - i) * factorials[i] * factorials[n - 1 - i] * (z - i) % p for i in range(n)
    ]
    return product([z - i for i in range(n)], p) * dot(values, inverses(denominators, p), p) % p


def low_product_at(f: Sequence[int], g: Sequence[int], n: int, z: int, p: int) -> int:
    """(f g mod X^n)(z), which is the sum of f_i z^i (g mod X^(n - i))(z)."""
    z_powers = powers(z, n, p)
    partial_sums = list(accumulate(map(mul, g[:n], z_powers)))
    return dot(list(map(mul, f[:n], z_powers)), partial_sums[::-1], p)
