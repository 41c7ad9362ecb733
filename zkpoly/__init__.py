"""Fast polynomial arithmetic for zero-knowledge proof systems. Nothing here is constant-time."""

from . import circom, ring, sequences, series, testvectors
from ._division import Divisor, divide
from ._domain import Domain
from ._errors import DomainError, FieldMismatchError, FormatError, NotDivisibleError, ZkpolyError
from ._expression import Column, Expression
from ._fields import BLS12_381, BN254, GF, backend
from ._kernel import get_threads, set_threads
from ._poly import Poly
from ._quotients import failing_rows, opening_quotient, vanishing_quotient
from ._vector import Vector
from ._version import __version__ as __version__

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
    "Vector",
    "ZkpolyError",
    "backend",
    "circom",
    "divide",
    "failing_rows",
    "get_threads",
    "opening_quotient",
    "ring",
    "sequences",
    "series",
    "set_threads",
    "testvectors",
    "vanishing_quotient",
]
