"""Imports point down the table of layers in docs/contributing.md."""

import ast
import re
from pathlib import Path

import zkpoly

PACKAGE = Path(zkpoly.__file__).parent
PAGE = Path(__file__).parent.parent / "docs/contributing.md"


def depths():
    table = PAGE.read_text("utf-8").split("## Layers")[1].split("##")[0]
    cells = [line.split("|")[2] for line in table.splitlines() if line.startswith("|")][2:]
    return {
        name: depth for depth, cell in enumerate(cells) for name in re.findall(r"`(\w+)`", cell)
    }


def imported_by(path):
    """The top-level modules of the package that this file imports."""
    nesting = len(path.relative_to(PACKAGE).parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == nesting:
            yield from [node.module.split(".")[0]] if node.module else (a.name for a in node.names)


def test_imports_point_down():
    depth, modules = depths(), set()
    for path in PACKAGE.rglob("*.py"):
        module = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not module.startswith("__"):
            modules.add(module)
            assert [name for name in imported_by(path) if depth[name] < depth[module]] == [], path
    assert modules == set(depth)
