"""Packed sequences of field elements."""

# A galois scalar is iterable to a type checker, so overloads overlap. Their order settles it.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NoReturn, Protocol, SupportsIndex, cast, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from zkpoly._algorithms.vectors import products, scans, sums
from zkpoly._algorithms.vectors.arrays import concatenate, equal_rows
from zkpoly._algorithms.vectors.combination import linear_combination
from zkpoly._algorithms.vectors.lookup import first_positions
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._base.errors import FieldMismatchError
from zkpoly._base.number_theory import invert, power
from zkpoly._base.text import abbreviated, counted
from zkpoly._fields import encoding
from zkpoly._fields.arguments import (
    Integer,
    Scalar,
    at_least,
    compared_residue,
    integer,
    is_scalar,
    item_residue,
    items_of,
    left_context,
    length_of_range,
    no_scalar,
    residue,
)
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.foreign import is_foreign_number, refuse_foreign_polynomial
from zkpoly._fields.galois_types import Element, Elements, FieldClass, GaloisArray
from zkpoly._fields.named import check_same_field
from zkpoly._fields.random import sample
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.interface import ByteOrder
from zkpoly._types import elementwise
from zkpoly._types.conversion import pack_numpy_array
from zkpoly._types.indexing import Selection, checked_index, checked_indices
from zkpoly._types.mask import AllEqual, SomeDiffer
from zkpoly._types.packed import OfCurve, Packed, PointSet, array_in, one_byte_each, unwrap, wrap

Values = Iterable[Scalar | str]
Booleans = NDArray[np.bool_]


class _Matrix(Protocol):
    """A `SparseMatrix` to a type checker. Its module builds on this one."""

    def __rmatmul__(self, vector: Vector, /) -> Vector: ...


class Vector(Packed):
    """An immutable, fixed-length sequence of field elements, with elementwise arithmetic.

    The elements are packed, so + - * / and ** run at native speed. The other operand is a scalar,
    or any sequence of the same length. Indexing gives galois scalars, and `tolist` gives integers.

    Args:
        field: A galois class of prime order, such as `BN254`.
        values: A `Vector`, a 1-D galois or NumPy integer array, or an iterable of field elements,
            integers and decimal or 0x strings. Integers are reduced.

    Raises:
        TypeError: An item is none of those, such as a float.
        FieldMismatchError: An element belongs to another field.

    >>> v = Vector(GF(17), [1, -1, "0x10"])
    >>> (v * v + 1).tolist()
    [2, 2, 2]
    """

    __module__ = "zkpoly"
    __slots__ = ()

    def __init__(self, field: AnyField, values: Values) -> None:
        self._context = context = context_of(field)
        self._data = to_array(context.kernel, values)

    def _with(self, data: Array) -> Vector:
        return wrap(Vector, self._context, data)

    @classmethod
    def zeros(cls, field: AnyField, n: int) -> Vector:
        """The vector of n zeros."""
        context = context_of(field)
        return wrap(cls, context, context.kernel.zeros(at_least(0, n, "n")))

    @classmethod
    def random(cls, field: AnyField, n: int, *, seed: int | None = None) -> Vector:
        """A vector of n uniformly random elements.

        Without a seed they come from the system's secure source. A seed gives the same elements on
        every machine and in every release.
        """
        context = context_of(field)
        kernel = context.kernel
        seed = None if seed is None else integer(seed, "seed")
        return wrap(cls, context, sample(kernel, at_least(0, n, "n"), seed))

    @classmethod
    def powers(cls, field: AnyField, base: Scalar, n: int) -> Vector:
        """The vector of the n powers 1, base, ..., base^(n - 1)."""
        context = context_of(field)
        kernel = context.kernel
        data = powers(kernel, residue(kernel.modulus, base), at_least(0, n, "n"))
        return wrap(cls, context, data)

    @classmethod
    def concat(cls, vectors: Iterable[Values]) -> Vector:
        """Joins sequences end to end. At least one must be a `Vector`, which gives the field."""
        parts = items_of(vectors, "vectors")
        context, _ = unwrap(_first_vector(parts, "concatenate"))
        arrays = [to_array(context.kernel, part) for part in parts]
        return wrap(Vector, context, concatenate(context.kernel, arrays))

    @classmethod
    def combine(cls, vectors: Iterable[Values], challenge: Scalar | Values) -> Vector:
        """The sum of challenge^i * vectors[i], or of challenge[i] * vectors[i].

        Args:
            vectors: Sequences of one length. One at least is a `Vector`, which gives the field.
            challenge: A scalar, whose powers are the weights, or a weight for each vector.

        Raises:
            ValueError: The lengths differ, or the number of weights is not that of the vectors.

        >>> v = Vector(GF(17), [1, 2])
        >>> Vector.combine([v, [1, 0]], 10).tolist(), Vector.combine([v, [1, 0]], [3, -1]).tolist()
        ([11, 2], [2, 6])
        """
        parts = items_of(vectors, "vectors")
        context, first = unwrap(_first_vector(parts, "combine"))
        arrays = [array_of_length(context.kernel, v, len(first), _lengths_differ) for v in parts]
        weights = weights_of(context.kernel, challenge, len(arrays), "vector")
        return wrap(Vector, context, linear_combination(context.kernel, arrays, weights))

    @classmethod
    def from_bytes(
        cls, field: AnyField, data: bytes | bytearray | memoryview, byteorder: ByteOrder
    ) -> Vector:
        """Reads what `to_bytes` writes: integers below p, each in as many bytes as p needs.

        Raises:
            FormatError: An integer is p or more, or the bytes end in the middle of one.
        """
        context = context_of(field)
        kernel = context.kernel
        array = encoding.decode(kernel, data, encoding.checked_byteorder(byteorder))
        return wrap(cls, context, array)

    @property
    def field(self) -> FieldClass:
        """The galois class of the elements."""
        return self._context.field

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Element]:
        # Unpacking a block at a time is quick, and never holds all the elements as integers.
        context = self._context
        for start in range(0, len(self), 1024):
            yield from map(context.scalar, context.kernel.unpack(self._data[start : start + 1024]))

    def __bytes__(self) -> bytes:
        return one_byte_each(self, 'v.to_bytes("big")')

    def __contains__(self, value: object) -> bool:
        element = compared_residue(self._context.modulus, value)
        return element is not None and bool(self._equal_to(element).any())

    def _equal_to(self, element: int) -> NDArray[np.bool_]:
        return equal_rows(self._data, self._context.kernel.pack([element]))

    @overload
    def index(self, values: Element | Integer) -> int: ...
    @overload
    def index(self, values: Elements) -> NDArray[np.intp]: ...
    @overload
    def index(self, values: GaloisArray) -> int | NDArray[np.intp]: ...
    @overload
    def index(self, values: Values) -> NDArray[np.intp]: ...
    def index(self, values: Scalar | Values) -> int | NDArray[np.intp]:
        """The first position of a scalar. For a sequence, a NumPy array of each value's position.

        Raises:
            ValueError: A value is missing. The message names the first few, with their rows in
                `values`.

        >>> Vector(GF(17), [5, 7, 5, 9]).index([9, 5]).tolist()
        [3, 0]
        """
        kernel = self._context.kernel
        if is_scalar(values) or is_foreign_number(values):
            element = residue(kernel.modulus, values)
            matches = self._equal_to(element)
            if not matches.any():
                raise ValueError(f"{element} is not in the table")
            return int(matches.argmax())
        refuse_foreign_polynomial(values)
        data = to_array(kernel, values)
        positions = first_positions(kernel, self._data, data)
        missing = np.flatnonzero(positions == len(self))
        if len(missing):
            first_few = missing[:5].tolist()
            named = ", ".join(f"{kernel.item(data, row)} at row {row}" for row in first_few)
            if len(missing) > 5:
                named += f" and {len(missing) - 5} more"
            raise ValueError(f"not in the table: {named}")
        return positions

    @overload
    def __getitem__(self, index: Integer) -> Element: ...
    @overload
    def __getitem__(self, index: Selection) -> Vector: ...
    def __getitem__(self, index: Integer | Selection) -> Element | Vector:
        """The element at an index, or the `Vector` at a slice, several indices or a mask."""
        context, data = self._context, self._data
        # A loop over a vector comes here for each element, so a plain index skips the other checks.
        if type(index) is int and 0 <= index < len(data):
            return context.scalar(context.kernel.item(data, index))
        if isinstance(index, slice):
            return self._with(data[index])
        if is_scalar(index):
            return context.scalar(context.kernel.item(data, checked_index(index, len(data))))
        return self._with(data.take(checked_indices(index, len(data)), axis=0))

    @overload
    def __eq__(self, other: Element | Integer) -> Booleans: ...
    @overload
    def __eq__(self, other: GaloisArray) -> Booleans | bool: ...
    @overload
    def __eq__(self, other: object) -> bool: ...
    def __eq__(self, other: object) -> Booleans | bool:
        """Comparing with a sequence gives one bool. Comparing with a scalar gives a NumPy mask.

        The mask is true, as in `if v == 0`, if every element equals the scalar.
        """
        try:
            element = compared_residue(self._context.modulus, other)
        except FieldMismatchError:
            return False
        if element is not None:
            return self._equal_to(element).view(AllEqual)
        is_sequence = isinstance(other, (Vector, PointSet, np.ndarray, np.generic, Sequence))
        if not is_sequence or isinstance(other, (str, bytes)):
            return NotImplemented
        try:
            data = self._matching(other)
        except (FieldMismatchError, ValueError):
            return False
        except TypeError:
            # A list such as [1.0, 2.0] may mean the same numbers, so False could be a wrong answer.
            if _holds_numbers(other, len(self)):
                raise
            return False
        return bool((data == self._data).all())

    @overload
    def __ne__(self, other: Element | Integer) -> Booleans: ...
    @overload
    def __ne__(self, other: GaloisArray) -> Booleans | bool: ...
    @overload
    def __ne__(self, other: object) -> bool: ...
    def __ne__(self, other: object) -> Booleans | bool:
        """The opposite of ==. For a scalar, the mask is true if any element differs from it."""
        equal: object = self.__eq__(other)
        if isinstance(equal, AllEqual):
            return (~equal).view(SomeDiffer)
        return equal if equal is NotImplemented else not equal

    def __repr__(self) -> str:
        def text(data: Array) -> str:
            return ", ".join(map(abbreviated, self._context.kernel.unpack(data)))

        name = self._context.name
        if len(self) <= 8:
            return f"Vector({name}, [{text(self._data)}])"
        ends = f"{text(self._data[:3])}, ..., {text(self._data[-2:])}"
        return f"Vector({name}, [{ends}], length={len(self)})"

    def _operate(
        self,
        other: Any,
        operation: Callable[[Kernel, Array, Array], Array],
        reflected: bool = False,
    ) -> Vector:
        """Runs a binary operator. `reflected` means that this vector is the right operand."""
        kernel = self._context.kernel
        # `residue` refuses a NumPy float. Were NotImplemented returned for one, its own operator
        # would run next, and compute on the elements as plain integers.
        if is_scalar(other) or isinstance(other, np.generic):
            data = kernel.pack([residue(kernel.modulus, other)])
        elif is_foreign_number(other):
            raise no_scalar(other)
        elif isinstance(other, Iterable) and not (is_delayed(other) or isinstance(other, OfCurve)):
            data = self._matching(other)
        else:
            return NotImplemented  # type: ignore[no-any-return]
        if reflected:
            context = left_context(other, self._context)
            return wrap(Vector, context, operation(kernel, data, self._data))
        return self._with(operation(kernel, self._data, data))

    def _matching(self, other: Any) -> Array:
        """The array of another sequence, which must be as long as this one."""
        return array_of_length(self._context.kernel, other, len(self._data), _lengths_differ)

    def __add__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.add)

    def __radd__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.add, reflected=True)

    def __sub__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.subtract)

    def __rsub__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.subtract, reflected=True)

    def __mul__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.multiply)

    def __rmul__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.multiply, reflected=True)

    def __truediv__(self, other: Scalar | Values) -> Vector:
        if is_scalar(other):
            p = self._context.modulus
            return self * invert(residue(p, other), p)
        return self._operate(other, elementwise.divide)

    def __rtruediv__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, elementwise.divide, reflected=True)

    def __floordiv__(self, other: object) -> NoReturn:
        # If these operators were missing, a NumPy operand would run its own on plain integers.
        raise TypeError("a Vector has only the field's operators: + - * / and **")

    __mod__ = __divmod__ = __floordiv__
    __lshift__ = __rshift__ = __and__ = __or__ = __xor__ = __floordiv__

    def __matmul__(self, other: _Matrix) -> Vector:
        # A SparseMatrix computes `v @ M` itself. It is known by how it opts out of NumPy's @.
        if getattr(other, "__array_ufunc__", True) is None and hasattr(other, "__rmatmul__"):
            return NotImplemented
        if is_delayed(other):
            return NotImplemented
        return self.__rmatmul__(other)

    def __rmatmul__(self, other: object) -> NoReturn:
        raise TypeError(
            "@ is for a Vector and a SparseMatrix: write SparseMatrix(field, matrix) @ v, "
            "or v.dot(w) for two vectors"
        )

    def __neg__(self) -> Vector:
        return self._with(self._context.kernel.scale(self._data, -1))

    def __pow__(self, exponent: int) -> Vector:
        if is_delayed(exponent):
            return NotImplemented
        exponent = integer(exponent, "the exponent")
        base = self.inverse() if exponent < 0 else self
        return self._with(
            products.elementwise_power(self._context.kernel, base._data, abs(exponent))
        )

    def inverse(self) -> Vector:
        """The inverse of each element, all found in one batch.

        Raises:
            ZeroDivisionError: An element is zero. The message gives its index.
        """
        return self._with(products.inverses(self._context.kernel, self._data))

    def sum(self, *, axis: int | None = None, out: None = None) -> Element:
        """The sum of the elements. The keywords are there for `numpy.sum`."""
        _check_numpy_options(axis, out)
        return self._context.scalar(sums.total(self._context.kernel, self._data))

    def prod(self, *, axis: int | None = None, out: None = None) -> Element:
        """The product of the elements. The keywords are there for `numpy.prod`."""
        _check_numpy_options(axis, out)
        return self._context.scalar(products.product(self._context.kernel, self._data))

    def dot(self, other: Values) -> Element:
        """The dot product with a sequence of the same length."""
        return self._context.scalar(
            sums.dot(self._context.kernel, self._data, self._matching(other))
        )

    def cumsum(self) -> Vector:
        """The running sums: element i is the sum of the elements 0 to i."""
        return self._with(scans.running_sums(self._context.kernel, self._data))

    def cumprod(self) -> Vector:
        """The running products: element i is the product of the elements 0 to i."""
        return self._with(scans.running_products(self._context.kernel, self._data))

    def roll(self, k: int) -> Vector:
        """The vector with element i moved to index i + k, cyclically, as by `numpy.roll`."""
        cut = -integer(k, "k") % max(len(self), 1)
        return self._with(concatenate(self._context.kernel, [self._data[cut:], self._data[:cut]]))

    def tolist(self) -> list[int]:
        """The elements as Python integers in [0, p)."""
        return self._context.kernel.unpack(self._data)

    def to_galois(self) -> Elements:
        """The elements as a new galois array."""
        field = self._context.field
        return cast(Elements, np.fromiter(self.tolist(), field.dtypes[0], len(self)).view(field))

    def to_bytes(self, byteorder: ByteOrder) -> bytes:
        """The elements as integers below p, one after another, each in as many bytes as p needs."""
        byteorder = encoding.checked_byteorder(byteorder)
        return self._context.kernel.to_bytes(self._data, byteorder).tobytes()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a Vector is packed, so an array of it is always a copy")
        if dtype is None or np.dtype(dtype) == object:
            return np.fromiter(self.tolist(), object, len(self))
        if np.dtype(dtype).kind not in "iu":
            raise TypeError(f"field elements cannot be held exactly as {np.dtype(dtype)}")
        values = self.tolist()
        if max(values, default=0) > np.iinfo(np.dtype(dtype).name).max:
            raise ValueError(f"the elements do not fit {np.dtype(dtype)}")
        return np.array(values, dtype)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        data = encoding.payload(self._context.kernel, self._data, protocol)
        return encoding.reduction(self, self._context, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._context, (data,) = encoding.open_state(state)
        self._data = encoding.decode(self._context.kernel, data, "little")


def to_array(kernel: Kernel, values: Any, ordered: bool = True) -> Array:
    """Any sequence of scalars as an array of the kernel. Nothing may write to the array.

    `ordered` says that the order of the values matters, in which case a set draws a warning.
    """
    if isinstance(values, Vector):
        return array_in(kernel, values)
    if isinstance(values, PointSet):
        return array_in(kernel, values.points)
    if isinstance(values, np.ndarray):
        return pack_numpy_array(kernel, values)
    return kernel.pack(items_of(values, "scalars", ordered), partial(item_residue, kernel.modulus))


# Makes the error from the length that is wanted and the one that was given, such as "5 or more".
WrongLength = Callable[[int, str], Exception]


def array_of_length(
    kernel: Kernel, values: Any, length: int, error: WrongLength, or_shorter: bool = False
) -> Array:
    """`to_array` for a sequence whose length is prescribed.

    One that is too long is refused before it is packed. A range, a domain or an iterator takes no
    memory as it stands, yet may have more items than any machine holds.
    """
    if isinstance(values, Vector):
        data = array_in(kernel, values)
    elif isinstance(values, (list, tuple)) and len(values) <= length:  # Checks for an ABC are slow.
        data = to_array(kernel, values)
    elif (stated := _stated_length(values)) > length:
        _check_field(kernel, values)
        raise error(length, abbreviated(stated))
    elif isinstance(values, Iterator):
        data = to_array(kernel, list(islice(values, min(length + 1, sys.maxsize))))
        if len(data) > length:
            raise error(length, f"{len(data)} or more")
    else:
        data = to_array(kernel, values)
    if len(data) > length or (len(data) < length and not or_shorter):
        raise error(length, str(len(data)))
    return data


def _check_field(kernel: Kernel, values: Any) -> None:
    """A wrong field is reported before a wrong length."""
    if isinstance(values, GaloisArray):
        check_same_field(kernel.modulus, type(values).order)
    elif isinstance(values, PointSet):
        check_same_field(kernel.modulus, values.field.order)


def _stated_length(values: Any) -> int:
    """The length of a sequence, or 0 if only reading it can tell."""
    if isinstance(values, range):
        return length_of_range(values)
    if isinstance(values, PointSet):
        return values.size
    if isinstance(values, np.ndarray):
        return len(values) if values.ndim == 1 else 0
    is_text = isinstance(values, (str, bytes, bytearray, memoryview))
    return len(values) if isinstance(values, Sequence) and not is_text else 0


def _lengths_differ(own: int, given: str) -> ValueError:
    return ValueError(f"the lengths differ: {own} and {given}")


def weights_of(kernel: Kernel, challenge: Scalar | Values, count: int, noun: str) -> list[int]:
    """The weights that `combine` gives its `count` items. `noun` names an item, for the error."""
    if is_scalar(challenge) or isinstance(challenge, str) or not isinstance(challenge, Iterable):
        base = residue(kernel.modulus, challenge)
        return [power(base, i, kernel.modulus) for i in range(count)]
    refuse_foreign_polynomial(challenge)

    def error(count: int, given: str) -> ValueError:
        return ValueError(f"cannot combine {counted(count, noun)} with {counted(given, 'weight')}")

    return kernel.unpack(array_of_length(kernel, challenge, count, error))


def _first_vector(parts: Sequence[Values], verb: str) -> Vector:
    first = next((part for part in parts if isinstance(part, Vector)), None)
    if first is None:
        error = TypeError if parts else ValueError
        raise error(f"cannot {verb} without a Vector among the parts: the field is unknown")
    return first


def is_delayed(value: object) -> bool:
    """Whether it is a `Delayed` of Dask. That looks iterable, but has operators of its own."""
    return isinstance(value, getattr(sys.modules.get("dask.delayed"), "Delayed", ()))


def _holds_numbers(values: object, length: int) -> bool:
    """Whether this is a sequence of `length` numbers, counting those of other libraries."""
    if isinstance(values, np.ndarray) and values.ndim == 1:
        values = values.tolist()
    return (
        isinstance(values, Sequence)
        and len(values) == length
        and all(is_scalar(x) or is_foreign_number(x) for x in values)
    )


def _check_numpy_options(axis: int | None, out: None) -> None:
    if axis not in (None, 0, -1) or out is not None:
        raise ValueError("a Vector has one axis, and takes no `out`")
