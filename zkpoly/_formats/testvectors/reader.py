"""Finds vector files and reads their cases. It must agree with docs/vectors.schema.json."""

import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from zkpoly._base.errors import DomainError, FormatError
from zkpoly._base.text import clipped, printable, quoted
from zkpoly._curves.types import Curve
from zkpoly._fields.context import Context
from zkpoly._fields.conventions import CONVENTIONS
from zkpoly._formats import json
from zkpoly._formats.json.values import Value
from zkpoly._formats.testvectors.operations import (
    FORMATS,
    NAMES,
    OPERATIONS,
    Kind,
    Problem,
    domain_in,
)
from zkpoly._formats.testvectors.points import read_coordinates, read_curve, read_points
from zkpoly._proofs.tables import BIT_ORDERS
from zkpoly._types.domain import ORDERS
from zkpoly._types.poly import Poly

MAX_SIZE = 2**24


class Case(NamedTuple):
    name: str
    problem: Problem
    outputs: dict[str, Any] | None  # None says that the operation must refuse the input.


def find_files(path: str) -> list[str]:
    """The path itself or, for a folder, the JSON files under it that are not hidden, by name."""
    if not os.path.isdir(path):
        return [path]
    files = list(_walk(path, set()))
    if not files:
        raise FormatError(f"{printable(path)}: the folder has no .json files, so no cases")
    return files


def _walk(folder: str, visited: set[str]) -> Iterator[str]:
    visited.add(os.path.realpath(folder))  # Links may form a cycle.
    for name in sorted(name for name in os.listdir(folder) if not name.startswith(".")):
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            if os.path.realpath(path) not in visited:
                yield from _walk(path, visited)
        elif name.lower().endswith(".json"):
            yield path


def parse_cases(file: Value, max_size: int) -> list[Case]:
    # The version is checked first, since an unknown version may well have other keys.
    version = file.member("format")
    if version.text() not in FORMATS:
        known = ", ".join(map(quoted, FORMATS))
        raise version.error(f"unknown format {quoted(version.text())}; zkpoly reads {known}")
    members = file.members(("format", "source", "field", "cases"))
    members["source"].text()  # It is not used, but it must be a string.
    field = members["field"].field()
    cases = {}
    for item in members["cases"].items():
        case = _case(item, field, max_size, FORMATS[version.text()])
        if case.name in cases:
            raise item.member("name").error(f"an earlier case is also named {quoted(case.name)}")
        cases[case.name] = case
    if not cases:
        raise members["cases"].error("the file has no cases")
    return list(cases.values())


def read_cases(path: str, max_size: int) -> list[Case]:
    return parse_cases(json.read(path), max_size)


def _case(case: Value, field: Context, max_size: int, version: int) -> Case:
    members = case.members(("name", "op", "input", "output"), ("domain",))
    name, op = members["name"].text(), members["op"].choice("operation", NAMES)
    domain = members.get("domain")
    operation = OPERATIONS.get((op, domain is not None))
    if operation is None:
        if domain is None:
            raise case.error(f'the key "domain" is missing, which {op} needs')
        raise domain.error(f"{op} takes no domain")
    if operation.since > version:
        raise members["op"].error(f'{op} needs the format "zkpoly-vectors/{operation.since}"')
    curve = None
    if "group" in operation.inputs:
        curve = read_curve(members["input"].members(operation.inputs)["group"], field)

    def record(value: Value, kinds: dict[str, Kind]) -> dict[str, Any]:
        parts = value.members(kinds)
        return {key: _part(parts[key], kind, field, curve, max_size) for key, kind in kinds.items()}

    arguments = None if domain is None else _domain(domain, field, max_size, version)
    problem = Problem(field, op, arguments, record(members["input"], operation.inputs), version)
    output = members["output"]
    return Case(name, problem, None if output.is_null else record(output, operation.outputs))


def _part(value: Value, kind: Kind, field: Context, curve: Curve | None, max_size: int) -> Any:
    if kind in (Kind.POINTS, Kind.COORDINATES):
        assert curve is not None
        return read_points(value, curve) if kind is Kind.POINTS else read_coordinates(value, curve)
    if kind is Kind.GROUP:
        return value.integer()
    if kind is Kind.ELEMENT:
        return value.element(field.modulus)
    if kind is Kind.BIT_ORDER:
        return value.choice("bitorder", BIT_ORDERS)
    if kind is Kind.PRECISION:
        if value.integer() < 0:
            raise value.error("a precision cannot be negative")
        _check_limit(value, max_size)
        return value.integer()
    vector = value.vector(field)
    return Poly(field, vector) if kind is Kind.POLY else vector


def _domain(domain: Value, field: Context, max_size: int, version: int) -> dict[str, Any]:
    members = domain.members(("size",), ("root", "convention", "offset", "order"))
    if "root" in members and "convention" in members:
        raise domain.error("give a root or a convention, not both")
    arguments: dict[str, Any] = {"size": members["size"].integer()}
    for key in ("root", "offset"):
        if key in members:
            arguments[key] = members[key].element(field.modulus)
    for key, choices in (("convention", CONVENTIONS), ("order", ORDERS)):
        if key in members:
            arguments[key] = members[key].choice(key, choices)
    try:
        domain_in(version, field, arguments)
    except DomainError:
        return arguments  # An impossible domain is refused at no cost, so it needs no limit.
    _check_limit(members["size"], max_size)
    return arguments


def _check_limit(size: Value, max_size: int) -> None:
    if size.integer() > max_size:
        raise size.error(
            f"{clipped(str(size.integer()))} is above the limit of {max_size} elements; "
            "raise it with --max-size, or max_size in Python"
        )
