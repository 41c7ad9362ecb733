"""Expression trees flattened into a list of gates, each distinct subexpression once.

Nothing here recurses, so the depth of an expression has no limit.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from zkpoly._algorithms.points.coset import Coset
from zkpoly._kernel.program import ARITHMETIC, Code, Program, Step
from zkpoly._proofs.nodes import Node
from zkpoly._proofs.sources import Coefficients, Source

_Value = TypeVar("_Value", bound=Any)


# A polynomial this short, such as beta * X + gamma, is cheaper as gates on X than as a column.
_INLINE_DEGREE = 2


class Gate(NamedTuple):
    """LOAD: a source's number and a rotation. CONSTANT: its value. Otherwise two earlier gates."""

    code: Code
    left: int
    right: int = 0


class Gates:
    def __init__(self, domain: Coset, roots: Iterable[Node]) -> None:
        self._domain = domain
        self._variable = Coefficients(domain, domain.kernel.pack([0, 1]))
        self._sources: dict[Source, int] = {}
        self._polys: dict[int, Source] = {}
        self._gates: dict[Gate, int] = {}
        self._done: dict[tuple[Node, int], int] = {}
        self.outputs = [self._flatten(root) for root in roots]
        self.sources, self.gates = list(self._sources), list(self._gates)

    def _gate(self, code: Code, left: int, right: int = 0) -> int:
        if code in (Code.ADD, Code.MULTIPLY) and left > right:
            left, right = right, left
        return self._gates.setdefault(Gate(code, left, right), len(self._gates))

    def _load(self, source: Source, rotation: int) -> int:
        if not isinstance(source, Coefficients):
            return self._column(source, rotation)
        if source.degree > _INLINE_DEGREE:  # each mention of one Poly has made its own source
            return self._column(self._polys.setdefault(id(source.coefficients()), source), rotation)
        *lower, top = self._domain.kernel.unpack(source.coefficients()) or [0]
        gate = self._gate(Code.CONSTANT, top)
        for coefficient in reversed(lower):
            gate = self._gate(Code.MULTIPLY, gate, self._column(self._variable, rotation))
            if coefficient:
                gate = self._gate(Code.ADD, gate, self._gate(Code.CONSTANT, coefficient))
        return gate

    def _column(self, source: Source, rotation: int) -> int:
        return self._gate(Code.LOAD, self._sources.setdefault(source, len(self._sources)), rotation)

    def _flatten(self, root: Node) -> int:
        """Depth first, with rotations pushed down to the leaves."""
        done, stack = self._done, [(root, 0)]
        while stack:
            node, rotation = task = stack[-1]
            inner = (rotation + node.value) % self._domain.size if node.code is None else rotation
            operands = [(operand, inner) for operand in node.operands]
            if waiting := [operand for operand in operands if operand not in done]:
                stack.append(waiting[0])
                continue
            stack.pop()
            if node.code is None:
                done[task] = done[operands[0]]
            elif node.code is Code.LOAD:
                done[task] = self._load(node.value, rotation)
            elif node.code is Code.CONSTANT:
                done[task] = self._gate(Code.CONSTANT, node.value)
            else:
                done[task] = self._gate(node.code, done[operands[0]], done[operands[1]])
        return done[root, 0]

    def _last_uses(self) -> list[int]:
        last = list(range(len(self.gates)))
        for index, (code, left, right) in enumerate(self.gates):
            if code in ARITHMETIC:
                last[left] = last[right] = index
        return last

    def evaluate(
        self, load: Callable[[Source, int], _Value], reduce: Callable[[Any], _Value]
    ) -> _Value:
        """The only output, on values with + - *. `reduce` takes constants and each result."""
        values: dict[int, _Value] = {}
        last = self._last_uses()
        for index, (code, left, right) in enumerate(self.gates):
            if code is Code.LOAD:
                values[index] = load(self.sources[left], right)
            elif code is Code.CONSTANT:
                values[index] = reduce(left)
            else:
                values[index] = reduce(ARITHMETIC[code](values[left], values[right]))
                for operand in {left, right}:
                    if last[operand] == index:
                        del values[operand]
        return values[self.outputs[0]]

    def program(self, final: Code) -> Program:
        """Ends each output with `final`, STORE or CHECK. Dead registers are reused."""
        checks: dict[int, list[int]] = {}
        for number, gate in enumerate(self.outputs):
            checks.setdefault(gate, []).append(number)
        last, steps, constants = self._last_uses(), [], list[int]()
        register: dict[int, int] = {}
        free: list[int] = []
        count = 0
        for index, (code, left, right) in enumerate(self.gates):
            operands: Sequence[int] = ()
            if code is Code.CONSTANT:
                constants.append(left)
                left = len(constants) - 1
            elif code is not Code.LOAD:
                operands = sorted({left, right})
                left, right = register[left], register[right]
            free += [register[operand] for operand in operands if last[operand] == index]
            target = register[index] = free.pop() if free else count
            count = max(count, target + 1)
            steps.append(Step(code, target, left, right))
            steps += [Step(final, number, target, target) for number in checks.get(index, ())]
            if last[index] == index:
                free.append(target)
        return Program(steps, constants, count, len(self.outputs))
