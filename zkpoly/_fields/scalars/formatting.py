"""A scalar in `format` and in f-strings, whose format galois ignores."""

import re
from contextlib import suppress
from typing import Any

from zkpoly._base.callers import calling_package
from zkpoly._fields.galois_types import Element, Field
from zkpoly._fields.scalars.operands import Method

# NumPy and pandas put a sign before any width, so a user's "4d" is not taken for theirs.
_PADDED_DECIMAL = re.compile(r"d|[- ](?:[1-9][0-9]*)?d")


def as_integer(field: Field, inherited: Method) -> Method:
    def method(self: Element, spec: str) -> Any:
        # After F.repr("power"), a format that names no type, such as ">8", still shows the power.
        wants_digits = field.element_repr == "int" or spec[-1:].isalpha()
        if spec and wants_digits and not self.ndim and not _lays_out_a_table(spec):
            # galois accepts formats that an integer refuses, such as "s" and its own "!r".
            with suppress(ValueError, OverflowError):
                return format(int(self), spec)
        return inherited(self, spec)

    return method


def _lays_out_a_table(spec: str) -> bool:
    """NumPy and pandas pad the items that they print. Their text must stay as galois leaves it."""
    return bool(_PADDED_DECIMAL.fullmatch(spec)) and calling_package() in ("numpy", "pandas")
