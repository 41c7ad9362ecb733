"""Tells whether `w *= g` has changed a scalar that something else holds.

The sign is a count of references above what that statement needs. In doubt there is no warning.
"""

import inspect
import sys
from types import CodeType
from typing import NamedTuple

from zkpoly._base.warn import warn
from zkpoly._fields.scalars import references
from zkpoly._fields.scalars.assignments import Assignment, assignments_in
from zkpoly._fields.scalars.calls import held_by_call

SURELY_LONE = min(references.LONE_ITEM, references.LONE_LOCAL)
# A user can mend none of their lines.
ARRAY_LIBRARIES = ("galois", "numpy")
_MOST_CACHED_FUNCTIONS = 1024

# The call that made such a frame is over before its first line runs.
_RESUMABLE = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
# Before 3.13 these, and a debugger, leave a copy of a function's variables in its frame.
_COPYING_LOCALS = frozenset({"dir", "eval", "exec", "locals", "vars"})
_FRAMES_KEEP_COPIES = sys.version_info < (3, 13)


class _Limit(NamedTuple):
    """The most references that a scalar with one holder can have in a statement."""

    usual: int
    on_both_sides: int
    symbol: str
    parameter: str | None


def _limit(code: CodeType, assignment: Assignment) -> _Limit:
    usual = references.LONE_ITEM - assignment.borrows_left * references.SAVED_BY_BORROWING
    if assignment.is_to_zipped_item:
        usual += 1  # zip and enumerate keep their last tuple, to fill it again.
    if _FRAMES_KEEP_COPIES and code.co_flags & inspect.CO_OPTIMIZED:
        usual += not _COPYING_LOCALS.isdisjoint(code.co_names)
    parameter = None if code.co_flags & _RESUMABLE else assignment.parameter
    if parameter:
        usual += references.HELD_BY_CALL
    both = usual + references.HELD_AS_RIGHT_OPERAND
    both -= assignment.borrows_right * references.SAVED_BY_BORROWING
    return _Limit(usual, both, assignment.symbol, parameter)


# The key is the code's id, since its hash reads all of it. The entry keeps that id taken.
_limits: dict[int, tuple[CodeType, dict[int, _Limit]]] = {}


def _limits_in(code: CodeType, module: object) -> tuple[CodeType, dict[int, _Limit]]:
    if len(_limits) >= _MOST_CACHED_FUNCTIONS:
        _limits.clear()
    found = {} if str(module).partition(".")[0] in ARRAY_LIBRARIES else assignments_in(code)
    entry = code, {offset: _limit(code, assignment) for offset, assignment in found.items()}
    _limits[id(code)] = entry
    return entry


def _may_have_hidden_holders() -> bool:
    """A traceback holds the operands of the call that failed, and a debugger copies variables."""
    is_watched = bool(sys.gettrace() or sys.getprofile())
    return sys.exc_info()[1] is not None or (_FRAMES_KEEP_COPIES and is_watched)


def warn_if_shared(count: int, on_both_sides: bool) -> None:
    """Only a scalar's in-place operator may call this, with the `getrefcount(self)` that it saw.

    A call such as `operator.imul(w, g)` asks for the change by name, and draws no warning.
    """
    try:
        frame = sys._getframe(2)  # noqa: SLF001 (Python documents this function)
    except ValueError:  # C code called the operator, with no Python code above it.
        return
    code = frame.f_code
    _, limits = _limits.get(id(code)) or _limits_in(code, frame.f_globals.get("__name__"))
    if (limit := limits.get(frame.f_lasti)) is None:
        return
    others = count - (limit.on_both_sides if on_both_sides else limit.usual)
    if others > 0 and limit.parameter:
        held = held_by_call(frame, limit.parameter)
        others = 0 if held is None else others + references.HELD_BY_CALL - held
    if others > 0 and not _may_have_hidden_holders():
        warn(
            f"{limit.symbol}= changes a galois scalar in place, and something else holds this one, "
            f"so it sees the change too: write w = w {limit.symbol} g in place of "
            f"w {limit.symbol}= g"
        )
