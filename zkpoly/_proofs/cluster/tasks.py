"""What a worker does with a graph of real columns. No task changes its inputs, so any can rerun."""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.points.coset_quotient import quotient_from_cosets
from zkpoly._kernel import Array
from zkpoly._proofs import evaluation
from zkpoly._proofs.batches import Plan, whole_parts
from zkpoly._proofs.coset_sums import CosetSums, add_batch
from zkpoly._proofs.graph import Graph
from zkpoly._types.domain import Domain, unwrap_domain
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.poly import Poly, wrap_poly
from zkpoly._types.vector import Vector

Failures = dict[int, NDArray[np.int64]]  # the rows of each constraint that fails


class Partial(NamedTuple):
    """What some batches add to a quotient. It holds `Vector`s, whose size Dask can see."""

    sums: dict[int, list[Vector]]  # as in CosetSums
    failures: Failures
    values: Vector | None = None  # on the domain, of the terms of a split constraint


def value(z: int, graph: Graph, domain: Domain) -> int:
    return evaluation.value_at(graph, unwrap_domain(domain)[1], z)


def expansion(graph: Graph, domain: Domain) -> Poly:
    return evaluation.expanded(graph, *unwrap_domain(domain))


def values(graph: Graph, domain: Domain) -> Vector:
    """In natural order."""
    total = evaluation.values_on_domain(graph, [whole_parts(graph)])
    return wrap(Vector, unwrap_domain(domain)[0], total)


def whole_constraints(
    numbers: Sequence[int],
    weights: Sequence[int],
    pieces: Sequence[int],
    first_only: bool,
    graph: Graph,
    domain: Domain,
) -> Partial:
    failures: Failures = {}
    plan = Plan([whole_parts(graph)], {})
    for index, rows in evaluation.failures(graph, unwrap_domain(domain)[1], plan):
        failures[numbers[index]] = np.array(rows, np.int64)
        if first_only:
            break
    return Partial({} if failures else _coset_sums(weights, pieces, graph, domain), failures)


def some_terms(weight: int, pieces: int, graph: Graph, domain: Domain) -> Partial:
    return Partial(_coset_sums([weight], [pieces], graph, domain), {}, values(graph, domain))


def _coset_sums(
    weights: Sequence[int], pieces: Sequence[int], graph: Graph, domain: Domain
) -> dict[int, list[Vector]]:
    context, coset = unwrap_domain(domain)
    sums: CosetSums = {}
    add_batch(graph, coset, whole_parts(graph), weights, pieces, sums)
    return {
        count: [wrap(Vector, context, cast(Array, total)) for total in totals]
        for count, totals in sums.items()
    }


def merged(first_only: bool, a: Partial, b: Partial) -> Partial:
    sums, failures = a.sums | b.sums, dict(sorted((a.failures | b.failures).items()))
    for count in a.sums.keys() & b.sums.keys():
        sums[count] = [x + y for x, y in zip(a.sums[count], b.sums[count], strict=True)]
    if failures and first_only:
        return Partial({}, dict([next(iter(failures.items()))]))
    return Partial(
        sums, failures, None if a.values is None or b.values is None else a.values + b.values
    )


def judged(number: int, domain: Domain, terms: Partial) -> Partial:
    """Whether a split constraint holds, once all its terms are in."""
    assert terms.values is not None
    rows = evaluation.nonzero_rows(unwrap_domain(domain)[1], unwrap(terms.values)[1])
    return Partial(terms.sums, {number: np.array(rows, np.int64)} if rows else {})


def finished(domain: Domain, total: Partial) -> tuple[Failures, Poly]:
    context, coset = unwrap_domain(domain)
    groups = [[unwrap(part)[1] for part in parts] for parts in total.sums.values()]
    return total.failures, wrap_poly(
        context, quotient_from_cosets(coset, [] if total.failures else groups)
    )
