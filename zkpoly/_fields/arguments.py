"""Checking single arguments: field elements, sizes and options."""

import operator
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, SupportsIndex, TypeVar, cast

import numpy as np

from zkpoly._base.integers import parse_integer
from zkpoly._base.text import numeral
from zkpoly._base.warn import warn
from zkpoly._fields.context import Context, context_of
from zkpoly._fields.foreign import advice_for, check_foreign_sequence, is_foreign_number
from zkpoly._fields.galois_types import GaloisArray, GaloisPoly
from zkpoly._fields.named import check_same_field
from zkpoly._kernel.interface import check_capacity, probe_memory

_POINTER_BYTES = 8
_FEWEST_PROBED_BYTES = 1 << 24


class Integer(Protocol):
    """An integer of Python, NumPy, gmpy2 or the like, for overloads that tell one from an array.

    SupportsIndex cannot do that, as a NumPy array has __index__ too. But an array has no hash.
    """

    def __index__(self) -> int: ...
    def __hash__(self) -> int: ...


Scalar = SupportsIndex | GaloisArray
_Choice = TypeVar("_Choice")


def is_scalar(value: Any) -> bool:
    """Whether the value is an integer of any library, or an array with no axes."""
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    # A galois polynomial is no scalar, although it has __index__, which gives its value at p.
    return hasattr(type(value), "__index__") and not isinstance(value, GaloisPoly)


def residue(p: int, value: Any) -> int:
    """A scalar as an integer in [0, p)."""
    if type(value) is int:
        return value % p
    if isinstance(value, GaloisArray):
        check_same_field(p, type(value).order)
    if not is_scalar(value):
        raise no_scalar(value)
    if isinstance(value, np.ndarray):
        return residue(p, value.item())
    warn_of_comparison(value)
    return operator.index(value) % p


def no_scalar(value: Any) -> TypeError:
    """The error for a value that is given where a scalar is wanted."""
    return TypeError(
        f"a scalar is a field element or an integer, not {describe(value)}{advice_for(value)}"
    )


def warn_of_comparison(value: Any) -> None:
    """Warns of a bool that is used as a number, as it most likely comes from a mistaken ==."""
    if isinstance(value, bool):
        warn(
            f"the result of a comparison, {value}, is used as a number. == between sequences or "
            "polynomials gives one bool: write a - b for a constraint, or a - b == 0 for a mask"
        )


def compared_residue(p: int, value: Any) -> int | None:
    """The residue of an operand of == or `in`, or None if that operand is not a number.

    Another library's number is refused, because calling it unequal could be a wrong answer.
    """
    if is_scalar(value) or isinstance(value, np.bool_):
        return item_residue(p, value)
    if is_foreign_number(value):
        raise no_scalar(value)
    return None


def item_residue(p: int, value: Any) -> int:
    """The residue of an item of a sequence. Unlike a lone scalar, it may be a string or a bool."""
    if isinstance(value, (bool, np.bool_)):
        return int(value)
    return parse_integer(value) % p if isinstance(value, str) else residue(p, value)


def items_of(values: Any, noun: str, ordered: bool = True) -> list[Any] | tuple[Any, ...]:
    """The items of an iterable. `noun` says what they should be, in the plural, for the error.

    Text, bytes and mappings are refused, as their items are never what is meant. `ordered` says
    that the order of the items matters, in which case a set draws a warning.
    """
    if type(values) in (list, tuple):
        return cast("list[Any] | tuple[Any, ...]", values)
    if not _has_items(values) or (noun == "scalars" and _is_sparse_matrix(values)):
        raise no_sequence(values, noun)
    check_foreign_sequence(values, ordered)
    if isinstance(values, range):
        reserve_list(length_of_range(values), sys.getsizeof(1))
    return list(values)


def length_of_range(values: range) -> int:
    """Unlike `len`, it does not overflow from 2^63 on."""
    return max(0, -((values.start - values.stop) // values.step))


def _has_items(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    if isinstance(value, (str, bytes, bytearray, memoryview, Mapping, np.generic)):
        return False
    if isinstance(value, Iterable):
        return True
    # Python can iterate by __getitem__ alone, but gmpy2's integers have it to give their bits.
    return hasattr(value, "__getitem__") and not is_scalar(value)


def _is_sparse_matrix(value: Any) -> bool:
    """Whether this is a `SparseMatrix`, which this layer cannot import. Its items are its rows."""
    kinds = type(value).__mro__
    return any((kind.__module__, kind.__name__) == ("zkpoly", "SparseMatrix") for kind in kinds)


def no_sequence(value: Any, noun: str) -> TypeError:
    """The error for a value that is given where a sequence is wanted."""
    is_number = is_scalar(value) or is_foreign_number(value)
    if is_number and noun == "scalars":
        return TypeError(f"expected a sequence, such as [{_example(value)}], not {describe(value)}")
    # Converting a number would not make it a sequence, so that advice is left out.
    advice = "" if is_number else advice_for(value)
    return TypeError(f"expected a sequence of {noun}, not {describe(value)}{advice}")


def _example(number: Any) -> str:
    """The number as an error shows it in a list: its digits if it is a short integer, or "x"."""
    if isinstance(number, np.ndarray):
        number = number.item()
    if is_scalar(number) and abs(operator.index(number)) < 10**20:
        return str(operator.index(number))
    return "x"


def describe(value: Any) -> str:
    """A short phrase for a value in an error message, such as "the float 1.5"."""
    if isinstance(value, GaloisArray):
        return "an array of field elements" if value.ndim else "a field element"
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    kind = type(value).__name__
    text = numeral(value) if type(value) is int else f"{value!r:.60}"
    return text if text.lstrip("<").startswith(kind) else f"the {kind} {text}"


def integer(value: Any, name: str) -> int:
    """Checks a size, an index or an exponent. `name` is what the error calls it.

    A field element is refused, because it is known only modulo p.
    """
    if type(value) is not int and (isinstance(value, GaloisArray) or not is_scalar(value)):
        raise TypeError(f"{name} must be an integer, not {describe(value)}")
    return operator.index(value)


def at_least(least: int, value: Any, name: str) -> int:
    """Checks an integer, as `integer` does, and that it is `least` or more."""
    number = integer(value, name)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {numeral(number)}")
    return number


def reserve_list(length: int, item_bytes: int) -> None:
    """Raises MemoryError now if a list of such new objects could not be held later."""
    check_capacity(length)
    if (size := length * (_POINTER_BYTES + item_bytes)) >= _FEWEST_PROBED_BYTES:
        probe_memory(size)


def choose(methods: Mapping[str, _Choice], method: str) -> _Choice:
    """The entry that a `method` argument names, or a ValueError that lists the choices."""
    if not isinstance(method, str) or method not in methods:
        raise ValueError(f"unknown method {method!r}; choose from {', '.join(methods)}")
    return methods[method]


def left_context(left: Any, right: Context) -> Context:
    """The context of an operator's result, whose right operand has the context `right`.

    Two galois classes can share a prime, and then the result takes the class of the left operand.
    """
    return context_of(type(left)) if isinstance(left, GaloisArray) else right
