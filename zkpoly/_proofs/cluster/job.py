"""Cuts a graph into tasks, and hands them to Dask, which does all the scheduling."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from uuid import uuid4

from zkpoly._algorithms import cutoffs
from zkpoly._kernel.program import Code
from zkpoly._proofs.batches import Plan, plan_batches, reads_of
from zkpoly._proofs.cluster.loaders import load, private_loaders
from zkpoly._proofs.cluster.parcels import Parcel, parcel_of
from zkpoly._proofs.cluster.workers import Workers, current_workers
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.leaves import Lazy
from zkpoly._proofs.sources import Coefficients, Evaluations
from zkpoly._types.domain import Domain, unwrap_domain
from zkpoly._types.packed import wrap
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Vector

Task = Any  # a dask Delayed

# A task holds each column as it was given, as coefficients and on one coset, and a few sums.
_COPIES, _SUMS = 3, 6


class Job:
    def __init__(self, graph: Graph, domain: Domain, subjects: Sequence[str]) -> None:
        """`subjects` name the graph's outputs in an error."""
        self._graph, self._domain, self._workers = graph, domain, current_workers()
        self._inputs: dict[int, Task] = {}
        self._used: set[int] = set()
        column_bytes = graph.size * max(graph.kernel.byte_width, 32)
        self.plan = _balanced_plan(graph, self._workers, column_bytes)
        self._loaders = private_loaders(graph, self.plan)
        if limit := self._workers.largest_memory:
            for part in (part for batch in self.plan.batches() for part in batch):
                count = reads_of([part]).bit_count()
                if (needed := _COPIES * count * column_bytes) > limit:
                    raise MemoryError(
                        f"{subjects[part.constraint]} cannot fit any worker: one product in it "
                        f"reads {count} columns, which take {needed >> 20:,} MiB with their "
                        f"transforms, but the largest worker has {limit >> 20:,} MiB. Give the "
                        "workers more memory, or put a part of the product in a column of its own"
                    )

    def on(self, outputs: Sequence[int], work: Callable[[Graph, Domain], Any]) -> Task:
        """The task that calls `work` on the graph of these gates, with their columns loaded."""
        parcel = parcel_of(self._graph, self._domain, outputs)
        loaders = {i: self._loaders[i] for i in parcel.columns if i in self._loaders}
        self._used.update(parcel.columns)
        inputs = (self._input(i) for i in parcel.columns if i not in loaders)
        return task("batch", partial(_run, self._workers, parcel, work, loaders), *inputs)

    def _input(self, number: int) -> Task:
        if number not in self._inputs:
            source, (context, _) = self._graph.sources[number], unwrap_domain(self._domain)
            if isinstance(source, Lazy):
                self._inputs[number] = source.handle
            else:
                assert isinstance(source, (Coefficients, Evaluations))
                kind = Poly if isinstance(source, Coefficients) else Vector
                local = wrap(kind, context, source.data)
                self._inputs[number] = task("column", partial(_same, local))
        return self._inputs[number]

    def compute(self, result: Task) -> Any:
        """A lazy column that cancels out is still loaded and checked, as a local one is."""
        import dask

        unused = [
            gate
            for gate, (code, number, _) in enumerate(self._graph.gates)
            if code is Code.LOAD
            and isinstance(self._graph.sources[number], Lazy)
            and number not in self._used
        ]
        return dask.compute(result, *(self.on([gate], _nothing) for gate in unused))[0]


def _balanced_plan(graph: Graph, workers: Workers, column_bytes: int) -> Plan:
    """Of a few widths, that which should finish first. Dask wants half of the memory free."""
    most = None
    if workers.task_memory:
        most = max((workers.task_memory // 2 // column_bytes - _SUMS) // _COPIES, 1)

    def duration(plan: Plan) -> int:
        costs = [reads_of(batch).bit_count() + 1 for batch in plan.batches()]
        return -(-len(costs) // workers.slots) * max(costs)

    widths = {
        min(cutoffs.BATCH_COLUMNS * k // 8 or 1, most or len(graph.gates)) for k in range(2, 9)
    }
    return min((plan_batches(graph, width, most) for width in sorted(widths)), key=duration)


def task(name: str, function: Callable[..., Any], *inputs: Task) -> Task:
    """Other arguments are bound into the function, where Dask neither searches nor hashes them."""
    import dask

    key = f"zkpoly-{name}-{uuid4().hex}"
    return dask.delayed(function, name=key)(*inputs, dask_key_name=key)


def tree(merge: Callable[[Any, Any], Any], tasks: list[Task]) -> Task:
    """Two at a time, so that a merge needs little memory."""
    while len(tasks) > 1:
        pairs = zip(tasks[0::2], tasks[1::2], strict=False)
        tasks = [task("merge", merge, *pair) for pair in pairs] + tasks[len(tasks) // 2 * 2 :]
    return tasks[0]


def _run(
    workers: Workers,
    parcel: Parcel,
    work: Callable[[Graph, Domain], Any],
    loaders: dict[int, Task],
    *inputs: Any,
) -> Any:
    workers.settle()
    given = iter(inputs)
    columns = (load(loaders[i]) if i in loaders else next(given) for i in parcel.columns)
    return work(parcel.graph(columns), parcel.domain)


def _same(value: Any) -> Any:
    return value


def _nothing(graph: Graph, domain: Domain) -> None:
    pass
