"""Turns a `Program` into the instructions of cpp/loops/program.hpp, and gives them registers."""

from collections import Counter
from enum import IntEnum
from itertools import chain
from typing import Any, NamedTuple

from zkpoly._base.walk import operands_first
from zkpoly._kernel.program import Add, Literal, Load, Multiply, Parameter, Program, Value


class Code(IntEnum):
    """These have the same numbers as in cpp/backend.hpp. An operand is a register unless stated."""

    LOAD = 0  # target = column number `left`, `right` rows further on, cyclically
    CONSTANT = 1  # target = constant number `left`
    ADD = 2  # target = left + right
    SUBTRACT = 3  # target = left - right
    MULTIPLY = 4  # target = left * right
    STORE = 5  # output number `target` = left
    CHECK = 6  # check number `target` fails unless left is zero
    SCALE = 7  # target = left * constant number `right`
    SUM = 8  # sum number `target` gains left
    SUM_PRODUCTS = 9  # sum number `target` gains left * right


class Assembly(NamedTuple):
    instructions: list[tuple[int, int, int, int]]
    constants: list[Literal | Parameter]
    registers: int


def _is_scalar(value: Value) -> bool:
    return isinstance(value, (Literal, Parameter))


def _inputs(value: Value) -> tuple[Value, ...]:
    if isinstance(value, Multiply) and _is_scalar(value.right):
        return (value.left,)
    if isinstance(value, Multiply) and _is_scalar(value.left):
        return (value.right,)
    return value.operands()


def assemble(program: Program) -> Assembly:
    endings: dict[Value, list[tuple[Code, int]]] = {}
    for code, values in (Code.CHECK, program.checks), (Code.SUM, program.sums):
        for number, value in enumerate(values):
            endings.setdefault(value, []).append((code, number))
    order = list(operands_first([*endings, *program.stores], _inputs))
    uses = Counter(chain(program.stores, *map(_inputs, order)))
    steps: list[tuple[int, int, int, int]] = []
    constants: dict[Any, int] = {}
    holding: dict[Value, int] = {}
    free: list[int] = []
    for value in order:
        inputs = _inputs(value)
        if isinstance(value, Load):
            code, left, right = Code.LOAD, value.column, value.rows
        elif not inputs:
            code, left, right = Code.CONSTANT, constants.setdefault(value, len(constants)), 0
        elif len(inputs) == 1:
            factor = value.operands()[_is_scalar(value.operands()[1])]
            code, left = Code.SCALE, holding[inputs[0]]
            right = constants.setdefault(factor, len(constants))
        else:
            codes: dict[type, Code] = {Add: Code.ADD, Multiply: Code.MULTIPLY}
            code = codes.get(type(value), Code.SUBTRACT)
            left, right = holding[inputs[0]], holding[inputs[1]]
        for operand in inputs:
            uses[operand] -= 1
            if not uses[operand]:
                free.append(holding.pop(operand))
        if code is Code.MULTIPLY and not uses[value] and not program.checks:
            steps += [(Code.SUM_PRODUCTS, number, left, right) for _, number in endings[value]]
            continue
        holding[value] = target = free.pop() if free else len(holding)
        steps.append((code, target, left, right))
        steps += [(final, number, target, target) for final, number in endings.get(value, ())]
        if not uses[value]:
            free.append(holding.pop(value))
    for number, value in enumerate(program.stores):
        steps.append((Code.STORE, number, holding[value], holding[value]))
    return Assembly(steps, list(constants), len(holding) + len(free))
