"""The polynomials at the leaves of an expression."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np

from zkpoly._algorithms.points.barycentric import lagrange_at
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import sums
from zkpoly._algorithms.vectors.progressions import powers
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
        return self.on(self.domain.in_natural_order(), self.coefficients())

    def on(self, coset: Coset, coefficients: Array) -> Array:
        """On a coset, given its own coefficients, which the caller keeps for the next one."""
        return coset.values(coefficients)

    def at(self, z: int) -> int:
        return sums.evaluate(self.domain.kernel, self.coefficients(), z)

    def key(self) -> Hashable:
        """Equal sources have the same. So may different ones, if they hold an array."""
        return self


class Placeholder(Source):
    """Stands in a graph for data that only its maker can supply."""

    def coefficients(self) -> Array:
        raise AssertionError("a placeholder holds no data")


class Variable(Source):
    """X."""

    def __init__(self, domain: Coset) -> None:
        super().__init__(domain, 1)

    def coefficients(self) -> Array:
        return self.domain.kernel.pack([0, 1])

    def on(self, coset: Coset, coefficients: Array) -> Array:
        return coset.points()

    def key(self) -> Hashable:
        return Variable


class _Stored(Source):
    def __init__(self, domain: Coset, data: Array) -> None:
        super().__init__(domain, len(data) - 1)
        self.data = data

    def key(self) -> Hashable:
        sample = self.domain.kernel.unpack(self.data[:: len(self.data) // 16 + 1])
        return type(self), len(self.data), *sample

    @cached_property
    def fingerprint(self) -> int:
        """Unlike the key, it depends on every element."""
        return sums.evaluate(self.domain.kernel, self.data, 3)


class Coefficients(_Stored):
    def coefficients(self) -> Array:
        return self.data


class _Weights:
    """The Lagrange polynomials of a domain at the two latest points, such as z and its rotation.

    The domain's columns share them, and they are freed with the last of those.
    """

    def __init__(self) -> None:
        self._latest: dict[int, Array] = {}

    def at(self, domain: Coset, z: int) -> Array:
        latest = self._latest
        if z not in latest:  # one assignment, for other threads
            self._latest = latest = dict([*latest.items()][-1:]) | {z: lagrange_at(domain, z)}
        return latest[z]


_WEIGHTS: WeakValueDictionary[Coset, _Weights] = WeakValueDictionary()


class Evaluations(_Stored):
    def __init__(self, domain: Coset, values: Array) -> None:
        super().__init__(domain, values)
        self._weights = _WEIGHTS.setdefault(domain, _Weights())

    def coefficients(self) -> Array:
        return self.domain.coefficients(self.data)

    def values(self) -> Array:
        return self.domain.permuted(self.data)

    def at(self, z: int) -> int:
        if (row := self.domain.row_of(z)) is not None:
            return self.domain.kernel.item(self.data, row)
        return sums.dot(self.domain.kernel, self.data, self._weights.at(self.domain, z))


class Sparse(Source):
    """A sum of Lagrange polynomials: zero but at a few places of the natural order."""

    def __init__(self, domain: Coset, entries: Mapping[int, int]) -> None:
        super().__init__(domain.in_natural_order(), domain.size - 1)
        self.entries = entries

    def coefficients(self) -> Array:
        if len(self.entries) > 1:
            return self.domain.coefficients(self.values())
        # That of the point x is the sum of (X / x)^k / n.
        (kernel, size), ((place, value),) = self.domain[:2], self.entries.items()
        ratio = invert(self.domain.point(place), kernel.modulus)
        return powers(kernel, ratio, size, value * invert(size, kernel.modulus))

    def values(self) -> Array:
        values = self.domain.kernel.zeros(self.domain.size)
        values[list(self.entries)] = self.domain.kernel.pack(list(self.entries.values()))
        return values

    def at(self, z: int) -> int:
        p, size, total = self.domain.kernel.modulus, self.domain.size, 0
        for place, value in self.entries.items():
            ratio = z * invert(self.domain.point(place), p) % p
            if ratio == 1:
                return value
            total += value * (power(ratio, size, p) - 1) * invert(size * (ratio - 1), p)
        return total % p

    def key(self) -> Hashable:
        return frozenset(self.entries.items())


class DistinctSources:
    """Numbers sources so that equal ones get the same. Arrays are read only if their keys agree."""

    def __init__(self) -> None:
        self._first: dict[Hashable, tuple[Source, int]] = {}
        self._alike: dict[Hashable, list[tuple[_Stored, int]]] = {}

    def number(self, source: Source, fresh: int) -> int:
        key = source.key()
        first, number = self._first.setdefault(key, (source, fresh))
        if (
            not (isinstance(source, _Stored) and isinstance(first, _Stored))
            or source.data is first.data
        ):
            return number
        alike = self._alike.setdefault((key, source.fingerprint), [])
        if not alike and source.fingerprint == first.fingerprint:
            alike.append((first, number))
        for other, number in alike:
            if source.data is other.data or np.array_equal(source.data, other.data):
                return number
        alike.append((source, fresh))
        return fresh
