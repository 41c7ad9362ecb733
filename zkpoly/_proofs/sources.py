"""The polynomials at the leaves of an expression."""

from abc import ABC, abstractmethod

from zkpoly._algorithms.points import barycentric
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import sums
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._base.bits import bit_reversal
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array


class Source(ABC):
    """A polynomial. Its values always come in natural order, where a rotation is a shift."""

    def __init__(self, domain: Coset, degree: int) -> None:
        self.domain, self.degree = domain, degree

    @abstractmethod
    def coefficients(self) -> Array: ...

    def values(self) -> Array:
        """On the domain itself."""
        return self.domain.in_natural_order().values(self.coefficients())

    def at(self, z: int) -> int:
        return sums.evaluate(self.domain.kernel, self.coefficients(), z)


class Coefficients(Source):
    def __init__(self, domain: Coset, coeffs: Array) -> None:
        super().__init__(domain, len(coeffs) - 1)
        self._coeffs = coeffs

    def coefficients(self) -> Array:
        return self._coeffs


class Evaluations(Source):
    def __init__(self, domain: Coset, values: Array) -> None:
        super().__init__(domain, domain.size - 1)
        self._values = values

    def coefficients(self) -> Array:
        return self.domain.coefficients(self._values)

    def values(self) -> Array:
        if self.domain.bit_reversed:
            return self._values.take(bit_reversal(self.domain.size), axis=0)
        return self._values

    def at(self, z: int) -> int:
        return barycentric.value_at(self.domain, self._values, z)


class Lagrange(Source):
    """1 at the point x of one row, and 0 at the others: the sum of (X / x)^k / n."""

    def __init__(self, domain: Coset, row: int) -> None:
        super().__init__(domain, domain.size - 1)
        self._row = row
        self._inverse_point = invert(domain.point(row), domain.kernel.modulus)

    def coefficients(self) -> Array:
        kernel, size = self.domain.kernel, self.domain.size
        return powers(kernel, self._inverse_point, size, invert(size, kernel.modulus))

    def values(self) -> Array:
        kernel, place = self.domain.kernel, self.domain.reordered(self._row)
        return padded(kernel, kernel.one, self.domain.size, shift=place)

    def at(self, z: int) -> int:
        p, size = self.domain.kernel.modulus, self.domain.size
        ratio = z * self._inverse_point % p
        if ratio == 1:
            return 1
        return (power(ratio, size, p) - 1) * invert(size * (ratio - 1), p) % p
