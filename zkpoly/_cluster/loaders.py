"""Columns that are loaded inside the one task that uses them.

Dask places a task that has no inputs on any free worker. As tasks of their own, nearly all of
these would be loaded on one worker and then sent to another.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import dask
from dask.delayed import Delayed

from zkpoly._cluster.shipping import Handle
from zkpoly._compiler.columns import BaseColumn


def private_loaders(
    handles: Mapping[BaseColumn, Handle], readers: Counter[BaseColumn]
) -> dict[BaseColumn, Handle]:
    """The handles that are one plain call, which one batch reads, and no other column needs."""
    delayed = {column: handle for column, handle in handles.items() if isinstance(handle, Delayed)}
    needed_by = Counter(key for handle in delayed.values() for key in handle.__dask_graph__())
    return {
        column: handle
        for column, handle in delayed.items()
        if readers[column] == needed_by[handle.key] == 1 and _is_plain_call(handle)
    }


def _is_plain_call(handle: Handle) -> bool:
    """Whether it is one task, with no inputs and no annotation such as where it may run.

    An `async def` function is not plain either: only a worker's event loop can run it.
    """
    tasks = handle.__dask_graph__()
    return (
        len(tasks) == 1
        and not getattr(tasks[handle.key], "dependencies", True)
        and not tasks[handle.key].is_coro
        and not any(layer.annotations for layer in getattr(tasks, "layers", {}).values())
    )


def load(handle: Handle) -> Any:
    return dask.get(dict(handle.__dask_graph__()), handle.key)
