"""The instructions of cpp/loops/program.hpp, and the registers that they use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

from zkpoly._kernel.native.modulus import Sizes
from zkpoly._kernel.program import Literal, Parameter

Scalar = Literal | Parameter


class Code(IntEnum):
    """The numbers must equal those in cpp/backend.hpp.

    The loop gets each instruction as (code, target, left, right, extra). Those are the numbers of
    registers, unless the comment says otherwise.
    """

    LOAD = 0  # target = column number `left`, `right` rows further on, cyclically
    CONSTANT = 1  # target = constant number `left`
    ADD = 2  # target = left + right + bias number `extra`
    SUBTRACT = 3  # target = left - right + bias number `extra`
    NEGATE = 4  # target = bias number `extra` - left
    SHRINK = 5  # target = left, roughly reduced
    SCALE = 6  # target = left * constant number `right`
    PRODUCTS = 7  # target = the sum of the products of the pairs from number `left` up to `right`
    STORE = 8  # output number `target` = left
    CHECK = 9  # check number `target` fails unless left is zero
    SUM = 10  # sum number `target` gains left
    SUM_PRODUCT = 11  # sum number `target` gains left * right, which is below `extra` times U^2


@dataclass(eq=False, repr=False)
class Instruction:
    """An instruction with no registers yet. Its operands are the instructions that made them.

    `settings` has what the comment beside its code names other than registers, from left to right.
    Constants and biases are there by value, as they get their numbers along with the registers.
    """

    code: Code
    operands: list[Instruction]
    settings: tuple[Any, ...]


class Assembly(NamedTuple):
    """What the loop needs of a program. The value of each scalar is passed with each run."""

    instructions: list[tuple[int, int, int, int, int]]
    pairs: list[tuple[int, int]]
    biases: list[list[int]]
    scalars: list[Scalar]
    registers: int


def with_registers(instructions: Sequence[Instruction], sizes: Sizes) -> Assembly:
    """Gives each result a register, which is free again after the result's last use."""
    last_user = {operand: user for user in instructions for operand in user.operands}
    register_of: dict[Instruction, int] = {}
    free: list[int] = []
    rows: list[tuple[int, int, int, int, int]] = []
    pairs: list[tuple[int, int]] = []
    scalars: dict[Scalar, int] = {}
    biases: dict[int, int] = {}
    for instruction in instructions:
        code, settings = instruction.code, instruction.settings
        registers = [register_of[operand] for operand in instruction.operands]
        for operand in dict.fromkeys(instruction.operands):
            if last_user[operand] is instruction:
                free.append(register_of.pop(operand))
        left, right, *_ = *registers, 0, 0
        extra = 0
        if code < Code.STORE:
            target = register_of[instruction] = free.pop() if free else len(register_of)
        else:
            target = settings[0]
        match code:
            case Code.LOAD:
                left, right = settings
            case Code.CONSTANT:
                left = scalars.setdefault(settings[0], len(scalars))
            case Code.SCALE:
                right = scalars.setdefault(settings[0], len(scalars))
            case Code.ADD | Code.SUBTRACT | Code.NEGATE:
                extra = biases.setdefault(settings[0], len(biases))
            case Code.PRODUCTS:
                left = len(pairs)
                pairs += zip(registers[0::2], registers[1::2], strict=True)
                right = len(pairs)
            case Code.SUM_PRODUCT:
                extra = settings[1]
        rows.append((code, target, left, right, extra))
    count = len(register_of) + len(free)
    return Assembly(rows, pairs, list(map(sizes.limbs_of, biases)), list(scalars), count)
