"""help() works on every public name, and shows signatures that a person can read."""

import inspect
import pydoc
import re
import subprocess
import sys

import pytest

import zkpoly

LONGEST_SIGNATURE = 200  # two lines of a wide terminal
# The protocols of pickle and NumPy, which no user calls, pass values of any type.
PROTOCOLS = {"__reduce__", "__reduce_ex__", "__setstate__", "__array__"}


def public_objects(name="zkpoly", value=zkpoly):
    """Every public module, class and function, by name. The fields are galois's classes."""
    if inspect.ismodule(value):
        yield name, value
        for member in value.__all__:
            yield from public_objects(f"{name}.{member}", getattr(value, member))
    elif inspect.isclass(value) and value.__module__.startswith("zkpoly"):
        yield name, value
        for member, attribute in inspect.getmembers(value):
            if member.startswith("__") or not member.startswith("_"):
                function = attribute.fget if isinstance(attribute, property) else attribute
                if inspect.isfunction(function) or inspect.ismethod(function):
                    yield from public_objects(f"{name}.{member}", function)
    elif inspect.isroutine(value) and value.__module__.startswith("zkpoly"):
        yield name, value


OBJECTS = dict(public_objects())
SIGNATURES = {
    name: str(inspect.signature(value))
    for name, value in OBJECTS.items()
    if inspect.isroutine(value) and name.rsplit(".", 1)[1] not in PROTOCOLS
}


def test_every_public_name_has_a_page():
    assert {"zkpoly", "zkpoly.series.exp", "zkpoly.Poly.x", "zkpoly.Domain.size"} <= set(OBJECTS)
    for name, value in OBJECTS.items():
        assert value.__name__ in pydoc.render_doc(value, renderer=pydoc.plaintext), name


@pytest.mark.parametrize("renderer", [pydoc.plaintext, pydoc.html], ids=["text", "html"])
def test_the_page_of_the_package_has_every_name(renderer):
    page = pydoc.render_doc(zkpoly, renderer=renderer)
    assert [name for name in zkpoly.__all__ if name not in page] == []
    assert {"BN254", "BLS12_381"} <= set(dir(zkpoly))


@pytest.mark.parametrize("arguments", [["-m", "pydoc", "zkpoly"], ["-c", "help('zkpoly')"]])
def test_help_in_a_fresh_process(arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert "class Poly" in result.stdout, result.stderr


def test_signatures_are_short():
    assert {name: text for name, text in SIGNATURES.items() if len(text) > LONGEST_SIGNATURE} == {}


def test_signatures_name_no_private_module():
    assert {name: text for name, text in SIGNATURES.items() if "zkpoly._" in text} == {}


def test_signatures_have_no_any():
    assert {name: text for name, text in SIGNATURES.items() if re.search(r"\bAny\b", text)} == {}


def test_options_are_literals():
    option = re.compile(r"\b(order|bitorder|byteorder|method): '?str\b")
    assert {name: text for name, text in SIGNATURES.items() if option.search(text)} == {}
