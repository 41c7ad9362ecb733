"""The operations that rows name. Each builds a `Task` from a field and a size."""

from ..model import Builder, Job, Task
from . import (
    arithmetic,
    blob,
    cluster,
    composition,
    conversion,
    curves,
    high_degree,
    plonk,
    points,
    processes,
    prototypes,
    provers,
    r1cs,
    scalars,
    sequences,
    series,
    shapes,
    sumcheck,
    transforms,
    wide,
)

OPERATIONS: dict[str, Builder] = {
    **arithmetic.OPERATIONS,
    **blob.OPERATIONS,
    **cluster.OPERATIONS,
    **composition.OPERATIONS,
    **conversion.OPERATIONS,
    **curves.OPERATIONS,
    **high_degree.OPERATIONS,
    **plonk.OPERATIONS,
    **points.OPERATIONS,
    **processes.OPERATIONS,
    **prototypes.OPERATIONS,
    **provers.OPERATIONS,
    **r1cs.OPERATIONS,
    **scalars.OPERATIONS,
    **sequences.OPERATIONS,
    **series.OPERATIONS,
    **shapes.OPERATIONS,
    **sumcheck.OPERATIONS,
    **transforms.OPERATIONS,
    **wide.OPERATIONS,
}


def build(job: Job) -> Task:
    return OPERATIONS[job.operation](job.field_class(), job.size)
