"""Fast polynomial arithmetic for zero-knowledge proof systems. Nothing here is constant-time."""

import typing as _typing

from zkpoly import circom, multilinear, ring, sequences, series, testvectors
from zkpoly._base.errors import (
    DomainError,
    FieldMismatchError,
    FormatError,
    NotDivisibleError,
    ZkpolyError,
)
from zkpoly._base.version import __version__ as __version__
from zkpoly._fields.classes import GF, backend
from zkpoly._fields.galois_types import Field as _Field
from zkpoly._formats import released_paths as _released_paths
from zkpoly._kernel import get_threads, set_threads
from zkpoly._proofs.expression import Column, Expression
from zkpoly._proofs.openings import opening_quotient
from zkpoly._proofs.quotients import failing_rows, vanishing_quotient
from zkpoly._proofs.transcript import Transcript
from zkpoly._types.divisor import Divisor, divide
from zkpoly._types.domain import Domain
from zkpoly._types.matrix import SparseMatrix
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Vector

__all__ = [
    "BLS12_381",
    "BN254",
    "GF",
    "Column",
    "Divisor",
    "Domain",
    "DomainError",
    "Expression",
    "FieldMismatchError",
    "FormatError",
    "NotDivisibleError",
    "Poly",
    "SparseMatrix",
    "Transcript",
    "Vector",
    "ZkpolyError",
    "backend",
    "circom",
    "divide",
    "failing_rows",
    "get_threads",
    "multilinear",
    "opening_quotient",
    "ring",
    "sequences",
    "series",
    "set_threads",
    "testvectors",
    "vanishing_quotient",
]

# These two are galois classes, so they are made, and galois is imported, only on first use.
BN254: _Field
BLS12_381: _Field

if not _typing.TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> _Field:
        if name not in ("BN254", "BLS12_381"):
            raise AttributeError(f"module 'zkpoly' has no attribute {name!r}")
        return globals().setdefault(name, GF(name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


_released_paths.register()
