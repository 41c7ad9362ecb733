"""mypy accepts a user's correct lines, refuses each planted mistake, and agrees with run time."""

import ast
import re
import runpy
import subprocess
import sys
import typing
from pathlib import Path
from types import UnionType

import pytest

pytest.importorskip("mypy")

ROOT = Path(__file__).parents[2]
SCRIPT = Path(__file__).with_name("user_script.py")
SOURCE = SCRIPT.read_text("utf-8")


def statements_of(function_name):
    for node in ast.parse(SOURCE).body:
        if isinstance(node, ast.FunctionDef) and node.name == function_name:
            return node.body
    raise LookupError(function_name)


def has_type(value, kind):
    """Whether the value is of this type, but for the types of its items."""
    origin = typing.get_origin(kind)
    if origin in (typing.Union, UnionType):
        return any(has_type(value, member) for member in typing.get_args(kind))
    if origin is typing.Literal:
        return value in typing.get_args(kind)
    return isinstance(value, origin or kind)


@pytest.fixture(scope="module")
def names():
    return runpy.run_path(str(SCRIPT))


def test_mypy_finds_the_planted_mistakes_and_nothing_else():
    planted = {
        (number, match[1])
        for number, line in enumerate(SOURCE.splitlines(), 1)
        if (match := re.search(r"# error: ([\w-]+)$", line))
    }
    assert len(planted) == len(statements_of("mistakes"))
    # zkpoly's own source is left to `make lint`, as a user's mypy would leave it.
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(SCRIPT)]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    errors = re.findall(r":(\d+): error: .*\[([\w-]+)\]$", result.stdout, re.MULTILINE)
    assert {(int(line), code) for line, code in errors} == planted, result.stdout + result.stderr


def test_each_asserted_type_is_the_type_at_run_time(names):
    for statement in statements_of("types"):
        expression, kind = map(ast.unparse, statement.value.args)
        value = eval(expression, names)
        assert has_type(value, eval(kind, names)), expression
        if kind in ("Element", "Elements"):  # they are one class at run time
            assert (value.ndim == 0) == (kind == "Element"), expression


def test_each_planted_mistake_fails_at_run_time(names):
    for statement in statements_of("mistakes"):
        with pytest.raises((TypeError, ValueError, AttributeError)):
            exec(ast.unparse(statement), names)
