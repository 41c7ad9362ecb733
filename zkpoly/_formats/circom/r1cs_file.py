"""Reads a circuit from the sections of a .r1cs file."""

from typing import NoReturn

import numpy as np

from zkpoly._formats.circom.header import (
    CUSTOM_GATES,
    Labels,
    check_public,
    usable_labels,
    wire_out_of_range,
)
from zkpoly._formats.circom.sections import Reader, read_field, read_sections
from zkpoly._kernel import Kernel
from zkpoly._kernel.interface import Bytes
from zkpoly._kernel.sparse import SparseRows
from zkpoly._proofs.r1cs import Constraints

_R1CS_SECTIONS = {1: "header", 2: "constraints", 3: "labels", 4: "custom gates", 5: "gate uses"}


def parse_r1cs(source: str, data: Bytes) -> tuple[Constraints, Labels | None]:
    sections = read_sections(source, data, b"r1cs", [1], _R1CS_SECTIONS, required=2)
    for gates in (sections.get(4), sections.get(5)):
        if gates is not None and gates.number(4, "the count") > 0:
            raise gates.error(CUSTOM_GATES)

    header, body = sections[1], sections[2]
    width, context = read_field(header)
    wires = header.number(4, "the wire count")
    public = header.number(4, "the output count") + header.number(4, "the public input count")
    check_public(wires, public, header.error)
    header.take(4, "the private input count")
    signals = header.number(8, "the label count")
    count = header.number(4, "the constraint count")
    # A constraint has three linear combinations, and even an empty one takes four bytes.
    if 3 * 4 * count > len(body.remaining):
        raise header.error(f"{count} constraints cannot fit in {len(body.remaining)} bytes")
    header.finish()
    labels = _read_labels(sections[3], signals, wires) if 3 in sections else None
    rows = _read_matrix(body, context.kernel, width, 3 * count, wires)
    return Constraints(context, wires, public, rows), labels


def _read_labels(section: Reader, signals: int, wires: int) -> Labels | None:
    width = 4 if len(section.remaining) == 4 * wires else 8  # circom 2.0.0 wrote 4-byte labels.
    labels = section.take(width * wires, f"a label for each of {wires} wires").view(f"<u{width}")
    section.finish()
    return usable_labels(labels, signals, wires)


def _read_matrix(body: Reader, kernel: Kernel, width: int, count: int, wires: int) -> SparseRows:
    """Reads `count` linear combinations as the rows of one matrix: A, B and C of each constraint.

    The file's elements have `width` bytes. If the kernel's have as many, nothing is copied.
    """
    if width > kernel.sparse_width:  # No known writer does this, so this path need not be fast.
        parts = [_read_row(body, kernel, width, row, wires) for row in range(count)]
        matrix = kernel.index_rows(np.frombuffer(b"".join(parts), np.uint8), count, wires)
    else:
        matrix, size = kernel.index_narrow_rows(body.remaining, width, count, wires)
        body.take(size, "the constraints")
        if (good := len(matrix.rows)) < count:
            _explain(body, kernel, width, good, wires)
    body.finish()
    return matrix


def _read_row(body: Reader, kernel: Kernel, width: int, row: int, wires: int) -> bytes:
    """Reads and checks one linear combination, and returns its bytes in the kernel's layout."""
    name = f"combination {'ABC'[row % 3]} of constraint {row // 3}"
    count = body.number(4, f"the term count of {name}")
    terms = body.part(count * (4 + width), name)
    parts = [count.to_bytes(4, "little")]
    for _ in range(count):
        if (wire := terms.number(4, "a wire")) >= wires:
            raise terms.error(f"{name} {wire_out_of_range(wire, wires)}")
        if (value := terms.number(width, "a coefficient")) >= kernel.modulus:
            raise terms.error(f"{name} has the coefficient {value}, which is not below the prime")
        parts += [wire.to_bytes(4, "little"), value.to_bytes(kernel.sparse_width, "little")]
    return b"".join(parts)


def _explain(body: Reader, kernel: Kernel, width: int, row: int, wires: int) -> NoReturn:
    """Raises the error for the row at which the kernel stopped."""
    _read_row(body, kernel, width, row, wires)
    raise AssertionError("the kernel refused a good row")
