"""How many references the interpreter itself holds to the left operand of `+=`.

That depends on its version and on the statement, so each number is measured on a probe.
"""

from sys import getrefcount
from typing import Any


class _Probe:
    """`+=` gives the count that a scalar's operator would see in its place."""

    def __iadd__(self, other: object) -> Any:
        return getrefcount(self)


def _count_as_item(on_both_sides: bool) -> int:
    holder: list[Any] = [_Probe()]
    holder[0] += holder[0] if on_both_sides else None
    return int(holder[0])


def _count_as_local() -> int:
    lone: Any = _Probe()
    lone += None
    return int(lone)


def _count_as_argument(lone: Any) -> int:
    lone += None
    return int(lone)


class _CountInConstructor:
    def __init__(self, lone: Any) -> None:
        lone += None
        self.count = int(lone)


LONE_ITEM, LONE_LOCAL = _count_as_item(on_both_sides=False), _count_as_local()
SAVED_BY_BORROWING = LONE_ITEM - LONE_LOCAL
HELD_AS_RIGHT_OPERAND = _count_as_item(on_both_sides=True) - LONE_ITEM

HELD_BY_CALL = _count_as_argument(_Probe()) - LONE_LOCAL
HELD_BY_CONSTRUCTOR = _CountInConstructor(_Probe()).count - LONE_LOCAL
