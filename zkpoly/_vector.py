"""Packed sequences of field elements."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NoReturn, SupportsIndex, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _encoding
from ._algorithms import scans
from ._algorithms.arrays import concatenate
from ._fields import Element, Field, check_same_field, kernel_of, name_of
from ._kernel import Array, Kernel
from ._kernel.interface import ByteOrder
from ._number_theory import invert
from ._sampling import sample
from ._scalars import (
    Scalar,
    at_least,
    describe,
    integer,
    is_scalar,
    item_residue,
    items_of,
    left_field,
    residue,
)

Values = Iterable[Scalar | str]

# Above that of any NumPy or galois array, whose operators then give way to ours.
ARRAY_PRIORITY = 1000.0


class Vector:
    """An immutable, fixed-length sequence of field elements, with elementwise arithmetic.

    >>> v = Vector(GF(17), [1, -1, "0x10"])
    >>> (v * v + 1).tolist()
    [2, 2, 2]
    """

    __module__ = "zkpoly"
    __slots__ = ("_data", "_field", "_kernel")
    __array_priority__ = ARRAY_PRIORITY

    def __init__(self, field: Field, values: Values) -> None:
        self._field, self._kernel = field, kernel_of(field)
        self._data = to_array(self._kernel, values)

    @classmethod
    def _of(cls, field: Field, kernel: Kernel, data: Array) -> Vector:
        vector = object.__new__(cls)
        vector._field, vector._kernel, vector._data = field, kernel, data
        return vector

    def _with(self, data: Array) -> Vector:
        return Vector._of(self._field, self._kernel, data)

    @classmethod
    def zeros(cls, field: Field, n: int) -> Vector:
        """n zeros."""
        kernel = kernel_of(field)
        return cls._of(field, kernel, kernel.zeros(at_least(0, n, "n")))

    @classmethod
    def random(cls, field: Field, n: int, *, seed: int | None = None) -> Vector:
        """n uniform elements, from the system's secure source or from a seed's fixed stream."""
        kernel = kernel_of(field)
        seed = None if seed is None else integer(seed, "seed")
        return cls._of(field, kernel, sample(kernel, at_least(0, n, "n"), seed))

    @classmethod
    def powers(cls, field: Field, base: Scalar, n: int) -> Vector:
        """1, base, ..., base^(n - 1)."""
        kernel = kernel_of(field)
        data = scans.powers(kernel, residue(kernel.modulus, base), at_least(0, n, "n"))
        return cls._of(field, kernel, data)

    @classmethod
    def concat(cls, vectors: Iterable[Vector]) -> Vector:
        """The vectors, one after the other."""
        parts = items_of(vectors, "vectors")
        if not parts:
            raise ValueError("cannot concatenate no vectors: the field is unknown")
        if not isinstance(first := parts[0], Vector):
            raise TypeError(f"the first part must be a Vector, not {describe(first)}")
        kernel = first._kernel
        return first._with(concatenate(kernel, [to_array(kernel, part) for part in parts]))

    @classmethod
    def from_bytes(
        cls, field: Field, data: bytes | bytearray | memoryview, byteorder: ByteOrder
    ) -> Vector:
        """Reads plain residues of ceil(bits / 8) bytes each. One of p or more is a FormatError."""
        kernel = kernel_of(field)
        array = _encoding.decode(kernel, data, _encoding.checked_byteorder(byteorder))
        return cls._of(field, kernel, array)

    @property
    def field(self) -> Field:
        """The galois class of the elements."""
        return self._field

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Element]:
        for start in range(0, len(self), 1024):
            yield from map(self._field, self._kernel.unpack(self._data[start : start + 1024]))

    def __contains__(self, value: Any) -> bool:
        if not is_scalar(value):
            return False
        element = self._kernel.pack([residue(self._kernel.modulus, value)])
        return bool((self._data == element).all(axis=1).any())

    @overload
    def __getitem__(  # type: ignore[overload-overlap]
        self, index: slice | list[int] | range | NDArray[np.integer[Any]]
    ) -> Vector: ...
    @overload
    def __getitem__(self, index: SupportsIndex) -> Element: ...
    def __getitem__(self, index: Any) -> Vector | Element:
        if isinstance(index, slice):
            return self._with(self._data[index])
        if is_scalar(index):
            return self._field(self._kernel.item(self._data, checked_index(index, len(self))))
        return self._with(self._data.take(checked_indices(index, len(self)), axis=0))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Vector, np.ndarray, np.generic, list, tuple)):
            return NotImplemented
        try:
            data = to_array(self._kernel, other)
        except (TypeError, ValueError):
            return False
        return len(data) == len(self) and bool((data == self._data).all())

    def __repr__(self) -> str:
        def text(data: Array) -> str:
            return ", ".join(map(abbreviated, self._kernel.unpack(data)))

        name = name_of(self._kernel.modulus)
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
        kernel = self._kernel
        # A NumPy float must be refused here: given its turn, it would compute on our integers.
        if is_scalar(other) or isinstance(other, np.generic):
            data = kernel.pack([residue(kernel.modulus, other)])
        elif isinstance(other, Iterable):
            data = self._matching(other)
        else:
            return NotImplemented  # type: ignore[no-any-return]
        if reflected:
            field = left_field(other, self._field)
            return Vector._of(field, kernel, operation(kernel, data, self._data))
        return self._with(operation(kernel, self._data, data))

    def _matching(self, other: Values) -> Array:
        data = to_array(self._kernel, other)
        if len(data) != len(self):
            raise ValueError(f"the lengths differ: {len(self)} and {len(data)}")
        return data

    def __add__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _add)

    def __radd__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _add, reflected=True)

    def __sub__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _subtract)

    def __rsub__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _subtract, reflected=True)

    def __mul__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _multiply)

    def __rmul__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _multiply, reflected=True)

    def __truediv__(self, other: Scalar | Values) -> Vector:
        if is_scalar(other):
            p = self._kernel.modulus
            return self * invert(residue(p, other), p)
        return self._operate(other, _divide)

    def __rtruediv__(self, other: Scalar | Values) -> Vector:
        return self._operate(other, _divide, reflected=True)

    def __floordiv__(self, other: object) -> NoReturn:  # or a NumPy operand would take over
        raise TypeError("a Vector has only the field's operators, + - * / **, and .dot() for @")

    __mod__ = __divmod__ = __matmul__ = __rmatmul__ = __floordiv__
    __lshift__ = __rshift__ = __and__ = __or__ = __xor__ = __floordiv__

    def __neg__(self) -> Vector:
        return self._with(self._kernel.scale(self._data, -1))

    def __pow__(self, exponent: int) -> Vector:
        exponent = integer(exponent, "the exponent")
        base = self.inverse() if exponent < 0 else self
        return self._with(scans.elementwise_power(self._kernel, base._data, abs(exponent)))

    def inverse(self) -> Vector:
        """Every inverse, in one batch. A zero raises ZeroDivisionError, which names its index."""
        return self._with(scans.inverses(self._kernel, self._data))

    def sum(self) -> Element:
        """The sum of the elements."""
        return self._field(scans.total(self._kernel, self._data))

    def prod(self) -> Element:
        """The product of the elements."""
        return self._field(scans.product(self._kernel, self._data))

    def dot(self, other: Values) -> Element:
        """The sum of the products with a sequence of equal length."""
        return self._field(scans.dot(self._kernel, self._data, self._matching(other)))

    def cumsum(self) -> Vector:
        """The running sums, each including its own element."""
        return self._with(scans.running_sums(self._kernel, self._data))

    def cumprod(self) -> Vector:
        """The running products, each including its own element."""
        return self._with(scans.running_products(self._kernel, self._data))

    def roll(self, k: int) -> Vector:
        """Each element moved k places up, cyclically, as by numpy.roll."""
        cut = -integer(k, "k") % max(len(self), 1)
        return self._with(concatenate(self._kernel, [self._data[cut:], self._data[:cut]]))

    def tolist(self) -> list[int]:
        """The elements as Python integers in [0, p)."""
        return self._kernel.unpack(self._data)

    def to_galois(self) -> Element:
        """The elements as a new galois array."""
        return np.fromiter(self.tolist(), self._field.dtypes[0], len(self)).view(self._field)

    def to_bytes(self, byteorder: ByteOrder) -> bytes:
        """Plain residues of ceil(bits / 8) bytes each."""
        return self._kernel.to_bytes(self._data, _encoding.checked_byteorder(byteorder)).tobytes()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a Vector is packed, so an array of it is always a copy")
        if dtype is None or np.dtype(dtype) == object:
            return np.fromiter(self.tolist(), object, len(self))
        if np.dtype(dtype).kind not in "iu":
            raise TypeError(f"field elements cannot be held exactly as {np.dtype(dtype)}")
        if max(values := self.tolist(), default=0) > np.iinfo(np.dtype(dtype).name).max:
            raise ValueError(f"the elements do not fit {np.dtype(dtype)}")
        return np.array(values, dtype)

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        data = _encoding.payload(self._kernel, self._data, protocol)
        return _encoding.reduction(self, self._field, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._field, (data,) = _encoding.open_state(state)
        self._kernel = kernel_of(self._field)
        self._data = _encoding.decode(self._kernel, data, "little")


def to_array(kernel: Kernel, values: Any) -> Array:
    """Any sequence of scalars as an array of the kernel, which is not to be written to."""
    p = kernel.modulus
    if isinstance(values, Vector):
        check_same_field(p, values._kernel.modulus)
        return values._data
    if isinstance(values, np.ndarray):
        if isinstance(values, Element):
            check_same_field(p, type(values).order)
            values = values.view(np.ndarray)
        if values.ndim != 1:
            error = ValueError if values.ndim else TypeError
            raise error(f"expected a 1-D array, not one of shape {values.shape}")
        if values.dtype.kind not in "iuOUT":
            raise TypeError(f"expected an array of integers, not of {values.dtype}")
        if type(values) is np.ndarray and values.dtype.kind in "iu" and not (values < 0).any():
            return kernel.pack_words(values.astype(np.uint64, copy=False))
        values = values.tolist()
    return kernel.pack(items_of(values, "scalars"), partial(item_residue, p))


def checked_index(index: Any, length: int) -> int:
    """As a position from the start."""
    position = integer(index, "an index")
    if not -length <= position < length:
        raise IndexError(f"index {position} is out of range for length {length}")
    return position % length


def checked_indices(index: Any, length: int) -> NDArray[np.intp]:
    """As an array, in which a negative index still counts from the end."""
    indices = np.asarray(index)
    kinds = {type(index), *map(type, index if isinstance(index, list) else ())}
    is_integer = indices.dtype.kind in "iuO" and not any(
        issubclass(kind, (Element, Vector, tuple)) for kind in kinds
    )
    if indices.ndim != 1 or (indices.size and not is_integer):
        raise TypeError(
            f"an index is an integer, a slice or a 1-D integer array, not {describe(index)}"
        )
    if indices.dtype == object:
        return np.array([checked_index(i, length) for i in indices], np.intp)
    if indices.size:
        checked_index(indices.min(), length)
        checked_index(indices.max(), length)
    return indices.astype(np.intp, copy=False)


def abbreviated(value: int) -> str:
    text = str(value)
    return text if len(text) <= 20 else f"{text[:6]}...{text[-4:]}"


def _add(kernel: Kernel, a: Array, b: Array) -> Array:
    return kernel.add(a, b)


def _subtract(kernel: Kernel, a: Array, b: Array) -> Array:
    return kernel.subtract(a, b)


def _multiply(kernel: Kernel, a: Array, b: Array) -> Array:
    if len(a) == 1:
        a, b = b, a
    return kernel.scale(a, kernel.item(b, 0)) if len(b) == 1 else kernel.multiply(a, b)


def _divide(kernel: Kernel, a: Array, b: Array) -> Array:
    return _multiply(kernel, a, scans.inverses(kernel, b))
