"""Reads snarkjs's proving key for Groth16, a .zkey file."""

from __future__ import annotations

import os

import numpy as np

from zkpoly._base.errors import DomainError
from zkpoly._base.files import Content, open_content
from zkpoly._base.number_theory import power
from zkpoly._base.text import printable
from zkpoly._curves.types import Curve, Point, Points, scalars_of
from zkpoly._fields.context import Context
from zkpoly._formats.circom.kinds import KEY, refuse_other_kinds
from zkpoly._formats.circom.points import check_count, read_curves, read_points
from zkpoly._formats.circom.sections import Reader, read_sections, require_sections
from zkpoly._proofs.proving_key import KeyParts, ProvingKey, wrap_key
from zkpoly._types.domain import Domain
from zkpoly._types.matrix import SparseMatrix
from zkpoly._types.packed import wrap
from zkpoly._types.vector import Vector

_SECTIONS = dict(
    enumerate(["protocol", "header", "public", "matrix", "a", "b1", "b2", "private", "h"], 1)
)
_GROTH16, _OTHER_PROTOCOLS = 1, {2: "PLONK", 10: "fflonk"}
_ENTRY = np.dtype([("matrix", "<u4"), ("row", "<u4"), ("wire", "<u4"), ("value", "u1", 32)])


def read_zkey(path: str | os.PathLike[str]) -> ProvingKey:
    """Reads a Groth16 proving key that snarkjs made, over BN254 or BLS12-381.

    Each point is checked to be in its group. Whether the key is that of an honest ceremony is not
    checked: `snarkjs zkey verify` does that.

    Raises:
        FormatError: The file is damaged, is of another kind, or is the key of another protocol.

    >>> circom.read_zkey("tests/manual/snarkjs/cubic.zkey")
    <ProvingKey of 8 rows and 6 wires over bls12-381>
    """
    with open_content(path) as data:
        return parse_zkey(printable(os.fsdecode(path)), data)


def parse_zkey(source: str, data: Content) -> ProvingKey:
    refuse_other_kinds(source, data, KEY)
    sections = read_sections(source, data, b"zkey", [1, 2], _SECTIONS, required=1)
    _check_protocol(sections[1])
    require_sections(source, sections, _SECTIONS, len(_SECTIONS))

    header = sections[2]
    g1, g2 = read_curves(header)
    context = scalars_of(g1)
    if header.number(4, "the size of a scalar") != 32 or header.number(32, "r") != context.modulus:
        raise header.error(f"the scalars' prime is not that of {g1.name}")
    wires = header.number(4, "the wire count")
    known = header.number(4, "the count of public signals") + 1  # The constant 1 is known too.
    if known > wires:
        raise header.error(f"{known - 1} public signals and the constant do not fit {wires} wires")
    domain = _read_domain(header, context)
    singles = {
        name: _read_secret(header, g2 if name.endswith("2") else g1, name)
        for name in ("alpha1", "beta1", "beta2", "gamma2", "delta1", "delta2")
    }
    header.finish()

    def points(number: int, curve: Curve, count: int) -> Points:
        what = f"the list `{_SECTIONS[number]}`"
        check_count(sections[number], curve, count, what)
        return read_points(sections[number], curve, count, what)

    # The matrices come last: by then the file has shown that its counts are not beyond all reason.
    return wrap_key(
        KeyParts(
            domain,
            **singles,
            public=points(3, g1, known),
            a=points(5, g1, wires),
            b1=points(6, g1, wires),
            b2=points(7, g2, wires),
            private=points(8, g1, wires - known),
            h=points(9, g1, domain.size),
            matrices=_read_matrices(sections[4], context, (domain.size, wires)),
        )
    )


def _check_protocol(section: Reader[Content]) -> None:
    number = section.number(4, "the protocol")
    if number != _GROTH16:
        name = _OTHER_PROTOCOLS.get(number, f"the unknown protocol {number}")
        raise section.error(f"this is a key for {name}, and zkpoly reads only those for Groth16")
    section.finish()


def _read_domain(header: Reader[Content], context: Context) -> Domain:
    size = header.number(4, "the domain's size")
    if size.bit_count() != 1:
        raise header.error(f"the domain's size must be a power of two, not {size}")
    try:
        return Domain(context, size, convention="snarkjs")
    except DomainError as error:
        raise header.error(str(error)) from None


def _read_secret(header: Reader[Content], curve: Curve, name: str) -> Point:
    """One of the ceremony's secrets times the generator. Zeroed bytes would read as infinity."""
    [point] = read_points(header, curve, 1, name)
    if not point:
        raise header.error(f"{name} is the point at infinity, which no ceremony gives")
    return point


def _read_matrices(
    section: Reader[Content], context: Context, shape: tuple[int, int]
) -> tuple[SparseMatrix, SparseMatrix]:
    count = section.number(4, "the entry count")
    data = section.take(count * _ENTRY.itemsize, f"a list of {count} entries").tobytes()
    entries, kernel = np.frombuffer(data, _ENTRY), context.kernel
    for name, bound in zip(("matrix", "row", "wire"), (2, *shape), strict=True):
        if len(wrong := np.flatnonzero(entries[name] >= bound)):
            found = entries[name][wrong[0]]
            raise section.error(
                f"entry {wrong[0]} has the {name} {found}, which is not below {bound}"
            )
    stored = kernel.from_bytes(np.ascontiguousarray(entries["value"]), "little")
    if (index := kernel.first_unreduced(stored)) >= 0:
        raise section.error(f"entry {index} has a coefficient that is not below the prime")
    section.finish()
    # A coefficient is stored times the square of the Montgomery radix, which is 2^256.
    values = wrap(Vector, context, kernel.scale(stored, power(2, -512, context.modulus)))
    a, b = (
        SparseMatrix.from_entries(
            context, entries["row"][its], entries["wire"][its], values[its], shape
        )
        for its in (entries["matrix"] == 0, entries["matrix"] == 1)
    )
    return a, b
