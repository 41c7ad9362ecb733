"""What each kind of set-up file offers."""

from collections.abc import Callable
from typing import NamedTuple

from zkpoly._curves.types import Points


class StoredPowers(NamedTuple):
    """The powers of tau that a file has in one group."""

    available: int
    read_first: Callable[[int], Points]
