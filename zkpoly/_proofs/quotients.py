"""The quotient by a vanishing polynomial, and the rows at which there is none."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, overload

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset_quotient import count_other_cosets
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._base.options import DivisionMethod
from zkpoly._base.text import listing
from zkpoly._compiler import jobs, selectors
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.nodes import Term, terms_of
from zkpoly._fields.arguments import Scalar, choose, items_of, residue
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._proofs.execution import execute
from zkpoly._proofs.expression import Expression, check_not_a_comparison, expanded_poly, node_of
from zkpoly._types.divisor import divide
from zkpoly._types.domain import Domain, check_domain, unwrap_domain
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly, distinct_points, wrap_poly
from zkpoly._types.vector import Values, Vector

Constraint = Expression | Poly | GaloisPoly


def vanishing_quotient(
    numerator: Constraint | Mapping[str, Constraint],
    domain: Domain | Values,
    *,
    challenge: Scalar | None = None,
    method: DivisionMethod = "auto",
) -> Poly:
    """The exact quotient of a numerator by the polynomial that vanishes on a domain.

    Args:
        numerator: A `Poly`, an `Expression`, or a mapping from names to those. A mapping stands for
            the sum of challenge^i times its i-th entry, and each entry must vanish on its own.
        domain: A `Domain`. For `Poly`s it may also be any sequence of distinct points.
        challenge: The weight that combines the entries, if there are several.
        method: With "newton" or "long", the numerator is multiplied out and passed to `divide`.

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
    if isinstance(numerator, Mapping) and numerator and not isinstance(domain, Domain):
        return _quotient_on_points(numerator, _reusable(domain), challenge, method)
    if isinstance(numerator, (Mapping, Expression)):
        return _Constraints(numerator, check_domain(domain)).quotient(challenge, method)
    return _poly_quotient(None, _numerator_poly(numerator), domain, method)


@overload
def failing_rows(numerator: Constraint, domain: Domain | Values) -> list[int]: ...
@overload
def failing_rows(
    numerator: Mapping[str, Constraint], domain: Domain | Values
) -> dict[str, list[int]]: ...
def failing_rows(
    numerator: Constraint | Mapping[str, Constraint], domain: Domain | Values
) -> list[int] | dict[str, list[int]]:
    """The rows at which a `Poly` or an `Expression` is not zero, in increasing order.

    For a mapping, it gives a dict from the name of each entry that fails to its rows. The
    arguments are those of `vanishing_quotient`.

    >>> H = Domain(GF(17), 4)
    >>> a = Column(H, [0, 1, 2, 1])
    >>> failing_rows({"bit": a * (a - 1), "small": a * (a - 1) * (a - 2)}, H)
    {'bit': [2]}
    """
    if isinstance(numerator, Mapping) and not isinstance(domain, Domain):
        points = _reusable(domain)
        return {name: rows for name, f in numerator.items() if (rows := failing_rows(f, points))}
    if isinstance(numerator, (Mapping, Expression)):
        failures = _Constraints(numerator, check_domain(domain)).failures(first_only=False)
        return failures if isinstance(numerator, Mapping) else failures.get(None, [])
    f = _numerator_poly(numerator)
    _, values = unwrap(domain.evaluate(f) if isinstance(domain, Domain) else f(domain))
    return arrays.nonzero_indices(values)


class _Constraints:
    """The compiled constraints of one call. A lone expression has the name None."""

    def __init__(self, numerator: Expression | Mapping[str, Constraint], domain: Domain) -> None:
        named: Mapping[Any, Constraint] = (
            numerator if isinstance(numerator, Mapping) else {None: numerator}
        )
        self._domain, self._names = domain, list(named)
        self._context, self._coset = unwrap_domain(domain)
        self._graph = Graph(self._coset, [node_of(domain, value) for value in named.values()])

    def failures(self, first_only: bool) -> dict[Any, list[int]]:
        """The rows of each constraint that fails, by name and in order."""
        return self._named(self._run(jobs.Check(self._coset, first_only), [1] * len(self._names)))

    def quotient(self, challenge: Scalar | None, method: DivisionMethod) -> Poly:
        context, coset, graph = self._context, self._coset, self._graph
        base = _base_of_weights(context.modulus, challenge, len(self._names))
        weights = [pow(base, i, context.modulus) for i in range(len(self._names))]
        pieces = max((output.degree for output in graph.outputs), default=0) // coset.size
        is_short = coset.size <= cutoffs.SHORT_DOMAIN
        most = cutoffs.MOST_COSETS_IF_SHORT if is_short else cutoffs.MOST_COSETS
        if method == "auto" and pieces <= min(most, count_other_cosets(coset)):
            totals = self._run(jobs.Quotient(coset, first_only=True), weights)
            _raise_the_first(self._named(totals))
            return wrap_poly(context, totals.sums[jobs.RESULT])
        _raise_the_first(self.failures(first_only=True))
        total = graph.sum(zip(graph.outputs, weights, strict=True))
        return _poly_quotient(None, expanded_poly(self._domain, total), self._domain, method)

    def _run(self, work: jobs.Check, weights: Sequence[int]) -> jobs.Totals:
        """Does the work with constraints on different rows merged, which saves their selectors."""
        context, graph = self._context, self._graph
        constraints = list(zip(graph.outputs, weights, strict=True))
        subjects = [_subject(name) for name in self._names]
        bundles = selectors.on_different_rows(constraints, self._coset.size)
        if len(bundles) == len(constraints):
            return execute(context, graph, work, constraints, subjects)
        merged = [_merged(graph, [constraints[i] for i in bundle]) for bundle in bundles]
        totals = execute(context, graph, work, merged, [subjects[bundle[0]] for bundle in bundles])
        if totals.failures:  # The merged constraints cannot tell which of their members failed.
            check = jobs.Check(self._coset, work.first_only)
            return execute(context, graph, check, constraints, subjects)
        return totals

    def _named(self, totals: jobs.Totals) -> dict[Any, list[int]]:
        return {self._names[i]: totals.failures[i].tolist() for i in sorted(totals.failures)}


def _merged(graph: Graph, constraints: list[Term]) -> Term:
    """A lone constraint keeps its weight apart, as a weight of 0 must not hide that it fails."""
    if len(constraints) == 1:
        return constraints[0]
    terms = [(inner, w * weight) for node, weight in constraints for inner, w in terms_of(node)]
    return graph.sum(terms), 1


def _quotient_on_points(
    named: Mapping[str, Constraint],
    points: Values,
    challenge: Scalar | None,
    method: DivisionMethod,
) -> Poly:
    """The quotient of a mapping of polynomials, by the product of X - x over any points."""
    polys = [_numerator_poly(value) for value in named.values()]
    base = _base_of_weights(unwrap(polys[0])[0].modulus, challenge, len(polys))
    quotients = [_poly_quotient(*entry, points, method) for entry in zip(named, polys, strict=True)]
    return Poly.combine(quotients, base)


def _poly_quotient(
    name: str | None, f: Poly, domain: Domain | Values, method: DivisionMethod
) -> Poly:
    context, _ = unwrap(f)
    if not isinstance(domain, Domain):
        domain = distinct_points(context, domain, ordered=False)
        q, r = divide(f, Poly.from_roots(context, domain), method=method)
    elif method == "auto":
        q, r = domain.divide_by_vanishing(f)
    else:
        q, r = divide(f, domain.vanishing_polynomial(), method=method)
    if r:
        _raise_the_first({name: failing_rows(r, domain)})
    return Poly(context, q)


def _base_of_weights(p: int, challenge: Scalar | None, count: int) -> int:
    if challenge is None and count > 1:
        raise ValueError(f"{count} constraints need a challenge to combine them")
    return residue(p, 1 if challenge is None else challenge)


def _reusable(points: Values) -> Values:
    """The points in a form that can be read once for each entry of a mapping."""
    return points if isinstance(points, (Vector, np.ndarray)) else items_of(points, "points")


def _numerator_poly(numerator: object) -> Poly:
    check_not_a_comparison(numerator)
    return as_poly(numerator, "a numerator that is not an Expression on a Domain")


def _subject(name: str | None) -> str:
    return "the numerator" if name is None else f"the constraint {name!r}"


def _raise_the_first(failures: Mapping[str | None, list[int]]) -> None:
    if failures:
        name, rows = next(iter(failures.items()))
        message = f"{_subject(name)} is not zero at {listing('row', rows)}"
        raise NotDivisibleError(message, rows, name)
