"""Released names and signatures never change: public_names.txt may only grow."""

import dataclasses
import inspect
import pkgutil
import re
from pathlib import Path

import zkpoly
from zkpoly import BN254, Poly
from zkpoly._cli.arguments import make_parser
from zkpoly._vectorfiles.checker import Failure, Report

HERE = Path(__file__).parent
HOUSEKEEPING = {"__reduce__", "__reduce_ex__", "__setstate__", "__copy__", "__deepcopy__"}


def signature(function):
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(bare))


def describe(name, value):
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from describe(f"{name}.{member}", getattr(value, member))
    elif inspect.isfunction(value) or inspect.ismethod(value):
        yield name + signature(value)
    elif inspect.isclass(value) and value.__module__.startswith("zkpoly"):
        yield f"{name}: {', '.join(base.__name__ for base in value.__bases__)}"
        for member, raw in vars(value).items():
            is_operator = member.startswith("__") and inspect.isfunction(raw)
            if not member.startswith("_") or (is_operator and member not in HOUSEKEEPING):
                yield from describe(f"{name}.{member}", getattr(value, member))
    else:
        yield name


def interface():
    yield from describe("zkpoly", zkpoly)
    for record in Report, Failure:
        yield f"{record.__name__}: {', '.join(field.name for field in dataclasses.fields(record))}"
    yield f"Opening: {', '.join(zkpoly.opening_quotient(Poly.x(BN254), 0)._fields)}"
    (commands,) = (action for action in make_parser()._actions if action.choices)
    for command, parser in commands.choices.items():
        arguments = ["/".join(action.option_strings) or action.dest for action in parser._actions]
        yield f"zkpoly {command}: {' '.join(arguments)}"


def test_names_and_signatures_are_pinned():
    assert sorted(interface()) == (HERE / "public_names.txt").read_text().splitlines()


def test_nothing_else_looks_public():
    modules = [module.name for module in pkgutil.iter_modules(zkpoly.__path__)]
    visible = {name for name in [*vars(zkpoly), *modules] if not name.startswith("_")}
    assert visible == set(zkpoly.__all__)


def test_the_reference_has_every_name():
    words = set(re.findall(r"\w+", (HERE.parent / "docs/reference.md").read_text("utf-8")))
    names = {re.match(r"[\w.]+", line)[0].split(".")[-1] for line in describe("zkpoly", zkpoly)}
    assert {name for name in names if not name.startswith("__")} - words == set()
