"""What the sections of .r1cs and .wtns files hold."""

from typing import NamedTuple, NoReturn

import numpy as np

from ._domain import Domain
from ._errors import DomainError
from ._fields import Field, field_of_file, kernel_of
from ._kernel import Kernel
from ._kernel.interface import Bytes, SparseRows
from ._number_theory import is_prime
from ._sections import Reader, read_sections
from ._vector import Vector

_WIDEST_ELEMENT = 128  # bytes; testing a far larger number for primality would take minutes
_R1CS_SECTIONS = {1: "header", 2: "constraints", 3: "labels", 4: "custom gates", 5: "gate uses"}


class Constraints(NamedTuple):
    domain: Domain
    length: int
    wires: int
    public: int
    matrix: SparseRows  # the rows A, B and C of each constraint in turn


def parse_r1cs(source: str, data: Bytes) -> Constraints:
    sections = read_sections(source, data, b"r1cs", 1, _R1CS_SECTIONS, required=2)
    for gates in (sections[number] for number in (4, 5) if number in sections):
        if gates.number(4, "the count"):
            raise gates.error("the circuit uses custom gates, which Groth16 cannot prove")

    header, body = sections[1], sections[2]
    width, field = _read_field(header)
    wires = header.number(4, "the wire count")
    public = header.number(4, "the output count") + header.number(4, "the public input count")
    if public >= wires:
        raise header.error(f"{wires} wires cannot hold the constant 1 and {public} public signals")
    header.take(4 + 8, "the private input and label counts")
    count = header.number(4, "the constraint count")
    if 3 * 4 * count > len(body.remaining):
        raise header.error(f"{count} constraints cannot fit in {len(body.remaining)} bytes")
    try:
        domain = Domain.at_least(field, count + public + 1, convention="snarkjs")
    except DomainError as error:
        raise header.error(f"the circuit does not fit its field: {error}") from None
    header.finish()
    if 3 in sections:
        sections[3].take(8 * wires, f"a label for each of {wires} wires")
        sections[3].finish()
    return Constraints(
        domain, count, wires, public, _read_matrix(body, domain, width, count, wires)
    )


def _read_field(header: Reader) -> tuple[int, Field]:
    width = header.number(4, "the element size")
    if not 1 <= width <= _WIDEST_ELEMENT:
        raise header.error(f"the element size must be from 1 to {_WIDEST_ELEMENT}, not {width}")
    p = header.number(width, "the prime")
    if not is_prime(p):
        raise header.error(f"the modulus {p} is not a prime")
    return width, field_of_file(p)


def _read_matrix(body: Reader, domain: Domain, width: int, count: int, wires: int) -> SparseRows:
    kernel = domain._kernel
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


def parse_wtns(source: str, data: Bytes) -> Vector:
    sections = read_sections(source, data, b"wtns", 2, {1: "header", 2: "values"}, required=2)
    header, body = sections[1], sections[2]
    width, field = _read_field(header)
    count = header.number(4, "the value count")
    header.finish()
    kernel = kernel_of(field)
    values = body.remaining[: count * width]
    if len(values) < count * width:
        body.take(count * width, f"a list of {count} values")
    rows = values.reshape(count, width)
    array = kernel.from_bytes(np.ascontiguousarray(rows[:, : kernel.byte_width]), "little")
    too_wide = rows[:, kernel.byte_width :].nonzero()[0][:1].tolist()
    if bad := [index for index in (kernel.first_unreduced(array), *too_wide) if index >= 0]:
        body.take(min(bad) * width, "the values")
        value = body.number(width, "a value")
        raise body.error(f"value {min(bad)} is {value}, which is not below the prime")
    body.take(count * width, "the values")
    body.finish()
    return Vector._of(field, kernel, array)
