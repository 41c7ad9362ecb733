"""The quotient by a vanishing polynomial, and the rows at which there is none."""

from collections.abc import Mapping
from typing import Any, cast, overload

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset_quotient import count_other_cosets, quotient_from_cosets
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._base.number_theory import power
from zkpoly._base.text import listing
from zkpoly._fields.arguments import Scalar, choose, items_of, residue
from zkpoly._kernel import Array
from zkpoly._proofs.batches import plan_batches
from zkpoly._proofs.cluster.calls import failures_and_quotient
from zkpoly._proofs.coset_sums import CosetSums, add_batch
from zkpoly._proofs.evaluation import failures
from zkpoly._proofs.expression import Expression, graph_of, node_of, wrap_node
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.leaves import has_lazy_columns
from zkpoly._proofs.nodes import Node
from zkpoly._types.divisor import divide
from zkpoly._types.domain import Domain, check_domain, unwrap_domain
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly, distinct_points, wrap_poly
from zkpoly._types.vector import Values, Vector

Constraint = Expression | Poly


def vanishing_quotient(
    numerator: Constraint | Mapping[str, Constraint],
    domain: Domain | Values,
    *,
    challenge: Scalar | None = None,
    method: str = "auto",
) -> Poly:
    """The exact quotient of a numerator by the polynomial that vanishes on a domain.

    Args:
        numerator: A `Poly`, an `Expression`, or a mapping from names to those. A mapping stands for
            the sum of challenge^i times its i-th entry, and each entry must vanish on its own.
        domain: A `Domain`. For a `Poly` it may also be any sequence of distinct points.
        challenge: The weight that combines the entries, if there are several.
        method: Any but "auto" multiplies the numerator out, and passes it to `divide`.

    Raises:
        NotDivisibleError: The numerator is not zero at every point. `rows` lists where, and
            `constraint` names the first entry at fault.
        DomainError: A column belongs to another domain.

    >>> H = Domain(GF(17), 4)
    >>> bits = Column(H, [0, 1, 1, 0])
    >>> vanishing_quotient(bits * (bits - 1), H)
    Poly(GF(17), 13 + 9*X^2)
    """
    choose(fastest.METHODS, method)
    if isinstance(numerator, Mapping):
        return _constraint_quotient(dict(numerator), check_domain(domain), challenge, method)
    if isinstance(numerator, Expression):
        return _constraint_quotient({None: numerator}, check_domain(domain), challenge, method)
    f = _numerator_poly(numerator)
    context, _ = unwrap(f)
    if not isinstance(domain, Domain):
        domain = distinct_points(context, domain, ordered=False)
        q, r = divide(f, Poly.from_roots(context, domain), method=method)
    elif method == "auto":
        q, r = domain.divide_by_vanishing(f)
    else:
        q, r = divide(f, domain.vanishing_polynomial(), method=method)
    if r:
        raise _failure(None, failing_rows(r, domain))
    return Poly(context, q)


@overload
def failing_rows(numerator: Constraint, domain: Domain | Values) -> list[int]: ...
@overload
def failing_rows(
    numerator: Mapping[str, Constraint], domain: Domain | Values
) -> dict[str, list[int]]: ...
def failing_rows(numerator: Any, domain: Domain | Values) -> list[int] | dict[Any, list[int]]:
    """The rows at which a `Poly` or an `Expression` is not zero, in increasing order.

    For a mapping, it gives a dict from the name of each entry that fails to its rows. The
    arguments are those of `vanishing_quotient`.

    >>> H = Domain(GF(17), 4)
    >>> a = Column(H, [0, 1, 2, 1])
    >>> failing_rows({"bit": a * (a - 1), "small": a * (a - 1) * (a - 2)}, H)
    {'bit': [2]}
    """
    if isinstance(numerator, Mapping) and not isinstance(domain, Domain):
        points = domain if isinstance(domain, (Vector, np.ndarray)) else items_of(domain, "points")
        return {name: rows for name, f in numerator.items() if (rows := failing_rows(f, points))}
    if isinstance(numerator, (Mapping, Expression)):
        named = dict(numerator) if isinstance(numerator, Mapping) else {None: numerator}
        graph, names = graph_of(check_domain(domain), named.values()), list(named)
        if has_lazy_columns(graph):
            zeros, subjects = [0] * len(names), list(map(_subject, names))
            failed, _ = failures_and_quotient(
                graph, check_domain(domain), subjects, zeros, zeros, first_only=False
            )
        else:
            failed = list(failures(graph, unwrap_domain(domain)[1], plan_batches(graph)))
        found = {names[number]: rows for number, rows in failed}
        return found if isinstance(numerator, Mapping) else found.get(None, [])
    f = _numerator_poly(numerator)
    _, values = unwrap(domain.evaluate(f) if isinstance(domain, Domain) else f(domain))
    return arrays.nonzero_indices(values)


def _numerator_poly(numerator: Any) -> Poly:
    return as_poly(numerator, "a numerator that is not an Expression")


def _subject(name: str | None) -> str:
    return "the numerator" if name is None else f"the constraint {name!r}"


def _failure(name: str | None, rows: list[int]) -> NotDivisibleError:
    return NotDivisibleError(f"{_subject(name)} is not zero at {listing('row', rows)}", rows, name)


def _constraint_quotient(
    constraints: dict[Any, Constraint], domain: Domain, challenge: Scalar | None, method: str
) -> Poly:
    context, coset = unwrap_domain(domain)
    graph, p = graph_of(domain, constraints.values()), context.modulus
    if challenge is None and len(constraints) > 1:
        raise ValueError(f"{len(constraints)} constraints need a challenge to combine them")
    base = residue(p, 1 if challenge is None else challenge)
    weights = [power(base, i, p) for i in range(len(constraints))]

    pieces = [graph.degrees[output] // coset.size for output in graph.outputs]
    most = min(count_other_cosets(coset), cutoffs.MOST_COSETS)
    if method == "auto" and max(pieces, default=0) <= most:
        return _on_cosets(graph, domain, list(constraints), weights, pieces)
    _on_cosets(graph, domain, list(constraints), weights, [0] * len(pieces))  # only checks
    total = wrap_node(Expression, domain, Node.constant(0))
    for weight, constraint in zip(weights, constraints.values(), strict=True):
        total += wrap_node(Expression, domain, node_of(domain, constraint)) * weight
    return vanishing_quotient(total.to_poly(), domain, method=method)


def _on_cosets(
    graph: Graph, domain: Domain, names: list[Any], weights: list[int], pieces: list[int]
) -> Poly:
    context, coset = unwrap_domain(domain)
    if has_lazy_columns(graph):
        subjects = list(map(_subject, names))
        failed, quotient = failures_and_quotient(
            graph, domain, subjects, weights, pieces, first_only=True
        )
        for number, rows in failed:
            raise _failure(names[number], rows)
        return Poly(context, quotient)
    plan = plan_batches(graph)
    for number, rows in failures(graph, coset, plan):
        raise _failure(names[number], rows)
    sums: CosetSums = {}
    for batch in plan.batches():
        add_batch(graph, coset, batch, weights, pieces, sums)
    groups = cast("list[list[Array]]", list(sums.values()))
    return wrap_poly(context, quotient_from_cosets(coset, groups))
