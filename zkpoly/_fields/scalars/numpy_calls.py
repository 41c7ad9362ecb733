"""What NumPy's ufuncs and functions do with a scalar."""

import operator
from typing import Any

import numpy as np

from zkpoly._fields.galois_types import Element, Field
from zkpoly._fields.scalars.operands import Method, exponent_of, is_integer

_OPERATOR_OF_UFUNC: dict[np.ufunc, Method] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.true_divide: operator.truediv,
}
_INTEGER_DIVISIONS = (np.floor_divide, np.remainder, np.divmod)


def array_ufunc(field: Field, inherited: Method) -> Method:
    """A NumPy integer on the left never tries the scalar's reflected operator: it calls a ufunc.

    So do //, % and divmod, with any integer on either side.
    """

    def method(self: Element, ufunc: np.ufunc, call: str, *inputs: Any, **options: Any) -> Any:
        if self.ndim or call != "__call__":
            return inherited(self, ufunc, call, *inputs, **options)
        if ufunc is np.power and not options and exponent_of(inputs[1]) is not None:
            return self ** inputs[1]
        if any(map(is_integer, inputs)):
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


def array_function(field: Field, inherited: Method) -> Method:
    """NumPy measures closeness by subtracting integers, which would now wrap round in the field."""

    def method(self: Element, function: Method, *arguments: Any) -> Any:
        if function in (np.isclose, np.allclose) and not self.ndim:
            raise TypeError("field elements are exact, and none is close to another: use ==")
        return inherited(self, function, *arguments)

    return method
