"""What a column is made from: values, a polynomial, or Dask's promise of either."""

import sys
from collections.abc import Hashable
from typing import Any

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import trimmed
from zkpoly._fields.galois_types import GaloisPoly
from zkpoly._kernel import Array
from zkpoly._kernel.program import Code
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.nodes import Node
from zkpoly._proofs.sources import Coefficients, Evaluations, Placeholder, Source, Variable
from zkpoly._types.domain import checked_values
from zkpoly._types.poly import Poly, coefficients_of


class Lazy(Placeholder):
    """A Dask `Delayed` or `Future`. Only the tasks that use it see what it gives."""

    def __init__(self, domain: Coset, degree: int, handle: Any) -> None:
        super().__init__(domain, degree)
        self.handle = handle

    def key(self) -> Hashable:
        return Lazy, self.handle.key, self.degree


def has_lazy_columns(graph: Graph) -> bool:
    return any(isinstance(source, Lazy) for source in graph.sources)


def _is_lazy(value: Any) -> bool:
    """Dask is never imported for this: whoever has one of its objects has loaded it."""
    return any(
        isinstance(value, getattr(sys.modules.get(module), name, ()))
        for module, name in (("dask.delayed", "Delayed"), ("distributed.client", "Future"))
    )


def leaf(source: Source) -> Node:
    return Node.leaf(source, source.degree)


def column_node(domain: Coset, values: Any, degree: int | None) -> Node:
    if _is_lazy(values):
        return leaf(Lazy(domain, domain.size - 1 if degree is None else degree, values))
    if isinstance(values, (Poly, GaloisPoly)):
        coeffs = coefficients_of(domain.kernel, values)
    elif degree is None or degree >= domain.size - 1:
        return leaf(Evaluations(domain, checked_values(domain, values)))
    else:
        coeffs = trimmed(domain.kernel, domain.coefficients(checked_values(domain, values)))
    if degree is not None and len(coeffs) - 1 > degree:
        raise ValueError(
            f"a column has degree {len(coeffs) - 1}, above its bound of {degree}: "
            "give Column a larger `degree`"
        )
    return poly_node(domain, coeffs)


def poly_node(domain: Coset, coeffs: Array) -> Node:
    if len(coeffs) > 3:
        return leaf(Coefficients(domain, coeffs))
    # One as short as beta * X + gamma is cheaper as gates on X than as a column.
    *lower, top = domain.kernel.unpack(coeffs) or [0]
    node, x = Node.constant(top), leaf(Variable(domain))
    for coefficient in reversed(lower):
        node = node.combined(Code.MULTIPLY, x).combined(Code.ADD, Node.constant(coefficient))
    return node
