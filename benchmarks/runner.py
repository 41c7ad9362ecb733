"""Measuring rows, each in the kind of process that it needs."""

import multiprocessing
import os
import traceback
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from unittest.mock import patch

import zkpoly
from zkpoly._kernel import kernel_for

from . import jobs, memory
from .model import Beats, Comparison, Costs, Figure, Job, Outcome, Peaks, Row, WrongAnswerError
from .peers import Peer
from .timing import PythonSide, Side, best_times


def _per_butterfly(job: Job, comparison: Comparison, seconds: float) -> Figure:
    field = zkpoly.GF(job.field)
    butterflies = job.size // 2 * (job.size.bit_length() - 1)
    limit = None
    if measure := getattr(kernel_for(field.order), "multiplication_time", None):  # native only
        limit = min(measure() for _ in range(5))
    return Figure(comparison, seconds * zkpoly.get_threads() / butterflies, limit)


def _time(
    job: Job, against: Sequence[Comparison], peers: Mapping[str, Peer], budget: float
) -> Iterator[Figure]:
    task = jobs.build(job)
    ours = PythonSide(task.run)
    others: dict[Comparison, Side] = {}
    with ExitStack() as stack:
        for comparison in against:
            if isinstance(comparison, Costs):
                others[comparison] = PythonSide(jobs.build(comparison.unit).run)
            elif isinstance(comparison, Beats) and comparison.peer in peers:
                others[comparison] = stack.enter_context(peers[comparison.peer].side(task))
        our_time, *other_times = best_times([ours, *others.values()], budget)

        witnesses = {key.peer: side for key, side in others.items() if isinstance(key, Beats)}
        for name, side in witnesses.items():
            if side.answer() != ours.answer():
                raise WrongAnswerError(f"the result differs from that of {name}")
    if not witnesses and not task.check(ours.result):
        raise WrongAnswerError("the result fails its identity")

    times = dict(zip(others, other_times, strict=True))
    for comparison in against:
        if isinstance(comparison, Beats | Costs):
            yield Figure(comparison, our_time, times.get(comparison))
        else:
            yield _per_butterfly(job, comparison, our_time)


def _measure(row: Row, peers: Mapping[str, Peer], budget: float) -> Outcome:
    backend = zkpoly.backend(zkpoly.GF(row.job.field))
    try:
        if isinstance(row.against, Peaks):
            return Outcome(row, backend, (memory.measure_peak(row.job, row.against),))
        return Outcome(row, backend, tuple(_time(row.job, row.against, peers, budget)))
    except Exception as error:  # One broken row must not cost the whole run.
        traceback.print_exc()
        return Outcome(row, backend, error=type(error).__name__)


def _child_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def run(rows: Sequence[Row], peers: Mapping[str, Peer], budget: float) -> Iterator[Outcome]:
    """Measure the rows one after another."""
    with _child_process() as portable:
        for row in rows:
            if isinstance(row.against, Peaks):
                with _child_process() as fresh:
                    outcome = fresh.submit(_measure, row, peers, budget).result()
            elif row.portable:
                # The child starts, and inherits the environment, at the first submission.
                with patch.dict(os.environ, ZKPOLY_BACKEND="portable"):
                    outcome = portable.submit(_measure, row, peers, budget).result()
            else:
                outcome = _measure(row, peers, budget)
            yield outcome
