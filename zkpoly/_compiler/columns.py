"""The kinds of column: the polynomials that a formula reads."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property, lru_cache, partial
from typing import Any
from weakref import WeakValueDictionary

from zkpoly._algorithms.points.barycentric import lagrange_at
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import progressions, sums
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array

_SAMPLES_IN_A_KEY = 16


class BaseColumn:
    """A polynomial over a domain, with a bound on its degree.

    A kind of column must give its `coefficients`, and may replace the other methods by faster ones.
    A plain `BaseColumn` stands in for values that its maker supplies when a program runs.
    """

    def __init__(self, domain: Coset, degree: int) -> None:
        self.domain, self.degree = domain, degree

    def coefficients(self) -> Array:
        raise NotImplementedError(f"a {type(self).__name__} holds no data")

    def values(self) -> Array:
        """The values on the domain, in natural order."""
        return self.values_on(self.domain.in_natural_order(), self.coefficients())

    def values_on(self, coset: Coset, coefficients: Array) -> Array:
        """The values on a coset. The caller keeps the column's coefficients from coset to coset."""
        return coset.values(coefficients)

    def value_at(self, z: int) -> int:
        return sums.evaluate(self.domain.kernel, self.coefficients(), z)

    def key(self) -> Hashable:
        """Columns with equal keys count as one column. By default no two have the same key."""
        return self


class LazyColumn(BaseColumn):
    """A column that Dask will load. `convert` checks what `handle` gives, and makes the column."""

    def __init__(
        self, domain: Coset, degree: int, handle: Any, convert: Callable[[Any], BaseColumn]
    ) -> None:
        super().__init__(domain, degree)
        self.handle, self.convert = handle, convert

    def key(self) -> Hashable:
        return LazyColumn, self.handle.key, self.degree


class Variable(BaseColumn):
    """The polynomial X."""

    def __init__(self, domain: Coset) -> None:
        super().__init__(domain, 1)

    def coefficients(self) -> Array:
        return self.domain.kernel.pack([0, 1])

    def values_on(self, coset: Coset, coefficients: Array) -> Array:
        return coset.points()

    def key(self) -> Hashable:
        return Variable


class StoredColumn(BaseColumn):
    """A column that is nothing but an array.

    No result may depend on other state of a subclass. A graph takes two with equal keys and arrays
    for one column, and by default a cluster's workers make one anew from the domain and the array.
    """

    def __init__(self, domain: Coset, data: Array) -> None:
        super().__init__(domain, len(data) - 1)
        self.data = data

    def key(self) -> Hashable:
        """A cheap key for finding duplicates. Columns with equal keys must still be compared."""
        sample = self.data[:: len(self.data) // _SAMPLES_IN_A_KEY + 1]
        return type(self).__name__, len(self.data), tuple(self.domain.kernel.unpack(sample))

    @cached_property
    def fingerprint(self) -> int:
        """A second key, which costs more, because it depends on every element."""
        return sums.evaluate(self.domain.kernel, self.data, 3)


class CoefficientColumn(StoredColumn):
    def coefficients(self) -> Array:
        return self.data


# The columns of a domain share the values of its Lagrange polynomials at a point, since those cost
# more than the rest of an evaluation. They are freed with the last of the columns.
_LAGRANGE_AT: WeakValueDictionary[Coset, Callable[[int], Array]] = WeakValueDictionary()


class ValueColumn(StoredColumn):
    """A column that holds its values, in the domain's own order."""

    def __init__(self, domain: Coset, data: Array) -> None:
        super().__init__(domain, data)
        # A prover opens many columns at two points, such as z and its rotation, so two are kept.
        remembering = lru_cache(maxsize=2)(partial(lagrange_at, domain))
        self._lagrange_at = _LAGRANGE_AT.setdefault(domain, remembering)

    def coefficients(self) -> Array:
        return self.domain.coefficients(self.data)

    def values(self) -> Array:
        return self.domain.permuted(self.data)

    def value_at(self, z: int) -> int:
        if (row := self.domain.row_of(z)) is not None:
            return self.domain.kernel.item(self.data, row)
        return sums.dot(self.domain.kernel, self.data, self._lagrange_at(z))


class KeptColumn(StoredColumn):
    """A column that remembers its coefficients, and its values on each coset that it is moved to.

    Threads may share one. At worst, two of them compute the same array, and one of those is kept.
    """

    def __init__(self, original: StoredColumn) -> None:
        super().__init__(original.domain, original.data)
        self.original = original
        self._kept: dict[Hashable, Array] = {}

    def key(self) -> Hashable:
        return self.original.key()

    def _remembered(self, key: Hashable, compute: Callable[[], Array]) -> Array:
        return self._kept[key] if key in self._kept else self._kept.setdefault(key, compute())

    def coefficients(self) -> Array:
        return self._remembered("coefficients", self.original.coefficients)

    def values(self) -> Array:
        return self._remembered("values", self.original.values)

    def values_on(self, coset: Coset, coefficients: Array) -> Array:
        return self._remembered(coset, lambda: coset.values(coefficients))


class LagrangeSum(BaseColumn):
    """A sum of Lagrange polynomials. `entries` has its value at each row where it is not zero."""

    def __init__(self, domain: Coset, entries: Mapping[int, int]) -> None:
        super().__init__(domain.in_natural_order(), domain.size - 1)
        self.entries = entries

    def coefficients(self) -> Array:
        if self.entries != {0: 1}:
            return self.domain.coefficients(self.values())
        # The Lagrange polynomial of the point x is the sum of (X / x)^k / n.
        kernel, p, n = self.domain.kernel, self.domain.kernel.modulus, self.domain.size
        return progressions.powers(kernel, invert(self.domain.offset, p), n, invert(n, p))

    def values(self) -> Array:
        values = self.domain.kernel.zeros(self.domain.size)
        values[list(self.entries)] = self.domain.kernel.pack(list(self.entries.values()))
        return values

    def value_at(self, z: int) -> int:
        """With t = z / x, the Lagrange polynomial of x has the value (t^n - 1) / (n (t - 1))."""
        p, n, total = self.domain.kernel.modulus, self.domain.size, 0
        for row, value in self.entries.items():
            t = z * invert(self.domain.point(row), p) % p
            if t == 1:
                return value
            total += value * (power(t, n, p) - 1) * invert(n * (t - 1), p)
        return total % p

    def key(self) -> Hashable:
        return frozenset(self.entries.items())
