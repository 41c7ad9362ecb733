"""The program for one round of a sumcheck.

Along the round's variable X, a table is the line low + X (high - low). The round's polynomial has
the summand's degree d. One pass over the tables sums its values at 0, 1, ..., d - 1, where each
point after the second costs an addition for each table, and its coefficient of X^d.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from zkpoly._algorithms.points.consecutive import through_first_values
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.multilinear import halves
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.fold import fold_unrotated, in_order
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Unrotated
from zkpoly._compiler.programs import kernel_value
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Load, Parameter, Program, Value


class Argument(BaseColumn):
    """What a summand reads: a table, which has degree 1, or a scalar, which has degree 0."""

    def __init__(self, kernel: Kernel, number: int, degree: int) -> None:
        super().__init__(Coset(kernel, 1, 1), degree)
        self.number = number


@dataclass(frozen=True)
class _Summand:
    """A tree that compares by its shape, so that equal functions share their program."""

    shape: tuple[object, ...]
    tree: Node = field(compare=False)


def round_coefficients(
    kernel: Kernel, tree: Node, scalars: Sequence[int], tables: Sequence[Array], big: bool
) -> list[int]:
    """The coefficients of the polynomial for variable 0, where the tree reads `Argument`s."""
    places = {node: place for place, node in enumerate(in_order([tree]))}
    shape = tuple((type(n), _label(n), *map(places.get, n.operands)) for n in places)
    program = _round_program(kernel, _Summand(shape, tree), len(tables))
    columns = [half for table in tables for half in halves(table, big)]
    *values, top = kernel.run(program, columns, len(columns[0]), parameters=scalars).sums
    return through_first_values(kernel.modulus, values, top)


def _label(node: Node) -> Hashable:
    """What tells a node from others of its kind that have the same operands."""
    match node:
        case Read():
            assert isinstance(node.column, Argument)
            return node.column.number, node.degree
        case Constant():
            return node.value
        case Sum():
            return tuple(weight for _, weight in node.terms)
        case Product() | Rotation():  # A summand has no rotations.
            return None


@lru_cache(maxsize=16)
def _round_program(kernel: Kernel, summand: _Summand, count: int) -> Program:
    """Its columns are the low half and the high half of each of `count` tables in turn."""
    [node] = Graph(Coset(kernel, 1, 1), [summand.tree]).outputs
    lows: list[Value] = [Load(2 * table) for table in range(count)]
    highs: list[Value] = [Load(2 * table + 1) for table in range(count)]
    slopes = [high - low for low, high in zip(lows, highs, strict=True)]
    points = [lows, highs]
    while len(points) < node.degree:
        points.append([value + slope for value, slope in zip(points[-1], slopes, strict=True)])
    rules = [partial(_value, kernel.modulus, tables) for tables in points[: max(node.degree, 0)]]
    rules.append(partial(_top_coefficient, kernel.modulus, slopes))
    return Program(sums=[fold_unrotated([node], rule, 1, {})[0] for rule in rules])


def _value(p: int, tables: Sequence[Value], node: Unrotated, operands: list[Value]) -> Value:
    def load(read: Read) -> Value:
        assert isinstance(read.column, Argument)
        return tables[read.column.number] if read.degree else Parameter(read.column.number)

    return kernel_value(p, load, node, operands)


def _top_coefficient(
    p: int, slopes: Sequence[Value], node: Unrotated, operands: list[Value]
) -> Value:
    """The top coefficient is the value on the slopes, if sums drop their terms of lower degree."""
    match node:
        case Sum():
            kept = [i for i, term in enumerate(node.operands) if term.degree == node.degree]
            return _value(p, slopes, Sum(node.terms[i] for i in kept), [operands[i] for i in kept])
        case Read() | Constant() | Product():
            return _value(p, slopes, node, operands)
