"""What a type checker knows of galois's classes.

galois has one class for a field's scalars and its arrays, but zkpoly's results depend on which it
is given: f(F(3)) is a scalar, and f(F([3])) is a Vector. So this file declares a subclass for each.
They exist for the type checker alone, and it takes them for a FieldArray wherever one is wanted.
"""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, overload

import galois
import numpy as np

GaloisArray: TypeAlias = galois.FieldArray  # a scalar or an array: its shape is not known
GaloisPoly: TypeAlias = galois.Poly

class _Shaped(GaloisArray):
    """A galois class whose constructors say whether they make a scalar or an array."""

    @overload
    def __new__(
        cls, x: int | str | np.integer[Any] | Element, *args: Any, **options: Any
    ) -> Element: ...
    @overload
    def __new__(cls, x: Sequence[Any] | Elements, *args: Any, **options: Any) -> Elements: ...
    @overload
    def __new__(cls, x: object, *args: Any, **options: Any) -> Any: ...
    @overload  # type: ignore[override]
    @classmethod
    def Random(cls, shape: tuple[()] = (), *args: Any, **options: Any) -> Element: ...
    @overload
    @classmethod
    def Random(cls, shape: int | tuple[int, ...], *args: Any, **options: Any) -> Elements: ...

class _Integer(Protocol):
    """An integer of any library. An array has __index__ too, but it has no hash."""

    def __index__(self) -> int: ...
    def __hash__(self) -> int: ...

class _ScalarOperator(Protocol):
    """An operator of a scalar, whose result has the shape of the other operand."""

    @overload
    def __call__(self, other: _Integer | Element, /) -> Element: ...
    @overload
    def __call__(self, other: Elements, /) -> Elements: ...
    @overload
    def __call__(self, other: np.ndarray[Any, Any], /) -> Any: ...

class Element(_Shaped):
    """One element of a field: a galois array with no axes, and with what `scalars` adds."""

    __add__: _ScalarOperator  # type: ignore[assignment]
    __sub__: _ScalarOperator  # type: ignore[assignment]
    __mul__: _ScalarOperator  # type: ignore[assignment]
    __truediv__: _ScalarOperator  # type: ignore[assignment]
    __radd__: _ScalarOperator  # type: ignore[assignment]
    __rsub__: _ScalarOperator  # type: ignore[assignment]
    __rmul__: _ScalarOperator  # type: ignore[assignment]
    __rtruediv__: _ScalarOperator  # type: ignore[assignment]
    __iadd__: _ScalarOperator  # type: ignore[assignment]
    __isub__: _ScalarOperator  # type: ignore[assignment]
    __imul__: _ScalarOperator  # type: ignore[assignment]
    __itruediv__: _ScalarOperator  # type: ignore[assignment]
    __pow__: _ScalarOperator  # type: ignore[assignment]
    def __bytes__(self) -> bytes: ...

class Elements(_Shaped):
    """A galois array with at least one axis."""

Field: TypeAlias = type[GaloisArray]  # for an argument: any galois class will do
FieldClass: TypeAlias = type[_Shaped]  # for a result: F(3) is then an Element
