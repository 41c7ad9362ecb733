"""Says what to do when the native kernel cannot be imported."""

import os
import sys
from importlib.machinery import PathFinder
from pathlib import Path


def how_to_get_the_kernel() -> str:
    """One or two sentences of advice, which depend on where this copy of zkpoly lies."""
    home = Path(__file__).resolve().parents[2]
    is_clone = (home / "zkpoly/_kernel/cpp").is_dir()  # A wheel has no C++ sources.
    if install := _hidden_install(home):
        return (
            f"The {'clone' if is_clone else 'copy'} in {home} hides the install in {install}, "
            "which has a kernel. Start Python in another folder, and keep this one off PYTHONPATH."
        )
    if is_clone:
        return f"Build it with `pip install -e .` in {home}, with a C++ compiler at hand."
    return "Reinstall zkpoly with a C++ compiler at hand."


def _hidden_install(home: Path) -> str | None:
    """Another folder of the import path whose zkpoly has a kernel for this Python."""
    for folder in map(os.path.realpath, sys.path):
        if folder != str(home) and PathFinder.find_spec("_native", [f"{folder}/zkpoly/_kernel"]):
            return folder
    return None
