"""The compiler's nodes for what a user gives: values, a polynomial, or Dask's promise of either."""

import sys
from functools import partial
from typing import Any, Protocol, cast

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import trimmed
from zkpoly._compiler.columns import (
    CoefficientColumn,
    KeptColumn,
    LazyColumn,
    StoredColumn,
    ValueColumn,
    Variable,
)
from zkpoly._compiler.nodes import Constant, Node, Read, Sum, multiplied
from zkpoly._fields.arguments import describe
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._kernel import Array
from zkpoly._types.domain import checked_values
from zkpoly._types.poly import Poly, coefficients_of
from zkpoly._types.vector import is_delayed

# A polynomial this short, such as beta X + gamma, is cheaper as arithmetic on X than as a column.
_MOST_COEFFICIENTS_INLINE = 3


class DaskObject(Protocol):
    """A `Delayed` or a `Future`, to a type checker that may not have Dask."""

    @property
    def key(self) -> object: ...


def column_node(coset: Coset, values: Any, degree: int | None, keep: bool) -> Node:
    """The node of `Column(domain, values, degree=degree, keep=keep)`."""
    if (handle := _dask_handle(coset, values)) is not None:
        if keep:
            raise ValueError("a lazy column cannot keep its transforms: they are made on workers")
        bound = coset.size - 1 if degree is None else degree
        return Read(LazyColumn(coset, bound, handle, partial(_stored_column, coset, bound)))
    column = _stored_column(coset, degree, values)
    if isinstance(column, CoefficientColumn) and len(column.data) <= _MOST_COEFFICIENTS_INLINE:
        return poly_node(coset, column.data)
    return Read(KeptColumn(column) if keep else column)


def with_name(fresh: Node, name: object) -> Node:
    """Marks a node that nothing else holds yet as a user's column."""
    if name is not None and not isinstance(name, str):
        raise TypeError(f"a column's name must be a string, not {describe(name)}")
    if isinstance(fresh, Constant):  # A product would take it for a weight, and drop its name.
        fresh = Sum([(fresh, 1)])
    fresh.name = name or ""
    return fresh


def _dask_handle(coset: Coset, values: Any) -> DaskObject | None:
    """What stands for the values if they are Dask's, and otherwise None.

    Dask is never imported for this: whoever has one of its objects has loaded it.
    """
    future = getattr(sys.modules.get("distributed"), "Future", ())
    if is_delayed(values) or isinstance(values, future):
        return cast(DaskObject, values)
    if (dask := sys.modules.get("dask")) and dask.is_dask_collection(values):
        from zkpoly._cluster.arrays import Collection

        return Collection(coset.kernel.modulus, values)
    return None


def _stored_column(coset: Coset, degree: int | None, values: Any) -> StoredColumn:
    """Checks the values or the polynomial, and the bound on its degree if there is one."""
    if isinstance(values, (Poly, GaloisPoly)):
        coeffs = coefficients_of(coset.kernel, values)
    elif degree is None or degree >= coset.size - 1:
        return ValueColumn(coset, checked_values(coset, values))
    else:
        coeffs = trimmed(coset.kernel, coset.coefficients(checked_values(coset, values)))
    if degree is not None and len(coeffs) - 1 > degree:
        raise ValueError(
            f"a column has degree {len(coeffs) - 1}, above its bound of {degree}: "
            "give Column a larger `degree`"
        )
    return CoefficientColumn(coset, coeffs)


def poly_node(coset: Coset, coeffs: Array) -> Node:
    if len(coeffs) > _MOST_COEFFICIENTS_INLINE:
        return Read(CoefficientColumn(coset, coeffs))
    *lower, top = coset.kernel.unpack(coeffs) or [0]
    node: Node = Constant(top)
    for coefficient in reversed(lower):
        node = Sum([(multiplied(node, Read(Variable(coset))), 1), (Constant(coefficient), 1)])
    return node
