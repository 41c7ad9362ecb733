"""The package's files import each other in no circle, even inside a function or for a type."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import zkpoly


def imports_by_module(package):
    """`from a import b` needs the module a.b if there is one, and otherwise the module a."""
    files = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in [*package.rglob("*.pyi"), *package.rglob("*.py")]
    }
    modules = {name.removesuffix(".__init__") for name in files}
    imports = {}
    for name, path in files.items():
        needed = imports[name.removesuffix(".__init__")] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                needed |= {alias.name for alias in node.names} & modules
            elif isinstance(node, ast.ImportFrom):
                parents = name.split(".")[: -node.level] if node.level else []
                source = ".".join([*parents, *filter(None, [node.module])])
                wanted = (f"{source}.{alias.name}" for alias in node.names)
                needed |= {one if one in modules else source for one in wanted} & modules
    return imports


def test_there_is_no_circle():
    imports = imports_by_module(Path(zkpoly.__file__).parent)
    assert "zkpoly._cluster.scheduler" in imports["zkpoly._proofs.execution"]
    TopologicalSorter(imports).prepare()


@pytest.mark.parametrize(
    "closing",
    ["import p.a", "from p import a", "from . import x", "def f():\n    from p.a import x"],
)
def test_a_circle_would_be_found(tmp_path, closing):
    (package := tmp_path / "p").mkdir()
    for name, text in ("__init__", "from p.a import x"), ("a", "from p.b import x"), ("b", closing):
        (package / f"{name}.py").write_text(text)
    with pytest.raises(CycleError):
        TopologicalSorter(imports_by_module(package)).prepare()
