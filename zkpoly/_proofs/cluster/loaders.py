"""Columns that are loaded inside the one task that uses them.

Dask places a task that has no inputs on any free worker. As tasks of their own, nearly all of
these would be loaded on one worker and then sent to another.
"""

from collections import Counter
from typing import Any

from zkpoly._proofs.batches import Plan, bits_of, reads_of
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.leaves import Lazy


def private_loaders(graph: Graph, plan: Plan) -> dict[int, Any]:
    """By source, each `Delayed` that is one plain call, and is wanted by one batch and no more."""
    from dask.delayed import Delayed

    handles = {
        number: source.handle
        for number, source in enumerate(graph.sources)
        if isinstance(source, Lazy) and isinstance(source.handle, Delayed)
    }
    readers = Counter(number for batch in plan.batches() for number in bits_of(reads_of(batch)))
    wanted = Counter(key for handle in handles.values() for key in handle.__dask_graph__())
    return {
        number: handle
        for number, handle in handles.items()
        if readers[number] == wanted[handle.key] == 1 and _is_plain_call(handle)
    }


def _is_plain_call(handle: Any) -> bool:
    """With no inputs, and no annotation such as the workers that may run it."""
    tasks = handle.__dask_graph__()
    return (
        len(tasks) == 1
        and not getattr(tasks[handle.key], "dependencies", True)
        and not any(layer.annotations for layer in getattr(tasks, "layers", {}).values())
    )


def load(handle: Any) -> Any:
    import dask

    return dask.get(dict(handle.__dask_graph__()), handle.key)
