"""Turns a `Program` into the instructions of cpp/loops/program.hpp.

The loop reduces nothing by itself, so the assembler keeps a bound on every value, and inserts a
SHRINK only where the next operation could otherwise leave [0, R). The bounds use the prime itself:
over BN254 most programs need none. U and R are those of cpp/loops/element.hpp.

A sum of products is reduced once, and not once for each product. So a product is not computed
where it is written, but where its value is first needed whole. An added constant waits too, as the
next sum or difference takes it along at no cost.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from zkpoly._base.walk import operands_first
from zkpoly._kernel.native.instructions import Assembly, Code, Instruction, Scalar, with_registers
from zkpoly._kernel.native.modulus import sizes_for
from zkpoly._kernel.program import Add, Literal, Load, Multiply, Parameter, Program, Subtract, Value

# These three bounds on a limb are in units of 2^52. Beyond 2^62, a carry could overflow it.
_LARGEST_LIMB = 1 << 10
_LIMB_OF_A_PRODUCT = {5: 16, 8: 22}  # With k limbs, `times` gives 2 k + 3, and a nudge adds 3.
_LIMB_AFTER_SHRINKING = 2

# Products that wait to be summed keep both of their operands in registers.
_MOST_WAITING_PRODUCTS = 8


@dataclass(eq=False)
class _Computed:
    """A value that an instruction has left in a register."""

    instruction: Instruction
    largest: int  # The value is from 0 to this.
    limb: int  # No limb is further from zero than this many times 2^52.
    shrunk: _Computed | None = None


_Pair = tuple[_Computed, _Computed]


class _Waiting(NamedTuple):
    """A value that has not been computed in full: a sum of products, a rest and a constant."""

    products: list[_Pair]
    rest: _Computed | None = None
    constant: int = 0


def assemble(program: Program, p: int) -> Assembly:
    return _Assembler(program, p).assembly


def _scaled_operand(value: Value) -> tuple[Value, Scalar] | None:
    """For a product by a scalar, the other operand and that scalar."""
    if isinstance(value, Multiply):
        for operand, factor in (value.left, value.right), (value.right, value.left):
            if isinstance(factor, Scalar):
                return operand, factor
    return None


def _in_registers(value: Value) -> Sequence[Value]:
    """The operands that must be in registers, which the scalar of a product need not be."""
    scaled = _scaled_operand(value)
    return scaled[:1] if scaled else value.operands()


class _Assembler:
    def __init__(self, program: Program, p: int) -> None:
        sizes = sizes_for(p)
        self._p, self._limbs, self._radix, self._unit = p, sizes.limbs, sizes.radix, sizes.unit
        self._instructions: list[Instruction] = []
        endings: dict[Value, list[tuple[Code, int]]] = {}
        for code, values in (Code.CHECK, program.checks), (Code.SUM, program.sums):
            for number, value in enumerate(values):
                endings.setdefault(value, []).append((code, number))
        outputs = [*program.stores, *endings]
        order = list(operands_first(outputs, _in_registers))
        uses = Counter(
            chain(program.stores, program.checks, program.sums, *map(_in_registers, order))
        )
        results: dict[Value, _Waiting] = {}
        for value in order:
            result = self._result(value, [results[operand] for operand in _in_registers(value)])
            results[value] = _Waiting([], self._whole(result)) if uses[value] > 1 else result
            for code, number in endings.get(value, ()):
                if code is Code.CHECK:
                    self._emit(Code.CHECK, [self._whole(results[value])], number)
                else:
                    self._sum(results[value], number)
        # The stores come after all the loads, so that an output may be one of the columns.
        for number, value in enumerate(program.stores):
            self._emit(Code.STORE, [self._whole(results[value])], number)
        self.assembly = with_registers(self._instructions, sizes)

    def _emit(
        self, code: Code, operands: Sequence[_Computed], *settings: int | Scalar
    ) -> Instruction:
        instruction = Instruction(code, [operand.instruction for operand in operands], settings)
        self._instructions.append(instruction)
        return instruction

    def _result(self, value: Value, operands: list[_Waiting]) -> _Waiting:
        if isinstance(value, Add):
            return self._sum_of(*operands)
        if isinstance(value, Subtract):
            return self._difference_of(*operands)
        if isinstance(value, Load):
            return _Waiting([], self._loaded(Code.LOAD, value.column, value.rows))
        if isinstance(value, Literal):
            return _Waiting([], None, value.value % self._p)
        if isinstance(value, Parameter):
            return _Waiting([], self._loaded(Code.CONSTANT, value))
        if scaled := _scaled_operand(value):
            operand = self._whole(operands[0])
            instruction = self._emit(Code.SCALE, [operand], scaled[1])
            largest = self._largest_scaled(operand.largest)
            return _Waiting([], _Computed(instruction, largest, _LIMB_OF_A_PRODUCT[self._limbs]))
        return _Waiting([(self._whole(operands[0]), self._whole(operands[1]))])

    def _largest_scaled(self, largest: int) -> int:
        """The bound of `times`: each digit, and the quotient, multiplies at most p.

        That sum is divided by 2^52, which no digit reaches. The top digit is at most
        2^52 largest / R.
        """
        return self._limbs * self._p + self._p * largest // self._radix

    def _largest_shrunk(self) -> int:
        return 3 * self._unit // 2 + self._p

    def _whole(self, value: _Waiting) -> _Computed:
        """Computes all that is waiting."""
        products = self._reduced(value.products) if value.products else None
        if products and value.rest:
            return self._added(products, value.rest, value.constant)
        computed = products or value.rest
        if computed and not value.constant:
            return computed
        constant = self._loaded(Code.CONSTANT, Literal(value.constant))
        return self._added(computed, constant, 0) if computed else constant

    def _loaded(self, code: Code, *settings: int | Scalar) -> _Computed:
        return _Computed(self._emit(code, [], *settings), self._p - 1, 1)

    def _reduced(self, products: list[_Pair]) -> _Computed:
        """The loop shrinks the low half of the products' sum, and scales the high half."""
        high_half = sum(a.largest * b.largest for a, b in products) // self._radix
        largest = self._largest_shrunk() + self._largest_scaled(high_half)
        instruction = self._emit(Code.PRODUCTS, list(chain(*products)))
        return _Computed(instruction, largest, _LIMB_OF_A_PRODUCT[self._limbs])

    def _fits_a_wide_sum(self, products: Sequence[_Pair]) -> bool:
        total = sum(a.largest * b.largest for a, b in products)
        return len(products) <= _MOST_WAITING_PRODUCTS and total < self._radix**2

    def _sum_of(self, a: _Waiting, b: _Waiting) -> _Waiting:
        if not self._fits_a_wide_sum(a.products + b.products):
            a = _Waiting([], self._whole(a))
        products, constant = a.products + b.products, (a.constant + b.constant) % self._p
        if a.rest and b.rest:
            return _Waiting(products, self._added(a.rest, b.rest, constant))
        return _Waiting(products, a.rest or b.rest, constant)

    def _difference_of(self, a: _Waiting, b: _Waiting) -> _Waiting:
        a = a._replace(constant=(a.constant - b.constant) % self._p)
        if a.products and len(b.products) == 1 and not b.rest:
            # Negating an operand costs far less than reducing one more product.
            x, y = sorted(b.products[0], key=lambda operand: operand.largest)
            return self._sum_of(a, _Waiting([(self._subtracted(None, x, 0), y)]))
        if not (b.products or b.rest):
            return a
        subtrahend = self._whole(b._replace(constant=0))
        return _Waiting(a.products, self._subtracted(a.rest, subtrahend, a.constant))

    def _added(self, a: _Computed, b: _Computed, constant: int) -> _Computed:
        """a + b + constant."""
        largest, limb = a.largest + b.largest + constant, a.limb + b.limb + 1
        if largest >= self._radix or limb > _LARGEST_LIMB:
            return self._added(*self._with_the_larger_shrunk(a, b), constant)
        return _Computed(self._emit(Code.ADD, [a, b], constant), largest, limb)

    def _subtracted(self, a: _Computed | None, b: _Computed, constant: int) -> _Computed:
        """a - b + constant, where a may be absent. The constant is raised by a multiple of p, so
        that the result is not negative."""
        bias = b.largest + (constant - b.largest) % self._p
        largest, limb = bias + (a.largest if a else 0), 1 + b.limb + (a.limb if a else 0)
        if largest >= self._radix or limb > _LARGEST_LIMB:
            a, b = self._with_the_larger_shrunk(a, b) if a else (None, self._shrunk(b))
            return self._subtracted(a, b, constant)
        code, operands = (Code.SUBTRACT, [a, b]) if a else (Code.NEGATE, [b])
        return _Computed(self._emit(code, operands, bias), largest, limb)

    def _with_the_larger_shrunk(self, a: _Computed, b: _Computed) -> _Pair:
        """The larger is the one that takes the greater share of either limit."""

        def share(value: _Computed) -> float:
            return max(value.largest / self._radix, value.limb / _LARGEST_LIMB)

        return (self._shrunk(a), b) if share(a) >= share(b) else (a, self._shrunk(b))

    def _shrunk(self, value: _Computed) -> _Computed:
        if value.shrunk is None:
            instruction = self._emit(Code.SHRINK, [value])
            value.shrunk = _Computed(instruction, self._largest_shrunk(), _LIMB_AFTER_SHRINKING)
        return value.shrunk

    def _sum(self, value: _Waiting, number: int) -> None:
        """Products join the running sum unreduced. The loop is told how many U^2 each can reach."""
        for a, b in value.products:
            size = a.largest * b.largest // self._unit**2 + 1
            self._emit(Code.SUM_PRODUCT, [a, b], number, size)
        if value.rest or value.constant:
            rest = self._whole(value._replace(products=[]))
            # SUM adds its operand to a running sum that has been shrunk, and so is below 2.5 U.
            fits = rest.largest < self._radix - 5 * self._unit // 2
            self._emit(Code.SUM, [rest if fits else self._shrunk(rest)], number)
