"""The Fiat-Shamir transcript. Its byte stream is fixed for good: see docs/formats.md."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Set
from itertools import chain, islice
from typing import Any, NoReturn

from zkpoly._fields.arguments import Scalar, at_least, describe, is_scalar, residue
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.foreign import is_foreign_number, is_foreign_polynomial
from zkpoly._fields.galois_types import Element, GaloisPoly
from zkpoly._fields.random import sample, uniform_blocks
from zkpoly._kernel.interface import check_capacity
from zkpoly._types.packed import wrap
from zkpoly._types.poly import Poly, coefficients_of
from zkpoly._types.vector import Values, Vector, to_array

_VERSION = b"zkpoly-transcript/1"
_SEED_BYTES = 64


def _frame(kind: bytes, payload: bytes) -> bytes:
    """A message with its kind and its length, so that no two lists of messages read alike."""
    return kind + len(payload).to_bytes(8, "big") + payload


def _shortest_bytes(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8, "big")


class Transcript:
    """A Fiat-Shamir transcript on SHAKE256: it draws challenges from all that was said before.

    Use it in place of hashing values yourself. `sha256(x)` of a galois scalar hashes a memory
    address, and binds nothing.

    Args:
        field: The galois class of the scalars.
        label: A `str` or `bytes` that names the protocol.

    >>> prover, verifier = Transcript(BN254, "demo"), Transcript(BN254, "demo")
    >>> prover.absorb(b"a commitment", BN254(5), Vector(BN254, [1, 2]))
    >>> verifier.absorb(b"a commitment", 5, [1, 2])
    >>> bool(prover.challenge() == verifier.challenge())
    True
    """

    __module__ = "zkpoly"
    __slots__ = ("_context", "_state")

    def __init__(self, field: AnyField, label: str | bytes) -> None:
        self._context = context_of(field)
        if not isinstance(label, (str, bytes, bytearray)):
            raise TypeError(f"the label must be a str or bytes, not {describe(label)}")
        self._state = hashlib.shake_256(
            _VERSION + _frame(b"F", _shortest_bytes(self._context.modulus))
        )
        self.absorb(label)

    def absorb(self, *messages: bytes | str | Scalar | Values | Poly) -> None:
        """Takes in bytes, text, scalars, sequences of scalars and `Poly`s.

        Messages of different kinds never give the same challenge. Equal values of one kind do,
        whatever their Python type.

        Anything else is a TypeError, and then none of the messages is absorbed.
        """
        for frame in [self._framed(message) for message in messages]:
            self._state.update(frame)

    def _framed(self, message: Any) -> bytes:
        kernel = self._context.kernel
        if isinstance(message, memoryview) and (
            message.format not in "Bbc" or isinstance(message.obj, Element)
        ):
            raise TypeError("this memoryview is not of bytes: absorb the values themselves")
        if isinstance(message, (bytes, bytearray, memoryview)):
            return _frame(b"B", bytes(message))
        if isinstance(message, str):
            return _frame(b"T", message.encode())
        if isinstance(message, (Poly, GaloisPoly)):
            kind, data = b"P", coefficients_of(kernel, message)
        elif is_scalar(message) or is_foreign_number(message):
            kind, data = b"S", kernel.pack([residue(kernel.modulus, message)])
        elif isinstance(message, Iterable) and not (
            isinstance(message, (Set, Mapping)) or is_foreign_polynomial(message)
        ):
            if getattr(message, "ndim", 1) != 1:
                raise TypeError(f"a sequence has one axis, unlike {describe(message)}")
            kind, data = b"V", to_array(kernel, message)
        else:
            raise TypeError(
                "a transcript absorbs bytes, str, scalars, sequences of scalars and Polys, "
                f"not {describe(message)}; give a curve point as its bytes"
            )
        return _frame(kind, kernel.to_bytes(data, "big").tobytes())

    def challenge(self) -> Element:
        """Draws a uniform scalar."""
        return self.challenges(1)[0]

    def challenges(self, n: int) -> Vector:
        """Draws n uniform scalars."""
        kernel, n = self._context.kernel, at_least(0, n, "n")
        kernel.reserve(n)
        return wrap(Vector, self._context, sample(kernel, n, self._seed(b"C", n)))

    def indices(self, count: int, bound: int) -> list[int]:
        """Draws `count` uniform integers below `bound`. They are independent, and may repeat."""
        count, bound = at_least(0, count, "count"), at_least(1, bound, "the bound")
        check_capacity(count)
        blocks = uniform_blocks(bound, self._seed(b"I", count, _shortest_bytes(bound)))
        return [
            int.from_bytes(row.tobytes(), "big")
            for row in islice(chain.from_iterable(blocks), count)
        ]

    def _seed(self, kind: bytes, count: int, more: bytes = b"") -> int:
        """Absorbs the request itself, so that the next draw differs, and gives a seed for it."""
        self._state.update(_frame(kind, count.to_bytes(8, "big") + more))
        return int.from_bytes(self._state.digest(_SEED_BYTES), "big")

    def __copy__(self) -> Transcript:
        twin: Transcript = object.__new__(type(self))
        twin._context, twin._state = self._context, self._state.copy()
        return twin

    def __deepcopy__(self, memo: object) -> Transcript:
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Transcript has no stored form: absorb the same messages again")
