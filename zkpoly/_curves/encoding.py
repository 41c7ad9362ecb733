"""Writing points in a layout, and reading them back. Each point has just one encoding."""

from typing import Any

import numpy as np

from zkpoly._algorithms.curves.equation import negate_where, with_some_y
from zkpoly._algorithms.curves.group import Booleans, Group, is_infinity
from zkpoly._algorithms.vectors.arrays import flattened
from zkpoly._base.errors import FormatError
from zkpoly._base.number_theory import invert
from zkpoly._base.text import counted
from zkpoly._curves.checks import (
    check_on_curve,
    out_of_range,
    packed_in_group,
    read_in_order,
    refuse_any,
)
from zkpoly._curves.layouts import Flags, Layout
from zkpoly._fields.encoding import flat_bytes
from zkpoly._kernel import Array
from zkpoly._kernel.interface import Bytes


def encode(group: Group, layout: Layout, points: Array) -> Bytes:
    """The bytes of all points, in one flat array. No writer needs a layout in Montgomery form."""
    kernel, plain = group.kernel, group.to_plain(points)
    numbers = _swapped(group, layout, plain[:, : layout.numbers(group)])
    rows = kernel.to_bytes(flattened(numbers), layout.byteorder).reshape(-1, kernel.byte_width)
    if layout.padding:
        rows = np.pad(rows, [(0, 0), (layout.padding, 0)])
    rows = rows.reshape(-1, layout.size(group) - layout.extra_byte)
    if layout.flags:
        rows = np.pad(rows, [(0, 0), (0, int(layout.extra_byte))])
        rows[:, _flag_byte(layout)] |= _flags_of(group, layout.flags, plain)
    return rows.reshape(-1)


def decode(group: Group, layout: Layout, data: Any) -> Array:
    """The points in a bytes-like object. A FormatError names the first that is not in the group."""
    flat, size = flat_bytes(data), layout.size(group)
    if len(flat) % size:
        form = "compressed" if layout.compressed else "uncompressed"
        raise FormatError(
            f"{counted(len(flat), 'byte')} cannot hold a whole number of points: "
            f"each takes {size} in this {form} form"
        )
    rows = flat.reshape(-1, size)
    return read_in_order(group, lambda n: _read(group, layout, rows[:n]), len(rows), FormatError)


def _read(group: Group, layout: Layout, rows: Bytes) -> Array:
    flags = layout.flags
    if flags is None:
        plain = _numbers(group, layout, rows)
        check_on_curve(group, plain, is_infinity(plain))
        return packed_in_group(group, plain)

    spare_bits = 0xFF if layout.extra_byte else 0xFF << group.q.bit_length() % 8 & 0xFF
    given = rows[:, _flag_byte(layout)] & spare_bits
    says_finite = (given == flags.positive) | (given == flags.negative)
    says_infinite = given == flags.infinity
    refuse_any(~(says_finite | says_infinite), "has flag bits that this form does not use")
    rows = rows.copy()
    rows[:, _flag_byte(layout)] ^= given
    plain = _numbers(group, layout, rows[:, :-1] if layout.extra_byte else rows)
    is_infinite = says_infinite & is_infinity(plain)
    refuse_any(~(says_finite | is_infinite), "has the flag of infinity, and other bits too")
    if layout.compressed:
        plain = _decompressed(group, flags, plain, given == flags.negative, is_infinite)
    check_on_curve(group, plain, is_infinite, ": no y fits its x" if layout.compressed else "")
    refuse_any(_flags_of(group, flags, plain) != given, "has a flag that disagrees with its y")
    return packed_in_group(group, plain)


def _numbers(group: Group, layout: Layout, rows: Bytes) -> Array:
    """A row of plain numbers for each row of bytes that has no flags."""
    kernel, count = group.kernel, layout.numbers(group)
    fields = rows.reshape(len(rows) * count, -1)
    if layout.padding:
        padding = fields[:, : layout.padding].reshape(len(rows), -1)
        refuse_any(padding.max(axis=1) > 0, "has bits set in the zero bytes before a coordinate")
    numbers = kernel.from_bytes(np.ascontiguousarray(fields[:, layout.padding :]), layout.byteorder)
    if (place := kernel.first_unreduced(numbers)) >= 0:
        raise out_of_range(group, place // count)
    if layout.montgomery:
        kernel.scale(numbers, invert(1 << 8 * kernel.byte_width, group.q), numbers)
    return _swapped(group, layout, numbers.reshape(len(rows), count, -1))


def _decompressed(
    group: Group, flags: Flags, x: Array, is_negative: Booleans, is_infinite: Booleans
) -> Array:
    plain = with_some_y(group, x)
    negate_where(group, flags.is_negative(group, plain) != is_negative, plain)
    plain[is_infinite] = 0
    return plain


def _swapped(group: Group, layout: Layout, numbers: Array) -> Array:
    """Exchanges c0 and c1 in each coordinate, if the layout has them the other way round."""
    if group.degree == 1 or not layout.high_part_first:
        return numbers
    return numbers.take(np.arange(numbers.shape[1]) ^ 1, axis=1)


def _flag_byte(layout: Layout) -> int:
    return 0 if layout.byteorder == "big" else -1


def _flags_of(group: Group, flags: Flags, plain: Array) -> Bytes:
    finite = np.where(flags.is_negative(group, plain), flags.negative, flags.positive)
    return np.where(is_infinity(plain), flags.infinity, finite).astype(np.uint8)
