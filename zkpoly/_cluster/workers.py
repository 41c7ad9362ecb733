"""What the current Dask scheduler has to offer, and how a worker is set up for its share."""

import asyncio
import os
import socket
import sys
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import dask
from dask.base import get_scheduler
from dask.system import CPU_COUNT

from zkpoly._cluster.memory import room_in
from zkpoly._kernel.registry import share_the_machine

Client = Any  # A scheduler within this machine has None in place of a `distributed.Client`.

# A worker answers within milliseconds, unless one of its tasks holds the GIL.
_SECONDS_TO_ANSWER = 0.25


class Worker(NamedTuple):
    threads: int
    memory_limit: float = inf
    address: str = ""
    host: str = ""
    process: int = 0
    id: str = ""
    is_silent: bool = False  # It did not answer when the call began.

    @property
    def room(self) -> float:
        return room_in(self.memory_limit)


class Workers(NamedTuple):
    caller: tuple[str, int]  # The settings of this host's process are the user's, and stay.
    known: tuple[Worker, ...]  # A scheduler within this machine counts as one worker.

    def take_a_share(self, dask_worker: Any = None) -> None:
        """Limits this process to its share of the cores, and of the memory that is kept idle."""
        if _this_process() == self.caller:
            return
        if dask_worker := dask_worker or this_worker():
            share_the_machine(*self._tasks_beside(dask_worker), memory_of(dask_worker))
        else:
            processes = self.known[0].threads
            share_the_machine(processes, processes, inf)

    def _tasks_beside(self, dask_worker: Any) -> tuple[int, int]:
        """How many tasks can run at once on a worker's cores, and how many on its host."""
        own = next((worker for worker in self.known if worker.id == dask_worker.id), None)
        if own is None:  # It joined during the call, perhaps with many others, so it gets one core.
            return sys.maxsize, sys.maxsize
        on_host = [worker for worker in self.known if worker.host == own.host]
        on_cores = [w for w in on_host if w is own or _shares_a_core(w.process)]
        return sum(w.threads for w in on_cores), sum(w.threads for w in on_host)


def current_client() -> Client:
    client = getattr(get_scheduler(), "__self__", None)
    return client if hasattr(client, "run_on_scheduler") else None


def workers_of(client: Client) -> Workers:
    """The workers of a client. If it has none, as an adaptive cluster may, this waits for one."""
    if client is None:
        # Dask's own schedulers look for their number of processes in this order.
        pool = dask.config.get("pool", None) or dask.config.get("scheduler", None)
        count = getattr(pool, "_max_workers", None) or dask.config.get("num_workers", None)
        return Workers(_this_process(), (Worker(count or CPU_COUNT),))
    while not (known := client.run_on_scheduler(_listed_workers)):
        client.submit(int, pure=False).result()  # An adaptive cluster starts a worker for a task.
    return Workers(_this_process(), tuple(Worker(*fields) for fields in known))


async def _listed_workers(dask_scheduler: Any) -> list[tuple[Any, ...]]:
    """The fields of each `Worker`. Before 2026, `Client.scheduler_info` may give only five."""
    workers = list(dask_scheduler.workers.values())
    silent = await asyncio.gather(*(_is_silent(dask_scheduler, worker) for worker in workers))
    return [
        (w.nthreads, w.memory_limit or inf, w.address, w.host, w.pid, w.server_id, is_silent)
        for w, is_silent in zip(workers, silent, strict=True)
    ]


async def _is_silent(dask_scheduler: Any, worker: Any) -> bool:
    if not worker.processing:
        return False
    answer = dask_scheduler.broadcast(
        msg={"op": "identity"}, workers=[worker.address], on_error="ignore"
    )
    try:
        await asyncio.wait_for(answer, _SECONDS_TO_ANSWER)
    except asyncio.TimeoutError:
        return True
    return False


_last_announced: WeakKeyDictionary[Client, Workers] = WeakKeyDictionary()


def announce_shares(client: Client, workers: Workers) -> None:
    """Has the workers take their shares now, before the user's tasks load any column.

    It awaits no answer, since a worker cannot give one while some task holds its GIL. A worker that
    misses the message takes its share in its first task of the job.
    """
    if _last_announced.get(client) != workers:
        _last_announced[client] = workers
        message = client.run(workers.take_a_share, on_error="ignore", asynchronous=True)
        asyncio.run_coroutine_threadsafe(message, client.loop.asyncio_loop)


def this_worker() -> Any:
    """The `distributed.Worker` that runs this task, or None."""
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):
            return distributed.get_worker()
    return None


def memory_of(dask_worker: Any) -> float:
    return float(dask_worker.memory_manager.memory_limit or inf)


def _shares_a_core(process: int) -> bool:
    """Whether a process may run on one of this thread's cores. If that is unknown, it may."""
    with suppress(OSError):
        if hasattr(os, "sched_getaffinity"):
            return not os.sched_getaffinity(0).isdisjoint(os.sched_getaffinity(process))
    return True


def _this_process() -> tuple[str, int]:
    return socket.gethostname(), os.getpid()
