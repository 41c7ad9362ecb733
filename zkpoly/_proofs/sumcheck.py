"""One round of a sumcheck: the caller's function is traced, and compiled as a constraint is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NoReturn

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.multilinear import halves
from zkpoly._base.number_theory import invert
from zkpoly._fields.arguments import describe, is_scalar, residue
from zkpoly._fields.context import Context
from zkpoly._fields.foreign import advice_for
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Code
from zkpoly._proofs.formula import Formula
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.nodes import Node, combined_degree, operands_first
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


# A node, by its code and either its value or the places of its operands. A leaf's value is the
# number of its argument.
_Shape = tuple[tuple[Code | None, int, int], ...]


class _Trace:
    """The tree of one call of the function."""

    def __init__(self, modulus: int, combine: Callable[..., Any], count: int) -> None:
        self.modulus = modulus
        self.result = self.node_of(combine(*(Traced(self, Node.leaf(i, 1)) for i in range(count))))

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

    def shape(self) -> _Shape:
        order = operands_first([self.result], lambda node: node.operands)
        places = {node: place for place, node in enumerate(order)}
        return tuple(
            (node.code, places[node.operands[0]], places[node.operands[1]])
            if node.operands
            else (node.code, node.value, 0)
            for node in order
        )


def round_polynomial(
    context: Context, combine: Callable[..., Any], tables: Sequence[Array], big: bool
) -> Poly:
    """From its values at 0, 1, ..., degree - 1 and its top coefficient, summed in one pass."""
    trace = _Trace(context.modulus, combine, len(tables))
    if (degree := max(trace.result.degree, 0)) >= context.modulus:
        raise ValueError(
            f"the function has degree {degree}, and a sumcheck of it needs {degree + 1} points, "
            f"but {context.name} has only {context.modulus}"
        )
    context.kernel.reserve(degree << 8)  # for the program
    routine, places = _compiled(context.kernel, trace.shape(), len(tables), degree)
    columns = [half for table in tables for half in halves(table, big)]
    *values, top = routine.run(lambda source: columns[places[source]], len(columns[0])).sums
    return Poly(context, _through(context.modulus, values, top))


@lru_cache(maxsize=16)
def _compiled(kernel: Kernel, shape: _Shape, count: int, degree: int) -> tuple[Routine, list[int]]:
    """The routine, which all rounds share, and the half of a table behind each of its sources.

    At X = k a table is low + k (high - low), so each point after the second costs an addition.
    """
    places = {Placeholder(Coset(kernel, 1, 1), 1): place for place in range(2 * count)}
    leaves = [Node.leaf(source, 1) for source in places]
    lines = [leaves[0::2], leaves[1::2]]
    rises = [high.combined(Code.SUBTRACT, low) for low, high in zip(*lines, strict=True)]
    while len(lines) < degree:
        lines.append([a.combined(Code.ADD, b) for a, b in zip(lines[-1], rises, strict=True)])
    roots = [_applied(shape, line) for line in lines[:degree]]
    graph = Graph(kernel, 1, [*roots, _applied(shape, rises, top_only=True)])
    numbers: dict[Source, int] = dict(places.items())
    return Routine(graph, graph.outputs, Code.SUM), [numbers[source] for source in graph.sources]


def _applied(shape: _Shape, arguments: Sequence[Node], top_only: bool = False) -> Node:
    """With `top_only`, a sum drops its term of lower degree."""
    nodes: list[Node] = []
    for code, left, right in shape:
        if code is Code.LOAD or code is Code.CONSTANT:
            nodes.append(arguments[left] if code is Code.LOAD else Node.constant(left))
            continue
        assert code is not None
        degree = combined_degree(code, nodes[left].degree, nodes[right].degree)
        a, b = (
            Node.constant(0)
            if top_only and code is not Code.MULTIPLY and nodes[i].degree < degree
            else nodes[i]
            for i in (left, right)
        )
        nodes.append(a.combined(code, b))
    return nodes[-1]


def _through(p: int, values: list[int], top: int) -> list[int]:
    """By Newton's divided differences, from the values at 0, 1, ... and the top coefficient."""
    differences = []
    while values:
        differences.append(values[0])
        reciprocal = invert(len(differences), p) if len(values) > 1 else 0
        values = [(b - a) * reciprocal % p for a, b in pairwise(values)]
    coeffs = [top]
    for k in reversed(range(len(differences))):
        coeffs = [
            (a - k * b) % p for a, b in zip([differences[k], *coeffs], [*coeffs, 0], strict=True)
        ]
    return coeffs
