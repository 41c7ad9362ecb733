"""How much memory a task takes, and how much of a worker's memory it may take."""

import sys
from collections.abc import Sequence
from math import inf

import dask

from zkpoly._compiler.batches import Part
from zkpoly._compiler.interpret import columns_of
from zkpoly._compiler.jobs import Work

# A worker takes this much before it holds any column. Most of it is galois, with its compiler.
PROCESS_BYTES = 200 << 20


def room_in(limit: float) -> float:
    """The bytes that tasks may take on a worker with this limit, before Dask restarts it."""
    threshold: float = dask.config.get("distributed.worker.memory.terminate", 1) or 1
    return inf if limit == inf else limit * threshold - PROCESS_BYTES


def column_bytes(work: Work) -> int:
    kernel = work.domain.kernel
    element = kernel.zeros(1)
    # An array of objects holds only pointers to Python's integers.
    integer_bytes = sys.getsizeof(kernel.modulus) if element.dtype == object else 0
    return work.domain.size * (element.nbytes + integer_bytes)


def batch_bytes(work: Work, parts: Sequence[Part]) -> int:
    """An estimate of the most that the task of a batch holds at one time."""
    columns = columns_of(part.node for part in parts)
    given = sum(max((column.degree + 1) / work.domain.size, 1) for column in columns)
    return int((given + work.memory_of_batch(parts)) * column_bytes(work))


def step_bytes(work: Work, batches: Sequence[Sequence[Part]]) -> int:
    """The same for a task that merges or finishes totals. A merge holds two, and makes a third."""
    return int(3 * work.memory_of_totals(batches) * column_bytes(work))
