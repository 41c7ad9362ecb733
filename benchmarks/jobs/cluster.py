"""The quotient of local gates, from column files, on two one-thread worker processes."""

from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from zkpoly import Column, Domain, Poly, Vector, vanishing_quotient
from zkpoly._fields.context import Context

from ..inputs import random_integer, random_vector
from ..model import Builder, Field, Task
from . import wide

GIBIBYTE = 2**30


def _read(modulus: int, path: Path) -> Vector:
    return Vector.from_bytes(Context(modulus), path.read_bytes(), "little")


def _written(field: Field, count: int, rows: int, folder: Path) -> list[Path]:
    paths = [folder / str(i) for i in range(count)]
    a, b = random_vector(field, rows, 1), random_vector(field, rows, 2)
    for path in paths:
        path.write_bytes(a.to_bytes("little"))
        a, b = b, a * b.roll(-1)
    return paths


def _counts(dask_worker: Any) -> tuple[int, int]:
    return dask_worker.state.executed_count, dask_worker.transfer_outgoing_bytes_total


def _quotient(field: Field, rows: int, columns: Iterable[Any]) -> Poly:
    domain = Domain(field, rows)
    gates = wide.local_gates([Column(domain, one) for one in columns], lambda e, k: e.rotate(k))
    named = {str(i): gate for i, gate in enumerate(gates)}
    return vanishing_quotient(named, domain, challenge=random_integer(field, 1))


def in_process(field: Field, count: int, rows: int) -> Task:
    folder, read = TemporaryDirectory(), partial(_read, field.order)
    paths = _written(field, count, rows, Path(folder.name))
    return Task(
        lambda: _quotient(field, rows, map(read, paths)),
        lambda t: wide.columns(field, count, rows).check(t),
        close=folder.cleanup,
    )


def on_cluster(field: Field, count: int, rows: int, memory: int) -> Task:
    import dask
    from distributed import Client, LocalCluster

    stack, read = ExitStack(), partial(_read, field.order)
    paths = _written(field, count, rows, Path(stack.enter_context(TemporaryDirectory())))
    options: dict[str, Any] = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "memory_limit": memory,
    }
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}  # or it takes port 8787
    cluster = stack.enter_context(LocalCluster(n_workers=2, threads_per_worker=1, **options))
    client = stack.enter_context(Client(cluster))
    workers = set(client.nthreads())

    def run() -> Poly:
        with client.as_current():
            return _quotient(field, rows, map(dask.delayed(read), paths))

    def check(t: Poly) -> bool:
        """A worker that was restarted would have a new address."""
        return set(client.nthreads()) == workers and t == _quotient(field, rows, map(read, paths))

    def counts() -> dict[str, int]:
        tasks, moved = map(sum, zip(*client.run(_counts).values(), strict=True))
        return {"tasks": tasks, "bytes sent": moved}

    return Task(run, check, unit_bytes=GIBIBYTE, counts=counts, close=stack.close)


OPERATIONS: dict[str, Builder] = {
    "cluster-columns": partial(on_cluster, rows=2**18, memory=4 * GIBIBYTE),
    "columns-from-files": partial(in_process, rows=2**18),
    "columns-in-memory": partial(wide.columns, rows=2**18),
    "cluster-beyond-memory": partial(on_cluster, rows=2**19, memory=GIBIBYTE),
}
