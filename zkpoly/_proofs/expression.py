"""Constraints over columns, written as they stand in the paper."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, NoReturn, TypeVar

import numpy as np

from zkpoly._base.errors import DomainError
from zkpoly._fields.arguments import Scalar, at_least, describe, integer, is_scalar, residue
from zkpoly._fields.foreign import advice_for
from zkpoly._fields.galois_types import Element, GaloisPoly
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array
from zkpoly._proofs.batches import plan_batches
from zkpoly._proofs.cluster import tasks
from zkpoly._proofs.cluster.calls import summed
from zkpoly._proofs.evaluation import expanded, value_at, values_on_domain
from zkpoly._proofs.formula import Formula
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.leaves import column_node, has_lazy_columns, leaf, poly_node
from zkpoly._proofs.nodes import Node
from zkpoly._proofs.sources import Sparse
from zkpoly._types.domain import Domain, unwrap_domain, values_on
from zkpoly._types.indexing import checked_index
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, coefficients_of


def _refuse_comparison(*_: object) -> NoReturn:
    raise TypeError("a constraint is an Expression that must be zero: write a - b, not a == b")


class _Comparison:
    """What == gives on expressions: true or false by identity, but not a number. A plain False
    would count as 0, and make `selector * (a == b)` a constraint that always holds."""

    def __init__(self, truth: bool) -> None:
        self._truth = truth

    def __bool__(self) -> bool:
        return self._truth

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse_comparison


class Expression(Formula["Expression"]):
    """A polynomial that is built lazily from `Column`s, scalars and `Poly`s, by + - * and **,
    and by division by a scalar.

    Its results take the field class of its domain.

    >>> a = Column(Domain(GF(17), 4), [1, 2, 4, 8])
    >>> failing_rows(a.rotate(1) - 2 * a, Domain(GF(17), 4))
    [3]
    """

    __module__ = "zkpoly"
    __slots__ = ("_domain",)

    _domain: Domain

    def __init__(self) -> None:
        raise TypeError("an Expression is made by arithmetic on Columns")

    @property
    def _modulus(self) -> int:
        return unwrap_domain(self._domain)[0].modulus

    def _with(self, node: Node) -> Expression:
        return wrap_node(Expression, self._domain, node)

    def _node_of(self, operand: Any) -> Node:
        return node_of(self._domain, operand)

    @property
    def degree(self) -> int:
        """An upper bound on the degree."""
        return self._node.degree

    def rotate(self, k: int) -> Expression:
        """f(root^k X): at each point, the value k points further on in the natural order."""
        return self._with(self._node.rotated(integer(k, "k")))

    def to_poly(self) -> Poly:
        """The expression, multiplied out."""
        context, coset = unwrap_domain(self._domain)
        context.kernel.reserve(max(self.degree, 0))
        if has_lazy_columns(graph := graph_of(self._domain, [self])):
            return Poly(context, summed(graph, self._domain, tasks.expansion))
        return expanded(graph, context, coset)

    def __call__(self, z: Scalar) -> Element:
        """The value at a point, without multiplying out."""
        context, coset = unwrap_domain(self._domain)
        point = residue(context.modulus, z)
        if has_lazy_columns(graph := graph_of(self._domain, [self])):
            total = summed(graph, self._domain, partial(tasks.value, point))
            return context.field(total % context.modulus)
        return context.field(value_at(graph, coset, point))

    def __eq__(self, other: object) -> Any:
        return _Comparison(self is other)

    def __ne__(self, other: object) -> Any:
        return _Comparison(self is not other)

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degree at most {self.degree} on {self._domain!r}>"

    def __copy__(self) -> Expression:
        return self

    def __deepcopy__(self, memo: object) -> Expression:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Expression has no stored form: pickle its domain, values and Polys")


class Column(Expression):
    """A polynomial given by its values on a domain: one variable of a constraint.

    Arithmetic on columns computes nothing yet. It builds an `Expression`, for `vanishing_quotient`
    or `failing_rows`.

    Args:
        domain: The `Domain` of the rows.
        values: One value for each row, or a `Poly` of any degree, such as a blinded one. A Dask
            `Delayed` or `Future` of either makes the column lazy: it is loaded where it is used.
        degree: A bound on the degree, checked as soon as that is known. For a lazy column it is
            size - 1 by default.

    Raises:
        DomainError: The number of values is not the domain's size.
        FieldMismatchError: They belong to another field.
        ValueError: The degree is above its bound.

    >>> H = Domain(GF(17), 4)
    >>> bits = Column(H, [0, 1, 2, 1])
    >>> failing_rows(bits * (bits - 1), H)
    [2]
    """

    __module__ = "zkpoly"
    __slots__ = ()

    def __init__(self, domain: Domain, values: Any, *, degree: int | None = None) -> None:
        bound = None if degree is None else at_least(-1, degree, "the degree")
        self._domain, self._node = domain, column_node(unwrap_domain(domain)[1], values, bound)

    @classmethod
    def lagrange(cls, domain: Domain, row: int) -> Column:
        """1 at this row and 0 at the others. A negative row counts from the end."""
        _, coset = unwrap_domain(domain)
        place = coset.reordered(checked_index(row, coset.size))
        return wrap_node(cls, domain, leaf(Sparse(coset, {place: 1})))


_Kind = TypeVar("_Kind", bound=Expression)


def wrap_node(kind: type[_Kind], domain: Domain, node: Node) -> _Kind:
    expression = object.__new__(kind)
    expression._domain, expression._node = domain, node
    return expression


def unwrap_expression(expression: Expression) -> tuple[Domain, Node]:
    return expression._domain, expression._node  # noqa: SLF001


def node_of(domain: Domain, value: Any) -> Node:
    """An expression on this domain, a polynomial or a scalar."""
    _, coset = unwrap_domain(domain)
    kernel = coset.kernel
    if isinstance(value, Expression):
        own_domain, node = unwrap_expression(value)
        if own_domain is not domain and own_domain != domain:
            check_same_field(kernel.modulus, unwrap_domain(own_domain)[0].modulus)
            raise DomainError(f"cannot mix different domains: {domain!r} and {own_domain!r}")
        return node
    if isinstance(value, (Poly, GaloisPoly)):
        return poly_node(coset, coefficients_of(kernel, value))
    if isinstance(value, (bool, np.bool_, _Comparison)):
        _refuse_comparison()
    if is_scalar(value):
        return Node.constant(residue(kernel.modulus, value))
    raise TypeError(f"expected an Expression or a Poly, not {describe(value)}{advice_for(value)}")


def graph_of(domain: Domain, values: Iterable[Any]) -> Graph:
    _, coset = unwrap_domain(domain)
    return Graph(coset.kernel, coset.size, [node_of(domain, value) for value in values])


@values_on.register(Expression)
def _expression_on(expression: Expression, domain: Domain) -> Array:
    if has_lazy_columns(graph := graph_of(domain, [expression])):
        _, values = unwrap(summed(graph, domain, tasks.values))
    else:
        values = values_on_domain(graph, plan_batches(graph).batches())
    return unwrap_domain(domain)[1].permuted(values)
