"""Tells whether `w *= g` has changed a scalar that something else holds.

The sign is the scalar's count of references. But the interpreter holds some itself, and how many
depends on its version and on the statement. So they are measured on a probe, and a count above the
least of them is held against what that statement needs. In doubt there is no warning.
"""

import sys
from sys import getrefcount
from types import CodeType
from typing import Any, NamedTuple

from zkpoly._base.warn import warn
from zkpoly._fields.scalars.assignments import Assignment, assignments_in

# A user can mend none of their lines.
ARRAY_LIBRARIES = ("galois", "numpy")
_MOST_CACHED_FUNCTIONS = 1024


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


_LONE_ITEM, _LONE_LOCAL = _count_as_item(on_both_sides=False), _count_as_local()
_SAVED_BY_BORROWING = _LONE_ITEM - _LONE_LOCAL
_HELD_AS_RIGHT_OPERAND = _count_as_item(on_both_sides=True) - _LONE_ITEM
_HELD_BY_CALL = _count_as_argument(_Probe()) - _LONE_LOCAL
_HELD_BY_CONSTRUCTOR = _CountInConstructor(_Probe()).count - _LONE_LOCAL

SURELY_LONE = min(_LONE_ITEM, _LONE_LOCAL)


class _Limit(NamedTuple):
    """The most references that a scalar with one holder can have in a statement."""

    usual: int
    on_both_sides: int
    symbol: str


def _limit(code: CodeType, assignment: Assignment) -> _Limit:
    usual = _LONE_ITEM - assignment.borrows_left * _SAVED_BY_BORROWING
    if assignment.is_to_parameter:
        usual += _HELD_BY_CONSTRUCTOR if code.co_name == "__init__" else _HELD_BY_CALL
    if assignment.is_to_zipped_item:
        usual += 1  # zip and enumerate keep their last tuple, to fill it again.
    right = _HELD_AS_RIGHT_OPERAND - assignment.borrows_right * _SAVED_BY_BORROWING
    return _Limit(usual, usual + right, assignment.symbol)


# The key is the code's id, since its hash reads all of it. The entry keeps that id taken.
_limits: dict[int, tuple[CodeType, dict[int, _Limit]]] = {}


def _limits_in(code: CodeType, module: object) -> tuple[CodeType, dict[int, _Limit]]:
    if len(_limits) >= _MOST_CACHED_FUNCTIONS:
        _limits.clear()
    found = {} if str(module).partition(".")[0] in ARRAY_LIBRARIES else assignments_in(code)
    entry = code, {offset: _limit(code, assignment) for offset, assignment in found.items()}
    _limits[id(code)] = entry
    return entry


def warn_if_shared(references: int, on_both_sides: bool) -> None:
    """Only a scalar's in-place operator may call this, with the `getrefcount(self)` that it saw.

    A call such as `operator.imul(w, g)` asks for the change by name, and draws no warning.
    """
    try:
        frame = sys._getframe(2)  # noqa: SLF001 (Python documents this function)
    except ValueError:  # C code called the operator, with no Python code above it.
        return
    code = frame.f_code
    _, limits = _limits.get(id(code)) or _limits_in(code, frame.f_globals.get("__name__"))
    limit = limits.get(frame.f_lasti)
    if limit is None or references <= (limit.on_both_sides if on_both_sides else limit.usual):
        return
    # Before 3.13, a debugger is shown a copy of each frame's variables, which holds them too.
    if sys.version_info >= (3, 13) or not (sys.gettrace() or sys.getprofile()):
        warn(
            f"{limit.symbol}= changes a galois scalar in place, and something else holds this one, "
            f"so it sees the change too: write w = w {limit.symbol} g in place of "
            f"w {limit.symbol}= g"
        )
