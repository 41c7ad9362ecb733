"""All that zkpoly adds to a galois class. "Scalars" in docs/reference.md has the user's view.

A galois scalar is a NumPy array with no axes. As galois makes it, it is slow, it refuses `1 - r`,
and in a large field its bytes are the address of a Python integer. A subclass could mend that, but
would no longer mix with `galois.GF` of the same prime. So `extend` sets methods on galois's class.

Each method deals with the cases that it knows, and passes all others to the method that it
replaces, which is called `inherited` here. Whatever galois computes keeps its value, its class and
its dtype. Nothing here uses a private name of galois.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from zkpoly._base.number_theory import invert, power
from zkpoly._fields.galois_types import Field
from zkpoly._fields.scalars import arithmetic, buffers, formatting, mistakes, numpy_calls
from zkpoly._fields.scalars.operands import Method, new_scalar

__all__ = ["extend", "new_scalar"]


@cache
def extend(field: Field) -> None:
    """Adds zkpoly's methods to the galois class of a prime field, once."""
    p = field.order

    def divide(a: int, b: int) -> int:
        return a * invert(b, p)

    def raise_to(base: int, exponent: int) -> int:
        return power(invert(base, p) if exponent < 0 else base, abs(exponent), p)

    def replace(name: str, make: Callable[..., Method], *arguments: Any) -> None:
        inherited = getattr(field, name)
        method = make(field, inherited, *arguments)
        method.__name__, method.__doc__ = name, inherited.__doc__
        method.__qualname__ = f"{field.__name__}.{name}"
        setattr(field, name, method)

    operations = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "truediv": divide}
    for name, operation in operations.items():
        replace(f"__{name}__", arithmetic.forward, operation)
        replace(f"__r{name}__", arithmetic.reflected, operation)
        replace(f"__i{name}__", arithmetic.in_place, operation)
    replace("__neg__", arithmetic.negation)
    replace("__pow__", arithmetic.exponentiation, raise_to)
    replace("__ipow__", arithmetic.exponentiation_in_place, raise_to)
    for name in "floordiv", "mod", "lshift", "rshift", "and", "or":
        replace(f"__i{name}__", mistakes.other_in_place)
    replace("__xor__", mistakes.caret)
    replace("__rxor__", mistakes.reflected_caret)
    replace("__ixor__", mistakes.caret_in_place)
    replace("__eq__", mistakes.comparison, operator.eq)
    replace("__ne__", mistakes.comparison, operator.ne)
    replace("__array_ufunc__", numpy_calls.array_ufunc)
    replace("__array_function__", numpy_calls.array_function)
    replace("__format__", formatting.as_integer)

    field.__bytes__ = buffers.to_bytes  # type: ignore[attr-defined]
    if field.dtypes == [np.object_]:
        replace("tobytes", buffers.tobytes)
        if hasattr(field, "tostring"):  # NumPy has this name for tobytes up to version 2.2.
            replace("tostring", buffers.tobytes)
        buffers.guard(field)
