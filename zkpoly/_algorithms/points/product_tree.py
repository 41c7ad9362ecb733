"""Products of many linear factors, and evaluation and interpolation on their tree.

A node is the product of 1 - x X over its points x, which is the reversal of their vanishing
polynomial. A level is one batch, with a row for each node, so it costs only a few kernel calls.
"""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.cyclic import CyclicRing, cyclic_ring
from zkpoly._algorithms.series.calculus import derivative
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._algorithms.vectors import sums
from zkpoly._algorithms.vectors.arrays import flattened, padded
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._kernel import Array, Kernel

_FEWEST_POINTS_PER_TREE = 1 << 16  # Evaluation does not split up fewer points than this.


def from_roots(kernel: Kernel, roots: Array) -> Array:
    """The product of X - x over the roots."""
    if not len(roots):
        return kernel.pack([1])
    nodes = _leaves(kernel, roots)
    while len(nodes) > 1:
        _, _, nodes = _next_level(kernel, nodes)
    return nodes[0, len(roots) :: -1]


def evaluate(kernel: Kernel, f: Array, points: Array) -> Array:
    """The value of f at each point. A short f takes Horner's rule, at all points at once."""
    if len(f) <= cutoffs.FEW_COEFFICIENTS:
        values = kernel.zeros(len(points))
        for k in reversed(range(len(f))):
            kernel.add(kernel.multiply(values, points, values), f[k : k + 1], values)
        return values
    if len(points) <= cutoffs.FEW_POINTS:
        return kernel.pack([sums.evaluate(kernel, f, z) for z in kernel.unpack(points)])
    # A tree much larger than f gains nothing, and takes memory for the spectra of each level. So
    # many points are shared among several trees.
    step = max(4 * len(f), _FEWEST_POINTS_PER_TREE)
    values = kernel.empty(len(points))
    for start in range(0, len(points), step):
        tree = ProductTree(kernel, points[start : start + step])
        kernel.copy(tree.evaluate(f), values[start : start + step])
    return values


class ProductTree:
    """The tree of one or more points."""

    def __init__(self, kernel: Kernel, points: Array) -> None:
        self._kernel, self._count = kernel, len(points)
        self._levels: list[tuple[CyclicRing, Array]] = []
        nodes = _leaves(kernel, points)
        while len(nodes) > 1:
            ring, spectra, nodes = _next_level(kernel, nodes)
            self._levels.append((ring, spectra))
        self._top: Array = nodes[0]

    def vanishing_polynomial(self) -> Array:
        return self._top[self._count :: -1]

    def evaluate(self, f: Array) -> Array:
        """The values of a non-empty f, by the transposed method of Bostan, Lecerf and Schost.

        f(x) is the constant term of the series f(1 / X) / (1 - x X). Going down the tree, a node of
        d points gets the terms from X^(1 - d) to X^0 of f(1 / X) / node. A child's terms are a
        slice of the product of its parent's terms and its sibling.
        """
        kernel, width = self._kernel, len(self._top) - 1
        terms = divide_series(kernel, f[::-1], self._top[: self._count + 1], len(f))[-width:]
        rows = padded(kernel, terms, width, shift=width - len(terms))[None]
        for ring, spectra in reversed(self._levels):
            parents = ring.spectrum(rows[: len(spectra) // 2])
            rows = kernel.empty(ring.size, len(spectra))
            ring.product(parents, spectra[1::2], rows[0::2])
            ring.product(parents, spectra[0::2], rows[1::2])
            rows = rows[:, ring.size // 2 :]
        return kernel.copy(flattened(rows)[: self._count])

    def interpolate(self, values: Array) -> Array:
        """The polynomial with the value y at each point x. A repeated x raises ZeroDivisionError.

        With M the vanishing polynomial, it is Lagrange's sum of y / M'(x) * M / (X - x).
        """
        kernel = self._kernel
        slopes = self.evaluate(derivative(kernel, self.vanishing_polynomial()))
        rows = kernel.multiply(values, inverses(kernel, slopes))[:, None]
        for ring, spectra in self._levels:
            parts = ring.spectrum(_paired(kernel, rows, filler=0))
            rows = ring.sum_of_products(parts[0::2], spectra[1::2], parts[1::2], spectra[0::2])
        return rows[0, self._count - 1 :: -1]


def _leaves(kernel: Kernel, points: Array) -> Array:
    nodes = kernel.empty(2, len(points))
    kernel.copy(kernel.pack([1]), nodes[:, 0])
    kernel.scale(points, -1, nodes[:, 1])
    return nodes


def _next_level(kernel: Kernel, nodes: Array) -> tuple[CyclicRing, Array, Array]:
    """Multiplies the nodes in pairs. Returns the ring used, the nodes' spectra and the parents."""
    ring = cyclic_ring(kernel, 2 * (nodes.shape[1] - 1), rows=len(nodes) // 2)
    one = kernel.pack([1])
    spectra = ring.spectrum(_paired(kernel, nodes, filler=1))
    parents = kernel.empty(ring.size + 1, len(spectra) // 2)
    ring.product(spectra[0::2], spectra[1::2], parents[:, :-1])
    # The top term has wrapped round onto the constant one, which is known to be 1.
    kernel.subtract(parents[:, 0], one, parents[:, -1])
    kernel.copy(one, parents[:, 0])
    return ring, spectra, parents


def _paired(kernel: Kernel, rows: Array, filler: int) -> Array:
    """Makes the number of rows even, by appending the constant polynomial `filler` if need be."""
    if len(rows) % 2 == 0:
        return rows
    result = kernel.empty(rows.shape[1], len(rows) + 1)
    kernel.copy(rows, result[:-1])
    result[-1] = padded(kernel, kernel.pack([filler]), rows.shape[1])
    return result
