"""The programs for the rounds of a sumcheck.

Along the round's variable X, a table is the line low + X (high - low). The round's polynomial has
the summand's degree d. One pass over the tables sums its values at 0, 1, ..., d - 1, where each
point after the second costs an addition for each table, and its coefficient of X^d.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.interpret import in_order, interpret_unrotated
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Unrotated
from zkpoly._compiler.routines import kernel_value
from zkpoly._kernel import Kernel
from zkpoly._kernel.program import Literal, Load, Parameter, Program, Value


class Argument(BaseColumn):
    """What a summand reads: a table, which has degree 1, or a scalar, which has degree 0."""

    def __init__(self, kernel: Kernel, number: int, degree: int) -> None:
        super().__init__(Coset(kernel, 1, 1), degree)
        self.number = number


@dataclass(frozen=True)
class Summand:
    """A tree over `Argument`s. It compares by shape, so equal functions share their programs."""

    kernel: Kernel
    tables: int
    shape: tuple[object, ...]
    tree: Node = field(compare=False)


def summand_of(kernel: Kernel, tree: Node, tables: int) -> Summand:
    places = {node: place for place, node in enumerate(in_order([tree]))}
    shape = tuple((type(n), _label(n), *map(places.get, n.operands)) for n in places)
    return Summand(kernel, tables, shape, tree)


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


@lru_cache(maxsize=32)
def round_program(summand: Summand, fixing: bool, weighted: bool, skipped: int | None) -> Program:
    """A program whose sums are the values at 0, 1, ..., d - 1 and then the top coefficient.

    Its columns are the low half and the high half of each table in turn. Parameter 0 is a
    challenge, and the summand's scalars follow.

    Args:
        summand: What is summed.
        fixing: The program first fixes the variable of the round before at the challenge. Each half
            then comes as two columns, with that variable at 0 and at 1, and is stored.
        weighted: Each row is multiplied by one more column, the last.
        skipped: The sum for this point is left at 0, if the degree is above 1.
    """
    [node] = Graph(Coset(summand.kernel, 1, 1), [summand.tree]).outputs
    count = summand.tables * (4 if fixing else 2)
    halves: list[Value] = [Load(column) for column in range(count)]
    if fixing:
        pairs = zip(halves[0::2], halves[1::2], strict=True)
        halves = [at_0 + (at_1 - at_0) * Parameter(0) for at_0, at_1 in pairs]
    points = [halves[0::2], halves[1::2]]
    slopes = [high - low for low, high in zip(*points, strict=True)]
    while len(points) < node.degree:
        points.append([value + slope for value, slope in zip(points[-1], slopes, strict=True)])
    p = summand.kernel.modulus
    rules = [partial(_value, p, tables) for tables in points[: max(node.degree, 0)]]
    rules.append(partial(_top_coefficient, p, slopes))
    weight = Load(count) if weighted else 1
    sums = [interpret_unrotated([node], rule, 1, {})[0] * weight for rule in rules]
    if skipped is not None and node.degree > 1:
        sums[skipped] = Literal(0)
    return Program(stores=halves if fixing else (), sums=sums)


def _value(p: int, tables: Sequence[Value], node: Unrotated, operands: list[Value]) -> Value:
    def load(read: Read) -> Value:
        assert isinstance(read.column, Argument)
        return tables[read.column.number] if read.degree else Parameter(1 + read.column.number)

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
