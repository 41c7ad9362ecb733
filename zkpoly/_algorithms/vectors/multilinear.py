"""Tables of 2^n values, those of a multilinear polynomial on the cube {0, 1}^n.

With `big`, variable 0 is the top bit of an index, and otherwise the lowest.
"""

from collections.abc import Sequence
from functools import cache

from zkpoly._algorithms import cutoffs
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Load, Parameter, Program, Value

# One pass fixes this many variables, and so reads 16 parts of the table side by side.
_VARIABLES_PER_PASS = 4


def halves(table: Array, big: bool) -> tuple[Array, Array]:
    """The tables with variable 0 set to 0, and to 1."""
    middle = len(table) // 2
    return (table[:middle], table[middle:]) if big else (table[0::2], table[1::2])


def eq_table(kernel: Kernel, point: Sequence[int], big: bool) -> Array:
    """The table of eq(point, x).

    A coordinate r splits every value v so far into (1 - r) v and r v, on a new top bit.
    """
    try:
        kernel.reserve(1 << len(point))
        table, done = kernel.empty(1 << len(point)), 1
    except MemoryError:
        raise MemoryError(f"cannot hold a table of 2^{len(point)} field elements") from None
    table[:1] = kernel.one
    for coordinate in reversed(point) if big else point:
        low, high = table[:done], table[done : 2 * done]
        kernel.subtract(low, kernel.scale(low, coordinate, high), low)
        done *= 2
    return table


class SplitEq:
    """The table of eq(point, x) as two short ones: row i has outer[i // m] * inner[i % m].

    Here m is the length of `inner`, which has the variables of the low bits.
    """

    def __init__(self, kernel: Kernel, point: Sequence[int], big: bool) -> None:
        self._kernel, self._point, self._big = kernel, point, big
        self._split()

    def _split(self) -> None:
        from_the_lowest_bit = self._point[::-1] if self._big else self._point
        count = max(cutoffs.INNER_EQ_VARIABLES, len(self._point) // 2)
        self.inner = eq_table(self._kernel, from_the_lowest_bit[:count], big=False)
        self.outer = eq_table(self._kernel, from_the_lowest_bit[count:], big=False)

    def drop_first_variable(self) -> None:
        """A variable's two factors add up to 1, so adding a table's halves takes it out."""
        self._point = self._point[1:]
        if len(self.outer) == 1:
            self.inner = self._kernel.add(*halves(self.inner, self._big))
        elif self._big:
            self.outer = self._kernel.add(*halves(self.outer, big=True))
        else:  # The inner table must stay long, since each outer entry costs a reduction.
            self._split()


def fix(kernel: Kernel, table: Array, point: Sequence[int], big: bool) -> Array:
    """The table with its first variables set to the coordinates of the point."""
    for start in range(0, len(point), _VARIABLES_PER_PASS):
        coordinates, parts = point[start : start + _VARIABLES_PER_PASS], [table]
        for _ in coordinates:
            parts = [half for part in parts for half in halves(part, big)]
        program = _fixing(len(coordinates))
        table = kernel.run(program, parts, len(parts[0]), parameters=coordinates).stored[0]
    return table


@cache
def _fixing(count: int) -> Program:
    """Fixes `count` variables. Neighbouring columns differ in the last, so that one goes first."""
    values: list[Value] = [Load(part) for part in range(1 << count)]
    for variable in reversed(range(count)):
        pairs = zip(values[0::2], values[1::2], strict=True)
        values = [low + (high - low) * Parameter(variable) for low, high in pairs]
    return Program(stores=values)


def evaluate(kernel: Kernel, table: Array, point: Sequence[int], big: bool) -> int:
    """The value at a point. It fixes the top bit first in either order, as those halves are
    contiguous."""
    return kernel.item(fix(kernel, table, point if big else point[::-1], big=True), 0)


def opening(
    kernel: Kernel, table: Array, point: Sequence[int], big: bool
) -> tuple[int, list[Array]]:
    """The value at a point, and a quotient for each variable.

    f = f(r, ...) + (x - r) (high - low) gives one quotient. The others are those of f(r, ...).
    """
    quotients = []
    for coordinate in point:
        low, high = halves(table, big)
        quotients.append(kernel.subtract(high, low))
        table = kernel.add_scaled(low, quotients[-1], coordinate)
    return kernel.item(table, 0), quotients
