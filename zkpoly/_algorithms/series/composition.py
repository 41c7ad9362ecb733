"""f(g) modulo X^n in quasi-linear time, by Kinoshita and Li's method (arXiv 2404.05177).

For f of n terms, f(g) is the coefficient of y^(n - 1) in reversed(f)(y) / Q, where Q = 1 - y g(X).
Multiplying above and below by Q(-X, y) makes the denominator even in X. So each level halves the
precision in X and doubles the degree in y, and their product stays n.

A polynomial in X and y is a batch with a row for each power of y. Q's first row, 1, is left out.
"""

from zkpoly._algorithms.multiplication.composition import taylor_shift
from zkpoly._algorithms.multiplication.terms import Factor, product_terms
from zkpoly._algorithms.vectors.arrays import as_rows, flattened, padded
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel


def compose_series(kernel: Kernel, f: Array, g: Array, n: int) -> Array:
    """The n terms of f(g), for a non-empty f and n >= 1."""
    size = ceil_power_of_two(n)
    inner = padded(kernel, g, size)
    if constant := kernel.item(inner, 0):
        f, inner[:1] = taylor_shift(kernel, f, constant), 0
    numerator = padded(kernel, f[:n], size)[::-1]
    return _top_rows(kernel, numerator, kernel.scale(inner, -1, inner)[None])[0, :n]


def _top_rows(kernel: Kernel, numerator: Array, q: Array) -> Array:
    """The last len(q) rows below y^n of numerator / (1 + y q), as wide as q."""
    rows, width = q.shape[:2]
    if width == 1:  # g(0) = 0, so the denominator is 1
        return numerator[:, None]
    half = width // 2

    def flat(batch: Array) -> Array:
        """With y = X^width: a product of two such has room for each of its rows."""
        return flattened(padded(kernel, batch, width))[:-half]

    def product(a: Array, b: Array | Factor, first: int, count: int) -> Array:
        terms = product_terms(kernel, a, b, first * width, (first + count) * width)
        return as_rows(terms, width)[:, :half]

    # With Q = 1 + y (E(X^2) + X O(X^2)), Q(X) Q(-X) is 1 + y (2 E + y E^2 - y X O^2) in X^2.
    even, odd = flat(q[:, 0::2]), flat(q[:, 1::2])
    below = kernel.zeros(half, 2 * rows)
    kernel.copy(product(even, even, 0, 2 * rows - 1), below[1:])
    kernel.subtract(below[1:, 1:], product(odd, odd, 0, 2 * rows - 1)[:, :-1], below[1:, 1:])
    kernel.add_scaled(below[:rows], q[:, 0::2], 2, below[:rows])

    # The result is the upper rows of W(X^2) Q(-X).
    w = _top_rows(kernel, numerator, below)
    factor, result = Factor(flat(w)), kernel.empty(width, rows)
    kernel.add(w[rows:], product(even, factor, rows - 1, rows), result[:, 0::2])
    kernel.scale(product(odd, factor, rows - 1, rows), -1, result[:, 1::2])
    return result
