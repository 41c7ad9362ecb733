"""The two ways into the compiler: for constraints, and for one expression."""

from collections.abc import Sequence
from typing import NamedTuple

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.options import DivisionMethod
from zkpoly._compiler import high_degree
from zkpoly._compiler.bundles import bundled, summed
from zkpoly._compiler.check import Check, changed_between_jobs
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.jobs import RESULT, Executor, Failures, Output, Work, job_of
from zkpoly._compiler.nodes import Node
from zkpoly._compiler.quotient import Quotient
from zkpoly._kernel import Array


class Outcome(NamedTuple):
    failures: Failures
    quotient: Array | None = None


def quotient_or_failures(
    domain: Coset, trees: Sequence[Output], execute: Executor, method: DivisionMethod | None
) -> Outcome:
    """The weighted sum of the constraints over the domain's vanishing polynomial, if all hold.

    Otherwise it gives the first constraint that fails. With no `method` of division, it gives all
    that fail, and no quotient. The package's docstring explains the steps.
    """
    # 1. Simplify.
    graph = Graph(domain, [tree.node for tree in trees])
    constraints = [t._replace(node=node) for t, node in zip(trees, graph.outputs, strict=True)]

    # 2. Bundle.
    bundles = bundled(graph, constraints)

    # 3. Check and divide.
    check = Check(domain, first_only=method is not None)
    most_pieces = high_degree.most_pieces(domain, method)
    divide = Quotient(domain, first_only=True, most_pieces=most_pieces)
    totals = execute(job_of(divide if method else check, bundles, graph.columns))

    # 4. Name the failures.
    if totals.failures and len(bundles) < len(constraints):
        if failures := execute(job_of(check, constraints, graph.columns)).failures:
            return Outcome(failures)
        raise changed_between_jobs(totals.failures[min(totals.failures)].tolist())
    if totals.failures or not method:
        return Outcome(totals.failures)

    # 5. Divide the rest.
    quotient = totals.sums[RESULT]
    if rest := [bundle for bundle in bundles if not divide.takes(bundle.node.degree)]:
        share = high_degree.quotient_of(domain, summed(graph, rest), execute, method)
        quotient = arrays.add(domain.kernel, quotient, share) if len(quotient) else share
    return Outcome({}, quotient)


def result_of(work: Work, tree: Node, execute: Executor) -> Array:
    """The array that the work computes from one expression."""
    graph = Graph(work.domain, [tree])
    return execute(job_of(work, [Output(graph.outputs[0])], graph.columns)).sums[RESULT]
