"""Bluestein's method: a transform of any size as the middle of one product.

With T(k) = k (k - 1) / 2, i j = T(i + j) - T(i) - T(j). So the sum over i of a[i] w^(i j) is
w^-T(j) times that of a[i] w^-T(i) w^T(i + j). Unlike the usual k^2 / 2, T needs no square root.
"""

from zkpoly._algorithms.multiplication.terms import product_terms
from zkpoly._algorithms.vectors.arrays import fitted
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._algorithms.vectors.scans import running_products
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel, Transform


def chirp_transform(kernel: Kernel, spec: Transform, data: Array, out: Array) -> Array:
    p, n = kernel.modulus, spec.size
    data = fitted(kernel, data, max(len(data), 1))
    root = invert(spec.root, p) if spec.inverse else spec.root
    before, after = (1, invert(spec.offset, p)) if spec.inverse else (spec.offset, 1)
    inner = _chirp(kernel, invert(root, p), before, n)
    outer = inner if before == after else _chirp(kernel, invert(root, p), after, n)
    weighted, top = kernel.multiply(data, inner[: len(data)]), len(data) - 1
    sums = product_terms(kernel, _chirp(kernel, root, 1, top + n), weighted[::-1], top, top + n)
    kernel.multiply(sums, outer, out)
    return kernel.scale(out, invert(n, p), out) if spec.inverse else out


def _chirp(kernel: Kernel, w: int, c: int, count: int) -> Array:
    """c^k w^T(k). Each is c w^(k - 1) times the one before."""
    ratios = powers(kernel, w, count, c * invert(w, kernel.modulus))
    ratios[:1] = kernel.one
    return running_products(kernel, ratios)
