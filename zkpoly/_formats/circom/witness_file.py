"""Reads a witness, from a .wtns file or from snarkjs's JSON export of one."""

from __future__ import annotations

import os

import numpy as np

from zkpoly._base.errors import FieldMismatchError, FormatError
from zkpoly._base.files import read_file
from zkpoly._base.text import printable
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.named import circom_name
from zkpoly._formats import json
from zkpoly._formats.circom.kinds import WITNESS, refuse_other_kinds
from zkpoly._formats.circom.sections import read_field, read_sections
from zkpoly._kernel.interface import Bytes
from zkpoly._types.packed import unwrap, wrap
from zkpoly._types.vector import Vector


def read_witness(path: str | os.PathLike[str], field: AnyField | None = None) -> Vector:
    """Reads the values of a circuit's wires.

    Args:
        path: A .wtns file, or snarkjs's JSON export of one.
        field: The field that the witness must be over. It is required for a JSON file, which
            does not name its field.

    Raises:
        FormatError: The file is damaged or of another kind, or its first value is not 1.
        FieldMismatchError: The file names another field.

    >>> len(circom.read_witness("examples/circuit/demo.wtns"))
    114
    """
    wanted = None if field is None else context_of(field)
    source, data = printable(os.fsdecode(path)), read_file(path)
    refuse_other_kinds(source, data, WITNESS)
    # A file that is cut short within its magic bytes counts as a .wtns file too.
    if b"wtns".startswith(data[:4].tobytes()) or source.lower().endswith(".wtns"):
        witness = parse_wtns(source, data)
    elif wanted is None:
        raise FormatError(f"{source}: this is not a .wtns file, and a JSON witness needs `field`")
    else:
        witness = json.decode(data.tobytes(), source).vector(wanted)
    context, _ = unwrap(witness)
    if wanted is not None and wanted.modulus != context.modulus:
        raise FieldMismatchError(
            f"{source}: the witness is over {circom_name(context.modulus)}, "
            f"not over {circom_name(wanted.modulus)}"
        )
    if witness[:1].tolist() != [1]:
        found = f"is {witness[:1].tolist()[0]}" if len(witness) else "is missing"
        raise FormatError(f"{source}: the first value of a witness must be 1, but it {found}")
    return witness if field is None else Vector(field, witness)


def parse_wtns(source: str, data: Bytes) -> Vector:
    sections = read_sections(source, data, b"wtns", [1, 2], {1: "header", 2: "values"}, required=2)
    header, body = sections[1], sections[2]
    width, context = read_field(header)
    count = header.number(4, "the value count")
    header.finish()
    kernel = context.kernel
    values = body.remaining[: count * width]
    if len(values) < count * width:
        body.take(count * width, f"a list of {count} values")  # This raises the error.
    rows = values.reshape(count, width)
    array = kernel.from_bytes(np.ascontiguousarray(rows[:, : kernel.byte_width]), "little")
    # A value is also too large if it has a non-zero byte beyond those that the kernel read.
    too_wide, _ = rows[:, kernel.byte_width :].nonzero()
    bad = too_wide[:1].tolist()
    if (unreduced := kernel.first_unreduced(array)) >= 0:
        bad.append(unreduced)
    if bad:
        body.take(min(bad) * width, "the values")
        value = body.number(width, "a value")
        raise body.error(f"value {min(bad)} is {value}, which is not below the prime")
    body.take(count * width, "the values")
    body.finish()
    return wrap(Vector, context, array)
