"""The bytes of scalars and arrays. In a large field, NumPy's are addresses of Python integers."""

import sys
from contextlib import suppress
from typing import Any

import numpy as np

from zkpoly._base.callers import calling_package
from zkpoly._fields.galois_types import Field
from zkpoly._fields.scalars.operands import Method

# Two flags of a request for a buffer, from CPython's pybuffer.h.
_FORMAT, _INDIRECT = 0x4, 0x100
_ADDRESSES = (
    "the buffer of a large field's elements holds memory addresses, and not their values. "
    "Give them to a zkpoly.Transcript, or use bytes(z)"
)


class _NoDataError(TypeError, AttributeError):
    """`hasattr` and `inspect.getmembers` pass over an AttributeError, and over no other."""


def _encoded(array: Any, order: Any = "C") -> bytes:
    """The elements in the encoding of `Vector.to_bytes("big")`."""
    width = (type(array).order.bit_length() + 7) // 8
    # For the order "K", NumPy's tobytes reads in C order, and its ravel does not.
    values = array.view(np.ndarray).ravel("C" if order == "K" else order).tolist()
    return b"".join([int(value).to_bytes(width, "big") for value in values])


def to_bytes(self: Any) -> bytes:
    if self.ndim and self.dtype != object:
        return bytes(self.view(np.ndarray))
    return _encoded(self)


def tobytes(field: Field, inherited: Method) -> Method:
    def method(self: Any, order: Any = "C") -> Any:
        return _encoded(self, order) if self.dtype == object else inherited(self, order)

    return method


def _reads_objects(array: Any, flags: int) -> bool:
    """Whether a request for a buffer comes from code that knows an address from a number.

    Compiled loops, such as those of pandas, ask for the items' format and check it. hashlib and
    `write` do not ask. `memoryview` and `bytearray` ask but take any format, and they are known by
    taking indirect buffers too. But pandas also makes a memoryview, to choose a loop by its format.
    """
    if not flags & _FORMAT:
        return False
    return not flags & _INDIRECT or (array.ndim > 0 and calling_package() == "pandas")


def _buffer(self: Any, flags: int) -> memoryview:
    # Even a large field's class can hold machine integers, as the result of np.argsort does.
    if self.dtype == object and not _reads_objects(self, flags):
        raise TypeError(_ADDRESSES)
    return memoryview(self.view(np.ndarray))


def _data(self: Any) -> memoryview:
    if self.dtype == object:
        raise _NoDataError(_ADDRESSES)
    return memoryview(self)


def guard(field: Any) -> None:
    field.__buffer__, field.data = _buffer, property(_data, doc=np.ndarray.data.__doc__)
    if sys.version_info < (3, 12):
        # Python ignores that method before 3.12. An install with no kernel must do without it.
        with suppress(ImportError):
            from zkpoly._kernel import _native

            _native.use_buffer_method(field)
