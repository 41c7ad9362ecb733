"""Looks inside the compiler, for tests that count what an expression costs."""

from itertools import chain

from zkpoly._algorithms import cutoffs
from zkpoly._compiler.batches import Part, Planner
from zkpoly._compiler.graph import Graph
from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Read
from zkpoly._proofs.expression import node_of


def outputs_of(H, constraints):
    return Graph(H._coset, [node_of(H, constraint) for constraint in constraints]).outputs


def columns_read(H, constraints):
    nodes = in_order(outputs_of(H, constraints))
    return len({node.column for node in nodes if isinstance(node, Read)})


def batches_of(H, constraints, most=None):
    parts = [Part(node, i, node.degree) for i, node in enumerate(outputs_of(H, constraints))]
    return list(chain(*Planner(parts, H.field.order, most).plan(cutoffs.BATCH_COLUMNS)))


def widths_of(H, constraints, most=None):
    """The columns that each batch really reads, whatever the planner believes."""
    return [
        len(
            {n.column for n in in_order([part.node for part in batch.parts]) if isinstance(n, Read)}
        )
        for batch in batches_of(H, constraints, most)
    ]


def nodes_computed(H, constraints):
    batches = batches_of(H, constraints)
    return sum(len(list(in_order([part.node for part in batch.parts]))) for batch in batches)
