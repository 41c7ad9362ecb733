"""Turning the operands of a scalar's operators into integers, and their result into a scalar."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from zkpoly._fields.galois_types import Element, Field, GaloisPoly

Method = Callable[..., Any]

_new_array = np.ndarray.__new__


def new_scalar(field: Any, dtype: np.dtype[Any], value: int) -> Element:
    """The same as field(value, dtype) for a value in [0, p), without galois's slow checks."""
    scalar: Element = _new_array(field, (), dtype)
    scalar.fill(value)
    return scalar


def is_integer(value: Any) -> bool:
    """Whether the value has __index__, and is no field element, polynomial or array."""
    kind = type(value)
    if not hasattr(kind, "__index__") or isinstance(value, GaloisPoly):
        return False
    # Arrays, also those of other libraries, are known by how they take part in NumPy's operators.
    is_array = hasattr(kind, "__array_ufunc__") or hasattr(kind, "__array_priority__")
    return isinstance(value, np.integer) or not is_array


def operand(field: Field, value: Any) -> int | None:
    """An integer or a scalar of this class as an int, which is not reduced. Else it is None."""
    if type(value) is int:
        return value
    if type(value) is field:
        return None if value.ndim else int(value)
    return operator.index(value) if is_integer(value) else None


def exponent_of(value: Any) -> int | None:
    """An integer as an int, also from a plain array with no axes. Else it is None."""
    if type(value) is np.ndarray and not value.ndim and value.dtype.kind in "iuO":
        value = value.item()
    return operator.index(value) if type(value) is int or is_integer(value) else None
