"""Bluestein's method: a transform of any size as the middle of one product.

Let T(k) = k (k - 1) / 2. Then i j = T(i + j) - T(i) - T(j), so

    sum over i of a[i] w^(i j) = w^-T(j) * sum over i of a[i] w^-T(i) * w^T(i + j).

The sums on the right are terms of one product. Unlike the usual k^2 / 2, T is an integer, so w
needs no square root.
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
    # For a coset, input i is multiplied by before^i, or output j by after^j.
    if spec.inverse:
        root = invert(spec.root, p)
        before, after = 1, invert(spec.offset, p)
    else:
        root = spec.root
        before, after = spec.offset, 1
    inner = _chirp(kernel, invert(root, p), before, n)
    outer = inner if before == after else _chirp(kernel, invert(root, p), after, n)
    weighted = kernel.multiply(data, inner[: len(data)])
    top = len(data) - 1
    sums = product_terms(kernel, _chirp(kernel, root, 1, top + n), weighted[::-1], top, top + n)
    kernel.multiply(sums, outer, out)
    return kernel.scale(out, invert(n, p), out) if spec.inverse else out


def _chirp(kernel: Kernel, w: int, c: int, count: int) -> Array:
    """The terms c^k w^T(k) for k below `count`. Term k is c w^(k - 1) times the one before."""
    ratios = powers(kernel, w, count, c * invert(w, kernel.modulus))
    ratios[:1] = kernel.one
    return running_products(kernel, ratios)
