"""What the current Dask scheduler has to offer, and how a worker is set up for its share."""

import os
import socket
import sys
from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from zkpoly._kernel.registry import get_threads, share_the_machine


class Workers(NamedTuple):
    caller: tuple[str, int]  # its host and process, whose settings are left alone
    tasks_by_host: dict[str, int]  # how many run at once
    largest_memory: int | None  # in bytes, of any worker
    task_memory: int | None  # what each task can count on

    @property
    def slots(self) -> int:
        return max(sum(self.tasks_by_host.values()), 1)

    def settle(self, dask_worker: Any = None) -> None:
        """Called on a worker. One on a host that was not known takes the least share."""
        if _this_process() == self.caller:
            return
        if dask_worker is None and (distributed := sys.modules.get("distributed")):
            with suppress(ValueError):  # a process of the local scheduler has no such worker
                dask_worker = distributed.get_worker()
        share_the_machine(self.tasks_by_host.get(getattr(dask_worker, "ip", ""), sys.maxsize))


def current_workers() -> Workers:
    from dask.base import get_scheduler

    client = getattr(get_scheduler(), "__self__", None)
    if not isinstance(client, getattr(sys.modules.get("distributed"), "Client", ())):
        return Workers(_this_process(), {"": get_threads()}, None, None)
    cluster: Any = client
    known, tasks = cluster.scheduler_info(n_workers=-1)["workers"].values(), Counter[str]()
    for worker in known:
        tasks[worker["host"]] += worker["nthreads"]
    limited = [worker for worker in known if worker["memory_limit"]]
    workers = Workers(
        _this_process(),
        dict(tasks),
        max(worker["memory_limit"] for worker in known) if 0 < len(limited) == len(known) else None,
        min((worker["memory_limit"] // worker["nthreads"] for worker in limited), default=None),
    )
    # Now, for the tasks that load columns. A worker that joins later is set up by one of ours.
    cluster.run(workers.settle, on_error="ignore")
    return workers


def _this_process() -> tuple[str, int]:
    return socket.gethostname(), os.getpid()
