"""The container that circom's .r1cs and .wtns files share: a magic, a version, and sections."""

from collections.abc import Sequence

from zkpoly._base.errors import FormatError
from zkpoly._base.text import listing
from zkpoly._fields.context import Context
from zkpoly._formats.circom.header import WIDEST_ELEMENT, context_of_header
from zkpoly._kernel.interface import Bytes


class Reader:
    """Reads a part of a file from its start, and never past its end."""

    def __init__(self, source: str, part: str, data: Bytes, offset: int = 0) -> None:
        self._source, self._part, self._data, self._offset = source, part, data, offset
        self._position = self._last_read = 0

    @property
    def remaining(self) -> Bytes:
        return self._data[self._position :]

    def error(self, problem: str) -> FormatError:
        """Names the place of the last thing read."""
        return FormatError(f"{self._source}: byte {self._offset + self._last_read}: {problem}")

    def take(self, size: int, what: str) -> Bytes:
        self._last_read, left = self._position, len(self._data) - self._position
        if size > left:
            raise self.error(f"{self._part} is cut short: {what} needs {size} bytes, {left} remain")
        self._position += size
        return self._data[self._last_read : self._position]

    def number(self, size: int, what: str) -> int:
        return int.from_bytes(self.take(size, what).tobytes(), "little")

    def part(self, size: int, name: str) -> "Reader":
        return Reader(self._source, name, self.take(size, name), self._offset + self._last_read)

    def finish(self) -> None:
        if left := len(self.take(len(self.remaining), "the rest")):
            raise self.error(f"{self._part} has {left} bytes more than its counts account for")


def read_sections(
    source: str,
    data: Bytes,
    magic: bytes,
    versions: Sequence[int],
    names: dict[int, str],
    required: int,
) -> dict[int, Reader]:
    """The sections of the types in `names`, of which those up to `required` must be there."""
    file, kind = Reader(source, "the file", data), f".{magic.decode()}"
    if (found := file.take(4, "the magic").tobytes()) != magic:
        raise file.error(f"this is not a {kind} file: it starts with {found!r}, not {magic!r}")
    if (number := file.number(4, "the version")) not in versions:
        raise file.error(
            f"zkpoly knows only {listing('version', versions)} of {kind}, not {number}"
        )
    sections: dict[int, Reader] = {}
    declared = file.number(4, "the section count")
    for index in range(declared):
        # Some builds of circom count the two sections of custom gates, and do not write them.
        if (magic, declared) == (b"r1cs", 5) and not len(file.remaining):
            if set(sections) == {1, 2, 3} and index == 3:
                break
            _require(source, sections, names, required)
        number = file.number(4, "a section's type")
        name = f"the {names[number]} section" if number in names else f"section {number}"
        if number in sections:
            raise file.error(f"{name} appears twice")
        section = file.part(file.number(8, f"the length of {name}"), name)
        if number in names:
            sections[number] = section
    file.finish()
    _require(source, sections, names, required)
    return sections


def _require(
    source: str, sections: dict[int, Reader], names: dict[int, str], required: int
) -> None:
    for number in range(1, required + 1):
        if number not in sections:
            raise FormatError(f"{source}: the {names[number]} section is missing")


def read_field(header: Reader) -> tuple[int, Context]:
    width = header.number(4, "the element size")
    if not 1 <= width <= WIDEST_ELEMENT:
        raise header.error(f"the element size must be from 1 to {WIDEST_ELEMENT}, not {width}")
    return width, context_of_header(header.number(width, "the prime"), header.error)
