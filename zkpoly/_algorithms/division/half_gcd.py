"""Euclid's algorithm in quasi-linear time.

Unlike the other algorithms, it needs trimmed polynomials, so that a length tells the degree.

A run of Euclid's steps is a 2 x 2 matrix of polynomials. A matrix is a pair of rows, and a row is
a batch of two polynomials of one length.
"""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division.fastest import divide
from zkpoly._algorithms.multiplication.cyclic import cyclic_ring
from zkpoly._algorithms.multiplication.terms import multiply
from zkpoly._algorithms.vectors.arrays import subtract, trimmed
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel

Matrix = tuple[Array, Array]


def gcd(kernel: Kernel, a: Array, b: Array) -> Array:
    """A greatest common divisor, not yet monic."""
    while len(b):
        a, b = b, trimmed(kernel, divide(kernel, a, b)[1])
        if len(b):
            drop = len(a) - 1 if len(a) <= cutoffs.EUCLID_DEGREE else len(a) // 2
            a, b = _apply(kernel, _reduction(kernel, a, b, drop), a, b)
    return a


def extended_gcd(kernel: Kernel, a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Returns (d, s, t), where d = s a + t b is a greatest common divisor, not yet monic.

    `a` must not be zero, and must be at least as long as `b`.
    """
    matrix = _reduction(kernel, a, b, len(a) - 1)
    return _apply(kernel, matrix, a, b)[0], matrix[0][0], matrix[0][1]


def _reduction(kernel: Kernel, a: Array, b: Array, drop: int) -> Matrix:
    """The matrix of Euclid's steps that lower the degree by `drop`.

    It takes (a, b) to the consecutive remainders (c, d) with deg c >= deg a - drop > deg d. Only
    the top 2 drop + 1 terms decide it. One recursive call goes half of the way, a division takes
    the next step, and a second call does the rest.
    """
    ignored = max(len(a) - 2 * drop - 1, 0)
    a, b = a[ignored:], b[ignored:]
    floor = len(a) - drop
    if drop <= cutoffs.EUCLID_DEGREE or len(b) < floor:
        return _euclid(kernel, a, b, drop)
    matrix = _reduction(kernel, a, b, drop // 2)
    c, d = _apply(kernel, matrix, a, b)
    if len(d) < floor:
        return matrix
    q, r = divide(kernel, c, d)
    # The step from (c, d) to (d, r) turns the rows (top, bottom) into (bottom, top - q bottom).
    top, bottom = matrix
    stepped = kernel.empty(len(q) + bottom.shape[1] - 1, 2)
    for j in range(2):
        entry = subtract(kernel, trimmed(kernel, top[j]), multiply(kernel, q, bottom[j]))
        kernel.copy(entry, stepped[j])
    rest = _reduction(kernel, d, trimmed(kernel, r), len(d) - floor)
    length = rest[1].shape[1] + stepped.shape[1] - 1
    top, bottom = _product(kernel, rest, (bottom, stepped), length)
    return _trimmed_row(kernel, top), _trimmed_row(kernel, bottom)


def _euclid(kernel: Kernel, a: Array, b: Array, drop: int) -> Matrix:
    """The matrix of `_reduction`, found by cancelling one leading term at a time.

    `upper` and `lower` are batches of three: a remainder s a + t b, then s, then t. So one kernel
    call updates all three. `high` and `low` are the lengths of the two remainders.
    """
    p, one, width = kernel.modulus, kernel.one, len(a)
    upper, lower = kernel.zeros(width, 3), kernel.zeros(width, 3)
    upper[0] = a
    upper[1, :1] = one
    lower[0, : len(b)] = b
    lower[2, :1] = one
    high, low = len(a), len(b)
    while low >= width - drop:
        scale = -invert(kernel.item(lower[0], low - 1), p)
        used = max(low, width - low + 1)  # Lower's s and t have at most the degree that was lost.
        while high >= low:
            window = upper[:, high - low : high - low + used]
            factor = kernel.item(upper[0], high - 1) * scale
            kernel.add_scaled(window, lower[:, : window.shape[1]], factor, window)
            high = kernel.trimmed_length(upper[0, : high - 1])
        upper, lower = lower, upper
        high, low = low, high
    return _trimmed_row(kernel, upper[1:]), _trimmed_row(kernel, lower[1:])


def _apply(kernel: Kernel, matrix: Matrix, a: Array, b: Array) -> tuple[Array, Array]:
    """The remainders (c, d) to which the matrix takes (a, b).

    As deg c = deg a - deg matrix[1][1], a cyclic product of the length of c is enough. The higher
    terms of the single products wrap round, but they cancel in the sum.
    """
    length = len(a) - kernel.trimmed_length(matrix[1][1]) + 1
    c, d = _product(kernel, matrix, (a, b if len(b) else kernel.zeros(1)), length)
    return trimmed(kernel, c[0]), trimmed(kernel, d[0])


def _product(kernel: Kernel, left: Matrix, right: tuple[Array, Array], length: int) -> Matrix:
    """Multiplies a matrix by a matrix or a column. The result's entries fit in `length` terms."""
    # The two sums have four products between them, or more if `right` is a matrix.
    ring = cyclic_ring(kernel, ceil_power_of_two(max(length, left[1].shape[1])), rows=4)
    upper, lower = map(ring.spectrum, right)
    top, bottom = (
        ring.sum_of_products(upper, row[:1], lower, row[1:])[:, :length]
        for row in map(ring.spectrum, left)
    )
    return top, bottom


def _trimmed_row(kernel: Kernel, row: Array) -> Array:
    return row[:, : max(map(kernel.trimmed_length, row))]
