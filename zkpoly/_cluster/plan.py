"""Chooses batches that fit the workers' memory, and that keep all of the workers busy."""

from collections.abc import Sequence
from itertools import chain
from math import ceil, inf

from zkpoly._algorithms import cutoffs
from zkpoly._base.text import counted
from zkpoly._cluster import memory
from zkpoly._cluster.workers import Worker
from zkpoly._compiler.batches import Plan, Planner
from zkpoly._compiler.jobs import Job

# A task holds each column as it was given, as coefficients and on one coset. Beside the sums of the
# whole job, splitting a constraint may add a few.
_COPIES, _FURTHER_SUMS = 3, 4

# Dask starts to write data to disk when a worker has used a little more of its memory than this.
_USABLE_SHARE = 1 / 2

# Batches narrower than the usual width repeat more transforms, but there may be just enough of them
# to give each worker the same number.
_WIDTH_SHARES = (2 / 8, 3 / 8, 4 / 8, 5 / 8, 6 / 8, 7 / 8, 1)


def plan_for(job: Job, workers: Sequence[Worker]) -> tuple[Plan, Sequence[Worker]]:
    """The plan that should finish first, and the workers that are large enough to take part.

    It is a MemoryError if some task can fit no worker.
    """
    plan = _fastest_plan(job, workers)
    least = min(memory.batch_bytes(job.work, batch.parts) for batch in chain(*plan))
    useful = [worker for worker in workers if worker.room >= least]
    if 0 < len(useful) < len(workers):  # The batches need not be narrow for the sake of the others.
        return plan_for(job, useful)
    _check_fit(job, plan, max(workers, key=lambda worker: worker.memory_limit))
    return plan, workers


def _fastest_plan(job: Job, workers: Sequence[Worker]) -> Plan:
    slots, widest = sum(worker.threads for worker in workers), None
    task_bytes = min(min(w.memory_limit * _USABLE_SHARE, w.room) / w.threads for w in workers)
    if task_bytes < inf:
        sums = job.work.memory_of_totals([job.parts]) + _FURTHER_SUMS
        widest = max(int((task_bytes / memory.column_bytes(job.work) - sums) / _COPIES), 1)
    planner = Planner(job.parts, job.work.domain.kernel.modulus, widest)
    plans = (planner.plan(ceil(cutoffs.BATCH_COLUMNS * share)) for share in _WIDTH_SHARES)
    return min(plans, key=lambda plan: _duration(plan, slots))


def _duration(plan: Plan, slots: int) -> int:
    """An estimate, in units of one column's transforms. A batch's sums count as one column more."""
    costs = [batch.column_count + 1 for batch in chain(*plan)]
    return ceil(len(costs) / slots) * max(costs)


def _check_fit(job: Job, plan: Plan, largest: Worker) -> None:
    batches = list(chain(*plan))
    widest = max(batches, key=lambda batch: memory.batch_bytes(job.work, batch.parts))
    if (needed := memory.batch_bytes(job.work, widest.parts)) > largest.room:
        part, cause = (
            widest.parts[0],
            f"one product in it reads {counted(widest.column_count, 'column')}",
        )
    elif (needed := memory.step_bytes(job.work, [b.parts for b in batches])) > largest.room:
        part = max(job.parts, key=lambda part: part.output_degree)
        cause = f"it has degree {part.output_degree:,}"
    else:
        return
    limit, room = int(largest.memory_limit) >> 20, max(int(largest.room), 0) >> 20
    raise MemoryError(
        f"{job.labels[part.output_number]} cannot fit any worker: {cause}, and so takes "
        f"{needed >> 20:,} MiB with its transforms and sums. The largest worker has {limit:,} MiB, "
        f"of which {room:,} MiB are free for a task. Give the workers more memory, or put a part "
        "of a product in a column of its own"
    )
