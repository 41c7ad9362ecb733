"""All that zkpoly adds to a galois class. "Scalars" in docs/reference.md has the user's view.

A galois scalar is a NumPy array with no axes. As galois makes it, it is slow, it refuses `1 - r`,
and in a large field its bytes are the address of a Python integer. A subclass could mend that, but
would no longer mix with `galois.GF` of the same prime. So `extend` sets methods on galois's class.

Each method deals with the cases that it knows, and passes all others to the method that it
replaces, which is called `inherited` here. Whatever galois computes keeps its value, its class and
its dtype. Nothing here uses a private name of galois.
"""

import inspect
import operator
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from zkpoly._base.number_theory import invert, power
from zkpoly._base.text import abbreviated
from zkpoly._base.warn import warn
from zkpoly._fields.galois_types import Element, Field, GaloisPoly

Method = Callable[..., Any]
Operation = Callable[[int, int], int]  # Its result need not be reduced.

_new_array = np.ndarray.__new__


def new_scalar(field: Any, dtype: np.dtype[Any], value: int) -> Element:
    """The same as field(value, dtype) for a value in [0, p), without galois's slow checks."""
    scalar: Element = _new_array(field, (), dtype)
    scalar.fill(value)
    return scalar


@cache
def extend(field: Field) -> None:
    """Adds zkpoly's methods to the galois class of a prime field, once."""
    p = field.order

    def divide(a: int, b: int) -> int:
        return a * invert(b, p)

    def replace(name: str, make: Callable[..., Method], *arguments: Any) -> None:
        inherited = getattr(field, name)
        method = make(field, inherited, *arguments)
        method.__name__, method.__doc__ = name, inherited.__doc__
        setattr(field, name, method)

    operations = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "truediv": divide}
    for name, operation in operations.items():
        replace(f"__{name}__", _forward, operation)
        replace(f"__r{name}__", _reflected, operation)
        replace(f"__i{name}__", _in_place, operation)
    replace("__neg__", _negation)
    replace("__pow__", _power)
    replace("__array_ufunc__", _ufunc)
    replace("__array_function__", _numpy_function)
    replace("__eq__", _comparison, operator.eq)
    replace("__ne__", _comparison, operator.ne)

    field.__bytes__ = _bytes  # type: ignore[attr-defined]
    if field.dtypes == [np.object_]:
        replace("tobytes", _tobytes)
        if hasattr(field, "tostring"):  # This is the old name of tobytes, up to NumPy 2.2.
            replace("tostring", _tobytes)
        _guard_buffer(field)


# Arithmetic


def _is_integer(value: Any) -> bool:
    """Whether the value has __index__, and is no field element, polynomial or array."""
    kind = type(value)
    if not hasattr(kind, "__index__") or isinstance(value, GaloisPoly):
        return False
    # Arrays, also those of other libraries, are known by how they take part in NumPy's operators.
    is_array = hasattr(kind, "__array_ufunc__") or hasattr(kind, "__array_priority__")
    return isinstance(value, np.integer) or not is_array


def _operand(field: Field, value: Any) -> int | None:
    """An integer or a scalar of this class as an int, which is not reduced. Else it is None."""
    if type(value) is int:
        return value
    if type(value) is field:
        return None if value.ndim else int(value)
    return operator.index(value) if _is_integer(value) else None


def _forward(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim or (number := _operand(field, other)) is None:
            return inherited(self, other)
        return new_scalar(field, self.dtype, operation(int(self), number) % p)

    return method


def _reflected(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim or not _is_integer(other):
            return inherited(self, other)
        return new_scalar(field, self.dtype, operation(operator.index(other), int(self)) % p)

    return method


def _in_place(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim or (number := _operand(field, other)) is None:
            return inherited(self, other)
        value = operation(int(self), number) % p
        # As in galois, the scalar itself changes, and the result is a copy of it.
        self.fill(value)
        return new_scalar(field, self.dtype, value)

    return method


def _negation(field: Field, inherited: Method) -> Method:
    p = field.order

    def method(self: Element) -> Any:
        return inherited(self) if self.ndim else new_scalar(field, self.dtype, -int(self) % p)

    return method


def _power(field: Field, inherited: Method) -> Method:
    p = field.order

    def method(self: Element, exponent: Any) -> Any:
        if self.ndim or type(exponent) is not int:
            return inherited(self, exponent)
        base = invert(int(self), p) if exponent < 0 else int(self)
        return new_scalar(field, self.dtype, power(base, abs(exponent), p))

    return method


_OPERATOR_OF_UFUNC: dict[np.ufunc, Method] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.true_divide: operator.truediv,
}
_INTEGER_DIVISIONS = (np.floor_divide, np.remainder, np.divmod)


def _ufunc(field: Field, inherited: Method) -> Method:
    """A NumPy integer on the left never tries the scalar's reflected operator: it calls a ufunc.

    So do //, % and divmod, with any integer on either side.
    """

    def method(self: Element, ufunc: np.ufunc, call: str, *inputs: Any, **options: Any) -> Any:
        if not self.ndim and call == "__call__" and any(map(_is_integer, inputs)):
            if ufunc in _INTEGER_DIVISIONS:
                raise TypeError(
                    "//, % and divmod do not mix a field element with an integer: use / to divide "
                    "in the field, or int(z) where an integer is wanted, as by a curve library"
                )
            if ufunc in _OPERATOR_OF_UFUNC and not options:
                operands = (x if x is self else operator.index(x) for x in inputs)
                return _OPERATOR_OF_UFUNC[ufunc](*operands)
        return inherited(self, ufunc, call, *inputs, **options)

    return method


def _numpy_function(field: Field, inherited: Method) -> Method:
    """NumPy measures closeness by subtracting integers, which would now wrap round in the field."""

    def method(self: Element, function: Method, *arguments: Any) -> Any:
        if function in (np.isclose, np.allclose) and not self.ndim:
            raise TypeError("field elements are exact, and none is close to another: use ==")
        return inherited(self, function, *arguments)

    return method


# Comparisons


def _comparison(field: Field, inherited: Method, compare: Callable[[int, int], bool]) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim:
            return inherited(self, other)
        # A NumPy integer on the left arrives here as a plain array with no axes.
        is_boxed = type(other) is np.ndarray and not other.ndim
        number = _operand(field, other.item() if is_boxed else other)
        if number is not None and not 0 <= number < p:
            _warn_of_unreduced(number)
        if number is not None and type(other) in (int, field):
            return np.True_ if compare(int(self), number) else np.False_
        return inherited(self, other)

    return method


def _warn_of_unreduced(number: int) -> None:
    # galois's own range checks, as in F.Range, compare a scalar with p. Those must not warn.
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals is globals():
        frame = frame.f_back
    if frame is None or not frame.f_globals.get("__name__", "").startswith("galois."):
        warn(
            f"== and != do not reduce an integer, so no field element equals {abbreviated(number)}"
            ": write z - n == 0 to compare z with n in the field"
        )


# Bytes


def _encoded(array: Any, order: Any = "C") -> bytes:
    """The elements in the encoding of `Vector.to_bytes("big")`."""
    width = (type(array).order.bit_length() + 7) // 8
    # For the order "K", NumPy's tobytes reads in C order, and its ravel does not.
    values = array.view(np.ndarray).ravel("C" if order == "K" else order).tolist()
    return b"".join([int(value).to_bytes(width, "big") for value in values])


def _bytes(self: Any) -> bytes:
    if self.ndim and self.dtype != object:
        return bytes(self.view(np.ndarray))
    return _encoded(self)


def _tobytes(field: Field, inherited: Method) -> Method:
    def method(self: Any, order: Any = "C") -> Any:
        return _encoded(self, order) if self.dtype == object else inherited(self, order)

    return method


def _buffer(self: Any, flags: int) -> memoryview:
    if self.dtype == object:
        raise TypeError(
            "the buffer of a large field's elements holds memory addresses, and not their values. "
            "Give them to a zkpoly.Transcript, or use bytes(z)"
        )
    # Even a large field's class can hold machine integers, as the result of np.argsort does.
    return memoryview(self.view(np.ndarray))


def _guard_buffer(field: Any) -> None:
    field.__buffer__ = _buffer
    if sys.version_info < (3, 12):
        # Python ignores that method before 3.12. An install with no kernel must do without it.
        with suppress(ImportError):
            from zkpoly._kernel import _native

            _native.use_buffer_method(field)
