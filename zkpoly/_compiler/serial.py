"""The executor that runs a job in this process, one batch after another."""

from zkpoly._algorithms import cutoffs
from zkpoly._compiler.batches import Planner
from zkpoly._compiler.jobs import Job, Totals


def run_serially(job: Job) -> Totals:
    """All batches add to the same totals, so the memory in use is that of the widest batch."""
    work, totals = job.work, Totals({}, {})
    usual_width = max(cutoffs.BATCH_COLUMNS, cutoffs.BATCH_ELEMENTS // work.domain.size)
    width = usual_width if work.holds_many_columns else len(job.columns)
    for group in Planner(job.parts, work.domain.kernel.modulus).plan(width):
        for batch in group:
            work.add(totals, batch.parts)
        totals = work.settle(totals)
    return work.finish(totals)
