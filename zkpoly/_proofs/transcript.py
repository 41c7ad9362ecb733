"""The Fiat-Shamir transcript. Its byte stream is fixed for good: see docs/formats.md."""

from __future__ import annotations

import hashlib
import operator
import os
import sys
import threading
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, NoReturn

import numpy as np

from zkpoly._base.integers import parse_integer
from zkpoly._base.warn import warn
from zkpoly._curves.layouts import BIG
from zkpoly._curves.types import Point, Points, bytes_of
from zkpoly._fields.arguments import (
    Scalar,
    at_least,
    describe,
    is_scalar,
    items_of,
    reserve_list,
    residue,
)
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.foreign import advice_for, is_foreign_number, is_foreign_polynomial
from zkpoly._fields.galois_types import Element, GaloisArray, GaloisPoly
from zkpoly._fields.random import sample, uniform_integers
from zkpoly._kernel import Array, Kernel
from zkpoly._types.matrix import SparseMatrix
from zkpoly._types.packed import Packed, PointSet, wrap
from zkpoly._types.poly import Poly, coefficients_of
from zkpoly._types.symbolic import Symbolic
from zkpoly._types.vector import Values, Vector, to_array

_VERSION = b"zkpoly-transcript/1"
_SEED_BYTES = 64
# These can be absorbed, but not as the items of a sequence.
_WHOLE_MESSAGES = (bytes, bytearray, memoryview, list, tuple, Packed, PointSet, GaloisPoly, Points)


def _frame(kind: bytes, payload: bytes) -> bytes:
    """A message with its kind and its length, so that no two lists of messages read alike."""
    return kind + len(payload).to_bytes(8, "big") + payload


def _shortest_bytes(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8, "big")


class Transcript:
    """A Fiat-Shamir transcript on SHAKE256: it draws challenges from all that was said before.

    Threads may share one, as each call is atomic.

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
    __slots__ = ("_context", "_locks", "_state")

    def __init__(self, field: AnyField, label: str | bytes) -> None:
        self._context = context_of(field)
        if not isinstance(label, (str, bytes, bytearray)):
            raise TypeError(f"the label must be a str or bytes, not {describe(label)}")
        self._locks: dict[int, threading.Lock] = {}
        self._state = hashlib.shake_256(
            _VERSION + _frame(b"F", _shortest_bytes(self._context.modulus))
        )
        self.absorb(label)

    def absorb(self, *messages: bytes | str | Scalar | Values | Poly | Point | Points) -> None:
        """Takes in bytes, text, scalars, sequences of scalars, `Poly`s, a `Point` and `Points`.

        Messages of different kinds never give the same challenge. Equal values of one kind do,
        whatever their Python type.

        Anything else is a TypeError, and then none of the messages is absorbed. An integer that is
        p or more, or -p or less, draws a warning, because only its residue is bound.
        """
        self._append([self._framed(message) for message in messages])

    def _append(self, frames: list[bytes]) -> Any:
        """Adds the frames in one step, and gives the state of the hash just after them.

        A state never changes once it is stored. So a copy, a forked process and the code that
        catches Ctrl-C each see all of a call or none of it.
        """
        # Each process has its own lock, since a forked one may inherit a lock that is held by a
        # thread which it does not inherit.
        with self._locks.setdefault(os.getpid(), threading.Lock()):
            state = self._state.copy()
            for frame in frames:
                state.update(frame)
            self._state = state
        return state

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
        if isinstance(message, (Point, Points)):
            kind, curve = b"G" if isinstance(message, Point) else b"H", message.curve
            return _frame(kind, f"{curve.name}:{curve.group}:".encode() + bytes_of(message, BIG))
        if isinstance(message, (Poly, GaloisPoly)):
            kind, data = b"P", coefficients_of(kernel, message)
        elif is_scalar(message) or is_foreign_number(message):
            kind, data = b"S", kernel.pack([residue(kernel.modulus, message)])
            _warn_if_reduced(kernel.modulus, [message])
        elif isinstance(message, Iterable) and not (
            isinstance(message, (Set, Mapping, SparseMatrix)) or is_foreign_polynomial(message)
        ):
            kind, data = b"V", _sequence(kernel, message)
        else:
            raise TypeError(
                "a transcript absorbs bytes, str, scalars, sequences of scalars, Polys and "
                f"points, not {describe(message)}{_advice(message)}"
            )
        return _frame(kind, kernel.to_bytes(data, "big").tobytes())

    def challenge(self) -> Element:
        """Draws a uniform scalar."""
        context = self._context
        return context.scalar(next(uniform_integers(context.modulus, self._seed(b"C", 1), 1)))

    def challenges(self, n: int) -> Vector:
        """Draws n uniform scalars."""
        kernel, n = self._context.kernel, at_least(0, n, "n")
        kernel.reserve(n)
        return wrap(Vector, self._context, sample(kernel, n, self._seed(b"C", n)))

    def indices(self, count: int, bound: int) -> list[int]:
        """Draws `count` uniform integers below `bound`. They are independent, and may repeat."""
        count, bound = at_least(0, count, "count"), at_least(1, bound, "the bound")
        # Python shares the integers up to 256, so only larger ones take room of their own.
        reserve_list(count, 0 if bound < 2**12 else sys.getsizeof(bound >> 4))
        seed = self._seed(b"I", count, _shortest_bytes(bound))
        return list(islice(uniform_integers(bound, seed, count), count))

    def _seed(self, kind: bytes, count: int, more: bytes = b"") -> int:
        """Absorbs the request itself, so that the next draw differs, and gives a seed for it."""
        state = self._append([_frame(kind, count.to_bytes(8, "big") + more)])
        return int.from_bytes(state.digest(_SEED_BYTES), "big")

    def __copy__(self) -> Transcript:
        twin: Transcript = object.__new__(type(self))
        twin._context, twin._locks, twin._state = self._context, {}, self._state
        return twin

    def __deepcopy__(self, memo: object) -> Transcript:
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Transcript has no stored form: absorb the same messages again")


def _sequence(kernel: Kernel, message: Any) -> Array:
    """The elements of a message that should be a sequence of scalars."""
    if getattr(message, "ndim", 1) != 1:
        raise TypeError(f"a sequence has one axis, unlike {describe(message)}")
    if isinstance(message, (Vector, PointSet, GaloisArray)):
        return to_array(kernel, message)
    is_array = isinstance(message, np.ndarray)
    items = message.tolist() if is_array else items_of(message, "scalars")
    kinds = set(map(type, items))
    if any(issubclass(kind, Point) for kind in kinds):
        raise TypeError(
            f"this {type(message).__name__} holds points: absorb Points(curve, items), "
            "or give each item as a message of its own, with absorb(*items)"
        )
    if not is_array and any(issubclass(kind, _WHOLE_MESSAGES) for kind in kinds):
        raise TypeError(
            f"this {type(message).__name__} holds more than scalars: "
            "give each item as a message of its own, with absorb(*items)"
        )
    data = to_array(kernel, message if is_array else items)
    _warn_if_reduced(kernel.modulus, items)
    return data


def _warn_if_reduced(p: int, items: Iterable[Any]) -> None:
    """Warns if one of these scalars or numerals is so large that a smaller one absorbs alike.

    A negative integer above -p is the usual way to write an element, and draws no warning.
    """
    for item in items:
        if not -p < (item if type(item) is int else _unreduced(item)) < p:
            warn(
                "an absorbed integer is p or more, or -p or less, and only its residue modulo p "
                "is bound. Absorb a digest or a curve's coordinate as bytes; if the residue is "
                "what you mean, reduce it first"
            )
            return


def _unreduced(item: Any) -> int:
    if isinstance(item, (np.ndarray, np.generic)):
        return _unreduced(item.item())
    return parse_integer(item) if isinstance(item, str) else operator.index(item)


def _advice(message: Any) -> str:
    """How to absorb a message that was refused, as the end of the error."""
    if isinstance(message, SparseMatrix):
        return "; absorb M.shape, and then absorb(list(row), list(row.values())) for each row of M"
    if isinstance(message, Symbolic):
        return "; absorb its to_poly()"
    if isinstance(message, (Set, Mapping)):
        return "; give its contents in an order that prover and verifier agree on"
    return advice_for(message) or "; give another library's point as its bytes"
