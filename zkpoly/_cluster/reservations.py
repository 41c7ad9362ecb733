"""Makes room on a worker before a task starts.

Dask does not know what a task will take. It starts one on each free thread, and writes the results
that it stores to disk only once memory is short, which is slower than a task fills it.
"""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from zkpoly._cluster.memory import PROCESS_BYTES, room_in
from zkpoly._cluster.workers import memory_of, this_worker

# Stored results may fill a worker up to this share, at which Dask would pause it. The rest is a
# margin for the idle memory, and for the error of the estimates.
_FULLEST_SHARE = 0.8

_bytes_by_thread: dict[int, int] = {}
_changed = threading.Condition()


@contextmanager
def reserved(needed: int, inputs: int) -> Iterator[None]:
    """Waits until `needed` bytes fit beside the worker's other tasks, or until those have ended.

    `inputs` is how many of those bytes are stored results, which the worker holds already.
    """
    if (worker := this_worker()) is None:
        yield
        return
    limit = memory_of(worker)
    with _changed:
        while _bytes_by_thread and sum(_bytes_by_thread.values()) + needed > room_in(limit):
            _changed.wait()
        _bytes_by_thread[threading.get_ident()] = needed
        spare = max(limit * _FULLEST_SHARE - PROCESS_BYTES - sum(_bytes_by_thread.values()), 0)
    try:
        if _stored_bytes(worker) > inputs + spare:
            spilling = _spill(worker, inputs + spare)  # Only the event loop may touch the store.
            asyncio.run_coroutine_threadsafe(spilling, worker.loop.asyncio_loop).result()
        yield
    finally:
        end_reservation()


def end_reservation() -> None:
    """Gives back what this thread has reserved, if anything."""
    with _changed:
        _bytes_by_thread.pop(threading.get_ident(), None)
        _changed.notify_all()


def _stored_bytes(worker: Any) -> float:
    """The size of the results in memory, or 0 if this worker cannot write them to disk."""
    return getattr(getattr(worker.data, "fast", None), "total_weight", 0)


async def _spill(worker: Any, most: float) -> None:
    """Writes the results that were used longest ago to disk. `evict` gives -1 if it cannot."""
    while _stored_bytes(worker) > most and worker.data.evict() >= 0:
        await asyncio.sleep(0)
