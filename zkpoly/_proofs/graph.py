"""Expression trees simplified into one list of gates, with each distinct value once.

Every run of sums and constant multiples is first gathered into one linear combination. That is
where selectors merge into one sparse column, and where a wide constraint can later be split.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from zkpoly._kernel import Kernel
from zkpoly._kernel.program import Code
from zkpoly._proofs.nodes import ROTATE, Node, combined_degree, operands_first
from zkpoly._proofs.sources import DistinctSources, Source, Sparse

Terms = dict[int, int]  # the weight of each gate in a linear combination


class Gate(NamedTuple):
    """By its code, it holds: a source's number (LOAD), a value (CONSTANT), a gate and a number
    (SCALE, ROTATE), or two gates. Those come earlier in the list."""

    code: Code | None
    left: int
    right: int = 0

    @property
    def operands(self) -> tuple[int, ...]:
        if self.code in (Code.LOAD, Code.CONSTANT):
            return ()
        return (self.left,) if self.code in (Code.SCALE, ROTATE) else (self.left, self.right)


class Graph:
    def __init__(self, kernel: Kernel, size: int, roots: Sequence[Node]) -> None:
        """Rotations wrap round after `size` rows."""
        self.kernel, self.size = kernel, size
        self.sources: list[Source] = []
        self.gates: list[Gate] = []
        self.degrees: list[int] = []
        self.reads: list[int] = []  # for each gate, a bit for each source that it depends on
        self._numbers: dict[Gate, int] = {}
        self._known = DistinctSources()
        self.terms = self._simplify(roots)
        self.outputs = [self.linear(terms) for terms in self.terms]

    def linear(self, terms: Terms) -> int:
        """The gate of a linear combination. Terms of one weight, up to sign, share a product."""
        p, groups = self.kernel.modulus, dict[int, list[tuple[int, bool]]]()
        for gate, weight in terms.items():
            if self.gates[gate].code is Code.CONSTANT:
                gate, weight = self._gate(Code.CONSTANT, self.gates[gate].left * weight % p), 1
            if weight := weight % p:
                groups.setdefault(min(weight, p - weight), []).append((gate, weight > p - weight))
        parts = groups.pop(1, [])
        for weight, group in groups.items():
            gate, negative = self._signed_sum(group)
            parts.append((self._gate(Code.SCALE, gate, p - weight if negative else weight), False))
        gate, negative = self._signed_sum(parts or [(self._gate(Code.CONSTANT, 0), False)])
        return self._gate(Code.SUBTRACT, self._gate(Code.CONSTANT, 0), gate) if negative else gate

    def _signed_sum(self, parts: list[tuple[int, bool]]) -> tuple[int, bool]:
        """Each part, and the result, is a gate and whether it is to be negated."""
        total, negative = parts[0]
        for gate, sign in parts[1:]:
            if negative and not sign:
                total, negative = self._gate(Code.SUBTRACT, gate, total), False
            else:
                total = self._gate(Code.ADD if sign == negative else Code.SUBTRACT, total, gate)
        return total, negative

    def _gate(self, code: Code | None, left: int, right: int = 0) -> int:
        gate = Gate(code, left, right)
        if code in (Code.ADD, Code.MULTIPLY) and Gate(code, right, left) in self._numbers:
            gate = Gate(code, right, left)
        number = self._numbers.setdefault(gate, len(self.gates))
        if number == len(self.gates):
            if code is Code.LOAD:
                degree, reads = self.sources[left].degree, 1 << left
            elif code is Code.CONSTANT:
                degree, reads = 0 if left else -1, 0
            else:
                first, last = gate.operands[0], gate.operands[-1]
                degree = combined_degree(code, self.degrees[first], self.degrees[last])
                reads = self.reads[first] | self.reads[last]
            self.gates.append(gate)
            self.degrees.append(degree)
            self.reads.append(reads)
        return number

    def _load(self, source: Source) -> int:
        number = self._known.number(source, len(self.sources))
        if number == len(self.sources):
            self.sources.append(source)
        return self._gate(Code.LOAD, number)

    def _sparse(self, gate: int) -> Sparse | None:
        code, number, _ = self.gates[gate]
        source = self.sources[number] if code is Code.LOAD else None
        return source if isinstance(source, Sparse) else None

    def _simplify(self, roots: Sequence[Node]) -> list[Terms]:
        order = operands_first(roots, lambda node: node.operands)
        # A linear node whose only use is in another one is gathered along with that.
        uses = Counter(chain(roots, *(node.operands for node in order)))
        inner = {
            operand
            for node in order
            if _is_linear(node)
            for operand in node.operands
            if uses[operand] == 1 and _is_linear(operand)
        }
        done: dict[Node, int] = {}
        terms: dict[Node, Terms] = {}
        for node in order:
            if node in inner:
                continue
            if _is_linear(node):
                terms[node] = self._gather(node, inner, done)
                done[node] = self.linear(terms[node])
            elif node.code is Code.LOAD:
                done[node] = self._load(node.value)
            elif node.code is Code.CONSTANT:
                done[node] = self._gate(Code.CONSTANT, node.value)
            elif node.code is ROTATE:
                done[node] = self.rotated(done[node.operands[0]], node.value)
            else:
                done[node] = self.product(*(done[operand] for operand in node.operands))
        return [terms.get(root, {done[root]: 1}) for root in roots]

    def _gather(self, top: Node, inner: set[Node], done: dict[Node, int]) -> Terms:
        p, terms, stack = self.kernel.modulus, Counter[int](), [(top, 1)]
        entries, selector = Counter[int](), None
        while stack:
            node, weight = stack.pop()
            if node is top or node in inner:
                left, right = node.operands
                if node.code is not Code.MULTIPLY:
                    stack += (
                        (right, -weight if node.code is Code.SUBTRACT else weight),
                        (left, weight),
                    )
                else:
                    factor, other = (left, right) if left.code is Code.CONSTANT else (right, left)
                    stack.append((other, weight * factor.value % p))
            elif sparse := self._sparse(done[node]):
                selector = sparse
                for place, value in sparse.entries.items():
                    entries[place] += weight * value
            elif (gate := self.gates[done[node]]).code is Code.CONSTANT:
                terms[self._gate(Code.CONSTANT, 1)] += weight * gate.left
            else:
                terms[done[node]] += weight
        if selector and (
            kept := {place: value % p for place, value in entries.items() if value % p}
        ):
            # A lone selector keeps its weight outside, so that its multiples share one column.
            weight = next(iter(kept.values())) if len(kept) == 1 else 1
            source = Sparse(selector.domain, dict.fromkeys(kept, 1) if len(kept) == 1 else kept)
            terms[self._load(source)] = weight
        return {gate: weight % p for gate, weight in terms.items() if weight % p}

    def rotated(self, gate: int, rows: int) -> int:
        if self.gates[gate].code is ROTATE:
            gate, rows = self.gates[gate].left, rows + self.gates[gate].right
        if rows % self.size == 0 or not self.reads[gate]:
            return gate
        return self._gate(ROTATE, gate, rows % self.size)

    def product(self, left: int, right: int) -> int:
        for factor, other in (left, right), (right, left):
            if self.gates[factor].code is Code.CONSTANT:
                return self.linear({other: self.gates[factor].left})
        return self._gate(Code.MULTIPLY, left, right)


def _is_linear(node: Node) -> bool:
    if node.code is Code.MULTIPLY:
        return any(operand.code is Code.CONSTANT for operand in node.operands)
    return node.code in (Code.ADD, Code.SUBTRACT)
