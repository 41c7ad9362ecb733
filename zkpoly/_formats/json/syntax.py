"""Parses JSON bytes into Python values, and finds a value's place in the text for an error."""

import json
import re
import sys
from dataclasses import dataclass
from typing import Any

from zkpoly._base.errors import FormatError
from zkpoly._base.integers import MOST_DIGITS, TOO_MANY_DIGITS, inexact, parse_integer
from zkpoly._base.text import printable

MOST_NESTING = 32

# The indices and keys that lead from the top of a document to one of its values.
Steps = tuple[int | str, ...]

# The closing quote is optional, so that an unfinished string is scanned only once.
_STRING_OR_BRACKET = re.compile(
    r'"[^"\\]*(?:\\.[^"\\]*)*"?|(?P<open>[\[{])|(?P<close>[\]}])', re.DOTALL
)
_SEPARATOR = re.compile(r"[ \t\r\n]*[,:]?[ \t\r\n]*")


@dataclass(frozen=True)
class Refused:
    """The parser leaves this in place of a bad value, since its hooks do not know where they are.

    The error is raised when a `Value` reaches it, and can then name the place.
    """

    problem: str
    steps: Steps = ()


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any] | Refused:
    members = {}
    for key, value in pairs:
        if key in members:
            return Refused("duplicate key: it appears more than once in its object", (key,))
        members[key] = value
    return members


def _guarded_integer(text: str) -> int | Refused:
    return Refused(TOO_MANY_DIGITS) if len(text.lstrip("-")) > MOST_DIGITS else parse_integer(text)


def _decoder(guard_integers: bool) -> json.JSONDecoder:
    return json.JSONDecoder(
        object_pairs_hook=_object,
        parse_float=lambda text: Refused(inexact(text)),
        parse_constant=lambda text: Refused(f"{text} is not an integer"),
        parse_int=_guarded_integer if guard_integers else None,
    )


class Document:
    """The text of a JSON file, in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""

    def __init__(self, data: bytes, source: str) -> None:
        self._source = printable(source)
        encoding = json.detect_encoding(data)
        try:
            self._text = data.decode(encoding).lstrip("\ufeff")
        except UnicodeDecodeError as error:
            offset = error.start + len(data) - len(error.object)  # The codec may skip the mark.
            raise FormatError(
                f"{self._source}: byte {offset}: this is not {error.encoding.upper()} text "
                f"({error.reason}); save the JSON as UTF-8"
            ) from None

    def parse(self) -> Any:
        if not self._text or self._text.isspace():
            raise FormatError(f"{self._source}: the file is empty")
        self._check_nesting()
        try:
            return self._parse()
        except json.JSONDecodeError as error:
            raise self._error_at(error.pos, self._explain(error)) from None

    def _parse(self) -> Any:
        # Converting a very long number takes quadratic time, but a hook that guards each integer
        # is slow. So where Python has a low limit of its own on digits, the first attempt has no
        # hook, and only a file that trips that limit is parsed again.
        limit = sys.get_int_max_str_digits() if hasattr(sys, "get_int_max_str_digits") else 0
        if 0 < limit <= 10 * MOST_DIGITS:
            try:
                return _decoder(guard_integers=False).decode(self._text)
            except json.JSONDecodeError:
                raise
            except ValueError:
                pass
        return _decoder(guard_integers=True).decode(self._text)

    def _explain(self, error: json.JSONDecodeError) -> str:
        rest = self._text[error.pos : error.pos + 20]
        if not rest or error.msg.startswith("Unterminated"):
            return "invalid JSON: the file is cut short"
        reason = error.msg.removesuffix(" at")
        if rest[0] in "]}" and self._text[: error.pos].rstrip().endswith(","):
            reason = "a trailing comma"
        elif rest.startswith(("//", "/*", "#")):
            reason = "a comment"
        elif rest.startswith("```"):
            reason = "a Markdown fence"
        return f"invalid JSON: {reason[0].lower()}{reason[1:]} at {rest!r}"

    def _check_nesting(self) -> None:
        """Refuses deep nesting before the parser, which recurses, can run out of stack."""
        text, depth = self._text, 0
        second_bracket = text.find("[", text.find("[") + 1)
        if "{" not in text and second_bracket < 0:  # One flat array needs no scan.
            return
        for match in _STRING_OR_BRACKET.finditer(text):
            if match.lastgroup == "close":
                depth -= 1
            elif match.lastgroup == "open":
                depth += 1
                if depth > MOST_NESTING:
                    problem = f"the nesting is deeper than the limit of {MOST_NESTING} levels"
                    raise self._error_at(match.start(), problem)

    def error(self, steps: Steps, problem: str) -> FormatError:
        """Makes an error that names the line and column of the value that `steps` lead to."""
        text, decoder = self._text, _decoder(guard_integers=True)

        def skip(position: int) -> int:
            """Moves past white space, and past one comma or colon."""
            separator = _SEPARATOR.match(text, position)
            assert separator is not None
            return separator.end()

        def after(position: int) -> int:
            """Moves past the key or value that starts here, to the start of the next."""
            return skip(decoder.raw_decode(text, position)[1])

        position = skip(0)
        for step in steps:
            position = skip(position + 1)  # Enter the array or object.
            if isinstance(step, int):
                for _ in range(step):
                    position = after(position)
                continue
            member = position
            # The search goes on to the end, so that a duplicate key is shown at its last place.
            while text[member] != "}":
                value = after(member)
                if decoder.raw_decode(text, member)[0] == step:
                    position = value
                member = after(value)
        return self._error_at(position, problem)

    def _error_at(self, position: int, problem: str) -> FormatError:
        newline = "\n" if "\n" in self._text else "\r"
        line = self._text.count(newline, 0, position) + 1
        column = position - self._text.rfind(newline, 0, position)
        return FormatError(f"{self._source}: line {line}, column {column}: {problem}")
