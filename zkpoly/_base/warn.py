"""Warnings that point at the caller's line."""

import sys
import warnings
from types import FrameType


def warn(message: str) -> None:
    frame: FrameType | None = sys._getframe()  # noqa: SLF001 (it is documented)
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "zkpoly":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)
