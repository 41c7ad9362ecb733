"""How nodes, columns and totals travel between processes.

The layout of an array depends on the back end, which may differ from worker to worker. So arrays
travel as `Vector`s, whose size Dask can also see.
"""

import io
import pickle
from collections.abc import Callable, Container, Hashable, Sequence
from functools import singledispatch
from typing import Any, NamedTuple, cast
from uuid import uuid4

import dask
from dask.core import flatten
from dask.delayed import Delayed

from zkpoly._cluster.arrays import Collection
from zkpoly._compiler.batches import Part
from zkpoly._compiler.columns import BaseColumn, KeptColumn, LazyColumn, StoredColumn
from zkpoly._compiler.interpret import columns_of, in_order
from zkpoly._compiler.jobs import Failures, Totals
from zkpoly._fields.context import Context
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.vector import Vector

Handle = Any  # It would be `Delayed | Future`, but a type checker may not have Dask.


def task(name: str, function: Callable[..., Any], *inputs: Handle) -> Handle:
    """A task for Dask. Bind any other arguments into the function, where Dask leaves them alone."""
    key = f"zkpoly-{name}-{uuid4().hex}"
    return dask.delayed(function, name=key)(*inputs, dask_key_name=key)


class Unfused(Delayed):  # type: ignore[misc]
    """A result whose graph only loses the tasks that it does not need, whatever Dask's options say.

    Fusing tasks, as `optimization.fuse.delayed` does, drops the annotations that place them.
    """

    __slots__ = ()

    @staticmethod
    def __dask_optimize__(graph: Any, keys: list[Any], **_: Any) -> Any:
        return graph.cull(set(flatten(keys)))


class Shipment(NamedTuple):
    """A column's data on their way. On a worker, `convert` makes a column of what `handle` gave."""

    handle: Handle
    convert: Callable[[Any], BaseColumn]


@singledispatch
def shipment_of(column: BaseColumn, context: Context) -> Shipment | None:
    """How a column's data reach the workers. By default it is small, and travels with the nodes."""
    return None


@shipment_of.register
def _(column: LazyColumn, context: Context) -> Shipment | None:
    if isinstance(column.handle, Collection):
        return Shipment(column.handle.delayed(context), column.convert)
    return Shipment(column.handle, column.convert)


@shipment_of.register
def _(column: StoredColumn, context: Context) -> Shipment | None:
    vector, kind, domain = wrap(Vector, context, column.data), type(column), column.domain
    return Shipment(task("column", lambda: vector), lambda given: kind(domain, unwrap(given)[1]))


@shipment_of.register
def _(column: KeptColumn, context: Context) -> Shipment | None:
    return shipment_of(column.original, context)  # A task keeps nothing once it has ended.


class _Pickler(pickle.Pickler):
    """Writes a shipped column as its place among those that the parts read."""

    places: dict[int, int]

    def persistent_id(self, value: object) -> int | None:
        return self.places.get(id(value))


class _Unpickler(pickle.Unpickler):
    columns: Sequence[BaseColumn]

    def persistent_load(self, place: int) -> BaseColumn:
        return self.columns[place]


def pickled_parts(
    parts: Sequence[Part], shipped: Container[BaseColumn]
) -> tuple[bytes, list[BaseColumn]]:
    """Pickles the parts without the shipped columns that they read, and lists those columns."""
    nodes = list(in_order([part.node for part in parts]))
    columns = [column for column in columns_of(nodes) if column in shipped]
    pickler = _Pickler(file := io.BytesIO())
    pickler.places = {id(column): place for place, column in enumerate(columns)}
    # With each node listed after its operands, pickle never has to recurse deeply.
    pickler.dump((nodes, parts))
    return file.getvalue(), columns


def unpickled_parts(data: bytes, columns: Sequence[BaseColumn]) -> Sequence[Part]:
    """The parts again, reading these columns in place of those that `pickled_parts` listed."""
    unpickler = _Unpickler(io.BytesIO(data))
    unpickler.columns = columns
    return cast("Sequence[Part]", unpickler.load()[1])


SentTotals = tuple[dict[Hashable, Vector], Failures]


def sent(totals: Totals, context: Context) -> SentTotals:
    return {key: wrap(Vector, context, data) for key, data in totals.sums.items()}, totals.failures


def received(totals: SentTotals) -> Totals:
    """The dicts are new, so that a task never changes its inputs, and Dask can run it again."""
    sums, failures = totals
    return Totals({key: unwrap(vector)[1] for key, vector in sums.items()}, dict(failures))
