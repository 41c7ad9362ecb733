"""A quotient by X^n - c, from the numerator's values on other cosets of the same subgroup."""

from collections.abc import Callable, Iterator
from itertools import count, islice

from .._kernel import Array, Kernel, Transform
from .._number_theory import invert, power
from .arrays import as_rows


def count_other_cosets(p: int, size: int) -> int:
    return (p - 1) // size - 1


def other_cosets(p: int, domain: Transform) -> Iterator[tuple[Transform, int]]:
    """Each coset of the subgroup but the domain, in natural order, with the value of X^n on it."""
    seen, offsets = {power(domain.offset, domain.size, p)}, count(1)
    while len(seen) <= count_other_cosets(p, domain.size):
        offset = next(offsets)
        if (node := power(offset, domain.size, p)) not in seen:
            seen.add(node)
            yield Transform(domain.size, domain.root, offset), node


def quotient_from_cosets(
    kernel: Kernel, domain: Transform, pieces: int, values_on: Callable[[Transform], Array]
) -> Array:
    """The exact quotient, of `pieces` times n terms. The field must have that many other cosets.

    On the coset where X^n = y the divisor is the constant y - c, so one inverse transform gives
    the quotient modulo X^n - y. Written as the sum of X^(n i) q_i, that is the sum of y^i q_i: a
    polynomial in y, which is interpolated. Only one coset's values exist at a time.
    """
    p, size = kernel.modulus, domain.size
    quotient = kernel.empty(pieces * size)
    rows, nodes = as_rows(quotient, size), list[int]()
    own = power(domain.offset, size, p)
    for row, (coset, node) in zip(rows, islice(other_cosets(p, domain), pieces), strict=True):
        kernel.transform(coset._replace(inverse=True), values_on(coset), out=row)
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
