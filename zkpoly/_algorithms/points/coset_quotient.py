"""A quotient by X^n - c, from the numerator's values on other cosets of the same subgroup."""

from collections.abc import Iterator
from itertools import count, islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import as_rows
from zkpoly._algorithms.vectors.combination import linear_combination
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array


def count_other_cosets(domain: Coset) -> int:
    return (domain.kernel.modulus - 1) // domain.size - 1


def other_cosets(domain: Coset) -> Iterator[Coset]:
    """Yields the other cosets of the domain's subgroup. Each lists its points in natural order."""
    seen, offsets = {domain.constant()}, count(1)
    while len(seen) <= count_other_cosets(domain):
        coset = domain._replace(offset=next(offsets), bit_reversed=False)
        if coset.constant() not in seen:
            seen.add(coset.constant())
            yield coset


def quotient_from_cosets(domain: Coset, groups: list[list[Array]]) -> Array:
    """The sum of exact quotients. A group has one numerator's values on the first k other cosets,
    and its quotient has k n coefficients.

    On the coset where X^n = y the divisor is the constant y - c, so one inverse transform gives
    the quotient modulo X^n - y. Written as the sum of X^(n i) q_i, that is the sum of y^i q_i: a
    polynomial in y, which is interpolated. The lists are emptied, to free the values on the way.
    """
    kernel, own, pieces = domain.kernel, domain.constant(), max(map(len, groups), default=0)
    cosets = list(islice(other_cosets(domain), pieces))
    terms: list[tuple[Array, list[int]]] = []
    for group in groups:
        nodes = [coset.constant() for coset in cosets[: len(group)]]
        for coset, basis in zip(cosets, _lagrange_bases(kernel.modulus, nodes, own), strict=False):
            terms.append((coset.coefficients(group.pop(0)), basis))
    quotient = kernel.empty(pieces * domain.size)
    for i, piece in enumerate(as_rows(quotient, domain.size)):
        residues, weights = zip(
            *((row, basis[i]) for row, basis in terms if i < len(basis)), strict=True
        )
        linear_combination(kernel, residues, weights, piece)
    return quotient


def _lagrange_bases(p: int, nodes: list[int], own: int) -> Iterator[list[int]]:
    """For each node y, the polynomial that is 1 / (y - own) at y and 0 at the other nodes."""
    for y in nodes:
        basis, scale = [1], y - own
        for other in nodes:
            if other != y:
                basis = [
                    (low - other * high) % p
                    for low, high in zip([0, *basis], [*basis, 0], strict=True)
                ]
                scale = scale * (y - other) % p
        yield [term * invert(scale, p) % p for term in basis]
