"""Chooses the executor of a job. Nothing else depends on where a job runs."""

from collections.abc import Sequence

from zkpoly._compiler import batches, columns, jobs, serial
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.nodes import Node, Term
from zkpoly._fields.context import Context
from zkpoly._kernel import Array


def execute(
    context: Context, graph: Graph, work: jobs.Work, outputs: Sequence[Term], names: Sequence[str]
) -> jobs.Totals:
    """Does the work on weighted nodes of the graph. `names` are what a message calls them."""
    parts = [batches.Part(node, i, node.degree, weight) for i, (node, weight) in enumerate(outputs)]
    job = jobs.Job(work, parts, names, graph.columns)
    if any(isinstance(column, columns.LazyColumn) for column in graph.columns):
        from zkpoly._cluster.scheduler import run_on_dask  # This loads Dask's side on first use.

        return run_on_dask(job, context)
    return serial.run_serially(job)


def result_of(context: Context, work: jobs.Work, tree: Node) -> Array:
    """The result of the work on one expression."""
    graph = Graph(work.domain, [tree])
    return execute(context, graph, work, [(graph.outputs[0], 1)], ["the expression"]).sums[
        jobs.RESULT
    ]
