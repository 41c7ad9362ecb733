"""f(g) modulo X^n in quasi-linear time, by Kinoshita and Li's method (arXiv 2404.05177).

For f of n terms, f(g) is the coefficient of y^(n - 1) in reversed(f)(y) / Q, where Q = 1 - y g(X).
Multiplying numerator and denominator by Q(-X, y) makes the denominator even in X. So each level
halves the precision in X and doubles the degree in y, and the product of the two stays n.

A polynomial in X and y is a batch with a row for each power of y. The first row of Q is always 1,
so only the q of Q = 1 + y q is stored.
"""

from zkpoly._algorithms.multiplication.terms import Factor, product_terms
from zkpoly._algorithms.vectors.arrays import as_rows, flattened, padded
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel


def kinoshita_li(kernel: Kernel, f: Array, g: Array, n: int) -> Array:
    """The n terms of f(g), for a non-empty f, g(0) = 0 and n >= 1."""
    size = ceil_power_of_two(n)
    inner = padded(kernel, g, size)
    numerator = padded(kernel, f[:n], size)[::-1]
    return _top_rows(kernel, numerator, kernel.scale(inner, -1, inner)[None])[0, :n]


def _top_rows(kernel: Kernel, numerator: Array, q: Array) -> Array:
    """The rows for the last len(q) powers of y below y^n in the series numerator / (1 + y q).

    Here n is the length of the numerator, a polynomial in y. Each row has as many terms as q's.
    """
    rows, width = q.shape[:2]
    if width == 1:  # As g(0) = 0, the denominator is 1 modulo X.
        return numerator[:, None]
    half = width // 2

    def flat(batch: Array) -> Array:
        """Substitutes y = X^width in rows of `half` terms, so a product's rows cannot overlap."""
        return flattened(padded(kernel, batch, width))[:-half]

    def product(a: Array, b: Array | Factor, first: int, count: int) -> Array:
        """Takes `count` rows from `first` on of the product of two flat batches, modulo X^half."""
        terms = product_terms(kernel, a, b, first * width, (first + count) * width)
        return as_rows(terms, width)[:, :half]

    # Write Q = 1 + y (E(X^2) + X O(X^2)). The next denominator is Q(X) Q(-X) with X in place of
    # X^2, which is 1 + y (2 E + y E^2 - y X O^2). `below` is what stands in those brackets.
    even, odd = flat(q[:, 0::2]), flat(q[:, 1::2])
    below = kernel.zeros(half, 2 * rows)
    kernel.copy(product(even, even, 0, 2 * rows - 1), below[1:])
    kernel.subtract(below[1:, 1:], product(odd, odd, 0, 2 * rows - 1)[:, :-1], below[1:, 1:])
    kernel.add_scaled(below[:rows], q[:, 0::2], 2, below[:rows])

    # If W is the result for that denominator, this one is the upper rows of W(X^2) Q(-X).
    w = _top_rows(kernel, numerator, below)
    factor, result = Factor(flat(w)), kernel.empty(width, rows)
    kernel.add(w[rows:], product(even, factor, rows - 1, rows), result[:, 0::2])
    kernel.scale(product(odd, factor, rows - 1, rows), -1, result[:, 1::2])
    return result
