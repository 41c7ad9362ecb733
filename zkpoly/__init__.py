"""Fast polynomial arithmetic for zero-knowledge proof systems. Nothing here is constant-time.

A field is a galois class. `BN254` and `BLS12_381` are the scalar fields of those curves, and `GF`
makes any other prime field. Start with `Poly`, `Vector` and `Domain`.

>>> X = Poly.x(BN254)
>>> vanishing_quotient(X**5 - X, Domain(BN254, 4))
Poly(bn254, X)

The modules `circom`, `curves`, `kzg`, `multilinear`, `ring`, `sequences`, `series` and
`testvectors` have help pages of their own.
"""

import typing as _typing

from zkpoly import circom, curves, kzg, multilinear, ring, sequences, series, testvectors
from zkpoly._base.callers import is_called_from as _is_called_from
from zkpoly._base.errors import (
    DomainError,
    FieldMismatchError,
    FormatError,
    NotDivisibleError,
    ZkpolyError,
)
from zkpoly._base.version import __version__ as __version__
from zkpoly._fields.classes import GF, backend
from zkpoly._fields.galois_types import FieldClass as _Field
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
    "curves",
    "divide",
    "failing_rows",
    "get_threads",
    "kzg",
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
_NAMED_FIELDS = ("BN254", "BLS12_381")

# A type checker that saw __getattr__ would accept any name, however misspelt.
if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> _Field:
        if name not in _NAMED_FIELDS:
            raise AttributeError(f"module 'zkpoly' has no attribute {name!r}")
        return globals().setdefault(name, GF(name))


def __dir__() -> list[str]:
    names = {*globals(), *__all__}
    # help() would describe each field as a class, by reading every property of it, and some of
    # galois's properties raise. So help() alone is not shown the fields: tab completion is.
    if _is_called_from("pydoc"):
        names -= set(_NAMED_FIELDS)
    return sorted(names)


_released_paths.register()
