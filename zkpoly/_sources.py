"""The polynomials at the leaves of an expression."""

from abc import ABC, abstractmethod

from ._algorithms import scans
from ._algorithms.arrays import padded
from ._domain import Domain
from ._kernel import Array
from ._number_theory import bit_reversal, invert, power


class Source(ABC):
    """A polynomial. Its values always come in natural order, where a rotation is a shift."""

    def __init__(self, domain: Domain, degree: int) -> None:
        self.domain, self.degree = domain, degree

    @abstractmethod
    def coefficients(self) -> Array: ...

    def values(self) -> Array:
        """On the domain itself."""
        return self.domain._with(bit_reversed=False)._values(self.coefficients())

    def at(self, z: int) -> int:
        return scans.evaluate(self.domain._kernel, self.coefficients(), z)


class Coefficients(Source):
    def __init__(self, domain: Domain, coeffs: Array) -> None:
        super().__init__(domain, len(coeffs) - 1)
        self._coeffs = coeffs

    def coefficients(self) -> Array:
        return self._coeffs


class Samples(Source):
    def __init__(self, domain: Domain, values: Array) -> None:
        super().__init__(domain, domain.size - 1)
        self._values = values

    def coefficients(self) -> Array:
        return self.domain._coefficients(self._values)

    def values(self) -> Array:
        if self.domain._spec.bit_reversed:
            return self._values.take(bit_reversal(self.domain.size), axis=0)
        return self._values

    def at(self, z: int) -> int:
        return int(self.domain.evaluate_at(self.domain._vector(self._values), z))


class Lagrange(Source):
    """1 at the point x of one row, and 0 at the others: the sum of (X / x)^k / n."""

    def __init__(self, domain: Domain, row: int) -> None:
        super().__init__(domain, domain.size - 1)
        self._row = row
        self._inverse_point = invert(int(domain[row]), domain._kernel.modulus)

    def coefficients(self) -> Array:
        kernel, size = self.domain._kernel, self.domain.size
        return scans.powers(kernel, self._inverse_point, size, invert(size, kernel.modulus))

    def values(self) -> Array:
        kernel, place = self.domain._kernel, self.domain._reordered(self._row)
        return padded(kernel, kernel.pack([1]), self.domain.size, shift=place)

    def at(self, z: int) -> int:
        p, size = self.domain._kernel.modulus, self.domain.size
        ratio = z * self._inverse_point % p
        if ratio == 1:
            return 1
        return (power(ratio, size, p) - 1) * invert(size * (ratio - 1), p) % p
