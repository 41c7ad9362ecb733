"""A quotient by X^n - c, from the numerator's values on other cosets of the same subgroup."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, count, islice
from typing import NamedTuple

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.combination import linear_combination
from zkpoly._algorithms.vectors.sums import horner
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


class Numerator(NamedTuple):
    """What is known of a polynomial whose quotient has k n coefficients, or up to n more.

    Attributes:
        coset_count: k.
        values: Its values on the first k other cosets, and then on the domain unless those are 0.
        top: Its coefficients from that of X^((k + 1) n) on.
    """

    coset_count: int
    values: list[Array]
    top: Array | None


def quotient_from_cosets(domain: Coset, numerators: Sequence[Numerator]) -> Array:
    """The sum of their quotients. Their lists are emptied, to free the values on the way.

    Write f = q (X^n - c) + r, and q as the sum of X^(n i) q_i. On the coset where X^n = y, one
    inverse transform gives f modulo X^n - y, which is r + (y - c) times the sum of y^i q_i. That
    sum is a polynomial in y, which is interpolated. A last piece q_k equals the top of f, and adds
    a multiple of the polynomial that is zero at all k values of y.
    """
    kernel, p, n = domain.kernel, domain.kernel.modulus, domain.size
    pieces = max((numerator.coset_count for numerator in numerators), default=0)
    cosets = list(islice(other_cosets(domain), pieces))
    ys = [coset.constant() for coset in cosets]
    terms: list[tuple[Array, list[int]]] = []  # Each array has a weight in each piece.
    for k, values, _ in numerators:
        bases = list(_lagrange_bases(p, ys[:k], domain.constant()))
        for coset, basis in zip(cosets[:k], bases, strict=True):
            terms.append((coset.coefficients(values.pop(0)), basis))
        if values:
            weights = [-sum(column) % p for column in zip(*bases, strict=True)]
            terms.append((domain.in_natural_order().coefficients(values.pop()), weights))
    tops = [(k, top) for k, _, top in numerators if top is not None]
    quotient = kernel.empty(max([pieces * n, *(k * n + len(top) for k, top in tops)]))
    quotient[pieces * n :] = 0
    for i in range(pieces):
        used = [(array, weights[i]) for array, weights in terms if i < len(weights)]
        arrays, factors = zip(*used, strict=True)
        linear_combination(kernel, arrays, factors, quotient[i * n : (i + 1) * n])
    for k, top in tops:
        for i, weight in enumerate(_with_roots(p, ys[:k])):
            start = quotient[i * n : i * n + len(top)]
            kernel.add_scaled(start, top, weight, start)
    return quotient


def _lagrange_bases(p: int, ys: list[int], own: int) -> Iterator[list[int]]:
    """For each y, the polynomial that is 1 / (y - own) at y and 0 at the others."""
    _, *above_the_constant = _with_roots(p, ys)
    for y in ys:
        # The partial results of Horner's rule at y are the quotient by Y - y, from the top down.
        others = [*accumulate(reversed(above_the_constant), partial(_horner_step, p, y))][::-1]
        scale = invert((y - own) * horner(p, others, y), p)
        yield [term * scale % p for term in others]


def _horner_step(p: int, y: int, value: int, coefficient: int) -> int:
    return (value * y + coefficient) % p


def _with_roots(p: int, roots: list[int]) -> list[int]:
    """The coefficients of the product of Y - root."""
    coeffs = [1]
    for root in roots:
        pairs = zip([0, *coeffs], [*coeffs, 0], strict=True)
        coeffs = [(lower - root * own) % p for lower, own in pairs]
    return coeffs
