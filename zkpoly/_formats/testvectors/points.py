"""Points in a vector file: [x, y], in G2 [[x0, x1], [y0, y1]], and null for infinity."""

from typing import Any

from zkpoly._curves.coordinates import Coordinates
from zkpoly._curves.named import title_of
from zkpoly._curves.types import Curve, Points, group_of
from zkpoly._fields.context import Context
from zkpoly._formats.json.values import Value
from zkpoly._formats.testvectors.point_notations import input_notation


def read_curve(group: Value, field: Context) -> Curve:
    """The group with this number, on the curve whose scalars are the file's field."""
    number = group.integer()
    try:
        return Curve(field, number)
    except ValueError as error:
        raise group.error(str(error)) from None


def read_coordinates(point: Value, curve: Curve) -> Coordinates:
    """Checks only the shape, so that an output off the curve fails its case and not the file."""

    def nested(value: Value, depth: int) -> Any:
        if depth == 0 and not value.is_array:
            return value.integer()
        if depth == 0 or not value.is_array or len(halves := value.items()) != 2:
            shape = "[x, y]" if curve.group == 1 else "[[x0, x1], [y0, y1]]"
            title = title_of(group_of(curve))
            raise value.error(f"a point of {title} is written {shape}, or null for infinity")
        return tuple(nested(half, depth - 1) for half in halves)

    return None if point.is_null else nested(point, curve.group)


def read_points(points: Value, curve: Curve) -> Points:
    coordinates = [read_coordinates(point, curve) for point in points.items()]
    try:
        return Points(curve, coordinates)
    except ValueError as error:  # It names the first bad point, and the cause.
        slips = input_notation(coordinates, curve)
        hint = f". The points seem to be written {' and '.join(slips)}" if slips else ""
        raise points.error(f"{error}{hint}") from None


def written(coordinates: Any) -> Any:
    """A point's coordinates with decimal strings for their numbers."""
    if isinstance(coordinates, tuple):
        return list(map(written, coordinates))
    return None if coordinates is None else str(coordinates)
