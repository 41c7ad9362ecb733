"""Products modulo X^size - 1, one at a time or a batch of rows in one call.

A factor is first turned into its spectrum, which can be used in any number of products.
"""

from functools import lru_cache

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication import kronecker
from zkpoly._algorithms.multiplication.residues import ResidueSystem, auxiliary_primes
from zkpoly._algorithms.vectors.sums import wrapped
from zkpoly._base.number_theory import least_non_residue, power
from zkpoly._kernel import Array, Kernel, Transform, preferred_backend


class CyclicRing:
    """The ring over any prime. It multiplies long integers, so a spectrum is just a polynomial."""

    def __init__(self, kernel: Kernel, size: int) -> None:
        self.kernel, self.size = kernel, size

    def spectrum(self, a: Array) -> Array:
        """The spectrum of a non-empty polynomial, or of a batch of rows of at most `size` terms."""
        return wrapped(self.kernel, a, self.size) if a.ndim == 2 else a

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

    def spectrum(self, a: Array, out: Array | None = None) -> Array:
        return self.kernel.transform(self._forward, super().spectrum(a), None, out)

    def product(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self.kernel.transform(self._inverse, a, b, out)

    def times(self, a: Array, spectrum: Array, out: Array | None = None) -> Array:
        return self.kernel.cyclic_product(self._forward, super().spectrum(a), spectrum, out)

    def sum_of_products(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        values = self.kernel.multiply(a, b)
        self.kernel.add(values, self.kernel.multiply(c, d), values)
        return self.kernel.transform(self._inverse, values)


class MultiModularRing(CyclicRing):
    """The ring over a native prime that lacks the roots of unity.

    It multiplies the polynomials over the integers, by multiplying them modulo a few auxiliary
    primes that have the roots. A spectrum is the spectra modulo those primes, end to end in a row.
    """

    def __init__(self, kernel: Kernel, size: int) -> None:
        super().__init__(kernel, size)
        self._system = ResidueSystem(kernel, _largest_coefficient(kernel, size))
        self._rings = [TransformRing(auxiliary, size) for auxiliary in self._system.auxiliaries]

    def spectrum(self, a: Array) -> Array:
        rows = len(a) if a.ndim == 3 else None
        result = self._system.auxiliaries[0].empty(len(self._rings) * self.size, rows)
        residues = self._system.split(super().spectrum(a))
        for ring, residue, part in zip(self._rings, residues, self._parts(result), strict=True):
            ring.spectrum(residue, part)
        return result

    def product(self, a: Array, b: Array, out: Array | None = None) -> Array:
        products = map(TransformRing.product, self._rings, self._parts(a), self._parts(b))
        return self._system.join(list(products), out)

    def times(self, a: Array, spectrum: Array, out: Array | None = None) -> Array:
        residues = self._system.split(super().spectrum(a))
        products = map(TransformRing.times, self._rings, residues, self._parts(spectrum))
        return self._system.join(list(products), out)

    def sum_of_products(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        sums = map(TransformRing.sum_of_products, self._rings, *map(self._parts, (a, b, c, d)))
        return self._system.join(list(sums))

    def _parts(self, spectrum: Array) -> list[Array]:
        """Views of the spectrum modulo each auxiliary prime."""
        starts = range(0, spectrum.shape[-2], self.size)
        return [spectrum[..., start : start + self.size, :] for start in starts]


def _has_roots(kernel: Kernel, size: int) -> bool:
    return (kernel.modulus - 1) % size == 0


def _largest_coefficient(kernel: Kernel, size: int) -> int:
    """The largest integer that a `MultiModularRing` may have to recover.

    A long factor is wrapped in the field first, so each has at most `size` terms, all below p. A
    coefficient of a product is then a sum of at most `size` products of two terms, and one of
    `sum_of_products` has twice as many. Nothing else adds spectra.
    """
    return 2 * size * (kernel.modulus - 1) ** 2


@lru_cache(maxsize=256)
def primes_per_product(kernel: Kernel, size: int) -> int:
    """How many primes the transforms of a product of this size work modulo, on a native kernel."""
    if _has_roots(kernel, size):
        return 1
    return len(auxiliary_primes(_largest_coefficient(kernel, size)))


def has_transform(kernel: Kernel, size: int, rows: int = 1) -> bool:
    """Whether `rows` products of this size go through transforms, modulo p or auxiliary primes.

    That needs a native kernel: on Python integers, one product of long integers beats a transform
    even where the roots exist. It also beats the many calls of a tiny multi-modular product.
    """
    if not kernel.is_native:
        return False
    if _has_roots(kernel, size):
        return True
    # The auxiliary primes get the preferred back end, even if that does not have p itself.
    few_terms = cutoffs.FEW_TERMS_BY_BACKEND.get(preferred_backend(), cutoffs.FEW_TERMS)
    return rows > cutoffs.FEW_ROWS or rows * size > few_terms


def cyclic_ring(kernel: Kernel, size: int, rows: int = 1) -> CyclicRing:
    """The fastest ring for products modulo X^size - 1, where `size` is a power of two.

    `rows` is about how many products a call will take. It may change the kind of ring, so a
    spectrum must be used in the ring that made it.
    """
    if (ring := _transform_ring(kernel, size)) is not None:
        return ring
    if has_transform(kernel, size, rows):
        return _multi_modular_ring(kernel, size)
    return CyclicRing(kernel, size)


@lru_cache(maxsize=256)
def _transform_ring(kernel: Kernel, size: int) -> TransformRing | None:
    """The ring on the field's own transforms, if the kernel is native and the roots exist."""
    if kernel.is_native and _has_roots(kernel, size):
        return TransformRing(kernel, size)
    return None


@lru_cache(maxsize=256)
def _multi_modular_ring(kernel: Kernel, size: int) -> MultiModularRing:
    return MultiModularRing(kernel, size)
