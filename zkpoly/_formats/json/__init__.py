"""The one JSON reader, for vector files, polynomials and witnesses, and the writer."""

from zkpoly._formats.json.values import Value, decode, read
from zkpoly._formats.json.writer import encode

__all__ = ["Value", "decode", "encode", "read"]
