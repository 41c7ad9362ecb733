"""Joining, padding and adding arrays of different lengths."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from zkpoly._kernel import Array, Kernel


def concatenate(kernel: Kernel, parts: Sequence[Array]) -> Array:
    result, start = kernel.empty(sum(map(len, parts))), 0
    for part in parts:
        kernel.copy(part, result[start : start + len(part)])
        start += len(part)
    return result


def padded(kernel: Kernel, a: Array, length: int, shift: int = 0) -> Array:
    """X^shift * a modulo X^length, in a new array of exactly `length` terms.

    If `a` is a batch, each of its rows is treated so.
    """
    shift = min(shift, length)
    end = min(shift + a.shape[-2], length)
    result = kernel.empty(length, len(a) if a.ndim == 3 else None)
    result[..., :shift, :] = 0
    kernel.copy(a[..., : end - shift, :], result[..., shift:end, :])
    result[..., end:, :] = 0
    return result


def fitted(kernel: Kernel, a: Array, length: int) -> Array:
    """Cuts or pads `a` to `length` terms. The result may be a view, so it must not be written."""
    return a[:length] if len(a) >= length else padded(kernel, a, length)


def as_rows(a: Array, length: int) -> Array:
    return a.reshape(len(a) // length, length, a.shape[-1])


def flattened(rows: Array) -> Array:
    return rows.reshape(-1, rows.shape[-1])


def trimmed(kernel: Kernel, a: Array) -> Array:
    return a[: kernel.trimmed_length(a)]


def valuation(kernel: Kernel, a: Array) -> int:
    """The number of zeros at the low end."""
    return len(a) - kernel.trimmed_length(a[::-1])


def equal_rows(a: Array, b: Array) -> NDArray[np.bool_]:
    """Tells for each index whether the elements of `a` and `b` are equal.

    It compares one word at a time, since NumPy is slow to reduce an axis as short as four.
    """
    equal: NDArray[np.bool_] = a[:, 0] == b[:, 0]
    for word in range(1, a.shape[1]):
        equal &= a[:, word] == b[:, word]
    return equal


def nonzero_indices(a: Array) -> list[int]:
    is_zero = equal_rows(a, np.zeros((1, a.shape[1]), a.dtype))
    indices: list[int] = np.flatnonzero(~is_zero).tolist()
    return indices


def first_zero(a: Array) -> int:
    """The index of the first zero, which must exist."""
    return int((a != 0).any(axis=-1).argmin())


def add(kernel: Kernel, a: Array, b: Array, factor: int = 1) -> Array:
    """a + factor * b, where the shorter of the two is padded with zeros."""
    shared = min(len(a), len(b))
    result = kernel.empty(max(len(a), len(b)))
    if factor == 1:
        kernel.add(a[:shared], b[:shared], result[:shared])
    elif factor == -1:
        kernel.subtract(a[:shared], b[:shared], result[:shared])
    else:
        kernel.add_scaled(a[:shared], b[:shared], factor, result[:shared])
    if len(a) > shared:
        kernel.copy(a[shared:], result[shared:])
    elif len(b) > shared:
        kernel.scale(b[shared:], factor, result[shared:])
    return result


def subtract(kernel: Kernel, a: Array, b: Array) -> Array:
    return add(kernel, a, b, -1)
