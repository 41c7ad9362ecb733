"""Chooses the executor of a job. Nothing else depends on where a job runs."""

from functools import partial

from zkpoly._compiler.columns import LazyColumn
from zkpoly._compiler.jobs import Executor, Job, Totals
from zkpoly._compiler.serial import run_serially
from zkpoly._fields.context import Context


def executor_for(context: Context) -> Executor:
    return partial(_execute, context)


def _execute(context: Context, job: Job) -> Totals:
    if any(isinstance(column, LazyColumn) for column in job.columns):
        from zkpoly._cluster.scheduler import run_on_dask  # Dask is loaded only once it is needed.

        return run_on_dask(job, context)
    return run_serially(job)
