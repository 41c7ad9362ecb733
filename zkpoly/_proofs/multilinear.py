"""The calls of `zkpoly.multilinear` on one table."""

from __future__ import annotations

from zkpoly._algorithms.vectors import monomial_basis, multilinear
from zkpoly._base.options import BitOrder
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.galois_types import Element, GaloisArray
from zkpoly._proofs.openings import Opening
from zkpoly._proofs.tables import checked_point, checked_table, coordinates_of, is_big
from zkpoly._types.packed import wrap
from zkpoly._types.vector import Values, Vector


def eq_table(field: AnyField, point: Values, *, bitorder: BitOrder = "big") -> Vector:
    """The table of eq(point, x), the product of point[i] x_i + (1 - point[i]) (1 - x_i).

    >>> multilinear.eq_table(GF(17), [1, 3]).tolist()
    [0, 0, 15, 3]
    """
    context, big = context_of(field), is_big(bitorder)
    table = multilinear.eq_table(context.kernel, coordinates_of(context, point), big)
    return wrap(Vector, context, table)


def evaluate(table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big") -> Element:
    """The value at a point, which has a coordinate for each variable.

    >>> int(multilinear.evaluate(Vector(GF(17), [1, 2, 3, 4]), [5, 0]))
    11
    """
    value = value_of(table, point, bitorder)
    return checked_table(table)[0].scalar(value)


def value_of(table: Vector | GaloisArray, point: Values, bitorder: str) -> int:
    """`evaluate` with an integer as its result, for callers that do without galois."""
    context, data = checked_table(table)
    coordinates = checked_point(context, data, point)
    return multilinear.evaluate(context.kernel, data, coordinates, is_big(bitorder))


def fix(table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big") -> Vector:
    """The table with its first len(point) variables fixed.

    >>> multilinear.fix(Vector(GF(17), [1, 2, 3, 4]), [5]).tolist()
    [11, 12]
    """
    context, data = checked_table(table)
    coordinates = checked_point(context, data, point, whole=False)
    fixed = multilinear.fix(context.kernel, data, coordinates, is_big(bitorder))
    return wrap(Vector, context, fixed)


def to_coefficients(table: Vector | GaloisArray) -> Vector:
    """The coefficients of the polynomial that has this table.

    Coefficient i belongs to the product of the variables whose bits are set in i, so the result is
    the same for either bit order.

    >>> multilinear.to_coefficients(Vector(GF(17), [1, 2, 3, 5])).tolist()
    [1, 1, 2, 1]
    """
    context, data = checked_table(table)
    return wrap(Vector, context, monomial_basis.to_coefficients(context.kernel, data))


def from_coefficients(coefficients: Vector | GaloisArray) -> Vector:
    """The table of the polynomial that has these 2^n coefficients. It undoes `to_coefficients`.

    >>> multilinear.from_coefficients(Vector(GF(17), [1, 1, 2, 1])).tolist()
    [1, 2, 3, 5]
    """
    context, data = checked_table(coefficients, "the coefficients")
    return wrap(Vector, context, monomial_basis.from_coefficients(context.kernel, data))


def opening_quotient(
    table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big"
) -> Opening[Element, list[Vector]]:
    """The named pair (value, quotient), where f - value is the sum of (x_i - point[i]) quotient[i].

    `quotient` is a list of tables, each in the variables after i.

    >>> value, quotient = multilinear.opening_quotient(Vector(GF(17), [1, 2, 3, 4]), [5, 0])
    >>> int(value), [table.tolist() for table in quotient]
    (11, [[2, 2], [1]])
    """
    context, data = checked_table(table)
    coordinates = checked_point(context, data, point)
    value, quotients = multilinear.opening(context.kernel, data, coordinates, is_big(bitorder))
    return Opening(context.scalar(value), [wrap(Vector, context, one) for one in quotients])
