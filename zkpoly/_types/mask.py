"""What comparing a `Vector` with a scalar gives."""

from typing import Any

import numpy as np


def _plain(value: Any) -> Any:
    """The value, with each `Mask` in it viewed as an ordinary NumPy array."""
    if isinstance(value, (list, tuple)):
        return type(value)(map(_plain, value))
    return np.ndarray.view(value, np.ndarray) if isinstance(value, Mask) else value


class Mask(np.ndarray[Any, np.dtype[np.bool_]]):
    """A boolean array that also has a truth value, so `if v == 0` and `np.any(v == 0)` both work.

    That truth value would be wrong for an array made from the mask, such as `~mask`. So each
    method below hands its work to an ordinary array, and the result is an ordinary array too.
    """

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return getattr(ufunc, method)(*_plain(inputs), **{k: _plain(v) for k, v in options.items()})

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        return function(*_plain(inputs), **{k: _plain(v) for k, v in options.items()})

    def __getattribute__(self, name: str) -> Any:
        # Methods such as `copy` and `reshape` would give a Mask, and so would copying or pickling.
        is_own = name.startswith("_") and name not in ("__copy__", "__deepcopy__", "__reduce_ex__")
        return super().__getattribute__(name) if is_own else getattr(_plain(self), name)

    def __getitem__(self, index: Any) -> Any:
        return _plain(self)[index]

    def __copy__(self) -> Any:
        return _plain(self).copy()

    def __repr__(self) -> str:
        return repr(_plain(self))


class AllEqual(Mask):
    """The result of `v == c`. It is true if every element equals c."""

    def __bool__(self) -> bool:
        return bool(self.all())


class SomeDiffer(Mask):
    """The result of `v != c`. It is true if any element differs from c."""

    def __bool__(self) -> bool:
        return bool(self.any())
