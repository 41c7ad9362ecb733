"""Finds the convention under which a wrong output would be right."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from .._conventions import CONVENTIONS
from .._domain import ORDERS, Domain
from .._errors import DomainError
from .._number_theory import bit_reversal, invert
from .._poly import Poly
from .operations import Problem, Refusal
from .reader import Case

# Each is described by a phrase, which is empty for the choice that the case itself makes.
_Choices = dict[str, dict[str, Any]]


def hint(case: Case, results: dict[str, Any]) -> str | None:
    """A sentence that names the fewest changes which explain the whole output."""
    problem = case.problem
    # A vanishing polynomial depends on neither the root nor the order.
    if problem.domain is None or problem.op == "vanishing_quotient":
        return None
    domain = Domain(problem.field, **problem.domain)
    stated = {"size": domain.size, "root": int(domain.root), "order": domain.order}
    stated["offset"] = int(domain.offset)
    other_order = ORDERS[domain.order == ORDERS[0]]
    orders: _Choices = {"": {}, f"in {other_order} order": {"order": other_order}}
    offsets: _Choices = {"": {}}
    if stated["offset"] != 1:
        offsets["without the offset"] = {"offset": 1}

    explanations = []
    for choices in product(_roots(domain).items(), orders.items(), offsets.items()):
        arguments = stated | {key: value for _, change in choices for key, value in change.items()}
        phrases = [phrase for phrase, _ in choices if phrase]
        variant = problem._replace(domain=arguments)
        for more, outputs in _outputs(variant, domain.size, None if phrases else results):
            if outputs == case.outputs:
                explanations.append(phrases + more)
    if not explanations:
        return None
    simplest = min(explanations, key=len)
    return f"The file's output would be right {' and '.join(simplest)}"


def _roots(domain: Domain) -> _Choices:
    users: dict[int, list[str]] = {}
    for convention in (*CONVENTIONS, None):
        try:
            root = int(Domain(domain.field, domain.size, convention=convention).root)
        except DomainError:
            continue
        if convention or root not in users:
            users.setdefault(root, []).append(convention or "zkpoly")
    phrases = {
        root: f"with the root of {', '.join(names)} ({root})" for root, names in users.items()
    }
    phrases.setdefault(invert(int(domain.root), domain.field.order), "with the inverse root")
    phrases.pop(int(domain.root), None)
    return {"": {}} | {phrase: {"root": root} for root, phrase in phrases.items()}


def _outputs(
    problem: Problem, n: int, known: dict[str, Any] | None
) -> Iterator[tuple[list[str], dict[str, Any]]]:
    """The results, and what they become under the slips that only a transform can make."""
    results = known or problem.solve()
    assert not isinstance(results, Refusal)  # the domains differ in nothing that is refused
    yield [], results
    reversed_coeffs, unscaled = "with the coefficients in bit-reversed order", "without the 1/n"
    if problem.op == "intt":
        f = results["coeffs"]
        shuffled = Poly(f.field, f.padded(n)[bit_reversal(n)])
        yield [unscaled], {"coeffs": f * n}
        yield [reversed_coeffs], {"coeffs": shuffled}
        yield [reversed_coeffs, unscaled], {"coeffs": shuffled * n}
    elif problem.op == "ntt":
        yield ["with a factor of 1/n, which belongs to intt"], {"values": results["values"] / n}
        coeffs = Poly(problem.field, problem.inputs["coeffs"]).padded(n)[bit_reversal(n)]
        shuffled_results = problem._replace(inputs={"coeffs": coeffs}).solve()
        assert not isinstance(shuffled_results, Refusal)
        yield [reversed_coeffs], shuffled_results
