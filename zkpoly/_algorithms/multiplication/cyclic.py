"""Products modulo X^size - 1, one at a time or a batch of rows in one call.

A factor is first turned into its spectrum, which can be used in any number of products.
"""

from functools import lru_cache

from zkpoly._algorithms.multiplication import kronecker
from zkpoly._algorithms.vectors.sums import fold
from zkpoly._base.number_theory import least_non_residue, power
from zkpoly._kernel import Array, Kernel, Transform


class CyclicRing:
    """For any prime. The spectrum of a polynomial is the polynomial itself."""

    def __init__(self, kernel: Kernel, size: int) -> None:
        self.kernel, self.size = kernel, size

    def spectrum(self, a: Array) -> Array:
        """Of a non-empty polynomial, or of a batch of rows that are no longer than `size`."""
        return fold(self.kernel, a, self.size) if a.ndim == 2 else a

    def product(self, a: Array, b: Array, out: Array | None = None) -> Array:
        """The `size` coefficients of the product of two spectra."""
        result = kronecker.multiply_cyclic(self.kernel, a, b, self.size)
        return result if out is None else self.kernel.copy(result, out)

    def times(self, a: Array, spectrum: Array, out: Array | None = None) -> Array:
        """product(spectrum(a), spectrum), for an `a` whose spectrum has no other use."""
        return self.product(self.spectrum(a), spectrum, out)

    def sum_of_products(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        """The coefficients of a b + c d, from spectra."""
        return self.kernel.add(self.product(a, b), self.product(c, d))


class TransformRing(CyclicRing):
    """For a prime with the roots of unity. The spectrum is the values at those roots.

    They stay in bit-reversed order, in which a product can turn back without leaving the cache.
    """

    def __init__(self, kernel: Kernel, size: int) -> None:
        super().__init__(kernel, size)
        p = kernel.modulus
        root = power(least_non_residue(p), (p - 1) // size, p)
        self._forward = Transform(size, root, bit_reversed=True)
        self._inverse = self._forward._replace(inverse=True)

    def spectrum(self, a: Array) -> Array:
        return self.kernel.transform(self._forward, super().spectrum(a))

    def product(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self.kernel.transform(self._inverse, a, b, out)

    def times(self, a: Array, spectrum: Array, out: Array | None = None) -> Array:
        return self.kernel.cyclic_product(self._forward, super().spectrum(a), spectrum, out)

    def sum_of_products(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        values = self.kernel.multiply(a, b)
        self.kernel.add(values, self.kernel.multiply(c, d), values)
        return self.kernel.transform(self._inverse, values)


def has_transform(kernel: Kernel, size: int) -> bool:
    """On Python integers, one long product beats a transform even where the roots exist."""
    return kernel.is_native and (kernel.modulus - 1) % size == 0


@lru_cache(maxsize=256)
def cyclic_ring(kernel: Kernel, size: int) -> CyclicRing:
    """`size` is a power of two."""
    return (TransformRing if has_transform(kernel, size) else CyclicRing)(kernel, size)
