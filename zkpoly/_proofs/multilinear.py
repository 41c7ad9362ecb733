"""The calls of `zkpoly.multilinear`, and the checks of their arguments."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from zkpoly._algorithms.vectors import multilinear
from zkpoly._base.options import BitOrder
from zkpoly._base.text import counted
from zkpoly._compiler.rounds import round_coefficients
from zkpoly._fields.arguments import describe, items_of
from zkpoly._fields.context import AnyField, Context, context_of
from zkpoly._fields.galois_types import Element, GaloisArray
from zkpoly._kernel import Array
from zkpoly._proofs.openings import Opening
from zkpoly._proofs.sumcheck import Trace
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Values, Vector, to_array

BIT_ORDERS = ("big", "little")


def eq_table(field: AnyField, point: Values, *, bitorder: BitOrder = "big") -> Vector:
    """The table of eq(point, x), the product of point[i] x_i + (1 - point[i]) (1 - x_i).

    >>> multilinear.eq_table(GF(17), [1, 3]).tolist()
    [0, 0, 15, 3]
    """
    context, big = context_of(field), _is_big(bitorder)
    table = multilinear.eq_table(context.kernel, _coordinates(context, point), big)
    return wrap(Vector, context, table)


def evaluate(table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big") -> Element:
    """The value at a point, which has a coordinate for each variable.

    >>> int(multilinear.evaluate(Vector(GF(17), [1, 2, 3, 4]), [5, 0]))
    11
    """
    return _table(table)[0].field(value_of(table, point, bitorder))


def value_of(table: Vector | GaloisArray, point: Values, bitorder: str) -> int:
    """`evaluate` with an integer as its result, for callers that do without galois."""
    context, data, coordinates = _table_and_point(table, point)
    return multilinear.evaluate(context.kernel, data, coordinates, _is_big(bitorder))


def fix(table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big") -> Vector:
    """The table with its first len(point) variables fixed.

    >>> multilinear.fix(Vector(GF(17), [1, 2, 3, 4]), [5]).tolist()
    [11, 12]
    """
    context, data, coordinates = _table_and_point(table, point, whole=False)
    fixed = multilinear.fix(context.kernel, data, coordinates, _is_big(bitorder))
    return wrap(Vector, context, fixed)


def opening_quotient(
    table: Vector | GaloisArray, point: Values, *, bitorder: BitOrder = "big"
) -> Opening[Element, list[Vector]]:
    """The named pair (value, quotient), where f - value is the sum of (x_i - point[i]) quotient[i].

    `quotient` is a list of tables, each in the variables after i.

    >>> value, quotient = multilinear.opening_quotient(Vector(GF(17), [1, 2, 3, 4]), [5, 0])
    >>> int(value), [table.tolist() for table in quotient]
    (11, [[2, 2], [1]])
    """
    context, data, coordinates = _table_and_point(table, point)
    value, quotients = multilinear.opening(context.kernel, data, coordinates, _is_big(bitorder))
    return Opening(context.field(value), [wrap(Vector, context, one) for one in quotients])


def sumcheck_round(
    combine: Callable[..., object],
    tables: Iterable[Vector | GaloisArray],
    *,
    bitorder: BitOrder = "big",
) -> Poly:
    """One round of a sumcheck, for variable 0 of the tables.

    The result is g(X), the sum of combine(t_0(X, x), t_1(X, x), ...) over the other variables x.

    Args:
        combine: A function of one value from each table, made of + - *, ** int, scalars and
            calls of `Poly`s. It is called once, on stand-ins, and what it did is compiled.
        tables: One or more, of one field and one length.
        bitorder: With "big", variable 0 is the top bit of an index. With "little" it is the lowest.

    Raises:
        TypeError: The function branches on a value, or compares one.
        ValueError: The lengths differ, or the function's degree is not below p.

    >>> a = Vector(GF(17), [1, 2, 3, 4])
    >>> multilinear.sumcheck_round(lambda x, y: x * y, [a, a])
    Poly(GF(17), 5 + 12*X + 8*X^2)
    """
    big = _is_big(bitorder)
    if not callable(combine):
        raise TypeError(f"combine must be a function, not {describe(combine)}")
    if isinstance(tables, Vector):
        raise TypeError("expected a list of tables, not one Vector: write [table]")
    items = items_of(tables, "tables")
    if not items:
        raise ValueError("a sumcheck needs at least one table")
    context, first = _table(items[0])
    arrays = [to_array(context.kernel, table) for table in items]
    for number, data in enumerate(arrays):
        if len(data) != len(first):
            raise ValueError(
                f"the lengths of the tables differ: table 0 has {len(first)} values, "
                f"and table {number} has {len(data)}"
            )
    if len(first) == 1:
        raise ValueError("tables of one value have no variable left for a round")
    trace = Trace(context, combine, len(arrays))
    return Poly(context, round_coefficients(context.kernel, trace.tree, trace.scalars, arrays, big))


def _is_big(bitorder: str) -> bool:
    if not isinstance(bitorder, str) or bitorder not in BIT_ORDERS:
        raise ValueError(f"bitorder must be 'big' or 'little', not {bitorder!r}")
    return bitorder == "big"


def _coordinates(context: Context, point: Values) -> list[int]:
    return context.kernel.unpack(to_array(context.kernel, point))


def _table(table: Any) -> tuple[Context, Array]:
    if isinstance(table, GaloisArray):
        table = Vector(type(table), table)
    if not isinstance(table, Vector):
        raise TypeError(f"a table must be a Vector, which gives the field, not {describe(table)}")
    if len(table).bit_count() != 1:
        raise ValueError(f"the length of a table must be a power of two, not {len(table)}")
    return unwrap(table)


def _table_and_point(
    table: Any, point: Values, whole: bool = True
) -> tuple[Context, Array, list[int]]:
    context, data = _table(table)
    coordinates, variables = _coordinates(context, point), len(data).bit_length() - 1
    if len(coordinates) > variables or (whole and len(coordinates) < variables):
        raise ValueError(
            f"the point has {counted(len(coordinates), 'coordinate')}, but a table of "
            f"{counted(len(data), 'value')} has {counted(variables, 'variable')}"
        )
    return context, data, coordinates
