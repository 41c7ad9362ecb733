"""A value of a JSON file, read as the type that is expected in its place."""

from __future__ import annotations

import json
import os
from collections.abc import Collection
from typing import Any

from zkpoly._base.errors import FormatError
from zkpoly._base.integers import TOO_LARGE, TOO_MANY_DIGITS, parse_integer, parse_plain_integers
from zkpoly._base.text import clipped, quoted, suggestion
from zkpoly._fields.context import Context, context_named
from zkpoly._fields.named import name_of
from zkpoly._formats.json.syntax import Document, Refused, Steps
from zkpoly._types.packed import wrap
from zkpoly._types.vector import Vector

_BATCH = 2048  # This many elements are converted at once, few enough to stay in cache.


class Value:
    """One value in a JSON file, which knows its place there.

    Each method reads the value as one type, or raises a FormatError that names the place.
    """

    def __init__(self, document: Document, raw: Any, steps: Steps = ()) -> None:
        self._document, self._raw, self._steps = document, raw, steps
        if isinstance(raw, Refused):
            self._steps += raw.steps
            raise self.error(raw.problem)
        if type(raw) is int and abs(raw) >= TOO_LARGE:
            raise self.error(TOO_MANY_DIGITS)

    def error(self, problem: str) -> FormatError:
        parts = (f"[{s}]" if isinstance(s, int) else f".{clipped(s)}" for s in self._steps)
        path = "".join(parts).removeprefix(".")
        return self._document.error(self._steps, f"{path}: {problem}" if path else problem)

    def _child(self, step: int | str) -> Value:
        return Value(self._document, self._raw[step], (*self._steps, step))

    def _expect(self, what: str, *types: type) -> Any:
        raw = self._raw
        if type(raw) in types:
            return raw
        if isinstance(raw, (list, dict)):
            found = "an array" if isinstance(raw, list) else "an object"
        else:
            found = f"the string {quoted(raw)}" if type(raw) is str else clipped(json.dumps(raw))
        raise self.error(f"expected {what}, not {found}")

    @property
    def is_null(self) -> bool:
        return self._raw is None

    @property
    def is_object(self) -> bool:
        return isinstance(self._raw, dict)

    @property
    def is_array(self) -> bool:
        return isinstance(self._raw, list)

    def member(self, key: str) -> Value:
        if key not in self._expect("an object", dict):
            raise self.error(f'the key "{key}" is missing')
        return self._child(key)

    def members(
        self, required: Collection[str], optional: Collection[str] = ()
    ) -> dict[str, Value]:
        """Reads an object that has all the required keys, and no others but the optional ones."""
        known = [*required, *optional]
        for key in self._expect("an object", dict):
            if key not in known:
                raise self._child(key).error(f"unknown key {quoted(key)}; {suggestion(key, known)}")
        return {key: self.member(key) for key in known if key in required or key in self._raw}

    def keys(self) -> list[str]:
        return list(self._expect("an object", dict))

    def items(self) -> list[Value]:
        return [self._child(index) for index in range(len(self._expect("an array", list)))]

    def text(self) -> str:
        text: str = self._expect("a string", str)
        return text

    def choice(self, what: str, choices: Collection[str]) -> str:
        if (text := self.text()) not in choices:
            raise self.error(f"unknown {what} {quoted(text)}; {suggestion(text, choices)}")
        return text

    def integer(self) -> int:
        return self._number("an integer")

    def _number(self, what: str) -> int:
        raw = self._expect(what, str, int)
        try:
            number: int = parse_integer(raw, strict=True) if type(raw) is str else raw
        except ValueError as error:
            raise self.error(str(error)) from None
        return number

    def field(self) -> Context:
        name = str(self._expect("a field's name or a prime", str, int))
        try:
            return context_named(name)
        except ValueError as error:
            raise self.error(str(error)) from None

    def element(self, p: int) -> int:
        value = self._number("a field element, as a string or an integer")
        if abs(value) >= p:
            raise self.error(
                f"{clipped(str(self._raw).strip())} is out of range: "
                f"its absolute value must be below the modulus of {clipped(name_of(p))}"
            )
        return value % p

    def vector(self, context: Context) -> Vector:
        """Reads an array of field elements.

        Each batch is first converted in bulk. If it has an unusual spelling or a value out of
        range, it is read again one element at a time, so that an error can name its place.
        """
        items, kernel = self._expect("an array of field elements", list), context.kernel
        p, array = kernel.modulus, kernel.empty(len(items))

        def in_range(value: int) -> int:
            if abs(value) >= p:
                raise OverflowError
            return value % p

        for start in range(0, len(items), _BATCH):
            stop = min(start + _BATCH, len(items))
            values = parse_plain_integers(items[start:stop])
            try:
                packed = None if values is None else kernel.pack(values, in_range)
            except OverflowError:
                packed = None
            if packed is None:
                packed = kernel.pack([self._child(i).element(p) for i in range(start, stop)])
            array[start:stop] = packed
        return wrap(Vector, context, array)


def decode(data: bytes, source: str) -> Value:
    document = Document(data, source)
    return Value(document, document.parse())


def read(path: str | os.PathLike[str]) -> Value:
    with open(os.fspath(path), "rb") as file:
        document = Document(file.read(), os.fsdecode(path))
    return Value(document, document.parse())
