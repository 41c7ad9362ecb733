"""The programs for the rounds of a sumcheck.

Along the round's variable X, a table is the line low + X (high - low). The round's polynomial has
the summand's degree d. One pass over the tables sums its values at 0, 1, ..., d - 1, where each
point after the second costs an addition for each table, and its coefficient of X^d.

That program has a copy of the summand for each point, so its size can grow as d^2. If it would be
large, it stops after the points 0 and 1. Later passes then run one program for a few points each.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from math import ceil
from typing import NamedTuple

from zkpoly._compiler.interpret import interpret_unrotated
from zkpoly._compiler.nodes import Constant, Product, Read, Sum, Unrotated
from zkpoly._compiler.routines import kernel_value
from zkpoly._compiler.sumcheck.summand import Argument, Summand
from zkpoly._kernel.program import Literal, Load, Parameter, Program, Value

_Point = Sequence[Value]  # At one X, each table has one value for each row.


class LaterPasses(NamedTuple):
    """A program to run with each start as parameter 0. It sums the values from that point on.

    The last run may go beyond `starts.stop`, which is d.
    """

    program: Program
    starts: range


class Round(NamedTuple):
    """The sums of the first pass are the values at 0, 1, ... and then the top coefficient.

    Each program's columns are the low half and the high half of each table in turn. The summand's
    scalars are the parameters from 1 on.
    """

    first_pass: Program
    later_passes: LaterPasses | None


@lru_cache(maxsize=32)
def round_programs(summand: Summand, fixing: bool, weighted: bool, skipped: int | None) -> Round:
    """The programs for one kind of round.

    Args:
        summand: What is summed.
        fixing: The first pass begins by fixing the variable of the round before at parameter 0.
            Each half then comes as two columns, with that variable at 0 and at 1, and is stored.
        weighted: Each row is multiplied by one more column, the last.
        skipped: The sum for this point is left at 0, if the degree is above 1.
    """
    node, p = summand.simplified(), summand.kernel.modulus
    count = summand.tables * (4 if fixing else 2)
    halves: list[Value] = [Load(column) for column in range(count)]
    if fixing:
        pairs = zip(halves[0::2], halves[1::2], strict=True)
        halves = [at_0 + (at_1 - at_0) * Parameter(0) for at_0, at_1 in pairs]
    slopes = _slopes(halves)
    later = _later_passes(summand, weighted) if node.degree > summand.points_per_pass else None
    point_count = 2 if later else max(node.degree, 0)
    points = [halves[0::2], *_points_from(halves[1::2], slopes, point_count - 1)][:point_count]
    rules = [partial(_value, p, point) for point in points] + [partial(_top_coefficient, p, slopes)]
    weight = Load(count) if weighted else 1
    sums = [interpret_unrotated([node], rule, 1, {})[0] * weight for rule in rules]
    if skipped is not None and node.degree > 1:
        sums[skipped] = Literal(0)
    return Round(Program(stores=halves if fixing else (), sums=sums), later)


@lru_cache(maxsize=16)
def _later_passes(summand: Summand, weighted: bool) -> LaterPasses:
    node, p = summand.simplified(), summand.kernel.modulus
    passes = ceil((node.degree - 2) / summand.points_per_pass)
    starts = range(2, node.degree, ceil((node.degree - 2) / passes))
    halves = [Load(column) for column in range(2 * summand.tables)]
    slopes = _slopes(halves)
    first = [low + slope * Parameter(0) for low, slope in zip(halves[0::2], slopes, strict=True)]
    rules = [partial(_value, p, point) for point in _points_from(first, slopes, starts.step)]
    weight = Load(len(halves)) if weighted else 1
    sums = [interpret_unrotated([node], rule, 1, {})[0] * weight for rule in rules]
    return LaterPasses(Program(sums=sums), starts)


def _slopes(halves: Sequence[Value]) -> list[Value]:
    return [high - low for low, high in zip(halves[0::2], halves[1::2], strict=True)]


def _points_from(first: _Point, slopes: Sequence[Value], count: int) -> list[_Point]:
    points = [first]
    while len(points) < count:
        points.append([value + slope for value, slope in zip(points[-1], slopes, strict=True)])
    return points


def _value(p: int, tables: Sequence[Value], node: Unrotated, operands: list[Value]) -> Value:
    def load(read: Read) -> Value:
        assert isinstance(read.column, Argument)
        return tables[read.column.number] if read.degree else Parameter(1 + read.column.number)

    return kernel_value(p, load, node, operands)


def _top_coefficient(
    p: int, slopes: Sequence[Value], node: Unrotated, operands: list[Value]
) -> Value:
    """The top coefficient is the value on the slopes, if sums drop their terms of lower degree."""
    match node:
        case Sum():
            kept = [i for i, term in enumerate(node.operands) if term.degree == node.degree]
            return _value(p, slopes, Sum(node.terms[i] for i in kept), [operands[i] for i in kept])
        case Read() | Constant() | Product():
            return _value(p, slopes, node, operands)
