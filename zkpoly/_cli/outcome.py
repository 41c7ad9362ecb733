"""How a command ends: its exit status, its errors and its result."""

from typing import Any

from zkpoly._cli.output import is_terminal, write_result
from zkpoly._cli.progress import Progress
from zkpoly._formats import json

SUCCESS, FAILED, BAD_INPUT = 0, 1, 2


class UsageError(Exception):
    """A user's mistake for which the library has no error of its own."""


def write_json(value: Any, path: str | None, progress: Progress) -> None:
    if is_terminal(path):
        progress.stop()  # Its line would otherwise land in the middle of the result.
    write_result(json.encode(value), path)
