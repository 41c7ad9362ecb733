"""Finds the statements like `w *= g` in compiled code, and says where their operands come from."""

import dis
from dis import Instruction
from itertools import takewhile
from types import CodeType
from typing import NamedTuple

# Python 3.10 has an instruction for each operator. Later ones have BINARY_OP, which names it.
_SYMBOLS = {
    "INPLACE_ADD": "+",
    "INPLACE_SUBTRACT": "-",
    "INPLACE_MULTIPLY": "*",
    "INPLACE_TRUE_DIVIDE": "/",
    "INPLACE_FLOOR_DIVIDE": "//",
    "INPLACE_MODULO": "%",
    "INPLACE_POWER": "**",
    "INPLACE_LSHIFT": "<<",
    "INPLACE_RSHIFT": ">>",
    "INPLACE_AND": "&",
    "INPLACE_OR": "|",
    "INPLACE_XOR": "^",
}
_STORES = ("STORE_FAST", "STORE_NAME", "STORE_GLOBAL", "STORE_DEREF")
# From 3.14 on, these instructions put a local variable on the stack without counting a reference.
_BORROWS = "LOAD_FAST_BORROW"


class Assignment(NamedTuple):
    symbol: str
    parameter: str | None  # the target, if it is one
    is_to_zipped_item: bool
    borrows_left: bool
    borrows_right: bool


def assignments_in(code: CodeType) -> dict[int, Assignment]:
    """The augmented assignments, by the offset of their operator's instruction."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    parameters = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    zips = {"zip", "zip_longest", "enumerate"}.intersection(code.co_names)
    zipped = _unpacked_by_loops(steps) if zips else set()
    found = {}
    for i, step in enumerate(steps):
        if symbol := _symbol(step):
            store = steps[i + 1]
            name = names_in(store)[0] if store.opname.startswith(_STORES) else None
            found[step.offset] = Assignment(
                symbol,
                parameter=name if name in parameters else None,
                is_to_zipped_item=name in zipped,
                borrows_left=name is not None and _borrows_target(steps, i, name),
                borrows_right=_borrows_both(steps[i - 1], name),
            )
    return found


def _symbol(step: Instruction) -> str | None:
    if step.opname == "BINARY_OP" and step.argrepr.endswith("="):
        return step.argrepr.removesuffix("=")
    return _SYMBOLS.get(step.opname)


def names_in(step: Instruction) -> tuple[str, ...]:
    """From 3.13 on, one instruction may load or store two variables."""
    return step.argval if isinstance(step.argval, tuple) else (step.argval,)


def _unpacked_by_loops(steps: list[Instruction]) -> set[str]:
    """The names a and b of each `for a, b in ...`."""
    names: set[str] = set()
    for i, step in enumerate(steps):
        if step.opname == "FOR_ITER" and steps[i + 1].opname.startswith("UNPACK"):
            targets = takewhile(lambda s: s.opname.startswith(("UNPACK", *_STORES)), steps[i + 1 :])
            names.update(name for target in targets for name in names_in(target))
    return names


def _borrows_target(steps: list[Instruction], operator_at: int, name: str) -> bool:
    """The target is loaded by the last instruction whose source starts where the statement does."""
    start = _start(steps[operator_at])
    if start is None:
        return False
    for i in reversed(range(operator_at)):
        if _start(steps[i]) == start:
            return steps[i].opname.startswith(_BORROWS) and names_in(steps[i])[0] == name
    return False


def _borrows_both(last_load: Instruction, name: str | None) -> bool:
    return last_load.opname.startswith(_BORROWS) and last_load.argval == (name, name)


def _start(step: Instruction) -> tuple[int, int] | None:
    """The line and the column, which 3.10 does not keep, nor does `python -X no_debug_ranges`."""
    place = getattr(step, "positions", None)
    return None if place is None or place.col_offset is None else (place.lineno, place.col_offset)
