"""The calls on expressions, as sums over batches. All of them are linear in the constraints."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar, cast

from zkpoly._proofs.cluster import tasks
from zkpoly._proofs.cluster.job import Job, task, tree
from zkpoly._proofs.evaluation import total_of
from zkpoly._proofs.graph import Graph
from zkpoly._types.domain import Domain
from zkpoly._types.poly import Poly

_Sum = TypeVar("_Sum")


def summed(graph: Graph, domain: Domain, work: Callable[[Graph, Domain], _Sum]) -> _Sum:
    """`work` on the only output: one of `tasks.value`, `tasks.values` and `tasks.expansion`."""
    job = Job(graph, domain, ["the expression"])
    parts = [job.on([total_of(graph, batch)], work) for batch in job.plan.batches()]
    return cast(_Sum, job.compute(tree(operator.add, parts)))


def failures_and_quotient(
    graph: Graph,
    domain: Domain,
    subjects: Sequence[str],
    weights: Sequence[int],
    pieces: Sequence[int],
    first_only: bool,
) -> tuple[list[tuple[int, list[int]]], Poly]:
    """Both from one loading of each column. Constraints of 0 pieces are only checked."""
    job, merge, parts = Job(graph, domain, subjects), partial(tasks.merged, first_only), []
    for batch in job.plan.whole:
        numbers = sorted(part.constraint for part in batch)
        own_weights, own_pieces = [weights[i] for i in numbers], [pieces[i] for i in numbers]
        work = partial(tasks.whole_constraints, numbers, own_weights, own_pieces, first_only)
        parts.append(job.on([graph.outputs[i] for i in numbers], work))
    for number, batches in job.plan.split.items():
        work = partial(tasks.some_terms, weights[number], pieces[number])
        terms = tree(merge, [job.on([total_of(graph, batch)], work) for batch in batches])
        parts.append(task("check", partial(tasks.judged, number, domain), terms))
    total = task("quotient", partial(tasks.finished, domain), tree(merge, parts))
    failures, quotient = job.compute(total)
    return [(number, rows.tolist()) for number, rows in failures.items()], quotient
