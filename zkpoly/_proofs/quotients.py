"""The quotient by a vanishing polynomial, and the rows at which there is none."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, overload

import numpy as np

from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._base.options import DivisionMethod
from zkpoly._base.text import listing
from zkpoly._compiler.driver import quotient_or_failures
from zkpoly._compiler.jobs import Output
from zkpoly._fields.arguments import Scalar, choose, items_of, residue
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._proofs.cells import failure_lines
from zkpoly._proofs.execution import executor_for
from zkpoly._proofs.expression import Expression, check_not_a_comparison, node_of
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
            `constraint` names the first entry at fault. The message shows its formula, and the
            cells that it reads at the first of those rows.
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
        return _quotient_on_domain(_by_name(numerator), check_domain(domain), challenge, method)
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
        failures = _failures_on_domain(_by_name(numerator), check_domain(domain))
        return failures if isinstance(numerator, Mapping) else failures.get(None, [])
    f = _numerator_poly(numerator)
    _, values = unwrap(domain.evaluate(f) if isinstance(domain, Domain) else f(domain))
    return arrays.nonzero_indices(values)


def _by_name(numerator: Expression | Mapping[str, Constraint]) -> Mapping[Any, Constraint]:
    """A lone expression has the name None."""
    return numerator if isinstance(numerator, Mapping) else {None: numerator}


def _failures_on_domain(named: Mapping[Any, Constraint], domain: Domain) -> dict[Any, list[int]]:
    context, coset = unwrap_domain(domain)
    trees = [Output(node_of(domain, f), 1, _subject(name)) for name, f in named.items()]
    failures, _ = quotient_or_failures(coset, trees, executor_for(context), method=None)
    return {name: failures[i].tolist() for i, name in enumerate(named) if i in failures}


def _quotient_on_domain(
    named: Mapping[Any, Constraint],
    domain: Domain,
    challenge: Scalar | None,
    method: DivisionMethod,
) -> Poly:
    context, coset = unwrap_domain(domain)
    names, nodes = list(named), [node_of(domain, f) for f in named.values()]
    base = _base_of_weights(context.modulus, challenge, len(names))
    weights = (pow(base, i, context.modulus) for i in range(len(names)))
    trees = list(map(Output, nodes, weights, map(_subject, names)))
    failures, quotient = quotient_or_failures(coset, trees, executor_for(context), method)
    if quotient is None:
        first = min(failures)
        name, rows = names[first], failures[first].tolist()
        has_formula = isinstance(named[name], Expression)
        details = failure_lines(coset, nodes[first], rows[0]) if has_formula else []
        raise _not_divisible(name, rows, details)
    return wrap_poly(context, quotient)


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
        raise _not_divisible(name, failing_rows(r, domain))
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


def _not_divisible(
    name: str | None, rows: list[int], details: Sequence[str] = ()
) -> NotDivisibleError:
    heading = f"{_subject(name)} is not zero at {listing('row', rows)}"
    return NotDivisibleError("\n  ".join([heading, *details]), rows, name)
