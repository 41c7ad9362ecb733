"""Keeps each task off the workers that cannot hold it, and off those that do not answer."""

import threading
from collections.abc import Hashable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import dask

from zkpoly._cluster.workers import Client, Worker

_SECONDS_BETWEEN_LOOKS = 1


class Placement:
    """Names the workers that may run a task, where some are too small or are silent.

    The caller's own `dask.annotate(workers=...)` or `resources=...` is left to decide instead.
    """

    def __init__(self, known: Sequence[Worker]) -> None:
        self._known = known
        self._is_users_choice = bool(dask.get_annotations().keys() & {"workers", "resources"})
        self._choices: set[frozenset[str]] = set()

    def with_room_for(self, needed: int) -> AbstractContextManager[Any]:
        """The tasks that are made in this context run only on workers with so many bytes."""
        return self._among([worker for worker in self._known if worker.room >= needed])

    def for_loading(
        self, useful: Sequence[Worker], handles: Iterable[Any]
    ) -> AbstractContextManager[Any]:
        """The user's own tasks load whole columns, so they too keep to the useful workers."""
        wishes = _annotations_of(handles)
        if "resources" in wishes:  # It may be that only a small worker has the resource.
            return nullcontext()
        if "workers" in wishes and len(useful) == len(self._known):
            return nullcontext()  # `allow_other_workers` would loosen the user's choice too.
        return self._among(useful)

    def _among(self, able: Sequence[Worker]) -> AbstractContextManager[Any]:
        # Dask would queue tasks on a silent worker, and cannot take them back until it answers.
        chosen = [worker for worker in able if not worker.is_silent] or able
        if self._is_users_choice or len(chosen) == len(self._known):
            return nullcontext()
        addresses = [worker.address for worker in chosen]
        # Where size is no bar, a worker that wakes or joins may take over some of the tasks.
        is_loose = len(able) == len(self._known)
        if not is_loose:
            self._choices.add(frozenset(addresses))
        return dask.annotate(workers=addresses, allow_other_workers=is_loose)  # type: ignore[no-any-return]

    @contextmanager
    def watching(self, client: Client, key: Hashable) -> Iterator[None]:
        """Gives up on the result `key` once all the workers of some task have left.

        A worker that restarts has a new address, so Dask would wait for the old one for ever.
        """
        has_ended, is_stranded = threading.Event(), threading.Event()

        def watch() -> None:
            from distributed import Future

            while not has_ended.wait(_SECONDS_BETWEEN_LOOKS):
                present = client.nthreads()
                if any(choice.isdisjoint(present) for choice in self._choices):
                    is_stranded.set()
                    client.cancel(Future(key, client))

        if self._choices:
            threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        except CancelledError:
            if is_stranded.is_set():
                raise MemoryError(
                    "all the workers that were large enough for this call have left the cluster "
                    "or restarted: call again once one is back"
                ) from None
            raise
        finally:
            has_ended.set()


def _annotations_of(handles: Iterable[Any]) -> set[str]:
    """The names of the annotations on the user's own tasks."""
    graphs = (handle.__dask_graph__() for handle in handles if dask.is_dask_collection(handle))
    layers = (layer for graph in graphs for layer in getattr(graph, "layers", {}).values())
    return {name for layer in layers for name in layer.annotations or ()}
