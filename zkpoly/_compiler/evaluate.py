"""The work that evaluates an expression: on the whole domain, or at one point."""

from dataclasses import dataclass
from functools import partial
from itertools import islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._base.walk import operands_first
from zkpoly._compiler.columns import BaseColumn, ValueColumn
from zkpoly._compiler.interpret import in_order, interpret_unrotated, rotated_operands
from zkpoly._compiler.jobs import Evaluation
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Sum, Unrotated
from zkpoly._compiler.routines import Routine, values_on_domain
from zkpoly._kernel import Array

# Computing on a whole coset costs about as much as computing at this many separate points.
_POINTS_PER_COSET = 32

# A large domain's coset is slow, and may not fit in memory. So one further operation on scalars is
# allowed for each row of the domain, up to this many.
_MOST_FURTHER_OPERATIONS = 1 << 18


@dataclass(frozen=True)
class ValuesOnDomain(Evaluation):
    """Gives the values in natural order."""

    def array_of(self, node: Node) -> Array:
        return values_on_domain(self.domain, node)


@dataclass(frozen=True)
class ValueAtPoint(Evaluation):
    holds_many_columns = False

    z: int

    def array_of(self, node: Node) -> Array:
        return value_at(self.z, self.domain, node)


def value_at(z: int, domain: Coset, node: Node) -> Array:
    """The value of the node at the point z, as an array of one element.

    Its rotations ask for the columns at other points, z root^k. They can ask for so many that it is
    cheaper to compute the node on the whole coset of z.
    """
    p = domain.kernel.modulus
    size = domain.size if z else 1  # No rotation moves the point 0.
    reads = _reads_if_few(node, size)
    if reads is None:
        coset = domain._replace(offset=z, bit_reversed=False)
        return Routine(domain, [node]).values(lambda c: coset.values(c.coefficients()))[:1]
    # The columns are taken point by point, as those at one point share its Lagrange weights.
    values = {
        (column, rows): column.value_at(z * pow(domain.root, rows, p) % p)
        for column, rows in sorted(reads, key=lambda read: read[1])
    }

    def value(node: Unrotated, operands: list[int]) -> int:
        match node:
            case Read():
                return values[node.column, node.rows]
            case Constant():
                return node.value
            case Product():
                return operands[0] * operands[1] % p
            case Sum():
                return sum(x * w for x, (_, w) in zip(operands, node.terms, strict=True)) % p

    return domain.kernel.pack(interpret_unrotated([node], value, size, {}))


def _reads_if_few(node: Node, size: int) -> set[tuple[BaseColumn, int]] | None:
    """Each column with each rotation that it is read under, or None if a coset would cost less."""
    most = _POINTS_PER_COSET * len(list(in_order([node]))) + min(size, _MOST_FURTHER_OPERATIONS)
    walk = operands_first([(node, 0)], partial(rotated_operands, size, {}))
    reads = {(n.column, (n.rows + k) % size) for n, k in islice(walk, most) if isinstance(n, Read)}
    # At each of its points, a column of values needs a pass over the whole domain.
    slow_points = {rows for column, rows in reads if isinstance(column, ValueColumn)}
    is_cut_short = next(walk, None) is not None
    return None if is_cut_short or len(slow_points) > _POINTS_PER_COSET else reads
