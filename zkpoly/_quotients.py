"""The quotients that a prover commits to."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ._algorithms import arrays, barycentric, cosets, cutoffs, division
from ._circuit import Circuit, Node
from ._division import divide
from ._domain import Domain, check_domain
from ._errors import NotDivisibleError, listing
from ._expression import Expression, _expression, node_of
from ._fields import Element
from ._kernel import Array, Transform
from ._kernel.program import Code
from ._poly import Poly, as_poly, check_distinct
from ._scalars import Scalar, choose, is_scalar, residue
from ._vector import Values, Vector

Constraint = Expression | Poly


class Opening(NamedTuple):
    """What `opening_quotient` gives. The types of both depend on its arguments."""

    value: Any
    quotient: Any

    def __reduce__(self) -> tuple[Any, ...]:
        # A galois scalar's own pickle names private parts of galois and NumPy.
        if isinstance(self.value, Element):
            return _opening_at_one_point, (Vector(type(self.value), [self.value]), self.quotient)
        return Opening, tuple(self)


def _opening_at_one_point(value: Vector, quotient: Any) -> Opening:
    """Stored pickles name this function and `Opening`, so neither may move."""
    return Opening(value[0], quotient)


def vanishing_quotient(
    numerator: Constraint | Mapping[str, Constraint],
    domain: Domain | Values,
    *,
    challenge: Scalar | None = None,
    method: str = "auto",
) -> Poly:
    """The numerator over the domain's vanishing polynomial, or a NotDivisibleError with the rows.

    A mapping stands for the sum of challenge^i times its i-th entry, and each entry must vanish
    on its own. For a `Poly`, the domain may be any sequence of distinct points.

    >>> H = Domain(GF(17), 4)
    >>> bits = Column(H, [0, 1, 1, 0])
    >>> vanishing_quotient(bits * (bits - 1), H)
    Poly(GF(17), 13 + 9*X^2)
    """
    choose(division.METHODS, method)
    if isinstance(numerator, Mapping):
        return _constraint_quotient(dict(numerator), check_domain(domain), challenge, method)
    if isinstance(numerator, Expression):
        return _constraint_quotient({None: numerator}, check_domain(domain), challenge, method)
    f = _numerator_poly(numerator)
    if not isinstance(domain, Domain):
        domain = _distinct_points(f, domain)
        q, r = divide(f, Poly.from_roots(f.field, domain), method=method)
    elif method == "auto":
        q, r = domain.divide_by_vanishing(f)
    else:
        q, r = divide(f, domain.vanishing_polynomial(), method=method)
    if r:
        raise _failure(None, failing_rows(r, domain))
    return f._with(q._data)


def failing_rows(numerator: Constraint, domain: Domain | Values) -> list[int]:
    """The rows at which a `Poly` or an `Expression` is not zero, in increasing order."""
    if isinstance(numerator, Expression):
        domain = check_domain(domain)
        return _failing_rows(node_of(domain, numerator), domain)
    f = _numerator_poly(numerator)
    return arrays.nonzero_indices(
        (domain.evaluate(f) if isinstance(domain, Domain) else f(domain))._data
    )


def opening_quotient(
    f: Poly | Values, z: Scalar | Values, *, domain: Domain | None = None
) -> Opening:
    """The pair (value, quotient): f(z) and (f - f(z)) / (X - z), for any z.

    Several distinct points give a `Vector` of values, and divide by the product of their
    X - z. With `domain`, f and the quotient are both values on it.

    >>> value, quotient = opening_quotient(Poly(GF(17), [1, 2, 3, 4]), 0)
    >>> int(value), quotient
    (1, Poly(GF(17), 2 + 3*X + 4*X^2))
    """
    if domain is not None:
        return _opening_on(check_domain(domain), f, z)
    f = as_poly(f, "without a domain, f")
    if is_scalar(z):
        q, r = divmod(f, Poly(f.field, [-residue(f._kernel.modulus, z), 1]))
        return Opening(r(0), q)
    points = _distinct_points(f, z)
    q, r = divmod(f, Poly.from_roots(f.field, points))
    return Opening(r(points), q)


def _opening_on(domain: Domain, values: Any, z: Any) -> Opening:
    if not is_scalar(z):
        value, quotient = opening_quotient(domain.interpolate(values), z)
        return Opening(value, domain.evaluate(quotient))
    kernel, point = domain._kernel, residue(domain._kernel.modulus, z)
    value, quotient = barycentric.opening(
        kernel, domain._spec, domain._checked_values(values), point, domain._row_of(point)
    )
    return Opening(domain.field(value), domain._vector(quotient))


def _numerator_poly(numerator: Any) -> Poly:
    return as_poly(numerator, "a numerator that is not an Expression")


def _distinct_points(f: Poly, points: Any) -> Vector:
    vector = Vector(f.field, points)
    check_distinct(f._kernel, vector._data)
    return vector


def _failure(name: str | None, rows: list[int]) -> NotDivisibleError:
    subject = "the numerator" if name is None else f"the constraint {name!r}"
    return NotDivisibleError(f"{subject} is not zero at {listing('row', rows)}", rows, name)


def _constraint_quotient(
    constraints: dict[Any, Constraint], domain: Domain, challenge: Scalar | None, method: str
) -> Poly:
    nodes = [node_of(domain, constraint) for constraint in constraints.values()]
    if challenge is None and len(nodes) > 1:
        raise ValueError(f"{len(nodes)} constraints need a challenge to combine them")
    weight = Node.constant(residue(domain._kernel.modulus, 1 if challenge is None else challenge))
    if not nodes:
        return Poly(domain.field, [])

    _, failed = _run_on_domain(Circuit(domain, nodes), Code.CHECK, domain)
    if failed:
        raise _failure(list(constraints)[failed[0]], _failing_rows(nodes[failed[0]], domain))

    total = nodes[-1]
    for node in reversed(nodes[:-1]):
        total = total.combined(Code.MULTIPLY, weight).combined(Code.ADD, node)
    pieces = total.degree // domain.size
    available = cosets.count_other_cosets(domain._kernel.modulus, domain.size)
    if method != "auto" or pieces > min(available, cutoffs.MOST_COSETS):
        return vanishing_quotient(_expression(domain, total).to_poly(), domain, method=method)
    return _quotient_on_cosets(total, domain, pieces) if pieces > 0 else Poly(domain.field, [])


def _quotient_on_cosets(numerator: Node, domain: Domain, pieces: int) -> Poly:
    circuit = Circuit(domain, [numerator])
    program = circuit.program(Code.STORE)
    polys = [source.coefficients() for source in circuit.sources]

    def values_on(spec: Transform) -> Array:
        coset = domain._with(**spec._asdict())
        return domain._kernel.run(program, [coset._values(f) for f in polys], domain.size)[0]

    return domain._poly(
        cosets.quotient_from_cosets(domain._kernel, domain._spec, pieces, values_on)
    )


def _run_on_domain(circuit: Circuit, final: Code, domain: Domain) -> tuple[Array, list[int]]:
    columns = [source.values() for source in circuit.sources]
    return domain._kernel.run(circuit.program(final), columns, domain.size)


def _failing_rows(node: Node, domain: Domain) -> list[int]:
    values, _ = _run_on_domain(Circuit(domain, [node]), Code.STORE, domain)
    return sorted(map(domain._reordered, arrays.nonzero_indices(values)))
