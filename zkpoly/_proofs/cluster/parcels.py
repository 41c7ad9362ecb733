"""The part of a graph that one task needs, without the data of any column."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from zkpoly._kernel.program import Code
from zkpoly._proofs.graph import Gate, Graph
from zkpoly._proofs.leaves import column_node, leaf
from zkpoly._proofs.nodes import ROTATE, Node, operands_first
from zkpoly._proofs.sources import Source, Sparse, Variable
from zkpoly._types.domain import Domain, unwrap_domain


class Parcel(NamedTuple):
    domain: Domain
    gates: dict[int, Gate]  # by their numbers in the whole graph, operands first
    outputs: list[int]
    # For each source: the degree of a column, the entries of a selector, or None for X.
    sources: dict[int, int | Mapping[int, int] | None]

    @property
    def columns(self) -> list[int]:
        """The sources whose data `graph` must be given, in this order."""
        return [number for number, source in self.sources.items() if isinstance(source, int)]

    def graph(self, columns: Iterable[Any]) -> Graph:
        """Checks each column as `Column` does."""
        _, coset = unwrap_domain(self.domain)
        data, nodes = dict(zip(self.columns, columns, strict=True)), dict[int, Node]()
        for number, (code, left, right) in self.gates.items():
            if code is Code.LOAD and isinstance(source := self.sources[left], int):
                nodes[number] = column_node(coset, data[left], source)
            elif code is Code.LOAD:
                entries = self.sources[left]
                nodes[number] = leaf(
                    Sparse(coset, entries) if isinstance(entries, Mapping) else Variable(coset)
                )
            elif code is Code.CONSTANT:
                nodes[number] = Node.constant(left)
            elif code is ROTATE:
                nodes[number] = nodes[left].rotated(right)
            elif code is Code.SCALE:
                nodes[number] = nodes[left].combined(Code.MULTIPLY, Node.constant(right))
            else:
                nodes[number] = nodes[left].combined(code, nodes[right])
        return Graph(coset.kernel, coset.size, [nodes[output] for output in self.outputs])


def parcel_of(graph: Graph, domain: Domain, outputs: Sequence[int]) -> Parcel:
    order = operands_first(outputs, lambda gate: graph.gates[gate].operands)
    gates = {number: graph.gates[number] for number in order}
    loaded = (gate.left for gate in gates.values() if gate.code is Code.LOAD)
    return Parcel(domain, gates, list(outputs), {i: _described(graph.sources[i]) for i in loaded})


def _described(source: Source) -> int | Mapping[int, int] | None:
    if isinstance(source, Sparse):
        return source.entries
    return None if isinstance(source, Variable) else source.degree
