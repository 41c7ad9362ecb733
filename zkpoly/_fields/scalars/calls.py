"""Tells how a function was called, since a call may itself hold the arguments.

C code between two frames holds them any number of times, and leaves no trace in the stack. So a
call counts as known only where the caller's code shows that it has none.
"""

import dis
from functools import lru_cache
from types import CodeType, FrameType

from zkpoly._fields.scalars.assignments import names_in
from zkpoly._fields.scalars.references import HELD_BY_CALL, HELD_BY_CONSTRUCTOR

_CALLING_BACK = frozenset({"accumulate", "filter", "map", "partial", "reduce", "starmap"})
# In 3.11 and 3.12, a frame that calls Python code directly waits on this filler after its call.
_CACHE = dis.opmap.get("CACHE")
_CALL_WITH_STARS = dis.opmap.get("CALL_FUNCTION_EX")


def held_by_call(frame: FrameType, parameter: str) -> int | None:
    """How many references to an argument this frame's call holds, or None if that is unknown."""
    if (caller := frame.f_back) is None:
        return None
    code, name = caller.f_code, frame.f_code.co_name
    if (instruction := code.co_code[caller.f_lasti]) == _CACHE:
        return HELD_BY_CALL
    if instruction == _CALL_WITH_STARS:
        return None
    names = _names_on_line(code, caller.f_lineno)
    if name == "__init__" and name not in names:
        is_keyword = any(type(words) is tuple and parameter in words for words in code.co_consts)
        return None if is_keyword or names & _CALLING_BACK else HELD_BY_CONSTRUCTOR
    return HELD_BY_CALL if name in names and not names & _CALLING_BACK else None


@lru_cache(maxsize=256)
def _names_on_line(code: CodeType, line: int) -> frozenset[str]:
    spans = [range(start, end) for start, end, number in code.co_lines() if number == line]
    steps = (s for s in dis.get_instructions(code) if any(s.offset in span for span in spans))
    return frozenset(name for s in steps if "LOAD" in s.opname for name in names_in(s))
