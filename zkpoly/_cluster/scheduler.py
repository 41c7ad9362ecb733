"""Turns a job into tasks, and hands them to Dask, which does all the scheduling."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import dask

from zkpoly._cluster import loaders, plan, shipping
from zkpoly._cluster.shipping import Handle, SentTotals, task
from zkpoly._cluster.workers import Workers, current_workers
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.jobs import Job, Totals, Work
from zkpoly._fields.context import Context


def run_on_dask(job: Job, context: Context) -> Totals:
    """Each batch is a task with totals of its own, and a tree of tasks merges those."""
    work, workers = job.work, current_workers()
    shipments = {
        column: one for column in job.columns if (one := shipping.shipment_of(column, context))
    }
    groups = [
        [shipping.pickled_parts(batch.parts, shipments) for batch in group]
        for group in plan.plan_for(job, workers)
    ]
    readers = Counter(column for _, columns in chain(*groups) for column in columns)
    private = loaders.private_loaders({c: one.handle for c, one in shipments.items()}, readers)

    def batch_task(parts: bytes, columns: list[BaseColumn]) -> Handle:
        sources = [(shipments[column].convert, private.get(column)) for column in columns]
        inputs = [shipments[column].handle for column in columns if column not in private]
        return task("batch", partial(_run_batch, workers, context, work, parts, sources), *inputs)

    def step_task(step: Callable[..., Totals], *inputs: Handle) -> Handle:
        return task(step.__name__, partial(_run_step, context, step), *inputs)

    def merged(totals: list[Handle]) -> Handle:
        """A tree that merges two at a time, so that no merge needs much memory."""
        if len(totals) == 1:
            return totals[0]
        middle = len(totals) // 2
        return step_task(work.merge, merged(totals[:middle]), merged(totals[middle:]))

    settled = [step_task(work.settle, merged([batch_task(*b) for b in group])) for group in groups]
    # A column that has cancelled out is still loaded and checked, as it would be in one process.
    checks = [
        task("check", partial(_check_column, shipment.convert), shipment.handle)
        for column, shipment in shipments.items()
        if column not in readers
    ]
    return shipping.received(dask.compute(step_task(work.finish, merged(settled)), *checks)[0])


# The functions below run on the workers.


def _run_batch(
    workers: Workers,
    context: Context,
    work: Work,
    parts: bytes,
    sources: list[tuple[Callable[[Any], BaseColumn], Handle | None]],
    *inputs: Any,
) -> SentTotals:
    """A column's source is its conversion and its loader. Without a loader it is among `inputs`."""
    workers.take_a_share()
    given, totals = iter(inputs), Totals({}, {})
    columns = [
        convert(next(given) if own is None else loaders.load(own)) for convert, own in sources
    ]
    work.add(totals, shipping.unpickled_parts(parts, columns))
    return shipping.sent(totals, context)


def _run_step(context: Context, step: Callable[..., Totals], *inputs: SentTotals) -> SentTotals:
    """Runs the work's `merge`, `settle` or `finish` on the totals of earlier tasks."""
    return shipping.sent(step(*map(shipping.received, inputs)), context)


def _check_column(convert: Callable[[Any], BaseColumn], data: Any) -> None:
    convert(data)
