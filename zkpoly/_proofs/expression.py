"""Constraints over columns, written as they stand in the paper."""

from __future__ import annotations

from typing import Any, NoReturn, TypeVar

import numpy as np

from zkpoly._base.errors import DomainError
from zkpoly._compiler.driver import result_of
from zkpoly._compiler.evaluate import ValueAtPoint, ValuesOnDomain
from zkpoly._compiler.expansion import Expansion
from zkpoly._compiler.lagrange import lagrange_polynomial
from zkpoly._compiler.nodes import Constant, Node, Rotation
from zkpoly._fields.arguments import Scalar, at_least, describe, integer, is_scalar, residue
from zkpoly._fields.foreign import advice_for
from zkpoly._fields.galois_types import Element, GaloisPoly
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array
from zkpoly._proofs.execution import executor_for
from zkpoly._proofs.formula import Formula
from zkpoly._proofs.leaves import DaskObject, column_node, poly_node, with_name
from zkpoly._proofs.notation import Notation, count_text
from zkpoly._types.domain import Domain, unwrap_domain, values_on
from zkpoly._types.indexing import checked_index
from zkpoly._types.poly import Poly, coefficients_of, wrap_poly
from zkpoly._types.vector import Values


def _refuse_comparison(*_: object) -> NoReturn:
    raise TypeError("a constraint is an Expression that must be zero: write a - b, not a == b")


class _Comparison:
    """What == gives on expressions. It is true or false by identity, but it is not a number.

    A plain False would count as 0, and make `selector * (a == b)` a constraint that always holds.
    """

    def __init__(self, truth: bool) -> None:
        self._truth = truth

    def __bool__(self) -> bool:
        return self._truth

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _refuse_comparison
    # Whatever takes a scalar or a sequence tries `__index__` or `__iter__`.
    __pow__ = __truediv__ = __index__ = __iter__ = rotate = _refuse_comparison


def check_not_a_comparison(value: object) -> None:
    """Refuses the result of ==, where a constraint or a column is wanted."""
    if isinstance(value, (bool, np.bool_, _Comparison)):
        _refuse_comparison()


class Expression(Formula["Expression"]):
    """A polynomial that is written as a formula, and computed only when a call needs it.

    It is built from `Column`s, scalars and `Poly`s by + - * and **, and by division by a scalar.
    Calling a `Poly` on one gives another. Its results take the field class of its domain.

    >>> a = Column(Domain(GF(17), 4), [1, 2, 4, 8])
    >>> failing_rows(a.rotate(1) - 2 * a, Domain(GF(17), 4))
    [3]
    """

    __module__ = "zkpoly"
    __slots__ = ("_domain",)

    _domain: Domain
    _DIVISION_REFUSAL = (
        "an Expression is divided only by a scalar: multiply through by the denominator, "
        "or use vanishing_quotient"
    )

    def __init__(self) -> None:
        raise TypeError("an Expression is made by arithmetic on Columns")

    def _with(self, node: Node) -> Expression:
        return _fill(object.__new__(Expression), self._domain, node)

    def _node_of(self, operand: Any) -> Node:
        return node_of(self._domain, operand)

    @property
    def degree(self) -> int:
        """An upper bound on the degree."""
        return self._node.degree

    def rotate(self, k: int) -> Expression:
        """The expression f(root^k X). At each point it has f's value k points further on.

        The points are counted in natural order, even on a bit-reversed domain.
        """
        return self._with(Rotation(self._node, integer(k, "k")))

    def to_poly(self) -> Poly:
        """The expression, multiplied out."""
        context, coset = unwrap_domain(self._domain)
        context.kernel.reserve(max(self.degree, 0))
        return wrap_poly(context, result_of(Expansion(coset), self._node, executor_for(context)))

    def __call__(self, z: Scalar) -> Element:
        """The value at a point, without multiplying out."""
        context, coset = unwrap_domain(self._domain)
        work = ValueAtPoint(coset, residue(context.modulus, z))
        value = result_of(work, self._node, executor_for(context))
        return context.scalar(context.kernel.item(value, 0))

    def __eq__(self, other: object) -> _Comparison:  # type: ignore[override]
        return _Comparison(self is other)

    def __ne__(self, other: object) -> _Comparison:  # type: ignore[override]
        return _Comparison(self is not other)

    __hash__ = object.__hash__

    def __bytes__(self) -> bytes:
        raise TypeError(
            'bytes() does not encode an Expression: use e.to_poly().coeffs.to_bytes("big")'
        )

    def __str__(self) -> str:
        return Notation(self._node, self._modulus).formula

    def __repr__(self) -> str:
        degree = count_text(self.degree)
        return f"<{type(self).__name__} {self} of degree at most {degree} on {self._domain!r}>"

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
            array or bag, or a `Delayed` or `Future` that gives values or a `Poly`, makes the column
            lazy: it is loaded where it is used.
        degree: A bound on the degree, checked as soon as that is known. For a lazy column it is
            size - 1 by default.
        keep: The column keeps its coefficients, and its values on the domain and on each coset that
            a call needs, until it is freed. That is for the fixed columns of a proving key.
        name: What formulas and errors call the column. It changes no result.

    Raises:
        DomainError: The number of values is not the domain's size.
        FieldMismatchError: They belong to another field.
        ValueError: The degree is above its bound, or a lazy column is to keep its transforms.

    >>> H = Domain(GF(17), 4)
    >>> bits = Column(H, [0, 1, 2, 1], name="bits")
    >>> print(bits * (bits - 1))
    bits * (bits - 1)
    >>> failing_rows(bits * (bits - 1), H)
    [2]
    """

    __module__ = "zkpoly"
    __slots__ = ()

    def __init__(
        self,
        domain: Domain,
        values: Values | Poly | GaloisPoly | DaskObject,
        *,
        degree: int | None = None,
        keep: bool = False,
        name: str | None = None,
    ) -> None:
        check_not_a_comparison(values)
        bound = None if degree is None else at_least(-1, degree, "the degree")
        node = column_node(unwrap_domain(domain)[1], values, bound, keep)
        _fill(self, domain, with_name(node, name))

    @classmethod
    def lagrange(cls, domain: Domain, row: int) -> Column:
        """The column that is 1 at this row and 0 elsewhere. A negative row counts from the end."""
        _, coset = unwrap_domain(domain)
        row = checked_index(row, coset.size)
        node = with_name(lagrange_polynomial(coset, coset.reordered(row)), f"L_{row}")
        return _fill(object.__new__(cls), domain, node)


_Kind = TypeVar("_Kind", bound=Expression)


def _fill(new: _Kind, domain: Domain, node: Node) -> _Kind:
    modulus = unwrap_domain(domain)[0].modulus
    new._domain, new._node, new._modulus = domain, node, modulus  # noqa: SLF001
    return new


def node_of(domain: Domain, value: Any) -> Node:
    """The node of an expression on this domain, of a polynomial or of a scalar."""
    context, coset = unwrap_domain(domain)
    if isinstance(value, Expression):
        own_domain, node = value._domain, value._node  # noqa: SLF001
        if own_domain is not domain and own_domain != domain:
            check_same_field(context.modulus, unwrap_domain(own_domain)[0].modulus)
            raise DomainError(f"cannot mix different domains: {domain!r} and {own_domain!r}")
        return node
    if isinstance(value, (Poly, GaloisPoly)):
        return poly_node(coset, coefficients_of(context.kernel, value))
    check_not_a_comparison(value)
    if is_scalar(value):
        return Constant(residue(context.modulus, value))
    raise TypeError(f"expected an Expression or a Poly, not {describe(value)}{advice_for(value)}")


@values_on.register(Expression)
def _expression_on(expression: Expression, domain: Domain) -> Array:
    context, coset = unwrap_domain(domain)
    node = node_of(domain, expression)
    return coset.permuted(result_of(ValuesOnDomain(coset), node, executor_for(context)))
