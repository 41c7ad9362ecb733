"""Every example in the manual and in a docstring runs, and the pages serve their reader."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import zkpoly

ROOT = Path(__file__).parents[2]
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("*/README.md")])
USER_PAGES = sorted(
    [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/**/README.md")]
)
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A hash has both a digit and a letter here, so that neither a modulus nor a word counts as one.
COMMIT_HASH = re.compile(r"\b(?=[a-f]*[0-9])(?=[0-9]*[a-f])[0-9a-f]{7,40}\b")


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.filterwarnings("error:.*(in place|exclusive or):UserWarning")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=name_of
)
def test_the_examples_of_a_page(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))  # so that a traceback has the line
        exec(compile(padding + block[1], str(page), "exec"), namespace)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", USER_PAGES, ids=name_of)
def test_a_page_names_no_commit(page):
    assert COMMIT_HASH.findall(page.read_text("utf-8")) == []


def test_a_commit_is_told_from_numbers_and_words():
    text = "Release 1a2b3c4 defaced 2013265921 and 0x30644e72."
    assert COMMIT_HASH.findall(text) == ["1a2b3c4"]


@pytest.mark.filterwarnings("error:.*(in place|exclusive or):UserWarning")
def test_docstrings(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {name: getattr(zkpoly, name) for name in zkpoly.__all__}
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for info in pkgutil.walk_packages(zkpoly.__path__, "zkpoly."):
        if info.name.endswith(("__main__", "_native")):
            continue
        module = importlib.import_module(info.name)
        source = Path(module.__file__).read_text("utf-8")
        for text in re.findall(r'"""(.*?)"""', source, re.DOTALL):
            runner.run(
                parser.get_doctest(text, vars(module) | names, info.name, module.__file__, 0)
            )
    assert runner.failures == 0
    assert runner.tries > 50
