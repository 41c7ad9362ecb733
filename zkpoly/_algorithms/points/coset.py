"""The points of a domain, and the transforms between coefficients and values on them."""

from math import isqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.points.mixed_radix import transform
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._algorithms.vectors.sums import wrapped
from zkpoly._base.bits import bit_reversal, reverse_bits
from zkpoly._base.factoring import primes_of_size
from zkpoly._base.number_theory import discrete_log, invert, power
from zkpoly._kernel import Array, Kernel, Transform


class Coset(NamedTuple):
    """The points offset * root^i for i below `size`, in natural or in bit-reversed order.

    A point's position in that order is its row.
    """

    kernel: Kernel
    size: int
    root: int
    offset: int = 1
    bit_reversed: bool = False

    def in_natural_order(self) -> "Coset":
        return self._replace(bit_reversed=False)

    def reordered(self, index: int) -> int:
        """Turns a row into the exponent of the root at that row. It is its own inverse."""
        return reverse_bits(index, self.size) if self.bit_reversed else index

    def permuted(self, values: Array) -> Array:
        """Puts values from the order of the rows into the natural order. It is its own inverse."""
        return values.take(bit_reversal(self.size), axis=0) if self.bit_reversed else values

    def point(self, row: int) -> int:
        p = self.kernel.modulus
        return self.offset * power(self.root, self.reordered(row), p) % p

    def points(self) -> Array:
        return powers(self.kernel, self.root, self.size, self.offset, self.bit_reversed)

    def points_at(self, rows: NDArray[Any]) -> Array:
        """The points of the given rows, without computing all the others.

        A row's number is cut into digits, and each digit picks one factor from a table of powers.
        """
        kernel, bits = self.kernel, (self.size - 1).bit_length()
        result = kernel.copy(kernel.pack([self.offset]), kernel.empty(len(rows)))
        digit_bits = max(len(rows).bit_length(), 4)
        for low in range(0, bits, digit_bits):
            count = 1 << min(digit_bits, bits - low)
            step = (self.size // count) >> low if self.bit_reversed else 1 << low
            table = powers(
                kernel, power(self.root, step, kernel.modulus), count, 1, self.bit_reversed
            )
            digits = ((rows >> low) & (count - 1)).astype(np.intp)
            kernel.multiply(result, table.take(digits, axis=0), result)
        return result

    def row_of(self, z: int) -> int | None:
        """The row whose point is z, or None if z is not in the coset."""
        if self.vanishing_at(z):
            return None
        p = self.kernel.modulus
        return self.reordered(self.exponent_of(z * invert(self.offset, p) % p))

    def exponent_of(self, unity: int) -> int:
        """The least k with root^k = unity, which must be a power of the root."""
        if unity == 1:
            return 0
        if unity == self.root:
            return 1
        primes = primes_of_size(self.size)
        self.kernel.reserve(8 * isqrt(max(primes)))  # The logarithm needs a table of baby steps.
        return discrete_log(unity, self.root, self.size, primes, self.kernel.modulus)

    def constant(self) -> int:
        """The value of X^size, which is the same at every point of the coset."""
        return power(self.offset, self.size, self.kernel.modulus)

    def vanishing_polynomial(self) -> Array:
        coeffs = padded(self.kernel, self.kernel.pack([-self.constant()]), self.size + 1)
        coeffs[-1:] = self.kernel.one
        return coeffs

    def vanishing_at(self, z: int) -> int:
        p = self.kernel.modulus
        return (power(z, self.size, p) - self.constant()) % p

    def values(self, coeffs: Array, out: Array | None = None) -> Array:
        """The values on the coset of a polynomial of any degree, or of each one in a batch.

        The polynomials of a batch may have at most `size` terms.
        """
        if coeffs.ndim == 2 and len(coeffs) > self.size:
            coeffs = wrapped(self.kernel, coeffs, self.size, self.constant())
        return transform(self.kernel, Transform(*self[1:]), coeffs, None, out)

    def coefficients(
        self, values: Array, times: Array | None = None, out: Array | None = None
    ) -> Array:
        """The coefficients of the polynomial that takes these values, or values * times."""
        return transform(self.kernel, Transform(*self[1:], inverse=True), values, times, out)
