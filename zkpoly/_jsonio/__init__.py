"""The one JSON reader, for vector files, polynomials and witnesses, and the writer."""

import os

from .._fields import Field
from .._vector import Vector
from .numbers import field_named
from .values import Value, decode, read
from .writer import encode

__all__ = ["Value", "decode", "decode_vector", "encode", "field_named", "read", "read_vector"]


def decode_vector(data: bytes, source: str, field: Field) -> Vector:
    """A JSON array of elements. `source` names it in errors."""
    return decode(data, source).vector(field)


def read_vector(path: str | os.PathLike[str], field: Field) -> Vector:
    return read(path).vector(field)
