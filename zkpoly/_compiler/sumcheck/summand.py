"""What a sumcheck sums, in a form under which its compiled programs can be kept."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum
from zkpoly._kernel import Kernel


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
    points_per_pass: int
    tree: Node = field(compare=False)

    def simplified(self) -> Node:
        return Graph(Coset(self.kernel, 1, 1), [self.tree]).outputs[0]


def summand_of(kernel: Kernel, tree: Node, tables: int) -> Summand:
    places = {node: place for place, node in enumerate(in_order([tree]))}
    shape = tuple((type(n), _label(n), *map(places.get, n.operands)) for n in places)
    points_per_pass = max(cutoffs.PASS_POINTS, cutoffs.PASS_NODES // len(shape))
    return Summand(kernel, tables, shape, points_per_pass, tree)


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
