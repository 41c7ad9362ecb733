"""Evaluation domains: the subgroups of a field, and their cosets."""

from __future__ import annotations

from collections.abc import Iterator
from functools import singledispatch
from math import gcd
from typing import Any, Protocol, SupportsIndex, get_args, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from zkpoly._algorithms.division.binomial import divide_by_binomial
from zkpoly._algorithms.points import barycentric
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.folding import fold_values
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._base.errors import DomainError, FormatError
from zkpoly._base.number_theory import power
from zkpoly._base.options import Order
from zkpoly._base.text import abbreviated
from zkpoly._fields import encoding
from zkpoly._fields.arguments import (
    Integer,
    Scalar,
    compared_residue,
    describe,
    integer,
    is_scalar,
    residue,
)
from zkpoly._fields.context import AnyField, Context, context_of
from zkpoly._fields.conventions import generator_of
from zkpoly._fields.galois_types import Element, Elements, FieldClass, GaloisArray
from zkpoly._fields.subgroups import check_size, checked_root, least_mixed_size
from zkpoly._kernel import Array
from zkpoly._types.indexing import Selection, checked_index, checked_indices, rows_of_slice
from zkpoly._types.packed import PointSet, one_byte_each, wrap
from zkpoly._types.poly import Operand, Poly, coefficients_of, wrap_poly
from zkpoly._types.vector import Values, Vector, array_of_length

ORDERS = get_args(Order)


class Evaluable(Protocol):
    """An `Expression`, which this layer cannot import: a polynomial not yet multiplied out."""

    def to_poly(self) -> Poly: ...


class Domain(PointSet):
    """The points offset * root^i for i below `size`, on which the NTT evaluates and interpolates.

    Making one is cheap: it computes no table.

    Args:
        field: A galois class of prime order, such as `BN254`.
        size: The number of points, which must divide p - 1. Powers of two are the fastest.
        offset: The first point. With 1 the domain is a subgroup, and otherwise a coset of it.
        order: The order of the points: "natural", or "bit-reversed" if the size is a power of two.
            Values and row numbers follow it. Coefficients always run lowest degree first.
        convention: The library whose root to take: "arkworks", "gnark", "ethereum", "halo2" or
            "snarkjs". By default the root is primitive_element^((p - 1) / size).
        root: The root itself, in place of a convention.

    Raises:
        DomainError: The field has no domain of this size, the offset is zero, the root has the
            wrong order, or the order or the convention is unknown.

    >>> H = Domain(GF(17), 4)
    >>> H.points.tolist(), H.ntt([1, 2, 3, 4]).tolist()
    ([1, 13, 16, 4], [10, 6, 15, 7])
    """

    __module__ = "zkpoly"
    __slots__ = ("_context", "_convention", "_coset")

    def __init__(
        self,
        field: AnyField,
        size: int,
        *,
        offset: Scalar = 1,
        order: Order = "natural",
        convention: str | None = None,
        root: Scalar | None = None,
    ) -> None:
        self._context = context_of(field)
        self._convention = convention
        p = self._context.modulus
        size = integer(size, "the size")
        bit_reversed = order == "bit-reversed"
        check_size(p, size, bit_reversed)
        if order not in ORDERS:
            raise DomainError(f"the order is 'natural' or 'bit-reversed', not {order!r}")
        if convention is not None and root is not None:
            raise DomainError("give a convention or a root, not both")
        shift = residue(p, offset)
        if shift == 0:
            raise DomainError("the offset of a domain cannot be zero")
        if root is None:
            unity = self._standard_root(size)
        else:
            unity = checked_root(p, size, residue(p, root))
        self._coset = Coset(self._context.kernel, size, unity, shift, bit_reversed=bit_reversed)

    def _standard_root(self, size: int) -> int:
        """The root of this order that the convention gives, or else the primitive element."""
        p = self._context.modulus
        if self._convention is None:
            generator = self._context.generator
        else:
            generator = generator_of(self._convention, p)
        origin = "the convention's generator" if self._convention else "the primitive element"
        hint = f"; {origin} {generator} does not generate the whole group, so give the `root`"
        return checked_root(p, size, power(generator, (p - 1) // size, p), hint)

    def _with(self, **changes: Any) -> Domain:
        """A copy of this domain with some fields of its `Coset` changed. It checks nothing."""
        domain: Domain = object.__new__(Domain)
        domain._context, domain._convention = self._context, self._convention
        domain._coset = self._coset._replace(**changes)
        return domain

    def _vector(self, data: Array) -> Vector:
        return wrap(Vector, self._context, data)

    @classmethod
    def at_least(
        cls,
        field: AnyField,
        n: int,
        *,
        offset: Scalar = 1,
        order: Order = "natural",
        convention: str | None = None,
        root: Scalar | None = None,
        mixed: bool = False,
    ) -> Domain:
        """The smallest domain of n or more points whose size is a power of two.

        With `mixed`, the size may be any 2^a 3^b. The other arguments are those of `Domain`.

        >>> Domain.at_least(BN254, 5).size, Domain.at_least(BN254, 5, mixed=True).size
        (8, 6)
        """
        n = integer(n, "n")
        if n < 0:
            raise DomainError(f"a domain cannot have {n} points")
        size = least_mixed_size(context_of(field).modulus, n) if mixed else ceil_power_of_two(n)
        return cls(field, size, offset=offset, order=order, convention=convention, root=root)

    @property
    def field(self) -> FieldClass:
        """The galois class of the points."""
        return self._context.field

    @property
    def size(self) -> int:
        """The number of points."""
        return self._coset.size

    @property
    def root(self) -> Element:
        """The root of unity, of order `size`."""
        return self._context.scalar(self._coset.root)

    @property
    def offset(self) -> Element:
        """The first point, which is 1 for a subgroup."""
        return self._context.scalar(self._coset.offset)

    @property
    def order(self) -> Order:
        """The order of the points: "natural" or "bit-reversed"."""
        return "bit-reversed" if self._coset.bit_reversed else "natural"

    @property
    def convention(self) -> str | None:
        """The library whose root was asked for, if any."""
        return self._convention

    @property
    def points(self) -> Vector:
        """All the points, in the domain's order."""
        return self._vector(self._coset.points())

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        # Python would otherwise ask len(), which overflows from 2^63 points on.
        return True

    def __iter__(self) -> Iterator[Element]:
        return map(self._context.scalar, map(self._coset.point, range(self.size)))

    def __bytes__(self) -> bytes:
        return one_byte_each(self, 'H.points.to_bytes("big")')

    @overload
    def __getitem__(self, row: Integer) -> Element: ...
    @overload
    def __getitem__(self, row: Selection) -> Vector: ...
    def __getitem__(self, row: Integer | Selection) -> Element | Vector:
        """The point at a row, or the `Vector` of the points at a slice, several rows or a mask."""
        if is_scalar(row):
            return self._context.scalar(self._coset.point(checked_index(row, self.size)))
        if isinstance(row, slice):
            rows = rows_of_slice(row, self.size)
        else:
            rows = checked_indices(row, self.size)
        return self._vector(self._coset.points_at(rows))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False or not (dtype is None or np.dtype(dtype) == object):
            return self.points.__array__(dtype, copy)
        # The array holds galois scalars. Left to itself, NumPy would turn those of a small field
        # into machine integers, whose arithmetic overflows.
        return np.fromiter(self.points, object, self.size)

    def __contains__(self, z: object) -> bool:
        point = compared_residue(self._context.modulus, z)
        return point is not None and self._coset.vanishing_at(point) == 0

    def index(self, z: Scalar) -> int:
        """The row of a point. It is a ValueError if z is not in the domain."""
        point = residue(self._context.modulus, z)
        row = self._coset.row_of(point)
        if row is None:
            raise ValueError(f"{point} is not a point of {self!r}")
        return row

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Domain):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        coset = self._coset
        return self._context.modulus, coset.size, coset.root, coset.offset, coset.bit_reversed

    def __repr__(self) -> str:
        coset = self._coset
        parts = [self._context.name, str(coset.size), f"root={abbreviated(coset.root)}"]
        if coset.offset != 1:
            parts.append(f"offset={abbreviated(coset.offset)}")
        if coset.bit_reversed:
            parts.append(f"order={self.order!r}")
        return f"Domain({', '.join(parts)})"

    def coset(self, shift: Scalar | None = None) -> Domain:
        """The domain of these points times `shift`, by default the field's primitive element."""
        p = self._context.modulus
        factor = residue(p, self._context.generator if shift is None else shift)
        if factor == 0:
            raise DomainError("the shift of a coset cannot be zero")
        return self._with(offset=self._coset.offset * factor % p)

    def extend(self, factor: int) -> Domain:
        """The domain of `factor` times as many points, with the same offset, order and convention.

        Its root raised to `factor` is this domain's, so it contains this domain: in natural order
        at every `factor`-th row, and in bit-reversed order as its first rows.

        Raises:
            DomainError: The field has no domain of that size.

        >>> H = Domain(GF(17), 4)
        >>> H.extend(2).points[::2] == H.points
        True
        """
        p = self._context.modulus
        size = self.size * integer(factor, "the factor")
        if size == self.size:
            return self
        check_size(p, size, self._coset.bit_reversed)
        # Let s and S be the standard roots of the old size and the new, so that S^factor = s.
        # This domain's root is s^k for some k, and then (S^k)^factor is that root too. S^k has the
        # full order only if k is coprime to the new size. Adding the old size to k keeps s^k.
        standard = self._coset._replace(root=self._standard_root(self.size))
        k = standard.exponent_of(self._coset.root)
        while gcd(k, size) != 1:
            k += self.size
        return self._with(size=size, root=power(self._standard_root(size), k, p))

    @overload
    def ntt(self, coeffs: GaloisArray) -> Elements: ...  # type: ignore[overload-overlap]
    @overload
    def ntt(self, coeffs: Values) -> Vector: ...
    def ntt(self, coeffs: Values) -> Elements | Vector:
        """The values on this domain of the polynomial with these coefficients, lowest degree first.

        The result is a `Vector`, or a galois array if `coeffs` is one.

        Raises:
            DomainError: There are more than `size` coefficients. `evaluate` takes any number.
        """
        kernel = self._context.kernel
        data = array_of_length(kernel, coeffs, self.size, _too_many_coefficients, or_shorter=True)
        values = self._vector(self._coset.values(data))
        return values.to_galois() if isinstance(coeffs, GaloisArray) else values

    @overload
    def intt(self, values: GaloisArray) -> Elements: ...  # type: ignore[overload-overlap]
    @overload
    def intt(self, values: Values) -> Vector: ...
    def intt(self, values: Values) -> Elements | Vector:
        """The `size` coefficients of the polynomial with these values: the inverse of `ntt`.

        The result is a `Vector`, or a galois array if `values` is one.

        Raises:
            DomainError: There is not exactly one value for each point.
        """
        coeffs = self._vector(self._coset.coefficients(checked_values(self._coset, values)))
        return coeffs.to_galois() if isinstance(values, GaloisArray) else coeffs

    def evaluate(self, f: Operand | Evaluable) -> Vector:
        """The values at this domain's points of a `Poly` of any degree, or of an `Expression`."""
        return self._vector(values_on(f, self))

    def interpolate(self, values: Values) -> Poly:
        """The polynomial of degree below `size` that takes these values, one at each point."""
        return wrap_poly(
            self._context, self._coset.coefficients(checked_values(self._coset, values))
        )

    def evaluate_at(self, values: Values, z: Scalar) -> Element:
        """The same as interpolate(values)(z), but in linear time. z may be in the domain or not."""
        data = checked_values(self._coset, values)
        point = residue(self._context.modulus, z)
        return self._context.scalar(barycentric.value_at(self._coset, data, point))

    def lagrange_at(self, z: Scalar) -> Vector:
        """The value at any point z of each row's Lagrange polynomial, in linear time."""
        return self._vector(barycentric.lagrange_at(self._coset, residue(self._context.modulus, z)))

    def fold(self, values: Values, beta: Scalar) -> tuple[Domain, Vector]:
        """One folding step of FRI, which halves the domain and the values.

        If the values are those of e(X^2) + X o(X^2), it gives the domain of the points' squares, in
        the same order, and the values of e + beta o on that domain.

        Raises:
            DomainError: The size is odd, or there is not exactly one value for each point.

        >>> H = Domain(GF(17), 4)
        >>> squares, folded = H.fold(H.ntt([1, 2, 3, 4]), 2)
        >>> squares.intt(folded).tolist()
        [5, 11]
        """
        coset, p = self._coset, self._context.modulus
        if coset.size % 2:
            raise DomainError(f"only a domain of even size can be folded, not one of {coset.size}")
        folded = fold_values(coset, checked_values(coset, values), residue(p, beta))
        squares = self._with(
            size=coset.size // 2, root=coset.root**2 % p, offset=coset.offset**2 % p
        )
        return squares, self._vector(folded)

    def vanishing_polynomial(self) -> Poly:
        """The polynomial X^size - offset^size, whose roots are this domain's points."""
        return wrap_poly(self._context, self._coset.vanishing_polynomial())

    def vanishing_at(self, z: Scalar) -> Element:
        """The value of the vanishing polynomial at z, which is z^size - offset^size."""
        return self._context.scalar(self._coset.vanishing_at(residue(self._context.modulus, z)))

    def divide_by_vanishing(self, f: Poly) -> tuple[Poly, Poly]:
        """The quotient and remainder of f divided by the vanishing polynomial, in linear time."""
        data = coefficients_of(self._context.kernel, f)
        q, r = divide_by_binomial(self._context.kernel, data, self.size, self._coset.constant())
        return wrap_poly(self._context, q), wrap_poly(self._context, r)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        coset = self._coset
        contents = (coset.size, coset.root, coset.offset, self.order, self._convention)
        return encoding.reduction(self, self._context, *contents)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        context, (size, root, offset, order, convention) = encoding.open_state(state)
        try:
            Domain.__init__(self, context, size, offset=offset, order=order, root=root)
        except DomainError as error:
            raise FormatError(f"this pickled domain is damaged: {error}") from None
        self._convention = convention


@singledispatch
def values_on(f: Any, domain: Domain) -> Array:
    """The values of f on the domain, for `Domain.evaluate`.

    This is the case of a polynomial or a scalar. `Expression` lies in a higher layer, so it
    registers its own case there.
    """
    _, coset = unwrap_domain(domain)
    return coset.values(coefficients_of(coset.kernel, f))


def check_domain(domain: Any) -> Domain:
    if not isinstance(domain, Domain):
        raise TypeError(f"the domain must be a Domain, not {describe(domain)}")
    return domain


def unwrap_domain(domain: Any) -> tuple[Context, Coset]:
    """The context and the `Coset` inside a domain. Anything but a `Domain` is a TypeError."""
    checked = check_domain(domain)
    return checked._context, checked._coset  # noqa: SLF001


def checked_values(coset: Coset, values: Values) -> Array:
    """The values as an array, after a check that there is one for each point of the coset."""
    return array_of_length(coset.kernel, values, coset.size, _wrong_number_of_values)


def _wrong_number_of_values(size: int, given: str) -> DomainError:
    return DomainError(f"a domain of size {size} needs that many values, not {given}")


def _too_many_coefficients(size: int, given: str) -> DomainError:
    return DomainError(
        f"{given} coefficients do not fit a domain of size {size}; "
        "Domain.evaluate takes a Poly of any degree"
    )
