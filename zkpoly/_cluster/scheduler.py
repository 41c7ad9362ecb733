"""Turns a job into tasks, and hands them to Dask, which does all the scheduling."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import dask
import dask.multiprocessing
from dask.base import get_scheduler
from dask.sizeof import sizeof

from zkpoly._cluster import arrays, futures, loaders, memory, placement, reservations, shipping
from zkpoly._cluster.plan import plan_for
from zkpoly._cluster.shipping import Handle, SentTotals, Shipment, task
from zkpoly._cluster.workers import Workers, announce_shares, current_client, workers_of
from zkpoly._compiler.batches import Plan
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.jobs import Job, Totals, Work
from zkpoly._fields.context import Context

Convert = Callable[[Any], BaseColumn]


def run_on_dask(job: Job, context: Context) -> Totals:
    reservations.end_reservation()  # A loader may make this call, and its batch must not block it.
    client = current_client()
    shipments = {
        column: one for column in job.columns if (one := shipping.shipment_of(column, context))
    }
    handles = [shipment.handle for shipment in shipments.values()]
    given = futures.futures_in(handles)
    futures.check_owners(given, client)

    workers = workers_of(client)
    plan, useful = plan_for(job, workers.known)
    places = placement.Placement(workers.known)
    classes = arrays.galois_classes(given)
    tasks = _tasks(job.work, context, plan, shipments, classes, workers, places)
    if client is None:
        return shipping.received(dask.compute(*tasks, **_local_options(workers))[0])
    announce_shares(client, workers)
    with places.for_loading(useful, handles), places.watching(client, tasks[0].key):
        return shipping.received(dask.compute(*tasks)[0])


def _tasks(
    work: Work,
    context: Context,
    plan: Plan,
    shipments: Mapping[BaseColumn, Shipment],
    classes: arrays.ClassNameByKey,
    workers: Workers,
    places: placement.Placement,
) -> list[Handle]:
    """The task that gives the result, and then those that only check a column.

    Each batch is a task with totals of its own, and a tree of tasks merges those.
    """
    groups = [
        [
            (memory.batch_bytes(work, batch.parts), *shipping.pickled_parts(batch.parts, shipments))
            for batch in group
        ]
        for group in plan
    ]
    step_bytes = memory.step_bytes(work, [batch.parts for batch in chain(*plan)])
    readers = Counter(column for _, _, columns in chain(*groups) for column in columns)
    private = loaders.private_loaders({c: one.handle for c, one in shipments.items()}, readers)

    def sized_task(name: str, needed: int, function: Callable[..., Any], *inputs: Handle) -> Handle:
        with places.with_room_for(needed):
            return task(name, partial(_run_in_its_share, workers, needed, function), *inputs)

    def source_of(column: BaseColumn) -> tuple[Convert, Handle | None]:
        handle, convert = shipments[column]
        if column in private:
            return convert, handle
        return partial(_convert_sent, context, classes, convert, handle.key), None

    def batch_task(needed: int, parts: bytes, columns: list[BaseColumn]) -> Handle:
        run = partial(_run_batch, context, work, parts, list(map(source_of, columns)))
        inputs = [shipments[column].handle for column in columns if column not in private]
        return sized_task("batch", needed, run, *inputs)

    def step_task(step: Callable[..., Totals], *inputs: Handle) -> Handle:
        return sized_task(step.__name__, step_bytes, partial(_run_step, context, step), *inputs)

    def merged(totals: list[Handle]) -> Handle:
        """A tree that merges two at a time, so that no merge needs much memory."""
        if len(totals) == 1:
            return totals[0]
        middle = len(totals) // 2
        return step_task(work.merge, merged(totals[:middle]), merged(totals[middle:]))

    settled = [step_task(work.settle, merged([batch_task(*b) for b in group])) for group in groups]
    # A column that has cancelled out is still loaded and checked, as it would be in one process.
    checks = [
        task("check", partial(_check_column, source_of(column)[0]), shipment.handle)
        for column, shipment in shipments.items()
        if column not in readers
    ]
    results = [step_task(work.finish, merged(settled)), *checks]
    return [shipping.Unfused(result.key, result.__dask_graph__()) for result in results]


def _local_options(workers: Workers) -> dict[str, Any]:
    """What Dask's scheduler of processes needs to use all of them, unless the user has a say."""
    if get_scheduler() is not dask.multiprocessing.get:
        return {}
    # By default it hands six tasks at once to one process, which runs them in turn.
    options = {"chunksize": dask.config.get("chunksize", 1)}
    if not (dask.config.get("pool", None) or dask.config.get("multiprocessing.initializer", None)):
        options["initializer"] = workers.take_a_share
    return options


# The functions below run on the workers.


def _run_in_its_share(
    workers: Workers, needed: int, function: Callable[..., Any], *inputs: Any
) -> Any:
    workers.take_a_share()
    with reservations.reserved(needed, sum(map(sizeof, inputs))):
        return function(*inputs)


def _run_batch(
    context: Context,
    work: Work,
    parts: bytes,
    sources: Sequence[tuple[Convert, Handle | None]],
    *inputs: Any,
) -> SentTotals:
    """A column's source is its conversion and its loader. Without a loader it is among `inputs`."""
    given, totals = iter(inputs), Totals({}, {})
    columns = [
        convert(next(given) if own is None else loaders.load(own)) for convert, own in sources
    ]
    work.add(totals, shipping.unpickled_parts(parts, columns))
    return shipping.sent(totals, context)


def _run_step(context: Context, step: Callable[..., Totals], *inputs: SentTotals) -> SentTotals:
    """Runs the work's `merge`, `settle` or `finish` on the totals of earlier tasks."""
    return shipping.sent(step(*map(shipping.received, inputs)), context)


def _convert_sent(
    context: Context, classes: arrays.ClassNameByKey, convert: Convert, key: Hashable, data: Any
) -> BaseColumn:
    """Converts the result of another task, which may have been sent or written to disk."""
    arrays.check_lost_fields(context, classes, {key: data})
    return convert(data)


def _check_column(convert: Convert, data: Any) -> None:
    convert(data)
