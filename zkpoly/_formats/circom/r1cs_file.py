"""What the sections of a .r1cs file hold."""

import os
from typing import NoReturn

import numpy as np

from zkpoly._base.errors import DomainError
from zkpoly._base.files import Path, read_file
from zkpoly._base.text import printable
from zkpoly._formats.circom.sections import Reader, read_field, read_sections
from zkpoly._kernel import Kernel
from zkpoly._kernel.interface import Bytes, SparseRows
from zkpoly._proofs.r1cs import R1CS, Constraints, wrap_constraints
from zkpoly._types.domain import Domain

_R1CS_SECTIONS = {1: "header", 2: "constraints", 3: "labels", 4: "custom gates", 5: "gate uses"}


def read_r1cs(path: Path) -> R1CS:
    """Reads a .r1cs file. A damaged one, or one with custom gates, is a FormatError."""
    return parse_r1cs(printable(os.fsdecode(path)), read_file(path))


def parse_r1cs(source: str, data: Bytes) -> R1CS:
    sections = read_sections(source, data, b"r1cs", 1, _R1CS_SECTIONS, required=2)
    for gates in (sections[number] for number in (4, 5) if number in sections):
        if gates.number(4, "the count"):
            raise gates.error("the circuit uses custom gates, which Groth16 cannot prove")

    header, body = sections[1], sections[2]
    width, context = read_field(header)
    wires = header.number(4, "the wire count")
    public = header.number(4, "the output count") + header.number(4, "the public input count")
    if public >= wires:
        raise header.error(f"{wires} wires cannot hold the constant 1 and {public} public signals")
    header.take(4 + 8, "the private input and label counts")
    count = header.number(4, "the constraint count")
    if 3 * 4 * count > len(body.remaining):
        raise header.error(f"{count} constraints cannot fit in {len(body.remaining)} bytes")
    try:
        domain = Domain.at_least(context, count + public + 1, convention="snarkjs")
    except DomainError as error:
        raise header.error(f"the circuit does not fit its field: {error}") from None
    header.finish()
    if 3 in sections:
        sections[3].take(8 * wires, f"a label for each of {wires} wires")
        sections[3].finish()
    matrix = _read_matrix(body, context.kernel, width, count, wires)
    return wrap_constraints(Constraints(domain, count, wires, public, matrix))


def _read_matrix(body: Reader, kernel: Kernel, width: int, count: int, wires: int) -> SparseRows:
    if width == kernel.sparse_width:
        matrix = kernel.index_rows(body.remaining, 3 * count, wires)
        rows, size = matrix.extent()
        body.take(size, "the constraints")
        if rows < 3 * count:
            _explain(body, kernel, width, rows, wires)
    else:
        parts = [_read_row(body, kernel, width, row, wires) for row in range(3 * count)]
        matrix = kernel.index_rows(np.frombuffer(b"".join(parts), np.uint8), 3 * count, wires)
    body.finish()
    return matrix


def _read_row(body: Reader, kernel: Kernel, width: int, row: int, wires: int) -> bytes:
    """One linear combination, checked, with elements of the kernel's width."""
    name = f"combination {'ABC'[row % 3]} of constraint {row // 3}"
    count = body.number(4, f"the term count of {name}")
    terms, parts = body.part(count * (4 + width), name), [count.to_bytes(4, "little")]
    for _ in range(count):
        if (wire := terms.number(4, "a wire")) >= wires:
            raise terms.error(f"{name} uses wire {wire}, but there are only {wires} wires")
        if (value := terms.number(width, "a coefficient")) >= kernel.modulus:
            raise terms.error(f"{name} has the coefficient {value}, which is not below the prime")
        parts += [wire.to_bytes(4, "little"), value.to_bytes(kernel.sparse_width, "little")]
    return b"".join(parts)


def _explain(body: Reader, kernel: Kernel, width: int, row: int, wires: int) -> NoReturn:
    """Raises the error for the row at which the kernel stopped."""
    _read_row(body, kernel, width, row, wires)
    raise AssertionError("the kernel refused a good row")
