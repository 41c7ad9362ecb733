"""The quotient that opens a polynomial at a point."""

import operator
from typing import Any, NamedTuple, cast

from zkpoly._algorithms.points import barycentric
from zkpoly._fields.arguments import Scalar, is_scalar, residue
from zkpoly._fields.foreign import is_foreign_number
from zkpoly._fields.galois_types import Element
from zkpoly._types.domain import Domain, checked_values, unwrap_domain
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.poly import Poly, as_poly, distinct_points
from zkpoly._types.vector import Values, Vector


class Opening(NamedTuple):
    """What `opening_quotient` gives. The types of both depend on its arguments."""

    value: Any
    quotient: Any

    def __reduce__(self) -> tuple[Any, ...]:
        value = _StoredElement(self.value) if isinstance(self.value, Element) else self.value
        return Opening, (value, self.quotient)


class _StoredElement:
    """Pickles as vector[0]. A galois scalar's own pickle names private parts of galois."""

    def __init__(self, value: Element) -> None:
        self._vector = Vector(type(value), [value])

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self._vector, 0)


def opening_quotient(
    f: Poly | Values, z: Scalar | Values, *, domain: Domain | None = None
) -> Opening:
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
            return Opening(context.field(value), quotient)
        values, q = opening_quotient(domain.interpolate(cast(Values, f)), z)
        return Opening(values, domain.evaluate(q))
    f = as_poly(f, "without a domain, f")
    context, _ = unwrap(f)
    if is_scalar(z) or is_foreign_number(z):
        value, q = open_poly(f, residue(context.modulus, z))
        return Opening(context.field(value), q)
    points = distinct_points(context, cast(Values, z))
    q, r = divmod(f, Poly.from_roots(context, points))
    return Opening(r(points), q)


# The class has no public name, so a pickle reaches it through the function's.
Opening.__module__, Opening.__qualname__ = "zkpoly", "opening_quotient.Opening"
opening_quotient.__module__ = "zkpoly"
vars(opening_quotient)["Opening"] = Opening


def open_poly(f: Poly, z: int) -> tuple[int, Poly]:
    q, r = divmod(f, Poly(unwrap(f)[0], [-z, 1]))
    return sum(r.coeffs.tolist()), q


def open_values(domain: Domain, values: Any, z: int) -> tuple[int, Vector]:
    context, coset = unwrap_domain(domain)
    value, quotient = barycentric.opening(coset, checked_values(coset, values), z)
    return value, wrap(Vector, context, quotient)
