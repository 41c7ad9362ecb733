"""The scripts in examples/, as modules."""

import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType
from unittest.mock import patch


def load_example(name: str) -> ModuleType:
    with patch.object(sys, "path", [str(Path(__file__).parents[2] / "examples"), *sys.path]):
        return import_module(name)
