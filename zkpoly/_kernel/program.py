"""Straight-line programs, which a kernel runs on every row of some columns."""

import operator
from enum import IntEnum
from typing import Any, NamedTuple

from numpy.typing import NDArray


class Code(IntEnum):
    """The same numbers as in cpp/backend.hpp. Operands name registers unless stated."""

    LOAD = 0  # target = column number `left`, `right` rows further on, cyclically
    CONSTANT = 1  # target = constant number `left`
    ADD = 2  # target = left + right
    SUBTRACT = 3  # target = left - right
    MULTIPLY = 4  # target = left * right
    STORE = 5  # row `target` of the output, which is 0 unless that is a batch, = left
    CHECK = 6  # check number `target` fails unless left is zero
    SCALE = 7  # target = left * constant number `right`
    SUM = 8  # sum number `target` gains left
    SUM_PRODUCTS = 9  # sum number `target` gains left * right


ARITHMETIC = {Code.ADD: operator.add, Code.SUBTRACT: operator.sub, Code.MULTIPLY: operator.mul}


class Step(NamedTuple):
    code: Code
    target: int
    left: int
    right: int


class Program(NamedTuple):
    steps: list[Step]
    constants: list[int]
    registers: int
    results: int  # how many checks or sums it has

    def has(self, *codes: Code) -> bool:
        return any(step.code in codes for step in self.steps)


class Results(NamedTuple):
    stored: NDArray[Any]  # empty if the program stores nothing
    failed: list[int]  # the checks, in order
    sums: list[int]
