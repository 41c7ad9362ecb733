"""The quotient that opens a polynomial at a point."""

from __future__ import annotations

import operator
from typing import Any, Generic, TypeVar, cast, overload

from typing_extensions import NamedTuple  # That of Python 3.10 cannot be generic.

from zkpoly._algorithms.points import barycentric
from zkpoly._fields.arguments import Integer, Scalar, is_scalar, residue
from zkpoly._fields.foreign import is_foreign_number
from zkpoly._fields.galois_types import Element, GaloisPoly
from zkpoly._types.domain import Domain, checked_values, unwrap_domain
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.poly import Poly, as_poly, distinct_points
from zkpoly._types.vector import Values, Vector

_Value = TypeVar("_Value", covariant=True)
_Quotient = TypeVar("_Quotient", covariant=True)


class Opening(NamedTuple, Generic[_Value, _Quotient]):
    """What `opening_quotient` gives. The types of both fields depend on its arguments."""

    value: _Value
    quotient: _Quotient

    def __reduce__(self) -> tuple[Any, ...]:
        return Opening, (storable(self.value), self.quotient)

    def __copy__(self) -> Opening[_Value, _Quotient]:
        """Without this, `copy` would build the copy from the stored form."""
        return Opening(self.value, self.quotient)


class _StoredElement:
    """Pickles a scalar as vector[0]. A galois scalar's own pickle names private parts of galois."""

    def __init__(self, value: Element) -> None:
        self._vector = Vector(type(value), [value])

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self._vector, 0)


def storable(value: object) -> object:
    """What a pickle should hold in place of a scalar or a `Vector`."""
    return _StoredElement(value) if isinstance(value, Element) else value


@overload
def opening_quotient(  # type: ignore[overload-overlap]
    f: Poly | GaloisPoly, z: Element | Integer, *, domain: None = None
) -> Opening[Element, Poly]: ...
@overload
def opening_quotient(
    f: Poly | GaloisPoly, z: Values, *, domain: None = None
) -> Opening[Vector, Poly]: ...
@overload
def opening_quotient(  # type: ignore[overload-overlap]
    f: Values, z: Element | Integer, *, domain: Domain
) -> Opening[Element, Vector]: ...
@overload
def opening_quotient(f: Values, z: Values, *, domain: Domain) -> Opening[Vector, Vector]: ...
def opening_quotient(
    f: Poly | GaloisPoly | Values, z: Scalar | Values, *, domain: Domain | None = None
) -> Opening[Element | Vector, Poly | Vector]:
    """The named pair (value, quotient): f(z), and (f - f(z)) / (X - z), which KZG commits to.

    Args:
        f: A `Poly`, or with `domain` its values on that domain.
        z: Any point, in the domain or not. Several distinct points give a `Vector` of values, and
            divide by the product of their X - z.
        domain: If given, the quotient also comes as values on it.

    Raises:
        ValueError: A point is repeated.
        DomainError: The number of values is not the domain's size.

    >>> value, quotient = opening_quotient(Poly(GF(17), [1, 2, 3, 4]), 0)
    >>> int(value), quotient
    (1, Poly(GF(17), 2 + 3*X + 4*X^2))
    """
    if domain is not None:
        context, _ = unwrap_domain(domain)
        if is_scalar(z) or is_foreign_number(z):
            value, quotient = open_values(domain, f, residue(context.modulus, z))
            return Opening(context.scalar(value), quotient)
        values, q = opening_quotient(domain.interpolate(cast(Values, f)), cast(Values, z))
        return Opening(values, domain.evaluate(q))
    f = as_poly(f, "without a domain, f")
    context, _ = unwrap(f)
    if is_scalar(z) or is_foreign_number(z):
        value, q = open_poly(f, residue(context.modulus, z))
        return Opening(context.scalar(value), q)
    points = distinct_points(context, cast(Values, z))
    q, r = divmod(f, Poly.from_roots(context, points))
    return Opening(r(points), q)


def open_poly(f: Poly, z: int) -> tuple[int, Poly]:
    """The value of f at z, as an integer, and the quotient."""
    q, r = divmod(f, Poly(unwrap(f)[0], [-z, 1]))
    return r.padded(1).tolist()[0], q


def open_values(domain: Domain, values: Any, z: int) -> tuple[int, Vector]:
    """The same for a polynomial that is given by its values on a domain."""
    context, coset = unwrap_domain(domain)
    value, quotient = barycentric.opening(coset, checked_values(coset, values), z)
    return value, wrap(Vector, context, quotient)
