"""The exceptions of the package."""

from __future__ import annotations

from collections.abc import Iterable


class ZkpolyError(Exception):
    """The base of zkpoly's own errors."""

    __module__ = "zkpoly"


class FieldMismatchError(ZkpolyError, TypeError):
    """The operands come from fields of different order."""

    __module__ = "zkpoly"


class DomainError(ZkpolyError, ValueError):
    """A size, root or offset is impossible, or a length does not fit the domain."""

    __module__ = "zkpoly"


class NotDivisibleError(ZkpolyError, ValueError):
    """An exact division left a remainder.

    `rows` lists every row at which the numerator is not zero, and is empty if no domain is
    involved. `constraint` is the name of the failing constraint, if it has one.
    """

    __module__ = "zkpoly"

    def __init__(
        self, message: str, rows: Iterable[int] = (), constraint: str | None = None
    ) -> None:
        super().__init__(message)
        self.rows: list[int] = list(rows)
        self.constraint = constraint


class FormatError(ZkpolyError, ValueError):
    """A file or an encoding is bad. The message says which, where and why."""

    __module__ = "zkpoly"
