"""A scalar in `format` and in f-strings, whose format galois ignores."""

from contextlib import suppress
from typing import Any

from zkpoly._fields.galois_types import Element, Field
from zkpoly._fields.scalars.operands import Method


def as_integer(field: Field, inherited: Method) -> Method:
    def method(self: Element, spec: str) -> Any:
        # After F.repr("power"), a format that names no type, such as ">8", still shows the power.
        wants_digits = field.element_repr == "int" or spec[-1:].isalpha()
        if spec and wants_digits and not self.ndim:
            # galois accepts formats that an integer refuses, such as "s" and its own "!r".
            with suppress(ValueError, OverflowError):
                return format(int(self), spec)
        return inherited(self, spec)

    return method
