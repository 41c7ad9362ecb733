"""Dask clusters for the tests. All of their servers listen on 127.0.0.1 only."""

from contextlib import contextmanager

import dask
from distributed import Client, LocalCluster


@contextmanager
def local_client(workers, memory=None, **options):
    """The client of a new cluster. Unless the options say otherwise, a worker has one thread."""
    defaults = {
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "protocol": "tcp://",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},  # Or else it takes port 8787.
        "silence_logs": 60,
    }
    with (
        LocalCluster(n_workers=workers, memory_limit=memory, **defaults | options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def lazy(value):
    return dask.delayed(lambda: value)()
