"""`Curve`, `Point` and `Points`. Each of them makes the others, so they share a file."""

# A galois scalar is iterable to a type checker, so overloads overlap. Their order settles it.
# mypy: disable-error-code="overload-overlap"
# ruff: noqa: SLF001

from __future__ import annotations

import operator
import pickle
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NoReturn, SupportsIndex, cast, overload

import numpy as np

from zkpoly._algorithms.curves import multiples, sums
from zkpoly._algorithms.curves.group import Booleans, Group, is_infinity
from zkpoly._algorithms.curves.msm import msm
from zkpoly._algorithms.vectors.arrays import equal_rows, flattened
from zkpoly._base.errors import FieldMismatchError, FormatError
from zkpoly._base.text import abbreviated, counted
from zkpoly._curves.coordinates import Coordinate, Coordinates, coordinates_of, pack_coordinates
from zkpoly._curves.encoding import decode, encode
from zkpoly._curves.layouts import LITTLE, Layout, layout_of
from zkpoly._curves.named import GROUPS, check_same_group, find_group, title_of
from zkpoly._curves.random import random_points
from zkpoly._fields import encoding
from zkpoly._fields.arguments import (
    Integer,
    Scalar,
    at_least,
    describe,
    integer,
    is_scalar,
    items_of,
    residue,
)
from zkpoly._fields.context import AnyField, Context
from zkpoly._fields.foreign import is_foreign_number, refuse_foreign_polynomial
from zkpoly._fields.galois_types import Element, FieldClass, GaloisArray
from zkpoly._kernel import Array, affine
from zkpoly._kernel.affine import Affine
from zkpoly._types.indexing import Selection, checked_index, checked_indices
from zkpoly._types.mask import AllEqual, SomeDiffer
from zkpoly._types.packed import Copyable, OfCurve, no_bytes
from zkpoly._types.vector import Values, array_of_length, is_delayed, to_array

BytesLike = bytes | bytearray | memoryview


class Curve(Copyable):
    """A group of prime order on an elliptic curve. Calling it with x and y makes a `Point`.

    Args:
        name_or_field: "bn254", "bls12-381", "grumpkin", "pallas" or "vesta", or the galois class
            of that curve's scalars.
        group: 2 for G2, which the first two have.

    Raises:
        ValueError: There is no such curve or group.

    >>> from zkpoly.curves import Curve
    >>> E = Curve("bn254")
    >>> E(1, 2) == E.generator, E.field is BN254
    (True, True)
    """

    __module__ = "zkpoly.curves"
    __slots__ = ("_context", "_group")

    def __init__(self, name_or_field: str | AnyField, group: int = 1) -> None:
        self._context, self._group = find_group(name_or_field, group)

    @property
    def name(self) -> str:
        """The curve's name, which is also that of its scalars' field."""
        return self._group.name

    @property
    def group(self) -> int:
        """1, or 2 for G2."""
        return self._group.degree

    @property
    def field(self) -> FieldClass:
        """The galois class of the scalars. Its order is the number of points."""
        return self._context.field

    @property
    def coordinate_prime(self) -> int:
        """The prime q. A coordinate is an integer below it, or in G2 a pair of them."""
        return self._group.q

    @property
    def generator(self) -> Point:
        """The generator that other libraries use too."""
        return point_of(self, affine.from_parts(self._group.generator))

    @property
    def zero(self) -> Point:
        """The point at infinity."""
        return point_of(self, None)

    def __call__(self, x: Coordinate, y: Coordinate) -> Point:
        """The point with these coordinates. It is a ValueError unless that is in the group."""
        return Points(self, [(x, y)])[0]

    def __eq__(self, other: object) -> bool:
        return self._group is other._group if isinstance(other, Curve) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._group.r, self.group))

    def __repr__(self) -> str:
        return f"Curve({self.name!r}{', group=2' if self.group == 2 else ''})"

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return encoding.reduction(self, self._context, self.group)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._context, (number, *_) = encoding.open_state(state)
        if type(number) is not int or (self._context.name, number) not in GROUPS:
            raise FormatError(
                "this pickle is damaged, or needs a newer zkpoly: it has no known curve"
            )
        self._group = GROUPS[self._context.name, number]


class Point(Copyable, OfCurve):
    """An immutable point of a `Curve`, with + and -, and * by a scalar or a sequence of scalars.

    It comes from `curve(x, y)`, `curve.generator`, `curve.zero` or `Point.from_bytes`. The integer
    0 stands for infinity, so `sum` works.

    >>> from zkpoly.curves import Curve
    >>> G = Curve("pallas").generator
    >>> 5 * G - G == sum([G, 3 * G]), (G - G).xy
    (True, None)
    """

    __module__ = "zkpoly.curves"
    __slots__ = ("_curve", "_value")

    _curve: Curve
    _value: Affine

    def __init__(self, *arguments: NoReturn) -> None:
        raise TypeError("a Point comes from its curve: write curve(x, y), or k * curve.generator")

    @classmethod
    def from_bytes(
        cls, curve: Curve, data: BytesLike, convention: str, *, compressed: bool | None = None
    ) -> Point:
        """Reads the one point that `to_bytes` writes with the same arguments.

        Raises:
            FormatError: The bytes are not those of exactly one point of the group.
        """
        layout = layout_of(group_of(curve), convention, compressed)
        return _decode_one(curve, layout, data)

    @property
    def curve(self) -> Curve:
        """The curve and the group that the point is in."""
        return self._curve

    @property
    def xy(self) -> Coordinates:
        """The integers (x, y), or in G2 ((x0, x1), (y0, y1)). It is None at infinity."""
        return coordinates_of(affine.to_parts(self._value, self._curve._group.parts))

    def to_bytes(self, convention: str, *, compressed: bool | None = None) -> bytes:
        """The bytes that a library writes for this point.

        Args:
            convention: "arkworks", "gnark", "halo2" or "ethereum".
            compressed: Whether to leave y out. By default it is, where the convention can.

        Raises:
            ValueError: The convention lacks this curve, or this form.
        """
        return as_points(self).to_bytes(convention, compressed=compressed)

    def __bytes__(self) -> NoReturn:
        raise no_bytes(self, "P.to_bytes(convention)")

    def __bool__(self) -> bool:
        return self._value is not None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Point):
            return self._curve == other._curve and self._value == other._value
        if isinstance(other, np.ndarray) and other.ndim:  # NumPy has left the comparison to us.
            # `flat` would give a galois array's elements as integers, and its 0 as infinity.
            mask = np.array([self == item for item in other.reshape(-1)], bool)
            return mask.reshape(other.shape)  # type: ignore[return-value]
        return not self if _is_integer_zero(other) else NotImplemented

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True

    def __hash__(self) -> int:
        return hash(self._value or 0)

    def __repr__(self) -> str:
        return f"Point({title_of(self._curve._group)}, {_text(self.xy)})"

    def __neg__(self) -> Point:
        return point_of(self._curve, affine.negate(self._value, self._curve._group.q))

    def __add__(self, other: Point | int) -> Point:
        if not isinstance(other, Point):
            return self if _is_integer_zero(other) else NotImplemented
        group = self._curve._group
        return point_of(self._curve, affine.add(self._value, value_in(group, other), group.q))

    __radd__ = __add__

    def __sub__(self, other: Point | int) -> Point:
        return self + -other if isinstance(other, Point) else self.__add__(other)

    def __rsub__(self, other: int) -> Point:
        return -self if _is_integer_zero(other) else NotImplemented

    @overload
    def __mul__(self, other: Element | Integer) -> Point: ...
    @overload
    def __mul__(self, other: Values) -> Points: ...
    def __mul__(self, other: Scalar | Values) -> Point | Points:
        curve, group = self._curve, self._curve._group
        if _is_number(other):
            return point_of(curve, multiples.multiple(group, self._value, residue(group.r, other)))
        if not _may_be_scalars(other):
            return NotImplemented
        scalars = _scalars(curve, other)
        return points_of(curve, multiples.multiples_of_one(group, self._value, scalars))

    __rmul__ = __mul__

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        curve = self._curve
        data = encode(curve._group, LITTLE, as_points(self)._data).tobytes()
        return encoding.reduction(self, curve._context, curve.group, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._curve = _curve_in(state)
        self._value = _decode_one(self._curve, LITTLE, state[-1])._value


class Points(Copyable, OfCurve):
    """An immutable, packed sequence of points, with elementwise arithmetic at native speed.

    Args:
        curve: The `Curve` of all the points.
        items: `Point`s, or coordinates as `Point.xy` gives them.

    Raises:
        ValueError: Some coordinates are not those of a point of the group. It names the first.
        FieldMismatchError: A `Point` is of another curve.

    >>> from zkpoly.curves import Curve, Points
    >>> E = Curve("bn254")
    >>> ps = Points(E, [(1, 2), None, 3 * E.generator])
    >>> ps.dot([5, 6, -1]) == 2 * E.generator
    True
    """

    __module__ = "zkpoly.curves"
    __slots__ = ("_curve", "_data")

    def __init__(self, curve: Curve, items: Iterable[Point | Sequence[Coordinate] | None]) -> None:
        self._curve, self._data = curve, _packed(group_of(curve), items)

    @classmethod
    def random(cls, curve: Curve, n: int, *, seed: int | None = None) -> Points:
        """n points among which nobody knows a relation, even if the seed is public.

        Without a seed they come from the system's secure source. A seed gives the same first points
        for any n, on every machine and in every release.
        """
        seed = None if seed is None else integer(seed, "seed")
        return points_of(curve, random_points(group_of(curve), at_least(0, n, "n"), seed))

    @classmethod
    def concat(cls, parts: Iterable[Iterable[Point | Sequence[Coordinate] | None]]) -> Points:
        """Joins sequences end to end. At least one must be a `Points`, which gives the curve."""
        sequences = items_of(parts, "sequences of points")
        first = next((part for part in sequences if isinstance(part, Points)), None)
        if first is None:
            error = TypeError if sequences else ValueError
            raise error("cannot concatenate without a Points among the parts: the curve is unknown")
        group = first._curve._group
        return first._with(group.concatenate([_packed(group, part) for part in sequences]))

    @classmethod
    def from_bytes(
        cls, curve: Curve, data: BytesLike, convention: str, *, compressed: bool | None
    ) -> Points:
        """Reads what `to_bytes` writes with the same arguments.

        `compressed` has no default, as an uncompressed point can read as two compressed ones.

        Raises:
            FormatError: The bytes are not those of points of the group. It names the first.
        """
        group = group_of(curve)
        return points_of(curve, decode(group, layout_of(group, convention, compressed), data))

    def _with(self, data: Array) -> Points:
        return points_of(self._curve, data)

    @property
    def curve(self) -> Curve:
        """The curve and the group that the points are in."""
        return self._curve

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Point]:
        for start in range(0, len(self), 1024):
            for value in self._curve._group.unpack(self._data[start : start + 1024]):
                yield point_of(self._curve, value)

    @overload
    def __getitem__(self, index: Integer) -> Point: ...
    @overload
    def __getitem__(self, index: Selection) -> Points: ...
    def __getitem__(self, index: Integer | Selection) -> Point | Points:
        """The point at an index, or the `Points` at a slice, several indices or a mask."""
        if isinstance(index, slice):
            return self._with(self._data[index])
        if is_scalar(index):
            [value] = self._curve._group.unpack(self._data[checked_index(index, len(self)), None])
            return point_of(self._curve, value)
        return self._with(self._data.take(checked_indices(index, len(self)), axis=0))

    def tolist(self) -> list[Coordinates]:
        """The coordinates of each point, as `Point.xy` gives them."""
        group = self._curve._group
        numbers = iter(group.kernel.unpack(flattened(group.to_plain(self._data))))
        return [coordinates_of(parts) for parts in zip(*[numbers] * group.parts, strict=True)]

    def to_bytes(self, convention: str, *, compressed: bool | None = None) -> bytes:
        """What `Point.to_bytes` gives for each point, one after another, with no header."""
        group = self._curve._group
        return encode(group, layout_of(group, convention, compressed), self._data).tobytes()

    def __bytes__(self) -> NoReturn:
        raise no_bytes(self, "ps.to_bytes(convention)")

    def __contains__(self, item: object) -> bool:
        if isinstance(item, Point) or _is_integer_zero(item):
            return bool(np.any(self == item))
        raise TypeError(f"`in` takes a Point, not {describe(item)}")

    @overload
    def __eq__(self, other: Point | int) -> Booleans: ...
    @overload
    def __eq__(self, other: object) -> bool: ...
    def __eq__(self, other: object) -> Booleans | bool:
        """Comparing with a sequence gives one bool. Comparing with a point gives a NumPy mask.

        The mask is true, as in `if ps == P`, if every point equals that one.
        """
        if _is_integer_zero(other):
            return is_infinity(self._data).view(AllEqual)
        if not isinstance(other, (Point, Points, Sequence, np.ndarray)):
            return NotImplemented
        is_one = isinstance(other, Point)
        try:
            data = _operands(self._curve._group, [other] if is_one else other)
        except (FieldMismatchError, TypeError, ValueError):
            return False
        if is_one:
            parts = zip(self._data.swapaxes(0, 1), data.swapaxes(0, 1), strict=True)
            mask: Booleans = np.all([equal_rows(*pair) for pair in parts], axis=0)
            return mask.view(AllEqual)
        return len(data) == len(self) and bool((data == self._data).all())

    @overload
    def __ne__(self, other: Point | int) -> Booleans: ...
    @overload
    def __ne__(self, other: object) -> bool: ...
    def __ne__(self, other: object) -> Booleans | bool:
        """The opposite of ==. For one point, the mask is true if any point differs from it."""
        equal: object = self.__eq__(other)
        if isinstance(equal, AllEqual):
            return (~equal).view(SomeDiffer)
        return equal if equal is NotImplemented else not equal

    def __repr__(self) -> str:
        title = title_of(self._curve._group)
        if len(self) <= 3:
            return f"Points({title}, [{', '.join(map(_text, self.tolist()))}])"
        return (
            f"Points({title}, [{_text(self[0].xy)}, ..., {_text(self[-1].xy)}], length={len(self)})"
        )

    def _plus(self, other: Any, subtract: bool) -> Points:
        group = self._curve._group
        if _is_integer_zero(other):
            return self
        if isinstance(other, Point):
            data = _packed(group, [other])
        elif isinstance(other, Iterable) and not (is_scalar(other) or is_delayed(other)):
            data = _operands(group, other)
            if len(data) != len(self):
                raise _unequal_lengths("points", len(self), str(len(data)))
        else:
            return NotImplemented  # type: ignore[no-any-return]
        return self._with(sums.add_pairs(group, self._data, data, subtract))

    def _scalar_for_each(self, values: Values) -> Array:
        refuse_foreign_polynomial(values)
        error = partial(_unequal_lengths, "scalars")
        return array_of_length(self._curve._context.kernel, values, len(self), error)

    def __add__(self, other: Point | Iterable[Point] | int) -> Points:
        return self._plus(other, subtract=False)

    __radd__ = __add__

    def __sub__(self, other: Point | Iterable[Point] | int) -> Points:
        return self._plus(other, subtract=True)

    def __rsub__(self, other: Point | Iterable[Point] | int) -> Points:
        return (-self)._plus(other, subtract=False)

    def __neg__(self) -> Points:
        return self._with(sums.negatives(self._curve._group, self._data))

    def __mul__(self, other: Scalar | Values) -> Points:
        if _is_number(other):
            scalars = _scalars(self._curve, [residue(self._curve._group.r, other)])
        elif _may_be_scalars(other):
            scalars = self._scalar_for_each(cast(Values, other))
        else:
            return NotImplemented
        return self._with(multiples.multiples(self._curve._group, self._data, scalars))

    __rmul__ = __mul__

    def dot(self, scalars: Values) -> Point:
        """The multi-scalar multiplication: the sum of scalars[i] * self[i].

        Raises:
            ValueError: The lengths differ.
            FieldMismatchError: The scalars are of another field than the curve's.
        """
        data = self._scalar_for_each(scalars)
        return point_of(self._curve, msm(self._curve._group, self._data, data))

    def sum(self, *, axis: int | None = None, out: None = None) -> Point:
        """The sum of the points. The keywords are there for `numpy.sum`."""
        if axis not in (None, 0, -1) or out is not None:
            raise ValueError("a Points has one axis, and takes no `out`")
        return point_of(self._curve, sums.total(self._curve._group, self._data))

    def __copy__(self) -> Points:
        """The copy of a slice no longer keeps the whole array alive."""
        return self._with(self._curve._group.concatenate([self._data]))

    def __sizeof__(self) -> int:
        size = object.__sizeof__(self) + self._data.nbytes
        if self._data.dtype == object:  # The array holds only pointers to Python's integers.
            size += sys.getsizeof(self._curve._group.q) * self._data.size
        return size

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        curve = self._curve
        view = encode(curve._group, LITTLE, self._data).data.toreadonly()
        data = pickle.PickleBuffer(view) if operator.index(protocol) >= 5 else view.tobytes()
        return encoding.reduction(self, curve._context, curve.group, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._curve = _curve_in(state)
        self._data = decode(self._curve._group, LITTLE, state[-1])


def group_of(curve: Curve) -> Group:
    """The constants of a `curve` argument."""
    if not isinstance(curve, Curve):
        raise TypeError(f"expected a Curve, such as Curve('bn254'), not {describe(curve)}")
    return curve._group


def scalars_of(curve: Curve) -> Context:
    """The field of the scalars. Unlike `curve.field`, it does not import galois."""
    return curve._context


def point_of(curve: Curve, value: Affine) -> Point:
    """Makes a `Point` with no check."""
    point = object.__new__(Point)
    point._curve, point._value = curve, value
    return point


def points_of(curve: Curve, data: Array) -> Points:
    """Makes a `Points` with no check and no copy. Nothing may write to the array afterwards."""
    points = object.__new__(Points)
    points._curve, points._data = curve, data
    return points


def value_in(group: Group, point: Point) -> Affine:
    check_same_group(group, point._curve._group)
    return point._value


def as_points(points: Point | Points) -> Points:
    return points if isinstance(points, Points) else Points(points.curve, [points])


def bytes_of(points: Point | Points, layout: Layout) -> bytes:
    return encode(points._curve._group, layout, as_points(points)._data).tobytes()


def _packed(group: Group, items: Any) -> Array:
    if isinstance(items, Points):
        check_same_group(group, items._curve._group)
        return items._data
    items = items_of(items, "points")
    values = [value_in(group, item) for item in items if isinstance(item, Point)]
    if len(values) == len(items):
        return group.pack(values)
    return pack_coordinates(group, [x.xy if isinstance(x, Point) else x for x in items])


def _operands(group: Group, items: Any) -> Array:
    """In + and ==, an item may also be the integer 0, as `sum` gives for no points."""
    if not isinstance(items, (Points, GaloisArray)):
        items = [None if _is_integer_zero(item) else item for item in items_of(items, "points")]
    return _packed(group, items)


def _decode_one(curve: Curve, layout: Layout, data: Any) -> Point:
    group = curve._group
    given, size = len(encoding.flat_bytes(data)), layout.size(group)
    if given != size:
        form = "a compressed" if layout.compressed else "an uncompressed"
        raise FormatError(f"{form} point of {title_of(group)} takes {size} bytes, not {given}")
    return points_of(curve, decode(group, layout, data))[0]


def _curve_in(state: tuple[Any, ...]) -> Curve:
    curve = object.__new__(Curve)
    curve.__setstate__(state)
    return curve


def _scalars(curve: Curve, values: Any) -> Array:
    refuse_foreign_polynomial(values)  # Its coefficients may be in either order.
    return to_array(curve._context.kernel, values)


def _unequal_lengths(noun: str, length: int, given: str) -> ValueError:
    return ValueError(f"the lengths differ: {counted(length, 'point')} and {given} {noun}")


def _is_number(value: Any) -> bool:
    """Whether it is a scalar, or a number for which `residue` has a helpful error."""
    return is_scalar(value) or isinstance(value, np.generic) or is_foreign_number(value)


def _may_be_scalars(value: Any) -> bool:
    return isinstance(value, Iterable) and not (isinstance(value, OfCurve) or is_delayed(value))


def _is_integer_zero(value: Any) -> bool:
    """A field's 0 is an array, and is not this: a scalar in a sum of points is a mistake."""
    return is_scalar(value) and not isinstance(value, np.ndarray) and operator.index(value) == 0


def _text(coordinates: Any) -> str:
    if isinstance(coordinates, tuple):
        return f"({', '.join(map(_text, coordinates))})"
    return "infinity" if coordinates is None else abbreviated(coordinates)
