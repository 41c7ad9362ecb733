"""Turns nodes into routines: the kernel programs that compute them on every row.

A rotation is passed down to the loads, where it is free. But a node that is wanted under several
rotations would be computed for each, which doubles the work at every level of nesting. So that
node becomes a stage: an earlier program stores it as a column, and the later ones load it.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

from zkpoly._algorithms.points.coset import Coset
from zkpoly._base.walk import Held
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.interpret import in_order, interpret_unrotated
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Unrotated
from zkpoly._kernel import Array
from zkpoly._kernel.program import Literal, Load, Program, Value

# Up to this many operations are cheaper to repeat than to store and load.
_MOST_REPEATED = 8

# A routine fetches each column's values, in natural order, on whichever points it is to run on.
Fetch = Callable[[BaseColumn], Array]


def on_domain(column: BaseColumn) -> Array:
    return column.values()


def kernel_value(
    p: int, load: Callable[[Read], Value], node: Unrotated, operands: list[Value]
) -> Value:
    """The rule that makes a node a value of a kernel program. `load` says what a read gives."""
    match node:
        case Read():
            return load(node)
        case Constant():
            return Literal(node.value)
        case Product():
            return operands[0] * operands[1]
        case Sum():
            return _weighted_sum(p, zip(operands, (w % p for _, w in node.terms), strict=True))


def _weighted_sum(p: int, terms: Iterable[tuple[Value, int]]) -> Value:
    """Terms whose weights are equal up to their sign share one product, and ±1 needs none."""
    added: dict[int, list[Value]] = defaultdict(list)
    subtracted: dict[int, list[Value]] = defaultdict(list)
    for value, weight in terms:
        if isinstance(value, Literal):
            # A constant is free if a later addition can take it along, so it goes first.
            added[1].insert(0, Literal(value.value * weight % p))
        elif 2 * weight <= p:
            added[weight].append(value)
        else:
            subtracted[p - weight].append(value)
    scaled = [_difference(values, subtracted.pop(w, [])) * w for w, values in added.items()]
    negated = [_difference(values, []) * w for w, values in subtracted.items()]
    return _difference(scaled or [Literal(0)], negated)


def _difference(added: list[Value], subtracted: list[Value]) -> Value:
    return reduce(operator.sub, subtracted, reduce(operator.add, added))


class _Stage(NamedTuple):
    program: Program
    loaded: list[BaseColumn]


class Routine:
    """Computes some nodes on every row. It can run again, on the columns' values on other cosets.

    `columns` lists the columns that it fetches. It fetches each of them once in a run.
    """

    def __init__(self, domain: Coset, nodes: Sequence[Node]) -> None:
        self._kernel, self._size = domain.kernel, domain.size
        self._stages: dict[BaseColumn, _Stage] = {}
        computed: dict[Node, BaseColumn] = {}
        for node in _stages(nodes, domain.size):
            values, loaded = self._compiled([node], computed)
            computed[node] = BaseColumn(domain, node.degree)
            self._stages[computed[node]] = _Stage(Program(stores=values), loaded)
        values, self._loaded = self._compiled(nodes, computed)
        self._checking, self._storing = Program(checks=values), Program(stores=values)
        self._adding = Program(stores=[values[0] + Load(len(self._loaded))])
        loaded_by_stages = [column for _, loaded in self._stages.values() for column in loaded]
        self._uses = loaded_by_stages + self._loaded
        self.columns = [c for c in dict.fromkeys(self._uses) if c not in self._stages]

    def _compiled(
        self, nodes: Sequence[Node], computed: Mapping[Node, BaseColumn]
    ) -> tuple[list[Value], list[BaseColumn]]:
        numbers: dict[BaseColumn, int] = {}

        def load(read: Read) -> Value:
            return Load(numbers.setdefault(read.column, len(numbers)), read.rows)

        rule = partial(kernel_value, self._kernel.modulus, load)
        return interpret_unrotated(nodes, rule, self._size, computed), list(numbers)

    def failing(self, fetch: Fetch) -> list[int]:
        """The places of the nodes that are not zero on every row."""
        return self._kernel.run(self._checking, self._inputs(fetch), self._size).failed

    def all_values(self, fetch: Fetch) -> Sequence[Array]:
        return self._kernel.run(self._storing, self._inputs(fetch), self._size).stored

    def values(self, fetch: Fetch, onto: Array | None = None) -> Array:
        """The values of the only node. If `onto` is given, they are added to it in place."""
        if onto is None:
            return self.all_values(fetch)[0]
        self._kernel.run(self._adding, [*self._inputs(fetch), onto], self._size, [onto])
        return onto

    def _inputs(self, fetch: Fetch) -> list[Array]:
        """Runs the stages, and gives the columns that the last program loads."""
        held = Held(fetch, self._uses)
        for stage, (program, loaded) in self._stages.items():
            inputs = map(held.take, loaded)
            held.results[stage] = self._kernel.run(program, list(inputs), self._size).stored[0]
        return list(map(held.take, self._loaded))


def values_on_domain(domain: Coset, node: Node, onto: Array | None = None) -> Array:
    """The values of a node on the domain, in natural order. They may be added `onto` an array."""
    return Routine(domain, [node]).values(on_domain, onto)


def _stages(outputs: Sequence[Node], size: int) -> list[Node]:
    """The nodes that are worth storing, with each after those that it needs."""
    order = list(in_order(outputs))
    if not any(isinstance(node, Rotation) for node in order):  # Most rotate only columns.
        return []
    cost: dict[Node, int] = {}
    for node in order:
        operations = 1 + sum(cost[operand] for operand in node.operands)
        cost[node] = min(operations, _MOST_REPEATED + 1)
    # A node is wanted by some programs, each under some rotations. A program is named by the stage
    # that it computes, or by None if it computes the outputs.
    wanted: dict[Node, set[tuple[Node | None, int]]] = {node: {(None, 0)} for node in outputs}
    stages: list[Node] = []
    for node in reversed(order):
        users = wanted.pop(node)
        if isinstance(node, Rotation):
            users = {(user, (rows + node.rows) % size) for user, rows in users}
        elif len(users) > 1 and cost[node] > _MOST_REPEATED:
            stages.append(node)
            users = {(node, 0)}
        for operand in node.operands:
            wanted.setdefault(operand, set()).update(users)
    return stages[::-1]
