"""Gates as programs for the kernel.

A rotation is passed down to the loads, where it is free. But a gate that is wanted under several
rotations would be computed for each, which doubles the work at every level of nesting. So that
gate becomes a stage: an earlier program stores it as a column, and the later ones load it.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from zkpoly._kernel import Array
from zkpoly._kernel.program import Code, Program, Results, Step
from zkpoly._proofs.graph import Graph
from zkpoly._proofs.nodes import ROTATE, operands_first

# Up to this many gates are cheaper to repeat than to store and load.
_REPEATED_GATES = 8

_Task = tuple[int, int]  # a gate and a rotation


class _Pass(NamedTuple):
    program: Program
    columns: list[int]  # the gates that it loads: sources, and earlier stages


class Routine:
    """Computes some gates on every row, and ends each with `final`: STORE, CHECK or SUM."""

    def __init__(self, graph: Graph, outputs: Sequence[int], final: Code) -> None:
        self._graph = graph
        stages = _stages(graph, outputs)
        self._stages = {
            gate: _compile(graph, [gate], Code.STORE, stages, own=gate) for gate in sorted(stages)
        }
        self._last = _compile(graph, outputs, final, stages)
        passes = [*self._stages.values(), self._last]
        self._uses = Counter(gate for one in passes for gate in one.columns)

    @property
    def sources(self) -> list[int]:
        return [self._graph.gates[gate].left for gate in self._uses if gate not in self._stages]

    def run(
        self, values: Callable[[int], Array], size: int | None = None, onto: Array | None = None
    ) -> Results:
        """`values` gives a source's column by its number. The result may be added `onto` one."""
        kernel, size = self._graph.kernel, self._graph.size if size is None else size
        held: dict[int, Array] = {}
        uses = self._uses.copy()

        def columns(gates: list[int]) -> Iterator[Array]:
            for gate in gates:
                if gate not in held:
                    held[gate] = values(self._graph.gates[gate].left)
                uses[gate] -= 1
                yield held[gate] if uses[gate] else held.pop(gate)

        for gate, (program, inputs) in self._stages.items():
            held[gate] = kernel.run(program, list(columns(inputs)), size).stored
        program, inputs = self._last
        if onto is None:
            return kernel.run(program, list(columns(inputs)), size)
        *steps, (_, _, result, _) = program.steps
        spare = program.registers
        steps += [
            Step(Code.LOAD, spare, len(inputs), 0),
            Step(Code.ADD, spare, spare, result),
            Step(Code.STORE, 0, spare, spare),
        ]
        program = program._replace(steps=steps, registers=spare + 1)
        return kernel.run(program, [*columns(inputs), onto], size, onto)


def _stages(graph: Graph, outputs: Sequence[int]) -> set[int]:
    order = operands_first(outputs, lambda gate: graph.gates[gate].operands)
    if all(graph.gates[gate].code is not ROTATE for gate in order):
        return set()
    cost: dict[int, int] = {}
    for gate in order:
        cost[gate] = min(1 + sum(cost[operand] for operand in graph.gates[gate].operands), 99)
    # For each gate, the programs that want it (a stage's, or the last) and their rotations.
    wanted: dict[int, set[tuple[int | None, int]]] = {gate: {(None, 0)} for gate in outputs}
    stages = set()
    for gate in reversed(order):
        code, _, rows = graph.gates[gate]
        users = wanted.pop(gate)
        if code is ROTATE:
            users = {(user, (rotation + rows) % graph.size) for user, rotation in users}
        elif len(users) > 1 and cost[gate] > _REPEATED_GATES:
            stages.add(gate)
            users = {(gate, 0)}
        for operand in graph.gates[gate].operands:
            wanted.setdefault(operand, set()).update(users)
    return stages


def _compile(
    graph: Graph, outputs: Sequence[int], final: Code, stages: set[int], own: int | None = None
) -> _Pass:
    def task(gate: int, rotation: int) -> _Task:
        code, operand, rows = graph.gates[gate]
        if code is ROTATE:
            return operand, (rotation + rows) % graph.size
        return gate, 0 if code is Code.CONSTANT else rotation

    def is_loaded(gate: int) -> bool:
        return graph.gates[gate].code is Code.LOAD or (gate in stages and gate != own)

    def operands(wanted: _Task) -> list[_Task]:
        gate, rotation = wanted
        return (
            [] if is_loaded(gate) else [task(one, rotation) for one in graph.gates[gate].operands]
        )

    endings: dict[_Task, list[int]] = {}
    for number, gate in enumerate(outputs):
        endings.setdefault(task(gate, 0), []).append(number)
    order = operands_first(endings, operands)
    uses = Counter(chain.from_iterable(map(operands, order)))
    steps: list[Step] = []
    columns, constants, registers = _Numbering(), _Numbering(), _Registers()
    for wanted in order:
        (gate, rotation), inputs = wanted, operands(wanted)
        code, left, right = graph.gates[gate]
        if is_loaded(gate):
            code, left, right = Code.LOAD, columns[gate], rotation
        elif code is Code.CONSTANT:
            left = constants[left]
        else:
            left = registers.holding[inputs[0]]
            right = constants[right] if code is Code.SCALE else registers.holding[inputs[1]]
        for operand in inputs:
            uses[operand] -= 1
            if not uses[operand]:
                registers.release(operand)
        assert code is not ROTATE
        if code is Code.MULTIPLY and final is Code.SUM and not uses[wanted]:
            # Products are summed before they are reduced, which saves half of their cost.
            steps += [Step(Code.SUM_PRODUCTS, number, left, right) for number in endings[wanted]]
            continue
        target = registers.take(wanted)
        steps.append(Step(code, target, left, right))
        steps += [Step(final, number, target, target) for number in endings.get(wanted, ())]
        if not uses[wanted]:
            registers.release(wanted)
    return _Pass(Program(steps, list(constants), registers.count, len(outputs)), list(columns))


class _Numbering(dict[int, int]):
    def __missing__(self, key: int) -> int:
        return self.setdefault(key, len(self))


class _Registers:
    def __init__(self) -> None:
        self.holding: dict[_Task, int] = {}
        self.count = 0
        self._free: list[int] = []

    def take(self, task: _Task) -> int:
        self.holding[task] = register = self._free.pop() if self._free else self.count
        self.count = max(self.count, register + 1)
        return register

    def release(self, task: _Task) -> None:
        self._free.append(self.holding.pop(task))
