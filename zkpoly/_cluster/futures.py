"""The futures that columns depend on. Only the cluster that made a future can give its value."""

import sys
from collections.abc import Iterable
from typing import Any

from dask.delayed import Delayed
from dask.task_spec import Task

from zkpoly._cluster.workers import Client


def futures_in(handles: Iterable[Any]) -> list[Any]:
    """Each future among the handles or in their graphs. `futures_of` misses a task's arguments."""
    if not (distributed := sys.modules.get("distributed")):
        return []
    futures, waiting = [], list(handles)
    while waiting:
        item = waiting.pop()
        if isinstance(item, distributed.Future):
            futures.append(item)
        elif isinstance(item, Delayed):
            waiting += item.__dask_graph__().values()
        elif isinstance(item, Task) and item.dependencies:
            waiting += [*item.args, *item.kwargs.values()]
    return futures


def check_owners(futures: Iterable[Any], client: Client) -> None:
    """Refuses a future that this client cannot reach, of which Dask would say only "cancelled"."""
    # A future that was sent inside a task has no client.
    foreign = [future for future in futures if future.client not in (None, client)]
    for owner in {future.client for future in foreign}:
        if owner.status != "running":
            raise ValueError(f"a column needs a future of the client {owner.id}, which is closed")
        if client is None or owner.scheduler_info()["id"] != client.scheduler_info()["id"]:
            current = "one within this machine" if client is None else repr(client)
            raise ValueError(
                f"a column needs a future of the client {owner!r}, but Dask's current scheduler is "
                f"{current}: make the call inside `with future.client.as_current()`"
            )
    # The scheduler may not have heard of another client's future until that has ended.
    for future in foreign:
        if not future.done():
            future.exception()
