"""Warnings that point at the caller's line."""

import sys
import warnings
from types import FrameType


def warn(message: str) -> None:
    """Issues a UserWarning at the first line outside zkpoly, however deep this call is."""
    frame: FrameType | None = sys._getframe()  # noqa: SLF001 (Python documents this function)
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "zkpoly":
        frame = frame.f_back
        level += 1
    warnings.warn(message, UserWarning, stacklevel=level)
