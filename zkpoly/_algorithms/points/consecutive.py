"""From the values of a polynomial at 0, ..., n - 1 to those at other consecutive points."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.terms import product_terms
from zkpoly._algorithms.points.product_tree import ProductTree
from zkpoly._algorithms.vectors.arrays import add, concatenate
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._algorithms.vectors.progressions import factorials, integers
from zkpoly._algorithms.vectors.scans import running_products
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel


def shift_samples(kernel: Kernel, values: Array, start: int, count: int) -> Array:
    """The values at the `count` points from `start` on, given the n values at 0, ..., n - 1.

    It needs 1 <= n <= p, and a start in [0, p). The points wrap round modulo p, so they fall into
    runs whose values are given and runs whose values must be computed.
    """
    p, n = kernel.modulus, len(values)
    runs, left = [], min(count, p)
    while left:
        if start < n:
            length = min(left, n - start)
            runs.append(values[start : start + length])
        else:
            length = min(left, p - start)
            runs.append(_beyond(kernel, values, start, length))
        start = (start + length) % p
        left -= length
    period = concatenate(kernel, runs)
    return period if count <= p else period[np.arange(count) % p]


def _beyond(kernel: Kernel, values: Array, start: int, count: int) -> Array:
    """The values at a run of points in [n, p), where Lagrange's formula never divides by zero:

    f(x) = x (x - 1) ... (x - n + 1) * sum of w[i] / (x - i),
    w[i] = (-1)^(n - 1 - i) f(i) / (i! (n - 1 - i)!).
    """
    n = len(values)
    _, inverse_factorial = factorials(kernel, n)
    weights = kernel.multiply(kernel.multiply(values, inverse_factorial), inverse_factorial[::-1])
    negative = weights[::-1][1::2]
    kernel.scale(negative, -1, negative)
    gaps = integers(kernel, start - n + 1, count + n - 1)
    reciprocals = inverses(kernel, gaps)
    sums = product_terms(kernel, reciprocals, weights, n - 1, n - 1 + count)
    # Each x (x - 1) ... (x - n + 1) is the product of a window of n gaps.
    windows = running_products(kernel, gaps)[n - 1 :]
    kernel.multiply(windows[1:], running_products(kernel, reciprocals[: count - 1]), windows[1:])
    return kernel.multiply(sums, windows)


def through_first_values(kernel: Kernel, values: Sequence[int], top: int) -> list[int]:
    """The coefficients of the polynomial with these values at 0, 1, ..., and `top` above them.

    It is the one of lower degree through the values, plus `top` times X (X - 1) (X - 2) ...
    """
    if len(values) <= cutoffs.FEW_COEFFICIENTS:
        return _by_newtons_form(kernel.modulus, values, top)
    tree = ProductTree(kernel, integers(kernel, 0, len(values)))
    lower = tree.interpolate(kernel.pack(list(values)))
    return kernel.unpack(add(kernel, lower, tree.vanishing_polynomial(), top))


def _by_newtons_form(p: int, values: Sequence[int], top: int) -> list[int]:
    """The sum of differences[k] X (X - 1) ... (X - k + 1). The last divided difference is `top`."""
    differences = []
    while values:
        differences.append(values[0])
        reciprocal = invert(len(differences), p) if len(values) > 1 else 0
        values = [(b - a) * reciprocal % p for a, b in pairwise(values)]
    coeffs = [top]
    for k in reversed(range(len(differences))):
        shifted = [differences[k], *coeffs]
        coeffs = [(a - k * b) % p for a, b in zip(shifted, [*coeffs, 0], strict=True)]
    return coeffs
