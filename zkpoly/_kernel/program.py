"""Programs: formulas that a kernel evaluates on every row of some columns, in one pass.

A program is written as ordinary arithmetic on `Value`s, in which an integer stands for a constant.
Registers and reductions are the back end's business. This one stores a b + 1, and adds up a:

    a, b = Load(0), Load(1)
    kernel.run(Program(stores=[a * b + 1], sums=[a]), [first_column, second_column], size)
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray


class Value:
    """One field element for each row. A value that is used in several places is computed once."""

    __slots__ = ()

    def operands(self) -> tuple[Value, ...]:
        return ()

    def __add__(self, other: Value | int) -> Value:
        return Add(self, _as_value(other))

    def __sub__(self, other: Value | int) -> Value:
        return Subtract(self, _as_value(other))

    def __mul__(self, other: Value | int) -> Value:
        return self if other == 1 else Multiply(self, _as_value(other))


@dataclass(eq=False, slots=True)
class Load(Value):
    """The entry of a column that lies `rows` further on, cyclically."""

    column: int
    rows: int = 0


@dataclass(eq=False, slots=True)
class Literal(Value):
    """An integer that is part of the program."""

    value: int


@dataclass(eq=False, slots=True)
class Parameter(Value):
    """A scalar that each run supplies, so that one compiled program serves all its values."""

    number: int


@dataclass(eq=False, slots=True, repr=False)
class Arithmetic(Value):
    left: Value
    right: Value

    def operands(self) -> tuple[Value, ...]:
        return self.left, self.right


class Add(Arithmetic):
    __slots__ = ()


class Subtract(Arithmetic):
    __slots__ = ()


class Multiply(Arithmetic):
    """A product. One by a `Literal` or a `Parameter` costs about half as much as any other."""

    __slots__ = ()


def _as_value(operand: Value | int) -> Value:
    return operand if isinstance(operand, Value) else Literal(operand)


@dataclass(eq=False, frozen=True, repr=False)
class Program:
    """What a run does with the values of each row.

    A back end compiles a program at its first run, so code that runs one often should keep it.
    """

    stores: Sequence[Value] = ()  # Each is written to an output column.
    checks: Sequence[Value] = ()  # Each fails unless it is zero on every row.
    sums: Sequence[Value] = ()  # Each is added up over the rows.


class Results(NamedTuple):
    """An array for each store, the numbers of the checks that failed, in order, and each sum."""

    stored: Sequence[NDArray[Any]]
    failed: list[int]
    sums: list[int]
