"""A quotient by X^n - c, from the numerator's values on other cosets of the same subgroup."""

from collections.abc import Callable, Iterator
from itertools import count, islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import as_rows
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array


def count_other_cosets(domain: Coset) -> int:
    return (domain.kernel.modulus - 1) // domain.size - 1


def other_cosets(domain: Coset) -> Iterator[Coset]:
    """Each coset of the subgroup but the domain, in natural order."""
    seen, offsets = {domain.constant()}, count(1)
    while len(seen) <= count_other_cosets(domain):
        coset = domain._replace(offset=next(offsets), bit_reversed=False)
        if coset.constant() not in seen:
            seen.add(coset.constant())
            yield coset


def quotient_from_cosets(domain: Coset, pieces: int, values_on: Callable[[Coset], Array]) -> Array:
    """The exact quotient, of `pieces` times n terms. The field must have that many other cosets.

    On the coset where X^n = y the divisor is the constant y - c, so one inverse transform gives
    the quotient modulo X^n - y. Written as the sum of X^(n i) q_i, that is the sum of y^i q_i: a
    polynomial in y, which is interpolated. Only one coset's values exist at a time.
    """
    kernel, p, size = domain.kernel, domain.kernel.modulus, domain.size
    quotient = kernel.empty(pieces * size)
    rows, nodes = as_rows(quotient, size), list[int]()
    own = domain.constant()
    for row, coset in zip(rows, islice(other_cosets(domain), pieces), strict=True):
        node = coset.constant()
        coset.coefficients(values_on(coset), out=row)
        kernel.scale(row, invert(node - own, p), row)
        # Newton's divided differences.
        for earlier_row, earlier_node in zip(rows, nodes, strict=False):
            kernel.subtract(row, earlier_row, row)
            kernel.scale(row, invert(node - earlier_node, p), row)
        nodes.append(node)
    # From Newton's basis to powers of y.
    for i in reversed(range(pieces - 1)):
        for j in range(i, pieces - 1):
            kernel.add_scaled(rows[j], rows[j + 1], -nodes[i], rows[j])
    return quotient
