"""Recognises other libraries' numbers, polynomials and containers, which zkpoly could misread.

It goes by an object's attributes and the name of its module, so it imports none of those libraries.
"""

import math
from numbers import Number, Rational
from typing import Any

import numpy as np

from zkpoly._base.warn import warn
from zkpoly._fields.galois_types import GaloisPoly


def _libraries_of(value: Any) -> set[str]:
    """The packages that define the value's class and its base classes."""
    return {kind.__module__.split(".")[0] for kind in type(value).__mro__}


def is_foreign_number(value: Any) -> bool:
    """Whether a value that is not a scalar may still stand for one, as 1.0 or py_ecc's FQ(1) does.

    Such a value must be refused even by ==, as calling it unequal to 1 would be a wrong answer.
    """
    if isinstance(value, (float, np.floating)):
        return math.isfinite(value) and bool(value == int(value))
    return not isinstance(value, (np.ndarray, str, bytes, GaloisPoly)) and (
        hasattr(type(value), "__int__") or isinstance(value, Number)
    )


def is_foreign_polynomial(value: Any) -> bool:
    """Whether the value is a polynomial of NumPy, python-flint or SymPy."""
    libraries = _libraries_of(value)
    if "numpy" in libraries:
        return hasattr(type(value), "deriv")
    return bool(libraries & {"flint", "sympy"}) and hasattr(type(value), "coeffs")


def advice_for(value: Any) -> str:
    """Advice to append to an error that refuses this value, or "" if there is none."""
    if isinstance(value, (int, float, complex, np.inexact)):
        return ""
    if isinstance(value, Rational) and value.denominator != 1:
        return "; divide in the field instead"
    if is_foreign_number(value):
        return "; if it belongs to this field, convert it with int(x)"
    if is_foreign_polynomial(value):
        return "; give Poly its coefficients as integers, lowest degree first"
    return ""


def refuse_foreign_polynomial(value: Any) -> None:
    """Refuses another library's polynomial where points are wanted.

    Some are iterable, so their coefficients would be taken for the points.
    """
    if type(value) is not int and is_foreign_polynomial(value):
        kind = type(value).__name__
        raise TypeError(f"this {kind} is another library's polynomial{advice_for(value)}")


def check_foreign_sequence(values: Any, ordered: bool) -> None:
    """Refuses or warns of an iterable that would not yield the items its user expects.

    `ordered` says that the order of the items matters to the caller.
    """
    if not ordered:  # Coefficients have an order, so they are not what this caller wants.
        refuse_foreign_polynomial(values)
    kind = type(values).__name__
    libraries = _libraries_of(values)
    is_set = isinstance(values, (set, frozenset)) or kind == "FiniteSet"
    if "numpy" in libraries and is_foreign_polynomial(values):
        # NumPy's polynomials yield plain coefficients, lowest degree first, only if they are of
        # the class Polynomial and do not map their domain to another window.
        if kind != "Polynomial" or list(values.domain) != list(values.window):
            order = "highest degree first" if kind == "poly1d" else "in another basis"
            raise TypeError(
                f"NumPy's {kind} lists its coefficients {order}; give them lowest degree first"
            )
    elif ordered and is_set and len(values) > 1:
        warn("a set has no order, but the order of these values matters; give a list")
    elif libraries & {"flint", "sympy"}:
        shape = _shape_of(values)
        # A matrix yields all of its entries, but one of SymPy's arrays yields its rows.
        if len(shape) == 2 and min(shape) > 1 and "Array" not in kind:
            warn(f"a {shape[0]} by {shape[1]} {kind} is read as one sequence, row after row")


def _shape_of(values: Any) -> tuple[int, ...]:
    """The shape of a matrix of python-flint or SymPy, or () for their other objects."""
    if hasattr(values, "nrows"):
        return values.nrows(), values.ncols()
    return getattr(values, "shape", ())
