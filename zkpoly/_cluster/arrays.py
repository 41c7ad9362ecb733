"""Columns that come as arrays: Dask's own, and those of galois, which lose their field on the way.

Dask sends an array of machine integers, or writes it to disk, as a plain NumPy array. So one of a
small field would pass for integers, which any field accepts. But Dask notes the class that each
task returned, and that is checked here.
"""

import copy
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import dask
import numpy as np
from dask.base import tokenize
from dask.task_spec import Alias
from dask.utils import typename

from zkpoly._base.errors import FieldMismatchError
from zkpoly._cluster.futures import futures_in
from zkpoly._cluster.workers import this_worker
from zkpoly._fields.context import Context
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._fields.named import check_same_field
from zkpoly._types.vector import Vector

ClassNameByKey = Mapping[Hashable, str]


class Collection:
    """The handle of a column that is given as a Dask array, bag or series."""

    def __init__(self, modulus: int, values: Any) -> None:
        from dask.array import Array
        from dask.array.utils import meta_from_array

        # An assignment such as `values[0] = 1` changes the caller's object. The copy keeps the
        # graph as it is now, and holds no data.
        self._values = copy.copy(values)
        self.key, self._is_array = tokenize(values), isinstance(values, Array)
        if self._is_array:
            if values.ndim != 1:
                raise ValueError(f"expected a 1-D array, not one of shape {values.shape}")
            if isinstance(sample := meta_from_array(values), GaloisArray):
                check_same_field(modulus, type(sample).order)

    def delayed(self, context: Context) -> Any:
        if not self._is_array:
            return dask.delayed(self._values)
        # Without optimization the keys stay, so the columns of one table share its tasks.
        chunks = self._values.to_delayed(optimize_graph=False).tolist()
        classes = galois_classes(futures_in(chunks[:1]))  # All the chunks have the same graph.
        join = partial(_joined, context, classes, [chunk.key for chunk in chunks])
        return dask.delayed(join, pure=False)(*chunks)


def _joined(
    context: Context, classes: ClassNameByKey, keys: Sequence[Hashable], *chunks: Any
) -> Vector:
    check_lost_fields(context, classes, dict(zip(keys, chunks, strict=True)))
    return Vector.concat([Vector(context, chunk) for chunk in chunks])


def galois_classes(futures: Iterable[Any]) -> ClassNameByKey:
    """The futures that their client knows to be galois arrays. Only it knows of a scattered one."""
    names = {future.key: typename(future.type) for future in futures if future.client}
    return {key: name for key, name in names.items() if _is_of_galois(name)}


def check_lost_fields(
    context: Context, classes: ClassNameByKey, results: Mapping[Hashable, Any]
) -> None:
    """Refuses the result of a task if it was of another field when it set out."""
    if this_worker() is None:  # The schedulers within one machine lose no class.
        return
    # A large field's scalars hold Python's integers, and so keep their class.
    if any(map(_holds_bare_scalars, results.values())) and context.field.dtypes == [np.object_]:
        raise FieldMismatchError(f"a lazy column of {context.name} holds a small field's scalars")
    if bare := [key for key, result in results.items() if _is_bare(result)]:
        from distributed import get_client

        own = _without_generator(typename(context.field))
        for name in get_client().run_on_scheduler(_original_classes, bare, classes):
            if _is_of_galois(name) and _without_generator(name) != own:
                raise FieldMismatchError(
                    f"a lazy column of {context.name} is a galois array of another field, "
                    f"{name.rpartition('.')[2]}. A Vector keeps its field when Dask sends it"
                )


def _original_classes(
    keys: Sequence[Hashable], classes: ClassNameByKey, dask_scheduler: Any
) -> list[str]:
    """The name of the class that each task's result had where it was made."""
    names = []
    for key in keys:
        task = dask_scheduler.tasks.get(key)
        if task is None:  # A local scheduler within this worker ran it, so it was never sent.
            continue
        while isinstance(task.run_spec, Alias) and task.dependencies:  # It passes a value on.
            (task,) = task.dependencies
        names.append(task.type or classes.get(task.key, ""))
    return names


def _is_of_galois(class_name: str) -> bool:
    return class_name.startswith("galois.")


def _without_generator(class_name: str) -> str:
    """The class of a prime field is named FieldArray_P_G, and its generator G changes no value."""
    return class_name.rsplit("_", 1)[0]


def _is_bare(value: Any) -> bool:
    return type(value) is np.ndarray and value.dtype.kind in "iu"


def _holds_bare_scalars(value: Any) -> bool:
    """Whether it is a list of arrays with no axes, which is what small scalars turn into."""
    has_arrays = isinstance(value, (list, tuple)) and np.ndarray in set(map(type, value))
    return has_arrays and any(_is_bare(item) and item.ndim == 0 for item in value)
