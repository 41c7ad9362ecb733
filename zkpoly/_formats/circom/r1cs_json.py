"""Reads a circuit as `snarkjs r1cs export json` writes it.

Keys that are not needed here are ignored, since they vary with the version of snarkjs.
"""

import numpy as np

from zkpoly._base.errors import FormatError
from zkpoly._base.text import clipped, counted, quoted
from zkpoly._formats.circom.header import (
    CUSTOM_GATES,
    Labels,
    check_public,
    context_of_header,
    usable_labels,
    wire_out_of_range,
)
from zkpoly._formats.json.values import Value, decode
from zkpoly._kernel.interface import Bytes
from zkpoly._proofs.r1cs import Constraints
from zkpoly._types.matrix import read_rows


def parse_r1cs_json(source: str, data: Bytes) -> tuple[Constraints, Labels | None]:
    file = decode(data.tobytes(), source)
    keys = file.keys()
    for gates in ("customGates", "customGatesUses"):
        if gates in keys and _items(file.member(gates)):
            raise file.member(gates).error(CUSTOM_GATES)
    context = context_of_header(file.member("prime").integer(), file.member("prime").error)
    wires, outputs, inputs, count = (
        _count(file.member(key)) for key in ("nVars", "nOutputs", "nPubInputs", "nConstraints")
    )
    check_public(wires, outputs + inputs, file.member("nVars").error)
    constraints = _items(file.member("constraints"))
    if len(constraints) != count:
        raise file.member("nConstraints").error(
            f"{len(constraints)} constraints are listed, not {count}"
        )

    combinations: list[dict[int, int]] = []
    for constraint in constraints:
        if len(parts := constraint.items()) != 3:
            raise constraint.error(f"a constraint has 3 combinations, not {len(parts)}")
        combinations += (_combination(part, context.modulus, wires) for part in parts)
    rows, _ = read_rows(context.kernel, combinations, wires)
    labels = [_count(item) for item in _items(file.member("map"))] if "map" in keys else []
    signals = _label_count(file)
    circuit = Constraints(context, wires, outputs + inputs, rows)
    return circuit, usable_labels(np.array(labels), signals, wires)


def _items(array: Value) -> list[Value]:
    """Above 2^20 items, snarkjs writes {"length": n, "arr": [piece, ...]}, padded with nulls."""
    if not array.is_object or "arr" not in array.keys():  # noqa: SIM118 (a Value is no dict)
        return array.items()
    pieces = _unpadded(array.member("arr").items())
    items = _unpadded([item for piece in pieces for item in piece.items()])
    if len(items) != (length := _count(array.member("length"))):
        raise array.member("length").error(f'"arr" has {counted(len(items), "item")}, not {length}')
    return items


def _unpadded(items: list[Value]) -> list[Value]:
    while items and items[-1].is_null:
        items.pop()
    return items


def _label_count(file: Value) -> int:
    """Only the .sym file of circom 0.5 needs this count, so a missing or bad one is no error."""
    try:
        return file.member("nLabels").integer()
    except FormatError:
        return 0


def _count(value: Value) -> int:
    if not 0 <= (number := value.integer()) < 2**32:
        raise value.error(f"expected a count below 2^32, not {clipped(str(number))}")
    return number


def _combination(terms: Value, p: int, wires: int) -> dict[int, int]:
    combination: dict[int, int] = {}
    for key in terms.keys():  # noqa: SIM118 (a Value is no dict)
        term = terms.member(key)
        if not (key.isascii() and key.isdecimal() and len(key) <= 10):
            raise term.error(f"{quoted(key)} is not the number of a wire")
        if (wire := int(key)) >= wires:
            raise term.error(f"this {wire_out_of_range(wire, wires)}")
        combination[wire] = combination.get(wire, 0) + term.element(p)
    return combination
