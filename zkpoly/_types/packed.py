"""What `Vector` and `Poly` share: a field's context and one array of its kernel.

`wrap` and `unwrap` are how the other modules get between the public objects and those arrays.
"""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsIndex, TypeVar

from zkpoly._fields.context import Context
from zkpoly._fields.galois_types import FieldClass
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array, Kernel

if TYPE_CHECKING:
    from typing_extensions import Self

# NumPy's and galois's arrays have a lower priority, so their operators give way to ours.
ARRAY_PRIORITY = 1000.0


class Copyable:
    """A copy has the original's slots, and so its context.

    By default a copy would go through the stored form. That makes a new context, which would add
    zkpoly's methods to a class that was only passed in.
    """

    __slots__ = ()

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        public_modules = "zkpoly", "zkpoly.curves"
        public_class = next(k for k in type(self).__mro__ if k.__module__ in public_modules)
        for name in vars(public_class)["__slots__"]:
            setattr(twin, name, getattr(self, name))
        return twin

    def __deepcopy__(self, memo: object) -> Self:
        return self.__copy__()


class Packed(Copyable):
    """The base of `Vector` and `Poly`: an array of elements, and the field they belong to."""

    __slots__ = ("_context", "_data")
    __array_priority__ = ARRAY_PRIORITY

    _context: Context
    _data: Array

    def __copy__(self) -> Self:
        """The copy of a slice no longer keeps the whole array alive."""
        return wrap(type(self), self._context, self._context.kernel.copy(self._data))

    def __sizeof__(self) -> int:
        size = object.__sizeof__(self) + self._data.nbytes
        if self._data.dtype == object:  # The array holds only pointers to Python's integers.
            size += sys.getsizeof(self._context.modulus) * len(self._data)
        return size


class PointSet(Copyable, ABC):
    """The base of `Domain`, which counts as the sequence of its points wherever one is wanted.

    `Domain` imports `Vector`, so `Vector` recognises a domain by this class.
    """

    __slots__ = ()

    @property
    @abstractmethod
    def points(self) -> Packed: ...

    @property
    @abstractmethod
    def size(self) -> int: ...

    @property
    @abstractmethod
    def field(self) -> FieldClass: ...


class OfCurve:
    """The base of `Point` and `Points`, to which a `Vector` or an array leaves any operator."""

    __slots__ = ()
    __array_ufunc__ = None


_Kind = TypeVar("_Kind", bound=Packed)


def wrap(kind: type[_Kind], context: Context, data: Array) -> _Kind:
    """Makes a `Vector` or a `Poly` of an array, with no check and no copy.

    Nothing may write to the array afterwards.
    """
    packed = object.__new__(kind)
    packed._context, packed._data = context, data
    return packed


def unwrap(packed: Packed) -> tuple[Context, Array]:
    """The context and the array of a `Vector` or a `Poly`. Nothing may write to the array."""
    return packed._context, packed._data  # noqa: SLF001


def array_in(kernel: Kernel, packed: Packed) -> Array:
    """The array of a `Vector` or a `Poly`, after a check that it is of the kernel's field."""
    context, data = unwrap(packed)
    check_same_field(kernel.modulus, context.modulus)
    return data


def one_byte_each(elements: Iterable[SupportsIndex], right_call: str) -> bytes:
    """What `bytes` makes of any iterable, or else a TypeError that names the call to use.

    It works only in a field of machine integers, and only if every element is below 256.
    """
    try:
        return bytes(iter(elements))
    except (TypeError, ValueError):
        raise no_bytes(elements, right_call) from None


def no_bytes(value: object, right_call: str) -> TypeError:
    """The error for `bytes` of one of zkpoly's objects."""
    return TypeError(
        f"bytes() does not encode a {type(value).__name__}: use {right_call}, "
        "or give it to a Transcript"
    )
