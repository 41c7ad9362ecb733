"""Jobs that a prototype would otherwise write as Python loops, and easy cases of general calls."""

import numpy as np

from zkpoly import Poly, SparseMatrix, Vector, multilinear, series

from ..identities import dot, horner, low_product_at, powers, product, random_point, value_at
from ..inputs import random_integer, random_poly, random_vector
from ..model import Builder, Field, Task


def _agree(table: Vector, coefficients: Vector) -> bool:
    """Whether both give one value at a random point."""
    p, values, terms = table.field.order, table.tolist(), coefficients.tolist()
    while len(values) > 1:
        r = random_point(table.field)
        values = [(a + r * (b - a)) % p for a, b in zip(values[0::2], values[1::2], strict=True)]
        terms = [(a + r * b) % p for a, b in zip(terms[0::2], terms[1::2], strict=True)]
    return values == terms


def to_coefficients(field: Field, n: int) -> Task:
    table = random_vector(field, n, 1)
    return Task(lambda: multilinear.to_coefficients(table), lambda terms: _agree(table, terms))


def from_coefficients(field: Field, n: int) -> Task:
    terms = random_vector(field, n, 1)
    return Task(lambda: multilinear.from_coefficients(terms), lambda table: _agree(table, terms))


def from_entries(field: Field, n: int) -> Task:
    """n entries of an n-by-n matrix, in random cells and in no order."""
    rows, columns = np.random.default_rng(1).integers(n, size=(2, n))
    p, values = field.order, random_vector(field, n, 2)

    def check(matrix: SparseMatrix) -> bool:
        left, right = powers(random_point(field), n, p), powers(random_point(field), n, p)
        weights = [left[i] * right[j] for i, j in zip(rows.tolist(), columns.tolist(), strict=True)]
        return dot(left, (matrix @ right).tolist(), p) == dot(weights, values.tolist(), p)

    return Task(lambda: SparseMatrix.from_entries(field, rows, columns, values, (n, n)), check)


def multiplicities(field: Field, n: int) -> Task:
    """Half of the degree n is one root's, and the other half belongs to n / 16 roots."""
    others = random_vector(field, n // 16, 1).tolist()
    expected = {random_integer(field, 2): n // 2, **dict.fromkeys(others, 8)}
    f = Poly.from_roots(field, [root for root, count in expected.items() for _ in range(count)])

    def check(result: tuple[Vector, list[int]]) -> bool:
        roots, counts = result
        return list(zip(roots.tolist(), counts, strict=True)) == sorted(expected.items())

    return Task(lambda: f.roots(multiplicity=True), check)


def product_of_linear(field: Field, n: int) -> Task:
    """n factors, none of them monic."""
    coeffs, z = random_vector(field, 2 * n, 1), random_point(field)
    factors = [Poly(field, coeffs[i : i + 2]) for i in range(0, 2 * n, 2)]

    def check(f: Poly) -> bool:
        return value_at(f, z) == product([value_at(factor, z) for factor in factors], field.order)

    return Task(lambda: Poly.product(field, factors), check)


def compose_short(field: Field, n: int) -> Task:
    """1 + g^2."""
    f, g = Poly(field, [1, 0, 1]), random_poly(field, n, 1)

    def check(h: Poly) -> bool:
        p, coeffs, z = field.order, g.coeffs.tolist(), random_point(field)
        return bool(value_at(h, z) == (1 + low_product_at(coeffs, coeffs, n, z, p)) % p)

    return Task(lambda: series.compose(f, g, n), check)


def compose_with_monomial(field: Field, n: int) -> Task:
    """f(2 X)."""
    f, g, z = random_poly(field, n, 1), Poly(field, [0, 2]), random_point(field)
    expected = horner(f.coeffs.tolist(), 2 * z, field.order)
    return Task(lambda: series.compose(f, g, n), lambda h: value_at(h, z) == expected)


def revert_linear(field: Field, n: int) -> Task:
    f, half = Poly(field, [0, 2]), pow(2, -1, field.order)
    return Task(lambda: series.revert(f, n), lambda g: g.coeffs.tolist() == [0, half])


def index_scalar(field: Field, n: int) -> Task:
    table = random_vector(field, n, 1)
    value = int(table[-1])
    return Task(lambda: table.index(value), lambda found: found == n - 1)


def index_few(field: Field, n: int, count: int) -> Task:
    """The last `count` values of a table of n."""
    table = random_vector(field, n, 1)
    values = table[-count:].tolist()
    return Task(lambda: table.index(values), lambda found: list(found) == [*range(n - count, n)])


OPERATIONS: dict[str, Builder] = {
    "to-coefficients": to_coefficients,
    "from-coefficients": from_coefficients,
    "from-entries": from_entries,
    "multiplicities": multiplicities,
    "product-of-linear": product_of_linear,
    "compose-short": compose_short,
    "compose-with-monomial": compose_with_monomial,
    "revert-linear": revert_linear,
    "index-scalar": index_scalar,
    "index-one": lambda field, n: index_few(field, n, 1),
    "index-ten": lambda field, n: index_few(field, n, 10),
}
