"""The signal names in a .sym file, whose lines are `label,wire,component,name`.

A label numbers a signal of the source. Its wire is -1 if the optimiser removed it, or in circom 0.5
a number past the last wire. Several signals may share a wire. Wire 0, the constant, has no line.
"""

import re
from collections.abc import Iterator
from json import detect_encoding

from zkpoly._base.errors import FormatError
from zkpoly._base.text import quoted
from zkpoly._formats.circom.header import Labels
from zkpoly._formats.circom.kinds import NAMES, empty_file, is_blank, refuse_other_kinds
from zkpoly._kernel.interface import Bytes

# A spreadsheet may have changed the separator, quoted the cells, and added empty ones.
_NUMBER = r"""\ *"?(-?[0-9]{1,18})"?\ *[,;\t]"""
_LINE = re.compile(3 * _NUMBER + r"""\ *"?([^"]*[^\s",;])"?[\s,;]*""")
# These lines are skipped: an empty row, a spreadsheet's "sep=" line, and a row of headings.
_NO_SIGNAL = re.compile(r"""[\s,;"]*|sep=.|"?label"?\s*[,;\t].*""", re.IGNORECASE)


def parse_symbols(source: str, data: Bytes, wires: int, labels: Labels | None) -> dict[int, str]:
    """The name of each wire. The file must fit a circuit with these wires and labels.

    Of the signals that share a wire, the one with the wire's label gives the name. If the circuit
    has no labels, the first one does.
    """
    names: dict[int, str] = {}
    confirmed = set()
    is_empty = True
    for number, label, wire, name in _signals(source, data):
        is_empty = False
        if wire >= wires and labels is not None and labels.was_removed(label):
            continue
        if not -1 <= wire < wires:
            raise _misfit(source, f"line {number} names wire {wire}, but there are {wires} wires")
        if wire > 0 and labels is not None and labels.of_wire[wire] == label:
            names[wire] = name
            confirmed.add(wire)
        elif wire > 0:
            names.setdefault(wire, name)
    known = names if labels is None else confirmed
    if len(known) < wires - 1:
        if is_empty:
            raise empty_file(source, NAMES)
        wire = next(wire for wire in range(1, wires) if wire not in known)
        problem = "has another signal on" if wire in names else "has no name for"
        raise _misfit(source, f"it {problem} wire {wire}")
    return names


def _signals(source: str, data: Bytes) -> Iterator[tuple[int, int, int, str]]:
    """Yields the line number, the label, the wire and the name of each signal."""
    if not is_blank(data):  # A circuit with no signals has an empty file of names.
        refuse_other_kinds(source, data, NAMES)
    raw = data.tobytes()
    # circom's names are ASCII, so no guess at a code page can change one.
    text = raw.decode(detect_encoding(raw), "backslashreplace").lstrip("\ufeff")
    text = text.removesuffix("\x1a")  # Some Windows tools end a file with Ctrl-Z.
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if match := _LINE.fullmatch(line.lstrip()):
            yield number, int(match[1]), int(match[2]), match[4]
        elif not _NO_SIGNAL.fullmatch(line):
            raise FormatError(
                f"{source}: line {number}: expected label,wire,component,name, not {quoted(line)}"
            )


def _misfit(source: str, reason: str) -> FormatError:
    return FormatError(
        f"{source}: these names do not fit the circuit, and may be from another build: {reason}"
    )
