"""Elements as bytes, and the stored form of a pickle. Both are fixed: see docs/formats.md."""

import copyreg
import pickle
import sys
from functools import lru_cache
from typing import Any

import numpy as np

from zkpoly._base.errors import FormatError
from zkpoly._base.factoring import is_prime
from zkpoly._fields.context import Context
from zkpoly._fields.named import name_of
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.interface import ByteOrder, Bytes

PICKLE_VERSION = 1

# Up to this order galois may build tables for a class, which is too slow to do on the off chance.
_LARGEST_TABLED = 1 << 20


def checked_byteorder(byteorder: Any) -> ByteOrder:
    if byteorder not in ("little", "big"):
        raise ValueError(f"byteorder must be 'little' or 'big', not {byteorder!r}")
    return "little" if byteorder == "little" else "big"


def flat_bytes(data: Any) -> Bytes:
    """The bytes of a bytes-like object, with no copy if they are contiguous."""
    view = memoryview(data)
    if "O" in view.format:
        raise TypeError("expected bytes, not an array of Python objects")
    readable_in_place = view.c_contiguous and view.nbytes > 0
    return np.frombuffer(view if readable_in_place else view.tobytes(), np.uint8)


def decode(kernel: Kernel, data: Any, byteorder: ByteOrder) -> Array:
    """Copies the elements out of a bytes-like object. One of p or more is a FormatError."""
    flat, width = flat_bytes(data), kernel.byte_width
    if len(flat) % width:
        raise FormatError(f"{len(flat)} bytes are not a whole number of {width}-byte elements")
    array = kernel.from_bytes(flat.reshape(-1, width), byteorder)
    index = kernel.first_unreduced(array)
    if index >= 0:
        raise FormatError(
            f"element {index}, at byte {index * width}, is {kernel.item(array, index)}: "
            f"not below the modulus of {name_of(kernel.modulus)}"
        )
    return array


def payload(kernel: Kernel, array: Array, protocol: Any) -> bytes | pickle.PickleBuffer:
    """The elements as a pickle holds them. Protocol 5 can send them out of band, with no copy."""
    view = kernel.to_bytes(array, "little").data.toreadonly()
    return pickle.PickleBuffer(view) if protocol >= 5 else view.tobytes()


def reduction(instance: object, context: Context, *contents: Any) -> tuple[Any, ...]:
    """The result of __reduce_ex__ for an object with these contents.

    The pickle names only the object's public class, so it survives changes to the private modules
    of zkpoly and of galois.
    """
    state = (PICKLE_VERSION, context.modulus, context.generator, *contents)
    return copyreg.__newobj__, (type(instance),), state  # type: ignore[attr-defined]


def open_state(state: tuple[Any, ...]) -> tuple[Context, tuple[Any, ...]]:
    """Checks a state that `reduction` made, and gives its field and contents to __setstate__."""
    if state[0] != PICKLE_VERSION:
        raise FormatError(f"this pickle has format version {state[0]!r}; it needs a newer zkpoly")
    modulus, generator, contents = state[1], state[2], state[3:]
    if not (_is_modulus(modulus) and type(generator) is int and 0 < generator < modulus):
        raise FormatError(
            "this pickle is damaged: its modulus is no prime, or its generator no element"
        )
    context = Context(modulus, generator)
    # The same pickle may hold galois's own scalars, which need zkpoly's additions at once. A
    # process without galois has none yet, and is spared the second that its import takes.
    if "galois" in sys.modules and modulus > _LARGEST_TABLED:
        context.field  # noqa: B018
    return context, contents


@lru_cache(maxsize=64, typed=True)
def _is_modulus(p: object) -> bool:
    return type(p) is int and is_prime(p)
