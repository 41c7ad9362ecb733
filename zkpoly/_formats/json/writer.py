"""Writes JSON text in pieces, so that a large result is never held as one string."""

import json
from collections.abc import Iterator
from typing import Any

from zkpoly._types.vector import Vector

_BATCH = 4096  # One piece holds this many elements of a vector.
_INLINE_WIDTH = 80  # A vector that fits in this many characters stays on one line.


def encode(value: Any) -> Iterator[str]:
    """Yields the value as pieces of ASCII text, with a final newline.

    A Vector becomes an array of decimal strings. An iterator becomes an array too, and each of its
    items is taken only when the text reaches it.
    """
    yield from _pieces(value, "\n")
    yield "\n"


def _pieces(value: Any, newline: str) -> Iterator[str]:
    """`newline` is a line break followed by the indentation of this value."""
    inner = newline + "  "
    if isinstance(value, Vector):
        yield from _vector(value, newline)
    elif isinstance(value, Iterator):
        yield "["
        for index, item in enumerate(value):
            comma = "," if index else ""
            yield comma + inner
            yield from _pieces(item, inner)
        yield newline + "]"
    elif isinstance(value, dict) and not all(isinstance(v, (str, int)) for v in value.values()):
        yield "{"
        for index, (key, item) in enumerate(value.items()):
            comma = "," if index else ""
            yield f"{comma}{inner}{json.dumps(key)}: "
            yield from _pieces(item, inner)
        yield newline + "}"
    else:
        yield json.dumps(value)


def _vector(vector: Vector, newline: str) -> Iterator[str]:
    line = json.dumps(list(map(str, vector[:_INLINE_WIDTH].tolist())))
    if len(line) <= _INLINE_WIDTH:
        yield line
        return
    separator = f'",{newline}  "'
    for start in range(0, len(vector), _BATCH):
        yield separator if start else f'[{newline}  "'
        yield separator.join(map(str, vector[start : start + _BATCH].tolist()))
    yield f'"{newline}]'
