"""Every call that a release accepted is still accepted. A pinned description never changes."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest
from interface import describe

import zkpoly

HERE = Path(__file__).parent
RELEASES = {path.stem: json.loads(path.read_text()) for path in HERE.glob("interface-*.json")}
TODAY = describe()


def parameters(signature):
    namespace = {}
    exec(f"def function{signature}: pass", namespace)
    return list(inspect.signature(namespace["function"]).parameters.values())


def accepts_every_call(new, old):
    """Old parameters keep their names, places and defaults, and new ones are optional."""
    new, old = parameters(new), parameters(old)
    positional = [p for p in old if p.kind != p.KEYWORD_ONLY]
    return (
        new[: len(positional)] == positional
        and all(p in new for p in old)
        and all(p.default is not p.empty for p in new if p not in old)
    )


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("(f, n, *, method='auto')", True),
        ("(f, n, m=None, *, sym=None, method='auto')", True),
        ("(n, f, *, method='auto')", False),
        ("(f, size, *, method='auto')", False),
        ("(f, *, n, method='auto')", False),
        ("(f, n, m, *, method='auto')", False),
        ("(f, n, *, method='long')", False),
        ("(f, n)", False),
    ],
)
def test_the_rule_for_signatures(new, accepted):
    assert accepts_every_call(new, "(f, n, *, method='auto')") == accepted


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_signatures(release):
    for name, old in RELEASES[release]["names"].items():
        new = TODAY["names"][name]
        if isinstance(old, str):
            assert accepts_every_call(new, old), name
        else:
            assert set(old or ()) <= set(new or ()), name
    assert RELEASES[release]["records"].items() <= TODAY["records"].items()


@pytest.mark.parametrize("release", RELEASES)
def test_commands_and_flags(release):
    released = RELEASES[release]["arguments"]
    for key, (count, required, default, choices) in released.items():
        new_count, now_required, new_default, new_choices = TODAY["arguments"][key]
        assert (new_count, new_default) == (count, default), key
        assert required or not now_required, key
        assert new_choices is None or set(choices) <= set(new_choices), key
    old_commands = released["0"][3]
    added = {key: entry for key, entry in TODAY["arguments"].items() if key not in released}
    assert [
        key for key, entry in added.items() if entry[1] and key.split()[0] in old_commands
    ] == []


def test_nothing_else_looks_public():
    modules = [module.name for module in pkgutil.iter_modules(zkpoly.__path__)]
    visible = {name for name in [*dir(zkpoly), *modules] if not name.startswith("_")}
    assert visible == set(zkpoly.__all__)


def test_the_reference_has_every_name():
    words = set(re.findall(r"\w+", (HERE.parent.parent / "docs/reference.md").read_text("utf-8")))
    names = {name.split(".")[-1] for name in TODAY["names"]}
    assert {name for name in names if not name.startswith("__")} - words == set()
