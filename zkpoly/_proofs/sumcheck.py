"""One round of a sumcheck: the caller's function is traced, and compiled as a constraint is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NoReturn

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.multilinear import halves
from zkpoly._base.number_theory import invert
from zkpoly._fields.arguments import describe, is_scalar, residue
from zkpoly._fields.context import Context
from zkpoly._fields.foreign import advice_for
from zkpoly._kernel import Array
from zkpoly._kernel.program import Code
from zkpoly._proofs.formula import Formula
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.nodes import Node, operands_first
from zkpoly._proofs.routine import Routine
from zkpoly._proofs.sources import Placeholder, Source
from zkpoly._types.poly import Poly


def _refuse(*_: object) -> NoReturn:
    raise TypeError(
        "the function of a sumcheck is traced once for all rows, so it cannot branch on a value, "
        "compare it or convert it: use only + - *, ** int and scalars"
    )


class Traced(Formula["Traced"]):
    """What the function gets in place of a table's value."""

    __slots__ = ("_trace",)

    def __init__(self, trace: _Trace, node: Node) -> None:
        self._trace, self._node = trace, node

    @property
    def _modulus(self) -> int:
        return self._trace.modulus

    def _with(self, node: Node) -> Traced:
        return Traced(self._trace, node)

    def _node_of(self, operand: Any) -> Node:
        return self._trace.node_of(operand)

    def _claims(self, operand: Any) -> bool:
        return True  # no other type knows what to do with one

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __bool__ = __int__ = __mod__ = __floordiv__ = __rtruediv__ = __rpow__ = _refuse
    __hash__ = _refuse  # or a test for membership of a set would quietly fail


class _Trace:
    """The tree of one call of the function."""

    def __init__(self, modulus: int, combine: Callable[..., Any], count: int) -> None:
        self.modulus, self.arguments = modulus, [Node.leaf(i, 1) for i in range(count)]
        self.result = self.node_of(combine(*(Traced(self, node) for node in self.arguments)))
        self._order = operands_first([self.result], lambda node: node.operands)

    def node_of(self, value: Any) -> Node:
        if isinstance(value, Traced):
            if value._trace is not self:  # noqa: SLF001
                raise TypeError("this value was kept from another call of a sumcheck's function")
            return value._node  # noqa: SLF001
        if not is_scalar(value):
            raise TypeError(
                "the function of a sumcheck must combine its arguments and scalars into one "
                f"value, but has {describe(value)}{advice_for(value)}"
            )
        return Node.constant(residue(self.modulus, value))

    def applied_to(self, arguments: Sequence[Node]) -> Node:
        copies = dict(zip(self.arguments, arguments, strict=True))
        for node in self._order:
            if node.code is not None and node.operands:
                left, right = (copies.get(operand, operand) for operand in node.operands)
                copies[node] = left.combined(node.code, right)
        return copies.get(self.result, self.result)


def round_polynomial(
    context: Context, combine: Callable[..., Any], tables: Sequence[Array], big: bool
) -> Poly:
    """From its values at 0, 1, ..., the degree, which one pass over the tables sums up.

    At X = k a table is low + k (high - low), so each point after the second costs an addition.
    """
    kernel, rows = context.kernel, len(tables[0]) // 2
    trace = _Trace(context.modulus, combine, len(tables))
    if (degree := max(trace.result.degree, 0)) >= context.modulus:
        raise ValueError(
            f"the function has degree {degree}, and a sumcheck of it needs {degree + 1} points, "
            f"but {context.name} has only {context.modulus}"
        )
    kernel.reserve(degree << 8)  # for the program
    columns: dict[Source, Array] = {}

    def leaf(column: Array) -> Node:
        columns[source := Placeholder(Coset(kernel, 1, 1), 1)] = column
        return Node.leaf(source, 1)

    low, high = zip(*(map(leaf, halves(table, big)) for table in tables), strict=True)
    rises = [b.combined(Code.SUBTRACT, a) for a, b in zip(low, high, strict=True)]
    lines: list[Sequence[Node]] = [low, high] if degree > 0 else [low]
    while len(lines) <= degree:
        lines.append([a.combined(Code.ADD, b) for a, b in zip(lines[-1], rises, strict=True)])
    graph = Graph(kernel, rows, [trace.applied_to(line) for line in lines])
    sums = Routine(graph, graph.outputs, Code.SUM).run(lambda i: columns[graph.sources[i]]).sums
    return Poly(context, _through(context.modulus, sums))


def _through(p: int, values: list[int]) -> list[int]:
    """The coefficients with these values at 0, 1, ..., by Newton's divided differences."""
    differences = []
    while values:
        differences.append(values[0])
        reciprocal = invert(len(differences), p) if len(values) > 1 else 0
        values = [(b - a) * reciprocal % p for a, b in pairwise(values)]
    coeffs: list[int] = []
    for k in reversed(range(len(differences))):
        coeffs = [
            (a - k * b) % p for a, b in zip([differences[k], *coeffs], [*coeffs, 0], strict=True)
        ]
    return coeffs
