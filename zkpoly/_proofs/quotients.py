"""The quotient by a vanishing polynomial, and the rows at which there is none."""

from collections.abc import Mapping
from typing import Any

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import count_other_cosets, quotient_from_cosets
from zkpoly._algorithms.vectors import arrays
from zkpoly._base.errors import NotDivisibleError
from zkpoly._base.text import listing
from zkpoly._fields.arguments import Scalar, choose, residue
from zkpoly._kernel import Array
from zkpoly._kernel.program import Code
from zkpoly._proofs.compiler import Gates
from zkpoly._proofs.expression import Expression, node_of, wrap_node
from zkpoly._proofs.nodes import Node
from zkpoly._types.divisor import divide
from zkpoly._types.domain import Domain, check_domain, unwrap_domain
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly, distinct_points, wrap_poly
from zkpoly._types.vector import Values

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
        domain = distinct_points(context, domain)
        q, r = divide(f, Poly.from_roots(context, domain), method=method)
    elif method == "auto":
        q, r = domain.divide_by_vanishing(f)
    else:
        q, r = divide(f, domain.vanishing_polynomial(), method=method)
    if r:
        raise _failure(None, failing_rows(r, domain))
    return Poly(context, q)


def failing_rows(numerator: Constraint, domain: Domain | Values) -> list[int]:
    """The rows at which a `Poly` or an `Expression` is not zero, in increasing order."""
    if isinstance(numerator, Expression):
        domain = check_domain(domain)
        return _failing_rows(node_of(domain, numerator), unwrap_domain(domain)[1])
    f = _numerator_poly(numerator)
    _, values = unwrap(domain.evaluate(f) if isinstance(domain, Domain) else f(domain))
    return arrays.nonzero_indices(values)


def _numerator_poly(numerator: Any) -> Poly:
    return as_poly(numerator, "a numerator that is not an Expression")


def _failure(name: str | None, rows: list[int]) -> NotDivisibleError:
    subject = "the numerator" if name is None else f"the constraint {name!r}"
    return NotDivisibleError(f"{subject} is not zero at {listing('row', rows)}", rows, name)


def _constraint_quotient(
    constraints: dict[Any, Constraint], domain: Domain, challenge: Scalar | None, method: str
) -> Poly:
    nodes = [node_of(domain, constraint) for constraint in constraints.values()]
    if challenge is None and len(nodes) > 1:
        raise ValueError(f"{len(nodes)} constraints need a challenge to combine them")
    context, coset = unwrap_domain(domain)
    weight = Node.constant(residue(context.modulus, 1 if challenge is None else challenge))
    if not nodes:
        return Poly(context, [])

    _, failed = _run_on_domain(Gates(coset, nodes), Code.CHECK, coset)
    if failed:
        raise _failure(list(constraints)[failed[0]], _failing_rows(nodes[failed[0]], coset))

    total = nodes[-1]
    for node in reversed(nodes[:-1]):
        total = total.combined(Code.MULTIPLY, weight).combined(Code.ADD, node)
    pieces = total.degree // coset.size
    if method != "auto" or pieces > min(count_other_cosets(coset), cutoffs.MOST_COSETS):
        numerator = wrap_node(Expression, domain, total).to_poly()
        return vanishing_quotient(numerator, domain, method=method)
    if pieces <= 0:
        return Poly(context, [])
    return wrap_poly(context, _quotient_on_cosets(total, coset, pieces))


def _quotient_on_cosets(numerator: Node, domain: Coset, pieces: int) -> Array:
    gates = Gates(domain, [numerator])
    program = gates.program(Code.STORE)
    polys = [source.coefficients() for source in gates.sources]

    def values_on(coset: Coset) -> Array:
        return domain.kernel.run(program, [coset.values(f) for f in polys], domain.size)[0]

    return quotient_from_cosets(domain, pieces, values_on)


def _run_on_domain(gates: Gates, final: Code, domain: Coset) -> tuple[Array, list[int]]:
    columns = [source.values() for source in gates.sources]
    return domain.kernel.run(gates.program(final), columns, domain.size)


def _failing_rows(node: Node, domain: Coset) -> list[int]:
    values, _ = _run_on_domain(Gates(domain, [node]), Code.STORE, domain)
    return sorted(map(domain.reordered, arrays.nonzero_indices(values)))
