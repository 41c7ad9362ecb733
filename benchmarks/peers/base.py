"""What every peer offers."""

from contextlib import AbstractContextManager
from typing import Protocol

from ..model import Task
from ..timing import Side


class MissingPeerError(Exception):
    """A peer or its toolchain is not to be had on this machine."""


class Peer(Protocol):
    @property
    def version(self) -> str: ...

    def side(self, task: Task) -> AbstractContextManager[Side]:
        """The peer's way of doing `task.call`, with `task.inputs` already in its own types."""
