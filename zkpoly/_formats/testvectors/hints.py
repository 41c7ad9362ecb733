"""Finds the convention under which a wrong output would be right."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from zkpoly._algorithms.points.coset import Coset
from zkpoly._base.bits import bit_reversal
from zkpoly._base.errors import DomainError
from zkpoly._base.number_theory import invert
from zkpoly._curves.types import Points
from zkpoly._fields.context import Context
from zkpoly._fields.conventions import CONVENTIONS
from zkpoly._formats.testvectors.notations import HIGHEST_FIRST, notation, reversed_inputs
from zkpoly._formats.testvectors.operations import Problem, Refusal
from zkpoly._formats.testvectors.point_notations import point_notation
from zkpoly._formats.testvectors.reader import Case
from zkpoly._proofs.tables import BIT_ORDERS
from zkpoly._types.domain import ORDERS, Domain, unwrap_domain
from zkpoly._types.poly import Poly

# Maps a phrase for the hint to the arguments of Domain that it changes. The empty phrase stands
# for the choice that the case itself makes.
_Choices = dict[str, dict[str, Any]]


def hint(case: Case, results: dict[str, Any]) -> str | None:
    """A sentence that names the fewest changes which explain the whole output, if any do."""
    problem, p = case.problem, case.problem.field.modulus
    if problem.op == "msm":
        assert case.outputs is not None
        right = Points(problem.inputs["points"].curve, [results["sum"]])[0]
        slips = point_notation(case.outputs["sum"], right)
        return _sentence(slips) if slips else None
    if slips := notation(case.outputs, results, p) or _with_reversed_inputs(case):
        return _sentence(slips)
    if bitorder := problem.inputs.get("bitorder"):
        other = _other(bitorder, BIT_ORDERS)
        swapped = problem._replace(inputs=problem.inputs | {"bitorder": other})
        sentence = (
            f'The file\'s output would be right in the other bit order, with bitorder "{other}"'
        )
        return sentence if swapped.solve() == case.outputs else None
    # A vanishing polynomial depends on neither the root nor the order.
    if problem.domain is None or problem.op == "vanishing_quotient":
        return None
    domain = Domain(problem.field, **problem.domain)
    context, coset = unwrap_domain(domain)
    stated = {"size": coset.size, "root": coset.root, "offset": coset.offset, "order": domain.order}
    other_order = _other(domain.order, ORDERS)
    orders: _Choices = {"": {}}
    if coset.size.bit_count() == 1:
        orders[f"in {other_order} order"] = {"order": other_order}
    offsets: _Choices = {"": {}}
    if stated["offset"] != 1:
        offsets["without the offset"] = {"offset": 1}

    explanations = []
    for choices in product(_roots(context, coset).items(), orders.items(), offsets.items()):
        arguments = stated | {key: value for _, change in choices for key, value in change.items()}
        phrases = [phrase for phrase, _ in choices if phrase]
        variant = problem._replace(domain=arguments)
        known = None if phrases else results  # The case's own domain is already solved.
        for more, outputs in _outputs(variant, domain.size, known):
            if (slips := notation(case.outputs, outputs, p)) is not None:
                explanations.append(phrases + more + slips)
    return _sentence(min(explanations, key=len)) if explanations else None


def _sentence(phrases: list[str]) -> str:
    return f"The file's output would be right {' and '.join(phrases)}"


def _with_reversed_inputs(case: Case) -> list[str] | None:
    problem = case.problem
    if (inputs := reversed_inputs(problem.inputs)) == problem.inputs:
        return None
    if isinstance(results := problem._replace(inputs=inputs).solve(), Refusal):
        return None
    slips = notation(case.outputs, results, problem.field.modulus)
    return None if slips is None else list(dict.fromkeys([*slips, HIGHEST_FIRST]))


def _other(choice: str, both: tuple[str, ...]) -> str:
    first, second = both
    return second if choice == first else first


def _roots(context: Context, coset: Coset) -> _Choices:
    """The roots that a file's author may have used: each convention's, and the inverse root."""
    users: dict[int, list[str]] = {}
    for convention in (*CONVENTIONS, None):
        try:
            root = unwrap_domain(Domain(context, coset.size, convention=convention))[1].root
        except DomainError:
            continue
        if convention or root not in users:  # zkpoly is named only if no convention has its root.
            users.setdefault(root, []).append(convention or "zkpoly")
    phrases = {
        root: f"with the root of {', '.join(names)} ({root})" for root, names in users.items()
    }
    phrases.setdefault(invert(coset.root, context.modulus), "with the inverse root")
    phrases.pop(coset.root, None)
    return {"": {}} | {phrase: {"root": root} for root, phrase in phrases.items()}


def _outputs(
    problem: Problem, n: int, known: dict[str, Any] | None
) -> Iterator[tuple[list[str], dict[str, Any]]]:
    """Yields the right results, and then what common slips in a transform or a fold make of them.

    Each comes with the phrases that describe its slips. `n` is the size of the domain, and `known`
    has the right results if they are already computed.
    """
    results = known or problem.solve()
    assert not isinstance(results, Refusal)  # No variant of a valid domain is refused.
    yield [], results
    reversed_coeffs, unscaled = "with the coefficients in bit-reversed order", "without the 1/n"
    if problem.op == "intt":
        f = results["coeffs"]
        yield [unscaled], {"coeffs": f * n}
        if n.bit_count() == 1:
            shuffled = Poly(problem.field, f.padded(n)[bit_reversal(n)])
            yield [reversed_coeffs], {"coeffs": shuffled}
            yield [reversed_coeffs, unscaled], {"coeffs": shuffled * n}
    elif problem.op == "fold":
        yield ["if it were halved"], {"values": results["values"] * 2}
    elif problem.op == "ntt":
        yield ["with a factor of 1/n, which belongs to intt"], {"values": results["values"] / n}
        if n.bit_count() != 1:
            return
        coeffs = Poly(problem.field, problem.inputs["coeffs"]).padded(n)[bit_reversal(n)]
        shuffled_results = problem._replace(inputs={"coeffs": coeffs}).solve()
        assert not isinstance(shuffled_results, Refusal)
        yield [reversed_coeffs], shuffled_results
