"""What comparing a `Vector` with a scalar gives."""

from typing import Any

import numpy as np


def _plain(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return type(value)(map(_plain, value))
    return np.ndarray.view(value, np.ndarray) if isinstance(value, Mask) else value


class Mask(np.ndarray[Any, np.dtype[np.bool_]]):
    """A boolean array that also has a truth, so that `if v == 0` and `np.any(v == 0)` both work.

    Whatever is made from one is a plain array, as that truth would no longer fit it.
    """

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return getattr(ufunc, method)(*_plain(inputs), **{k: _plain(v) for k, v in options.items()})

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        return function(*_plain(inputs), **{k: _plain(v) for k, v in options.items()})

    def __getattribute__(self, name: str) -> Any:
        is_own = name.startswith("_") and name not in ("__copy__", "__deepcopy__", "__reduce_ex__")
        return super().__getattribute__(name) if is_own else getattr(_plain(self), name)

    def __getitem__(self, index: Any) -> Any:
        return _plain(self)[index]

    def __copy__(self) -> Any:
        return _plain(self).copy()

    def __repr__(self) -> str:
        return repr(_plain(self))


class AllEqual(Mask):
    def __bool__(self) -> bool:
        return bool(self.all())


class SomeDiffer(Mask):
    def __bool__(self) -> bool:
        return bool(self.any())
