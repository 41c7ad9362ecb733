"""Reading a whole file, or only the parts of one that are needed."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

Path = str | os.PathLike[str]
_Self = TypeVar("_Self")


class Content(Protocol):
    """The bytes of a file, which need not be in memory before `tobytes` is called."""

    def __len__(self) -> int: ...
    def __getitem__(self: _Self, part: slice, /) -> _Self: ...
    def tobytes(self) -> bytes: ...


def read_file(path: Path) -> NDArray[np.uint8]:
    """All the bytes of a file or a pipe."""
    with open(os.fspath(path), "rb") as file:
        # NumPy asks for huge pages, which makes this several times faster than read().
        data = np.empty(os.fstat(file.fileno()).st_size, np.uint8)
        data = data[: file.readinto(data.data)]
        rest = file.read()  # A pipe reports no size, so its bytes arrive here.
    return np.concatenate([data, np.frombuffer(rest, np.uint8)]) if rest else data


class _OnDisk:
    """Some bytes of an open file. Mapping it instead would crash the process if the file shrank."""

    def __init__(self, file: BinaryIO, places: range) -> None:
        self._file, self._places = file, places

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, part: slice) -> "_OnDisk":
        return _OnDisk(self._file, self._places[part])

    def tobytes(self) -> bytes:
        self._file.seek(self._places.start)
        data = self._file.read(len(self))
        if len(data) < len(self):
            raise OSError(f"{self._file.name} became shorter while it was read")
        return data


@contextmanager
def open_content(path: Path) -> Iterator[Content]:
    """A file whose parts are read as they are needed. A pipe cannot skip, so it is read whole."""
    with open(os.fspath(path), "rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode) and status.st_size:
            yield _OnDisk(file, range(status.st_size))
        else:
            yield np.frombuffer(file.read(), np.uint8)
