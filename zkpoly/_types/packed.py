"""What `Vector` and `Poly` share: a field's context and one array of its kernel.

`wrap` and `unwrap` are how the other modules get between the public objects and those arrays.
"""

import sys
from abc import ABC, abstractmethod
from typing import TypeVar

from zkpoly._fields.context import Context
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array, Kernel

# Above that of any NumPy or galois array, whose operators then give way to ours.
ARRAY_PRIORITY = 1000.0


class Packed:
    __slots__ = ("_context", "_data")
    __array_priority__ = ARRAY_PRIORITY

    _context: Context
    _data: Array

    def __sizeof__(self) -> int:
        boxes = sys.getsizeof(self._context.modulus) if self._data.dtype == object else 0
        return object.__sizeof__(self) + self._data.nbytes + boxes * len(self._data)


class PointSet(ABC):
    """A `Domain`, to the modules that it builds on. It stands for the sequence of its points."""

    __slots__ = ()

    @property
    @abstractmethod
    def points(self) -> Packed: ...


_Kind = TypeVar("_Kind", bound=Packed)


def wrap(kind: type[_Kind], context: Context, data: Array) -> _Kind:
    """With no check and no copy. Nothing may write to the array afterwards."""
    packed = object.__new__(kind)
    packed._context, packed._data = context, data
    return packed


def unwrap(packed: Packed) -> tuple[Context, Array]:
    """The array is not to be written to."""
    return packed._context, packed._data  # noqa: SLF001


def array_in(kernel: Kernel, packed: Packed) -> Array:
    """The array alone, which must be of the kernel's field."""
    context, data = unwrap(packed)
    check_same_field(kernel.modulus, context.modulus)
    return data
