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
    """No domain has this size, root or offset, or a sequence's length does not fit the domain."""

    __module__ = "zkpoly"


class NotDivisibleError(ZkpolyError, ValueError):
    """An exact division left a remainder.

    Attributes:
        rows: Every row of the domain at which the numerator is not zero. It is empty if the
            division had no domain.
        constraint: The name of the failing constraint, or None if it has no name.
    """

    __module__ = "zkpoly"

    def __init__(
        self, message: str, rows: Iterable[int] = (), constraint: str | None = None
    ) -> None:
        super().__init__(message)
        self.rows: list[int] = list(rows)
        self.constraint = constraint


class FormatError(ZkpolyError, ValueError):
    """A file, a pickle or a string of bytes is malformed. The message says where and why."""

    __module__ = "zkpoly"
