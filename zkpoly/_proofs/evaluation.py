"""Expressions at one point, on their domain, and multiplied out."""

from collections.abc import Iterable, Iterator, Sequence

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import nonzero_indices
from zkpoly._base.number_theory import power
from zkpoly._fields.context import Context
from zkpoly._kernel import Array
from zkpoly._kernel.program import ARITHMETIC, Code
from zkpoly._proofs.batches import Batch, Part, Plan, plan_batches
from zkpoly._proofs.graph import Graph, Terms
from zkpoly._proofs.nodes import ROTATE, operands_first
from zkpoly._proofs.routine import Routine
from zkpoly._types.poly import Poly, wrap_poly

# If a gate is wanted at more rotated points than this, it is found at all of them at once.
_MOST_POINTS = 32


def value_at(graph: Graph, domain: Coset, z: int) -> int:
    """Of the only output."""
    p, output = graph.kernel.modulus, graph.outputs[0]
    order = operands_first([output], lambda gate: graph.gates[gate].operands)
    rotations = {output: {0}}
    for gate in reversed(order):
        code, _, rows = graph.gates[gate]
        if len(rotations[gate]) > _MOST_POINTS and z:
            return _first_of_a_coset(graph, domain._replace(offset=z, bit_reversed=False))
        step = rows if code is ROTATE and z else 0  # no rotation moves 0
        for operand in graph.gates[gate].operands:
            rotations.setdefault(operand, set()).update(
                (k + step) % graph.size for k in rotations[gate]
            )

    # The sources go point by point, as those at one point share its Lagrange weights.
    loads = sorted(
        (k, gate) for gate in order if graph.gates[gate].code is Code.LOAD for k in rotations[gate]
    )
    values = {
        (gate, k): graph.sources[graph.gates[gate].left].at(z * power(domain.root, k, p) % p)
        for k, gate in loads
    }
    for gate in order:
        code, left, right = graph.gates[gate]
        for k in rotations[gate] if code is not Code.LOAD else ():
            if code is ROTATE:
                values[gate, k] = values[left, (k + right) % graph.size if z else k]
            elif code in ARITHMETIC:
                values[gate, k] = ARITHMETIC[code](values[left, k], values[right, k]) % p
            else:
                values[gate, k] = values[left, k] * right % p if code is Code.SCALE else left
    return values[output, 0]


def _first_of_a_coset(graph: Graph, coset: Coset) -> int:
    def values(number: int) -> Array:
        source = graph.sources[number]
        return source.on(coset, source.coefficients())

    return graph.kernel.item(Routine(graph, graph.outputs, Code.STORE).run(values).stored, 0)


def expanded(graph: Graph, context: Context, domain: Coset) -> Poly:
    """The only output."""
    order = operands_first(graph.outputs, lambda gate: graph.gates[gate].operands)
    last_use = {operand: gate for gate in order for operand in graph.gates[gate].operands}
    polys: dict[int, Poly] = {}
    for gate in order:
        code, left, right = graph.gates[gate]
        if code is Code.LOAD:
            polys[gate] = wrap_poly(context, graph.sources[left].coefficients())
        elif code is ROTATE:
            polys[gate] = polys[left].scale(power(domain.root, right, context.modulus))
        elif code in ARITHMETIC:
            polys[gate] = ARITHMETIC[code](polys[left], polys[right])
        else:
            polys[gate] = polys[left] * right if code is Code.SCALE else Poly(context, [left])
        for operand in set(graph.gates[gate].operands):
            if last_use[operand] == gate:
                del polys[operand]
    return polys[graph.outputs[0]]


def total_of(graph: Graph, parts: Iterable[Part], weights: Sequence[int] | None = None) -> int:
    """The gate of their sum, with a weight for each constraint."""
    terms: Terms = {}
    for part in parts:
        gate = graph.linear(part.terms)
        terms[gate] = terms.get(gate, 0) + (1 if weights is None else weights[part.constraint])
    return graph.linear(terms)


def values_on_domain(graph: Graph, batches: Iterable[Batch]) -> Array:
    """The sum of all their parts, in natural order."""
    total = None
    for batch in batches:
        routine = Routine(graph, [total_of(graph, batch)], Code.STORE)
        total = routine.run(lambda number: graph.sources[number].values(), onto=total).stored
    assert total is not None
    return total


def _failing_in(graph: Graph, batch: Batch) -> list[int]:
    """Which of its constraints, all of them whole, are not zero on the domain."""
    routine = Routine(graph, [graph.linear(part.terms) for part in batch], Code.CHECK)
    failed = routine.run(lambda number: graph.sources[number].values()).failed
    return [batch[index].constraint for index in failed]


def failures(graph: Graph, domain: Coset, plan: Plan) -> Iterator[tuple[int, list[int]]]:
    """Each constraint that fails, in order, with its rows."""
    suspects = {number for batch in plan.whole for number in _failing_in(graph, batch)}
    for number in sorted(suspects | plan.split.keys()):
        batches = plan.split.get(number) or plan_batches(graph, constraints=[number]).batches()
        if rows := nonzero_rows(domain, values_on_domain(graph, batches)):
            yield number, rows


def nonzero_rows(domain: Coset, values: Array) -> list[int]:
    """Of values in natural order."""
    if not domain.kernel.trimmed_length(values):
        return []
    return sorted(map(domain.reordered, nonzero_indices(values)))
