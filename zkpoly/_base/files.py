"""Reading a whole file."""

import os

import numpy as np
from numpy.typing import NDArray

Path = str | os.PathLike[str]


def read_file(path: Path) -> NDArray[np.uint8]:
    """All the bytes of a file or a pipe."""
    with open(os.fspath(path), "rb") as file:
        # NumPy asks for huge pages, which makes this several times faster than read().
        data = np.empty(os.fstat(file.fileno()).st_size, np.uint8)
        data = data[: file.readinto(data.data)]
        rest = file.read()  # A pipe reports no size, so its bytes arrive here.
    return np.concatenate([data, np.frombuffer(rest, np.uint8)]) if rest else data
