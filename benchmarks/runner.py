"""Measuring rows, each in the kind of process that it needs."""

import multiprocessing
import os
import traceback
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from unittest.mock import patch

import zkpoly
from zkpoly._kernel import _native, kernel_for

from . import jobs, memory
from .model import (
    Comparison,
    Costs,
    Counts,
    Figure,
    Job,
    Outcome,
    Peaks,
    PerButterfly,
    Row,
    Task,
    WrongAnswerError,
)
from .peers import Peer
from .repeats import Measure
from .timing import PythonSide, SelfVerified, best_times


def _per_butterfly(job: Job, comparison: Comparison, seconds: float) -> Figure:
    field = job.field_class()
    butterflies = job.size // 2 * (job.size.bit_length() - 1)
    limit = None
    if measure := getattr(kernel_for(field.order), "multiplication_time", None):  # native only
        limit = min(measure() for _ in range(5))
    return Figure(comparison, seconds * zkpoly.get_threads() / butterflies, limit)


def _count(task: Task, what: str) -> int:
    before = task.counts()[what]
    task.run()
    return task.counts()[what] - before


def _time(
    job: Job,
    task: Task,
    against: Sequence[Comparison],
    peers: Mapping[str, Peer],
    budget: float,
    is_confirmed: bool,
) -> Iterator[Figure]:
    """Each comparison has turns of its own, so that a slow peer does not cut a fast one's short."""
    ours = PythonSide(task.run, job.field_class())
    for comparison in against:
        if isinstance(comparison, Costs):
            with closing(jobs.build(comparison.unit)) as unit:
                if isinstance(comparison, Counts):
                    our_count, unit_count = (_count(one, comparison.what) for one in (task, unit))
                    yield Figure(comparison, our_count, unit_count)
                else:
                    unit_side = PythonSide(unit.run, comparison.unit.field_class())
                    our_time, unit_time = best_times([ours, unit_side], budget)
                    yield Figure(comparison, our_time, unit_time)
        elif isinstance(comparison, PerButterfly):
            yield _per_butterfly(job, comparison, *best_times([ours], budget))
        elif comparison.peer not in peers:
            yield Figure(comparison, best_times([ours], budget)[0], None)
        else:
            with peers[comparison.peer].side(task) as peer:
                our_time, their_time = best_times([ours, peer], budget, comparison.turns)
                answer = peer.answer()
            is_self_verified = isinstance(answer, SelfVerified)
            if not is_self_verified:
                if answer != ours.answer():
                    raise WrongAnswerError(f"the result differs from that of {comparison.peer}")
                is_confirmed = True
            yield Figure(comparison, our_time, their_time, is_self_verified)
    if not is_confirmed and not task.check(ours.result):
        raise WrongAnswerError("the result fails its identity")


def _measure(row: Row, run: int, peers: Mapping[str, Peer], budget: float) -> Outcome:
    backend = zkpoly.backend(row.job.field_class())
    try:
        if isinstance(row.against, Peaks):
            return Outcome(row, backend, (memory.measure_peak(row.job, row.against),))
        with closing(jobs.build(row.job)) as task:
            # An identity can take longer than all the turns, and the inputs are those of run 1.
            figures = _time(row.job, task, row.against, peers, budget, is_confirmed=run > 1)
            return Outcome(row, backend, tuple(figures))
    except Exception as error:  # One broken row must not cost the whole run.
        traceback.print_exc()
        return Outcome(row, backend, error=type(error).__name__)


def _child_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@contextmanager
def measuring(peers: Mapping[str, Peer], budget: float) -> Iterator[Measure]:
    """Gives a function that runs a row once, in a child process that is kept for its back end."""
    runnable = {name for name, _, runs_here in _native.backends() if runs_here}
    children: dict[str | None, ProcessPoolExecutor] = {}

    def measure(row: Row, run: int) -> Outcome:
        if row.backend and row.backend not in runnable:
            return Outcome(row, row.backend)
        with ExitStack() as this_row:
            if isinstance(row.against, Peaks):  # It needs a fresh one.
                child = this_row.enter_context(_child_process())
            elif row.backend in children:
                child = children[row.backend]
            else:
                child = children[row.backend] = all_rows.enter_context(_child_process())
            if row.backend:  # A child inherits the environment at its first submission.
                this_row.enter_context(patch.dict(os.environ, ZKPOLY_BACKEND=row.backend))
            return child.submit(_measure, row, run, peers, budget).result()

    with ExitStack() as all_rows:
        yield measure
