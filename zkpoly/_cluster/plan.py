"""Chooses batches that fit the workers' memory, and that keep all of the workers busy."""

from itertools import chain
from math import ceil

from zkpoly._algorithms import cutoffs
from zkpoly._cluster.workers import Workers
from zkpoly._compiler.batches import Plan, Planner
from zkpoly._compiler.jobs import Job

# A task holds each column as it was given, as coefficients and on one coset, and a few sums.
_COPIES, _SUMS = 3, 6

# Dask starts to write data to disk when a worker has used a little more of its memory than this.
_USABLE_SHARE = 1 / 2

# These are the widths that are tried, as shares of the usual one. Narrower batches repeat more
# transforms, but there may be just enough of them to give each worker the same number.
_WIDTH_SHARES = (2 / 8, 3 / 8, 4 / 8, 5 / 8, 6 / 8, 7 / 8, 1)


def plan_for(job: Job, workers: Workers) -> Plan:
    """The plan that should finish first. It is a MemoryError if a batch can fit no worker."""
    kernel = job.work.domain.kernel
    column_bytes = job.work.domain.size * max(kernel.byte_width, 32)
    most = None
    if workers.task_memory:
        columns_that_fit = int(workers.task_memory * _USABLE_SHARE) // column_bytes
        most = max((columns_that_fit - _SUMS) // _COPIES, 1)
    planner = Planner(job.parts, kernel.modulus)
    plans = (planner.plan(ceil(cutoffs.BATCH_COLUMNS * share), most) for share in _WIDTH_SHARES)
    plan = min(plans, key=lambda plan: _duration(plan, workers.slots))
    for batch in chain.from_iterable(plan):
        needed, limit = _COPIES * batch.width * column_bytes, workers.largest_memory
        if limit and needed > limit:
            raise MemoryError(
                f"{job.names[batch.parts[0].number]} cannot fit any worker: one product in it "
                f"reads {batch.width} columns, which take {needed >> 20:,} MiB with their "
                f"transforms, but the largest worker has {limit >> 20:,} MiB. Give the "
                "workers more memory, or put a part of the product in a column of its own"
            )
    return plan


def _duration(plan: Plan, slots: int) -> int:
    """An estimate, in units of one column's transforms. A batch's sums count as one column more."""
    costs = [batch.width + 1 for batch in chain.from_iterable(plan)]
    return ceil(len(costs) / slots) * max(costs)
