"""Checking single arguments: field elements, sizes and options."""

import operator
from collections.abc import Iterable, Mapping
from typing import Any, SupportsIndex, TypeVar, cast

import numpy as np

from zkpoly._base.integers import parse_integer
from zkpoly._base.warn import warn
from zkpoly._fields.context import Context, context_of
from zkpoly._fields.foreign import advice_for, check_foreign_sequence, is_foreign_number
from zkpoly._fields.galois_types import Element, GaloisPoly
from zkpoly._fields.named import check_same_field

Scalar = SupportsIndex | Element
_Choice = TypeVar("_Choice")


def is_scalar(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    # A galois polynomial has __index__ too, which gives its value at p.
    return hasattr(type(value), "__index__") and not isinstance(value, GaloisPoly)


def residue(p: int, value: Any) -> int:
    """A scalar as an integer in [0, p)."""
    if type(value) is int:
        return value % p
    if isinstance(value, Element):
        check_same_field(p, type(value).order)
    if not is_scalar(value):
        raise no_scalar(value)
    if isinstance(value, np.ndarray):
        return residue(p, value.item())
    warn_of_comparison(value)
    return operator.index(value) % p


def no_scalar(value: Any) -> TypeError:
    return TypeError(
        f"a scalar is a field element or an integer, not {describe(value)}{advice_for(value)}"
    )


def warn_of_comparison(value: Any) -> None:
    if isinstance(value, bool):
        warn(
            f"the result of a comparison, {value}, is used as a number. == between sequences or "
            "polynomials gives one bool: write a - b for a constraint, or a - b == 0 for a mask"
        )


def compared_residue(p: int, value: Any) -> int | None:
    """For == and `in`, which take any value: None if it is no number."""
    if is_scalar(value) or isinstance(value, np.bool_):
        return item_residue(p, value)
    if is_foreign_number(value):
        raise no_scalar(value)
    return None


def item_residue(p: int, value: Any) -> int:
    """That of an item of a sequence, which may also be a string, or a bit of a mask."""
    if isinstance(value, (bool, np.bool_)):
        return int(value)
    return parse_integer(value) % p if isinstance(value, str) else residue(p, value)


def items_of(values: Any, noun: str, ordered: bool = True) -> list[Any] | tuple[Any, ...]:
    """Those of any iterable but text, bytes and mappings, whose items are never what is meant."""
    if type(values) in (list, tuple):
        return cast("list[Any] | tuple[Any, ...]", values)
    if isinstance(values, (str, bytes, bytearray, memoryview, Mapping, np.generic)) or not (
        isinstance(values, Iterable) or hasattr(values, "__getitem__")
    ):
        raise TypeError(
            f"expected a sequence of {noun}, not {describe(values)}{advice_for(values)}"
        )
    check_foreign_sequence(values, ordered)
    return list(values)


def describe(value: Any) -> str:
    if isinstance(value, Element):
        return "an array of field elements" if value.ndim else "a field element"
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    kind, text = type(value).__name__, f"{value!r:.60}"
    return text if text.lstrip("<").startswith(kind) else f"the {kind} {text}"


def integer(value: Any, name: str) -> int:
    """A size, an index or an exponent. A field element is none: it is known only modulo p."""
    if type(value) is not int and (isinstance(value, Element) or not is_scalar(value)):
        raise TypeError(f"{name} must be an integer, not {describe(value)}")
    return operator.index(value)


def at_least(least: int, value: Any, name: str) -> int:
    number = integer(value, name)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def choose(methods: Mapping[str, _Choice], method: str) -> _Choice:
    if not isinstance(method, str) or method not in methods:
        raise ValueError(f"unknown method {method!r}; choose from {', '.join(methods)}")
    return methods[method]


def left_context(left: Any, right: Context) -> Context:
    """That of a result: the left operand's, if it has one."""
    return context_of(type(left)) if isinstance(left, Element) else right
