"""The container that .r1cs, .wtns, .zkey and .ptau files share.

A file has four magic bytes, a version, a count, and then that many sections. A section has a type
number, a length, and then that many bytes.
"""

from collections.abc import Sequence
from typing import Generic

from typing_extensions import TypeVar

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content
from zkpoly._base.text import listing
from zkpoly._fields.context import Context
from zkpoly._formats.circom.header import WIDEST_ELEMENT, context_of_header
from zkpoly._kernel.interface import Bytes

_Data = TypeVar("_Data", bound=Content, default=Bytes)


class Reader(Generic[_Data]):
    """Reads a part of a file from its start, and never past its end.

    Its errors name the file `source`, the `part`, and a place counted from the start of the file,
    in which this part begins at `offset`. Each read says `what` it is for, in case it fails.
    """

    def __init__(self, source: str, part: str, data: _Data, offset: int = 0) -> None:
        self._source = source
        self._part = part
        self._data = data
        self._offset = offset
        self._position = self._last_read = 0

    @property
    def remaining(self) -> _Data:
        return self._data[self._position :]

    def error(self, problem: str) -> FormatError:
        """Makes an error that points to the start of the last thing read."""
        return FormatError(f"{self._source}: byte {self._offset + self._last_read}: {problem}")

    def take(self, size: int, what: str) -> _Data:
        self._last_read = self._position
        left = len(self._data) - self._position
        if size > left:
            raise self.error(f"{self._part} is cut short: {what} needs {size} bytes, {left} remain")
        self._position += size
        return self._data[self._last_read : self._position]

    def number(self, size: int, what: str) -> int:
        return int.from_bytes(self.take(size, what).tobytes(), "little")

    def part(self, size: int, name: str) -> "Reader[_Data]":
        """Takes the next `size` bytes, and returns a reader of their own for them."""
        data = self.take(size, name)
        return Reader(self._source, name, data, self._offset + self._last_read)

    def finish(self) -> None:
        """Raises FormatError if any bytes are left."""
        left = len(self.remaining)
        if left:
            self.take(left, "the rest")  # This makes the error point to them.
            raise self.error(f"{self._part} has {left} bytes more than its counts account for")


def read_sections(
    source: str,
    data: _Data,
    magic: bytes,
    versions: Sequence[int],
    names: dict[int, str],
    required: int,
) -> dict[int, Reader[_Data]]:
    """Returns a reader for each section whose type is in `names`, and skips the other sections.

    The types from 1 to `required` must be there.
    """
    file, kind = Reader(source, "the file", data), f".{magic.decode()}"
    if (found := file.take(4, "the magic").tobytes()) != magic:
        raise file.error(f"this is not a {kind} file: it starts with {found!r}, not {magic!r}")
    if (number := file.number(4, "the version")) not in versions:
        raise file.error(
            f"zkpoly knows only {listing('version', versions)} of {kind}, not {number}"
        )
    sections: dict[int, Reader[_Data]] = {}
    declared = file.number(4, "the section count")
    for index in range(declared):
        # Some builds of circom count the two sections of custom gates, and do not write them.
        if (magic, declared) == (b"r1cs", 5) and not len(file.remaining):
            if set(sections) == {1, 2, 3} and index == 3:
                break
            require_sections(source, sections, names, required)
        number = file.number(4, "a section's type")
        name = f"the {names[number]} section" if number in names else f"section {number}"
        if number in sections:
            raise file.error(f"{name} appears twice")
        section = file.part(file.number(8, f"the length of {name}"), name)
        if number in names:
            sections[number] = section
    file.finish()
    require_sections(source, sections, names, required)
    return sections


def require_sections(
    source: str, sections: dict[int, Reader[_Data]], names: dict[int, str], required: int
) -> None:
    for number in range(1, required + 1):
        if number not in sections:
            raise FormatError(f"{source}: the {names[number]} section is missing")


def read_field(header: Reader[_Data]) -> tuple[int, Context]:
    """Reads the start of a header: the bytes that an element takes, and the prime."""
    width = header.number(4, "the element size")
    if not 1 <= width <= WIDEST_ELEMENT:
        raise header.error(f"the element size must be from 1 to {WIDEST_ELEMENT}, not {width}")
    return width, context_of_header(header.number(width, "the prime"), header.error)
