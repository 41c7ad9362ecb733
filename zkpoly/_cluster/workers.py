"""What the current Dask scheduler has to offer, and how a worker is set up for its share."""

import os
import socket
import sys
from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from dask.base import get_scheduler

from zkpoly._kernel.registry import get_threads, share_the_machine


class Workers(NamedTuple):
    caller: tuple[str, int]  # This is the caller's host and process, whose settings are left alone.
    tasks_by_host: dict[str, int]  # This is how many tasks run at once on each machine.
    largest_memory: int | None  # This is the memory of the largest worker, in bytes.
    task_memory: int | None  # This is the memory that a task has on any worker.

    @property
    def slots(self) -> int:
        return max(sum(self.tasks_by_host.values()), 1)

    def take_a_share(self, dask_worker: Any = None) -> None:
        """Limits a worker to its share of its machine's cores, or to one on an unknown machine."""
        if _this_process() == self.caller:
            return
        if dask_worker is None and (distributed := sys.modules.get("distributed")):
            with suppress(ValueError):  # A process of the local scheduler is no such worker.
                dask_worker = distributed.get_worker()
        share_the_machine(self.tasks_by_host.get(getattr(dask_worker, "ip", ""), sys.maxsize))


def current_workers() -> Workers:
    client: Any = getattr(get_scheduler(), "__self__", None)
    if not hasattr(client, "scheduler_info"):  # It is a scheduler within this machine.
        return Workers(_this_process(), {"": get_threads()}, None, None)
    known = client.scheduler_info(n_workers=-1)["workers"].values()
    tasks = Counter(worker["host"] for worker in known for _ in range(worker["nthreads"]))
    limited = [worker for worker in known if worker["memory_limit"]]
    workers = Workers(
        _this_process(),
        dict(tasks),
        max(worker["memory_limit"] for worker in known) if 0 < len(limited) == len(known) else None,
        min((worker["memory_limit"] // worker["nthreads"] for worker in limited), default=None),
    )
    # The workers take their shares now, before the user's tasks load any column. One that joins
    # later takes its share in its first batch.
    client.run(workers.take_a_share, on_error="ignore")
    return workers


def _this_process() -> tuple[str, int]:
    return socket.gethostname(), os.getpid()
