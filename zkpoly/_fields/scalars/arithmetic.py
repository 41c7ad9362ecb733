"""The arithmetic of scalars, on Python's integers."""

from collections.abc import Callable
from operator import index
from sys import getrefcount
from typing import Any

from zkpoly._fields.galois_types import Element, Field
from zkpoly._fields.scalars.operands import Method, exponent_of, is_integer, new_scalar, operand
from zkpoly._fields.scalars.sharing import SURELY_LONE, warn_if_shared

Operation = Callable[[int, int], int]  # Its result need not be reduced.


def forward(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim or (number := operand(field, other)) is None:
            return inherited(self, other)
        return new_scalar(field, self.dtype, operation(int(self), number) % p)

    return method


def reflected(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim or not is_integer(other):
            return inherited(self, other)
        return new_scalar(field, self.dtype, operation(index(other), int(self)) % p)

    return method


def in_place(field: Field, inherited: Method, operation: Operation) -> Method:
    p = field.order

    def method(self: Element, other: Any) -> Any:
        if self.ndim:
            return inherited(self, other)
        references = getrefcount(self)
        if (number := operand(field, other)) is None:
            result = inherited(self, other)
        else:
            value = operation(int(self), number) % p
            # As in galois, the scalar itself changes, and the result is a copy of it.
            self.fill(value)
            result = new_scalar(field, self.dtype, value)
        if references > SURELY_LONE and result is not NotImplemented:
            warn_if_shared(references, other is self)
        return result

    return method


def negation(field: Field, inherited: Method) -> Method:
    p = field.order

    def method(self: Element) -> Any:
        return inherited(self) if self.ndim else new_scalar(field, self.dtype, -int(self) % p)

    return method


def exponentiation(field: Field, inherited: Method, raise_to: Operation) -> Method:
    """In a small field galois holds an exponent in 64 bits, where it can overflow unnoticed."""
    p = field.order

    def method(self: Element, exponent: Any, modulus: Any = None) -> Any:
        if modulus is not None and (self.ndim or exponent_of(modulus) != p):
            raise TypeError(
                "pow(z, n, m) needs a scalar z, and its field's prime as m: write z ** n for a "
                "power in the field, or pow(int(z), n, m) for one modulo another number"
            )
        if self.ndim or (number := exponent_of(exponent)) is None:
            return inherited(self, exponent)
        return new_scalar(field, self.dtype, raise_to(int(self), number))

    return method


def exponentiation_in_place(field: Field, inherited: Method, raise_to: Operation) -> Method:
    def method(self: Element, exponent: Any) -> Any:
        if self.ndim:
            return inherited(self, exponent)
        references = getrefcount(self)
        if (number := exponent_of(exponent)) is None:
            result = inherited(self, exponent)
        else:
            self.fill(raise_to(int(self), number))
            result = new_scalar(field, self.dtype, int(self))
        if result is not NotImplemented:
            warn_if_shared(references, exponent is self)
        return result

    return method
