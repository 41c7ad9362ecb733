"""Operators that keep galois's result, and warn where it is seldom the one that was meant."""

from collections.abc import Callable
from sys import getrefcount
from typing import Any

import numpy as np

from zkpoly._base.callers import calling_package
from zkpoly._base.text import abbreviated
from zkpoly._base.warn import warn
from zkpoly._fields.galois_types import Element, Field
from zkpoly._fields.scalars.operands import Method, is_integer, operand
from zkpoly._fields.scalars.sharing import ARRAY_LIBRARIES, warn_if_shared


def comparison(field: Field, inherited: Method, compare: Callable[[int, int], bool]) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim:
            return inherited(self, other)
        # A NumPy integer on the left arrives here as a plain array with no axes.
        is_boxed = type(other) is np.ndarray and not other.ndim
        number = operand(field, other.item() if is_boxed else other)
        if number is not None and not 0 <= number < p:
            _warn_of_unreduced(number)
        if number is not None and type(other) in (int, field):
            return np.True_ if compare(int(self), number) else np.False_
        return inherited(self, other)

    return method


def _warn_of_unreduced(number: int) -> None:
    # galois's own range checks, as in F.Range, compare a scalar with p. Those must not warn.
    if calling_package() != "galois":
        warn(
            f"== and != do not reduce an integer, so no field element equals {abbreviated(number)}"
            ": write z - n == 0 to compare z with n in the field"
        )


def caret(field: Field, inherited: Method) -> Method:
    def method(self: Element, other: Any) -> Any:
        _warn_of_caret(field, other)
        return inherited(self, other)

    return method


def reflected_caret(field: Field, inherited: Method) -> Method:
    def method(self: Element, other: Any) -> Any:
        if is_integer(other):
            _warn_of_caret(field, self)
        return inherited(self, other)

    return method


def caret_in_place(field: Field, inherited: Method) -> Method:
    def method(self: Element, other: Any) -> Any:
        references = getrefcount(self)
        _warn_of_caret(field, other)
        result = inherited(self, other)
        if not self.ndim and result is not NotImplemented:
            warn_if_shared(references, other is self)
        return result

    return method


def _warn_of_caret(field: Field, right: Any) -> None:
    # An array on the right is no exponent, and in GF(2) the exclusive or is the field's addition.
    may_be_exponent = field.order != 2 and operand(field, right) is not None
    if may_be_exponent and calling_package() not in ARRAY_LIBRARIES:
        warn(
            "^ is the exclusive or of bits, and not a power: write z ** n for a power, "
            "or np.bitwise_xor(z, n) if the bits are what you mean"
        )


def other_in_place(field: Field, inherited: Method) -> Method:
    def method(self: Element, other: Any) -> Any:
        references = getrefcount(self)
        result = inherited(self, other)
        if not self.ndim and result is not NotImplemented:
            warn_if_shared(references, other is self)
        return result

    return method
