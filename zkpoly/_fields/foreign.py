"""Other libraries' objects that would be misread. They are known by their shape, not imported."""

import math
from numbers import Number, Rational
from typing import Any

import numpy as np

from zkpoly._base.warn import warn
from zkpoly._fields.galois_types import GaloisPoly


def _library(value: Any) -> set[str]:
    return {kind.__module__.split(".")[0] for kind in type(value).__mro__}


def is_foreign_number(value: Any) -> bool:
    """Whether a value that is no scalar may still stand for one: 1.0, or py_ecc's element 1.

    Calling it unequal to every element would be a wrong answer.
    """
    if isinstance(value, (float, np.floating)):
        return math.isfinite(value) and bool(value == int(value))
    return not isinstance(value, (np.ndarray, str, bytes, GaloisPoly)) and (
        hasattr(type(value), "__int__") or isinstance(value, Number)
    )


def is_foreign_polynomial(value: Any) -> bool:
    libraries = _library(value)
    if "numpy" in libraries:
        return hasattr(type(value), "deriv")
    return bool(libraries & {"flint", "sympy"}) and hasattr(type(value), "coeffs")


def advice_for(value: Any) -> str:
    """The end of a message that refuses this value."""
    if isinstance(value, (float, complex, np.inexact)):
        return ""
    if isinstance(value, Rational) and value.denominator != 1:
        return "; divide in the field instead"
    if is_foreign_number(value):
        return "; if it belongs to this field, convert it with int(x)"
    if is_foreign_polynomial(value):
        return "; give Poly its coefficients as integers, lowest degree first"
    return ""


def check_foreign_sequence(values: Any, ordered: bool) -> None:
    """Refuses or remarks on an iterable whose items do not come as they seem to."""
    kind, libraries = type(values).__name__, _library(values)
    if "numpy" in libraries and is_foreign_polynomial(values):
        # The power basis on its default window is the only one that lists plain coefficients.
        if kind != "Polynomial" or list(values.domain) != list(values.window):
            order = "highest degree first" if kind == "poly1d" else "in another basis"
            raise TypeError(
                f"NumPy's {kind} lists its coefficients {order}; give them lowest degree first"
            )
    elif (
        ordered
        and (isinstance(values, (set, frozenset)) or kind == "FiniteSet")
        and len(values) > 1
    ):
        warn("a set has no order, but the order of these values matters; give a list")
    elif libraries & {"flint", "sympy"}:
        shape: Any = (
            (values.nrows(), values.ncols())
            if hasattr(values, "nrows")
            else getattr(values, "shape", ())
        )
        if len(shape) == 2 and min(shape) > 1 and "Array" not in kind:
            warn(f"a {shape[0]} by {shape[1]} {kind} is read as one sequence, row after row")
