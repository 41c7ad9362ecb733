"""Ethereum's trusted set-up, as text or as JSON. Both hold compressed points of BLS12-381 in hex.

The text has the counts of points in G1 and in G2, and then a line for each point: the Lagrange
basis in G1, the powers in G2, and the powers in G1.
"""

import re
from collections.abc import Callable, Sequence
from itertools import islice
from json import detect_encoding

from zkpoly._base.errors import FormatError
from zkpoly._base.text import counted, quoted
from zkpoly._curves.types import Curve, Points
from zkpoly._formats import json
from zkpoly._formats.powers import StoredPowers

_NO_POWERS = (
    "it has the Lagrange basis in G1 but not the powers, so it is an older file or is cut short. "
    "Use the one of c-kzg-4844 2.0 or later"
)

# A point's text, and what makes an error that names its place.
_Item = tuple[str, Callable[[str], FormatError]]


def parse_json(source: str, data: bytes) -> tuple[StoredPowers, StoredPowers]:
    root = json.decode(data, source)
    if "g1_monomial" not in root.keys() and "g1_lagrange" in root.keys():  # noqa: SIM118
        raise FormatError(f"{source}: {_NO_POWERS}")
    g1, g2 = (
        [(item.text(), item.error) for item in root.member(f"g{group}_monomial").items()]
        for group in (1, 2)
    )
    return _powers(source, g1, 1), _powers(source, g2, 2)


def parse_text(source: str, data: bytes) -> tuple[StoredPowers, StoredPowers]:
    def at_line(number: int) -> Callable[[str], FormatError]:
        return lambda problem: FormatError(f"{source}: line {number}: {problem}")

    lines = data.decode(detect_encoding(data), "replace").lstrip("\ufeff").splitlines()
    # Items are large, so a long text of another kind gets only as many as it takes to refuse it.
    items = ((word, at_line(i)) for i, line in enumerate(lines, 1) for word in line.split())
    counts = list(islice(items, 2))
    for word, error in counts:
        if not re.fullmatch(r"[0-9]{1,10}", word):
            raise error(
                "this is no .ptau file, and Ethereum's trusted set-up starts with two counts, "
                f"not with {quoted(word)}"
            )
    if len(counts) < 2:
        raise FormatError(f"{source}: the file is cut short before its two counts end")
    g1_count, g2_count = (int(word) for word, _ in counts)
    g1_start, total = g1_count + g2_count, 2 * g1_count + g2_count
    points = list(islice(items, total + 1))
    if len(points) == g1_start < total:
        raise FormatError(f"{source}: {_NO_POWERS}")
    if len(points) < total:
        raise FormatError(
            f"{source}: the file is cut short after {len(points)} of its {total} points"
        )
    if len(points) > total:
        word, error = points[total]
        raise error(f"{quoted(word)} comes after the {counted(total, 'point')} that it counts")
    return _powers(source, points[g1_start:], 1), _powers(source, points[g1_count:g1_start], 2)


def _powers(source: str, items: Sequence[_Item], group: int) -> StoredPowers:
    digits = 96 * group
    pattern, points = re.compile(f"(?:0[xX])?([0-9a-fA-F]{{{digits}}})"), []
    for text, error in items:
        if not (match := pattern.fullmatch(text)):
            raise error(f"a point of G{group} is {digits} hexadecimal digits, not {quoted(text)}")
        points.append(match[1])

    def read_first(count: int) -> Points:
        data = bytes.fromhex("".join(points[:count]))
        try:
            return Points.from_bytes(Curve("bls12-381", group), data, "ethereum", compressed=True)
        except FormatError as error:
            raise FormatError(f"{source}: in the list of powers in G{group}, {error}") from None

    return StoredPowers(len(points), read_first)
