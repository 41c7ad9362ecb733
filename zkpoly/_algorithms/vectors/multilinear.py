"""Tables of 2^n values, those of a multilinear polynomial on the cube {0, 1}^n.

With `big`, variable 0 is the top bit of an index, and otherwise the lowest.
"""

from collections.abc import Sequence

from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Code, Program, Step

# One pass fixes this many variables, and so reads 16 parts of the table side by side.
_VARIABLES_PER_PASS = 4


def halves(table: Array, big: bool) -> tuple[Array, Array]:
    """The tables with variable 0 set to 0, and to 1."""
    middle = len(table) // 2
    return (table[:middle], table[middle:]) if big else (table[0::2], table[1::2])


def eq_table(kernel: Kernel, point: Sequence[int], big: bool) -> Array:
    """Each variable splits every value v so far into (1 - r) v and r v, on a new top bit."""
    table, done = kernel.empty(1 << len(point)), 1
    table[:1] = kernel.one
    for coordinate in reversed(point) if big else point:
        low, high = table[:done], table[done : 2 * done]
        kernel.subtract(low, kernel.scale(low, coordinate, high), low)
        done *= 2
    return table


def fix(kernel: Kernel, table: Array, point: Sequence[int], big: bool) -> Array:
    for start in range(0, len(point), _VARIABLES_PER_PASS):
        coordinates, parts = list(point[start : start + _VARIABLES_PER_PASS]), [table]
        for _ in coordinates:
            parts = [half for part in parts for half in halves(part, big)]
        steps = [*_interpolation(0, len(coordinates), 0, 0), Step(Code.STORE, 0, 0, 0)]
        program = Program(steps, coordinates, len(coordinates) + 1, 1)
        table = kernel.run(program, parts, len(parts[0])).stored
    return table


def _interpolation(variable: int, count: int, part: int, register: int) -> list[Step]:
    """Leaves low + r (high - low) in the register, where both are such results in turn."""
    if variable == count:
        return [Step(Code.LOAD, register, part, 0)]
    low, high = register, register + 1
    return [
        *_interpolation(variable + 1, count, 2 * part, low),
        *_interpolation(variable + 1, count, 2 * part + 1, high),
        Step(Code.SUBTRACT, high, high, low),
        Step(Code.SCALE, high, high, variable),
        Step(Code.ADD, low, low, high),
    ]


def evaluate(kernel: Kernel, table: Array, point: Sequence[int], big: bool) -> int:
    """From the top bit down in either order, as those halves are contiguous."""
    return kernel.item(fix(kernel, table, point if big else point[::-1], big=True), 0)


def opening(
    kernel: Kernel, table: Array, point: Sequence[int], big: bool
) -> tuple[int, list[Array]]:
    """f = f(r, ...) + (x - r) (high - low) gives one quotient, and the same again the next."""
    quotients = []
    for coordinate in point:
        low, high = halves(table, big)
        quotients.append(kernel.subtract(high, low))
        table = kernel.add_scaled(low, quotients[-1], coordinate)
    return kernel.item(table, 0), quotients
