"""The checks of the arguments that the calls of `zkpoly.multilinear` share."""

from typing import get_args

from zkpoly._base.options import BitOrder
from zkpoly._base.text import counted
from zkpoly._fields.arguments import describe
from zkpoly._fields.context import Context
from zkpoly._fields.foreign import refuse_foreign_polynomial
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._kernel import Array
from zkpoly._types.packed import unwrap
from zkpoly._types.vector import Values, Vector, array_of_length, to_array

BIT_ORDERS: tuple[BitOrder, ...] = get_args(BitOrder)


def is_big(bitorder: str) -> bool:
    if not isinstance(bitorder, str) or bitorder not in BIT_ORDERS:
        raise ValueError(f"bitorder must be 'big' or 'little', not {bitorder!r}")
    return bitorder == "big"


def checked_table(table: object, name: str = "a table") -> tuple[Context, Array]:
    if isinstance(table, GaloisArray):
        table = Vector(type(table), table)
    if not isinstance(table, Vector):
        raise TypeError(f"{name} must be a Vector, which gives the field, not {describe(table)}")
    if len(table).bit_count() != 1:
        raise ValueError(f"the length of {name} must be a power of two, not {len(table)}")
    return unwrap(table)


def coordinates_of(context: Context, point: Values) -> list[int]:
    refuse_foreign_polynomial(point)
    return context.kernel.unpack(to_array(context.kernel, point))


def checked_point(context: Context, table: Array, point: Values, whole: bool = True) -> list[int]:
    """A coordinate for each variable of the table, or without `whole` for the first few."""

    def error(variables: int, given: str) -> ValueError:
        return ValueError(
            f"the point has {counted(given, 'coordinate')}, but a table of "
            f"{counted(len(table), 'value')} has {counted(variables, 'variable')}"
        )

    refuse_foreign_polynomial(point)
    kernel, variables = context.kernel, len(table).bit_length() - 1
    return kernel.unpack(array_of_length(kernel, point, variables, error, or_shorter=not whole))
