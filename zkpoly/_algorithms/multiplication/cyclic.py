"""Products modulo X^size - 1, one at a time or a batch of rows in one call.

A factor is first turned into its spectrum, which can be used in any number of products.
"""

from functools import lru_cache

from zkpoly._algorithms.multiplication import kronecker
from zkpoly._algorithms.vectors.sums import fold
from zkpoly._base.number_theory import least_non_residue, power
from zkpoly._kernel import Array, Kernel, Transform


class CyclicRing:
    """The ring over any prime. It multiplies long integers, so a spectrum is just a polynomial."""

    def __init__(self, kernel: Kernel, size: int) -> None:
        self.kernel, self.size = kernel, size

    def spectrum(self, a: Array) -> Array:
        """The spectrum of a non-empty polynomial, or of a batch of rows of at most `size` terms."""
        return fold(self.kernel, a, self.size) if a.ndim == 2 else a

    def product(self, a: Array, b: Array, out: Array | None = None) -> Array:
        """The `size` coefficients of the product of two polynomials, given by their spectra."""
        result = kronecker.multiply_cyclic(self.kernel, a, b, self.size)
        return result if out is None else self.kernel.copy(result, out)

    def times(self, a: Array, spectrum: Array, out: Array | None = None) -> Array:
        """Like `product`, but `a` is a polynomial, whose spectrum has no other use."""
        return self.product(self.spectrum(a), spectrum, out)

    def sum_of_products(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        """The coefficients of a b + c d, where all four are given by their spectra."""
        return self.kernel.add(self.product(a, b), self.product(c, d))


class TransformRing(CyclicRing):
    """The ring over a prime that has `size` roots of unity. A spectrum is the values at them.

    The values stay in bit-reversed order. In that order, the end of a forward transform and the
    start of the inverse one can work on the same data while it is in cache.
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
    """Whether products of this size go through a transform.

    That needs the roots of unity, and a native kernel: on Python integers, one product of long
    integers beats a transform even where the roots exist.
    """
    return kernel.is_native and (kernel.modulus - 1) % size == 0


@lru_cache(maxsize=256)
def cyclic_ring(kernel: Kernel, size: int) -> CyclicRing:
    """The fastest ring for products modulo X^size - 1, where `size` is a power of two."""
    if has_transform(kernel, size):
        return TransformRing(kernel, size)
    return CyclicRing(kernel, size)
