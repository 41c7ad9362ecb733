"""Radix-2 evaluation domains."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex, overload

from . import _encoding
from ._algorithms import arrays, barycentric, division, scans
from ._conventions import generator_of
from ._errors import DomainError
from ._fields import Element, Field, kernel_of, name_of
from ._kernel import Array, Transform
from ._number_theory import (
    ceil_power_of_two,
    discrete_log,
    invert,
    power,
    reverse_bits,
    two_adicity,
)
from ._poly import Poly, coefficients_of
from ._scalars import Scalar, describe, integer, is_scalar, residue
from ._vector import Values, Vector, abbreviated, checked_index, checked_indices, to_array

ORDERS = ("natural", "bit-reversed")

# One point on its own costs about as much as this many in a list of them all.
_POINTS_PER_POWER = 256


class Domain:
    """The points offset * root^i for i below `size`, a power of two, in a stated order.

    The root is primitive_element^((p - 1) / size), that of a library's `convention`, or `root`.
    Values and row numbers follow `order`. Coefficients always run lowest degree first.

    >>> H = Domain(GF(17), 4)
    >>> H.points.tolist(), H.ntt([1, 2, 3, 4]).tolist()
    ([1, 13, 16, 4], [10, 6, 15, 7])
    """

    __module__ = "zkpoly"
    __slots__ = ("_convention", "_field", "_kernel", "_spec")

    def __init__(
        self,
        field: Field,
        size: int,
        *,
        offset: Scalar = 1,
        order: str = "natural",
        convention: str | None = None,
        root: Scalar | None = None,
    ) -> None:
        self._field, self._kernel, self._convention = field, kernel_of(field), convention
        p, size = self._kernel.modulus, integer(size, "the size")
        _check_size(p, size)
        if order not in ORDERS:
            raise DomainError(f"the order is 'natural' or 'bit-reversed', not {order!r}")
        if convention is not None and root is not None:
            raise DomainError("give a convention or a root, not both")
        shift = residue(p, offset)
        if shift == 0:
            raise DomainError("the offset of a domain cannot be zero")
        unity = (
            self._standard_root(size) if root is None else _checked_root(p, size, residue(p, root))
        )
        self._spec = Transform(size, unity, shift, bit_reversed=order == "bit-reversed")

    def _standard_root(self, size: int) -> int:
        p = self._kernel.modulus
        if self._convention is None:
            generator = int(self._field.primitive_element)
        else:
            generator = generator_of(self._convention, p)
        hint = f"; the field's primitive element {generator} is a square, so no generator"
        return _checked_root(p, size, power(generator, (p - 1) // size, p), hint)

    def _with(self, **changes: Any) -> Domain:
        domain = object.__new__(Domain)
        domain._field, domain._kernel = self._field, self._kernel
        domain._convention, domain._spec = self._convention, self._spec._replace(**changes)
        return domain

    @classmethod
    def at_least(
        cls,
        field: Field,
        n: int,
        *,
        offset: Scalar = 1,
        order: str = "natural",
        convention: str | None = None,
        root: Scalar | None = None,
    ) -> Domain:
        """The smallest domain of n or more points."""
        if (n := integer(n, "n")) < 0:
            raise DomainError(f"a domain cannot have {n} points")
        size = ceil_power_of_two(n)
        return cls(field, size, offset=offset, order=order, convention=convention, root=root)

    @property
    def field(self) -> Field:
        """The galois class of the points."""
        return self._field

    @property
    def size(self) -> int:
        """The number of points."""
        return self._spec.size

    @property
    def root(self) -> Element:
        """The root of unity, of order `size`."""
        return self._field(self._spec.root)

    @property
    def offset(self) -> Element:
        """The first point: 1 for a subgroup."""
        return self._field(self._spec.offset)

    @property
    def order(self) -> str:
        """Either "natural" or "bit-reversed"."""
        return ORDERS[self._spec.bit_reversed]

    @property
    def convention(self) -> str | None:
        """The library whose root was asked for, if any."""
        return self._convention

    @property
    def points(self) -> Vector:
        """All the points, in the domain's order."""
        return self._vector(barycentric.points(self._kernel, self._spec))

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:  # len() overflows from 2^63 points on
        return True

    def __iter__(self) -> Iterator[Element]:
        return (self[row] for row in range(self.size))

    @overload
    def __getitem__(self, row: SupportsIndex) -> Element: ...
    @overload
    def __getitem__(self, row: slice) -> Vector: ...
    def __getitem__(self, row: Any) -> Element | Vector:
        if is_scalar(row):
            return self._field(self._point(checked_index(row, self.size)))
        rows = range(self.size)[row] if isinstance(row, slice) else checked_indices(row, self.size)
        if len(rows) * _POINTS_PER_POWER < self.size:
            return Vector(self._field, [self._point(int(i) % self.size) for i in rows])
        points: Vector = self.points[row]
        return points

    def _point(self, row: int) -> int:
        spec, p = self._spec, self._kernel.modulus
        return spec.offset * power(spec.root, self._reordered(row), p) % p

    def _reordered(self, index: int) -> int:
        """From a row to the exponent of the root there, and back."""
        return reverse_bits(index, self.size) if self._spec.bit_reversed else index

    def __contains__(self, z: Any) -> bool:
        return is_scalar(z) and self._vanishing_at(residue(self._kernel.modulus, z)) == 0

    def index(self, z: Scalar) -> int:
        """The row of a point. It is a ValueError if z is not in the domain."""
        point = residue(self._kernel.modulus, z)
        row = self._row_of(point)
        if row is None:
            raise ValueError(f"{point} is not a point of {self!r}")
        return row

    def _row_of(self, z: int) -> int | None:
        if self._vanishing_at(z):
            return None
        spec, p = self._spec, self._kernel.modulus
        unity = z * invert(spec.offset, p) % p
        return self._reordered(discrete_log(unity, spec.root, spec.size, [2], p))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Domain):
            return NotImplemented
        return (self._kernel.modulus, self._spec) == (other._kernel.modulus, other._spec)

    def __hash__(self) -> int:
        return hash((self._kernel.modulus, self._spec))

    def __repr__(self) -> str:
        spec = self._spec
        parts = [name_of(self._kernel.modulus), str(spec.size), f"root={abbreviated(spec.root)}"]
        if spec.offset != 1:
            parts.append(f"offset={abbreviated(spec.offset)}")
        if spec.bit_reversed:
            parts.append(f"order={self.order!r}")
        return f"Domain({', '.join(parts)})"

    def coset(self, shift: Scalar | None = None) -> Domain:
        """Every point times `shift`, by default the field's primitive element."""
        p = self._kernel.modulus
        factor = residue(p, self._field.primitive_element if shift is None else shift)
        if factor == 0:
            raise DomainError("the shift of a coset cannot be zero")
        return self._with(offset=self._spec.offset * factor % p)

    def extend(self, factor: int) -> Domain:
        """`factor` times as large, with extended.root ** factor == root and all else the same."""
        p, size = self._kernel.modulus, self.size * integer(factor, "the factor")
        if size == self.size:
            return self
        _check_size(p, size)
        # Our root is an odd power of the standard one, and the extended root is the same power.
        k = discrete_log(self._spec.root, self._standard_root(self.size), self.size, [2], p) | 1
        return self._with(size=size, root=power(self._standard_root(size), k, p))

    @overload
    def ntt(self, coeffs: Element) -> Element: ...  # type: ignore[overload-overlap]
    @overload
    def ntt(self, coeffs: Values) -> Vector: ...
    def ntt(self, coeffs: Any) -> Element | Vector:
        """The values of at most `size` coefficients. A galois array gives a galois array."""
        data = to_array(self._kernel, coeffs)
        if len(data) > self.size:
            raise DomainError(
                f"{len(data)} coefficients do not fit a domain of size {self.size}; "
                "Domain.evaluate takes a Poly of any degree"
            )
        values = self._vector(self._kernel.transform(self._spec, data))
        return values.to_galois() if isinstance(coeffs, Element) else values

    @overload
    def intt(self, values: Element) -> Element: ...  # type: ignore[overload-overlap]
    @overload
    def intt(self, values: Values) -> Vector: ...
    def intt(self, values: Any) -> Element | Vector:
        """The `size` coefficients of exactly `size` values. A galois array gives a galois array."""
        coeffs = self._vector(self._coefficients(self._checked_values(values)))
        return coeffs.to_galois() if isinstance(values, Element) else coeffs

    def evaluate(self, f: Poly) -> Vector:
        """The values of a polynomial of any degree."""
        return self._vector(self._values(coefficients_of(self._kernel, f)))

    def interpolate(self, values: Values) -> Poly:
        """The polynomial of degree below `size` with these values."""
        return self._poly(self._coefficients(self._checked_values(values)))

    def evaluate_at(self, values: Values, z: Scalar) -> Element:
        """interpolate(values)(z), in linear time, for any z."""
        data, point = self._checked_values(values), residue(self._kernel.modulus, z)
        if (row := self._row_of(point)) is not None:
            return self._field(self._kernel.item(data, row))
        return self._field(scans.dot(self._kernel, data, self.lagrange_at(point)._data))

    def lagrange_at(self, z: Scalar) -> Vector:
        """The value of each row's Lagrange polynomial, in linear time, for any z."""
        kernel, point = self._kernel, residue(self._kernel.modulus, z)
        return self._vector(barycentric.lagrange_at(kernel, self._spec, point, self._row_of(point)))

    def vanishing_polynomial(self) -> Poly:
        """X^size - offset^size."""
        data = arrays.padded(self._kernel, self._kernel.pack([-self._constant()]), self.size + 1)
        data[-1:] = self._kernel.pack([1])
        return self._poly(data)

    def vanishing_at(self, z: Scalar) -> Element:
        """z^size - offset^size."""
        return self._field(self._vanishing_at(residue(self._kernel.modulus, z)))

    def divide_by_vanishing(self, f: Poly) -> tuple[Poly, Poly]:
        """The quotient and remainder of f over the vanishing polynomial, in linear time."""
        data = coefficients_of(self._kernel, f)
        q, r = division.divide_by_binomial(self._kernel, data, self.size, self._constant())
        return self._poly(q), self._poly(r)

    def _constant(self) -> int:
        """What X^size is on the domain."""
        return power(self._spec.offset, self.size, self._kernel.modulus)

    def _vanishing_at(self, z: int) -> int:
        p = self._kernel.modulus
        return (power(z, self.size, p) - self._constant()) % p

    def _checked_values(self, values: Values) -> Array:
        data = to_array(self._kernel, values)
        if len(data) != self.size:
            raise DomainError(
                f"a domain of size {self.size} needs that many values, not {len(data)}"
            )
        return data

    def _values(self, coeffs: Array) -> Array:
        folded = scans.fold(self._kernel, coeffs, self.size, self._constant())
        return self._kernel.transform(self._spec, folded)

    def _coefficients(self, values: Array) -> Array:
        return self._kernel.transform(self._spec._replace(inverse=True), values)

    def _vector(self, data: Array) -> Vector:
        return Vector._of(self._field, self._kernel, data)

    def _poly(self, data: Array) -> Poly:
        return Poly._of(self._field, self._kernel, data)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        spec = self._spec
        contents = (spec.size, spec.root, spec.offset, self.order, self._convention)
        return _encoding.reduction(self, self._field, *contents)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        field, (size, root, offset, order, convention) = _encoding.open_state(state)
        Domain.__init__(self, field, size, offset=offset, order=order, root=root)
        self._convention = convention


def check_domain(domain: Any) -> Domain:
    if not isinstance(domain, Domain):
        raise TypeError(f"the domain must be a Domain, not {describe(domain)}")
    return domain


def _check_size(p: int, size: int) -> None:
    if size < 1 or size & (size - 1):
        raise DomainError(f"the size of a domain must be a power of two, not {size}")
    if (p - 1) % size:
        raise DomainError(
            f"{name_of(p)} has no domain of size 2^{size.bit_length() - 1}: "
            f"its largest has 2^{two_adicity(p)} = {1 << two_adicity(p)} points"
        )


def _checked_root(p: int, size: int, root: int, hint: str = "") -> int:
    if root != 1 if size == 1 else power(root, size // 2, p) != p - 1:
        raise DomainError(f"the root {root} does not have order {size}{hint}")
    return root
