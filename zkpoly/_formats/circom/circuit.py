"""Reads a circuit, from a .r1cs file or its JSON export, and the names of its signals."""

from __future__ import annotations

import os

from zkpoly._base.files import Path, read_file
from zkpoly._base.text import printable
from zkpoly._fields.conventions import check_convention
from zkpoly._formats.circom.header import Labels
from zkpoly._formats.circom.kinds import CIRCUIT, refuse_other_kinds, start_of_text
from zkpoly._formats.circom.r1cs_file import parse_r1cs
from zkpoly._formats.circom.r1cs_json import parse_r1cs_json
from zkpoly._formats.circom.symbols import parse_symbols
from zkpoly._kernel.interface import Bytes
from zkpoly._proofs.r1cs import R1CS, Constraints, wrap_constraints


def read_r1cs(
    path: str | os.PathLike[str],
    *,
    sym: str | os.PathLike[str] | None = None,
    convention: str | None = "snarkjs",
) -> R1CS:
    """Reads a compiled circom circuit.

    Args:
        path: A .r1cs file, or what `snarkjs r1cs export json` makes of one.
        sym: The .sym file of the same build, whose signal names `explain` then uses.
        convention: Whose roots of unity the circuit's domain takes. A key of ark-groth16 needs
            "arkworks".

    Raises:
        FormatError: A file is damaged or of another kind, the circuit has custom gates, or the
            names do not fit it.
        DomainError: The convention is unknown.

    >>> circom.read_r1cs("examples/circuit/demo.r1cs", sym="examples/circuit/demo.sym")
    <R1CS of 112 constraints on 114 wires over bn254>
    """
    if convention is not None:
        check_convention(convention)
    constraints, labels = read_circuit(path)
    names = None if sym is None else read_names(sym, constraints.wires, labels)
    return wrap_constraints(constraints._replace(convention=convention, names=names))


def read_circuit(path: Path) -> tuple[Constraints, Labels | None]:
    return parse_circuit(printable(os.fsdecode(path)), read_file(path))


def parse_circuit(source: str, data: Bytes) -> tuple[Constraints, Labels | None]:
    refuse_other_kinds(source, data, CIRCUIT)
    # A file that is cut short within its magic bytes counts as a .r1cs file too.
    has_magic = b"r1cs".startswith(data[:4].tobytes())
    if has_magic or (source.lower().endswith(".r1cs") and "{" not in start_of_text(data)):
        return parse_r1cs(source, data)
    return parse_r1cs_json(source, data)


def read_names(path: Path, wires: int, labels: Labels | None) -> dict[int, str]:
    return parse_symbols(printable(os.fsdecode(path)), read_file(path), wires, labels)
