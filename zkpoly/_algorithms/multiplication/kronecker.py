"""Kronecker substitution: a polynomial product as one product of long integers, over any prime.

A polynomial becomes its value at X = 2^bits, so each coefficient has a slot of that many bits.
"""

from concurrent.futures import Future
from itertools import repeat
from threading import Thread
from typing import Any

import gmpy2

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import as_rows, flattened
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.interface import probe_memory

_FEWEST_PROBED_SLOTS = 1 << 12


def _slot_bits(kernel: Kernel, terms: int, slots: int) -> int:
    """The bits that a slot needs for a sum of `terms` products not to spill into the next slot.

    GMP aborts the process if it runs out of memory, so this also raises MemoryError if there is no
    room to work on a product of `slots` slots.
    """
    bits = (terms * (kernel.modulus - 1) ** 2).bit_length()
    if slots >= _FEWEST_PROBED_SLOTS:
        # A byte for each bit is eight times the product. An unpacked slot gets 128 bytes more.
        probe_memory(slots * (bits + 128))
    return bits


def _number(values: list[int], bits: int) -> Any:
    """The long integer that has these values in its slots."""
    if len(values) <= cutoffs.GMP_SLOTS:
        return gmpy2.pack(values, bits)
    half = len(values) // 2
    return _number(values[:half], bits) + (_number(values[half:], bits) << (bits * half))


def _coefficients(kernel: Kernel, number: Any, bits: int, count: int) -> list[int]:
    """The values in the `count` slots of a long integer, modulo p."""
    if count > cutoffs.GMP_SLOTS:
        half = count // 2
        high, low = gmpy2.f_divmod_2exp(number, bits * half)
        low_slots = _coefficients(kernel, low, bits, half)
        return low_slots + _coefficients(kernel, high, bits, count - half)
    p = gmpy2.mpz(kernel.modulus)
    slots = [int(slot % p) for slot in gmpy2.unpack(number, bits)]
    slots.extend(repeat(0, count - len(slots)))
    return slots


def _product(a: Any, b: Any) -> Any:
    """Multiplies two long integers.

    GMP cannot be interrupted, so a very long product runs in a thread of its own. On Ctrl-C the
    caller stops waiting, and leaves that thread behind.
    """
    if a.bit_length() + b.bit_length() <= cutoffs.GMP_BITS:
        return a * b
    result: Future[Any] = Future()

    def work() -> None:
        try:
            with gmpy2.context(allow_release_gil=True):
                result.set_result(a * b)
        except Exception as error:
            result.set_exception(error)

    Thread(target=work, daemon=True).start()
    return result.result()


def multiply(kernel: Kernel, a: Array, b: Array) -> Array:
    """The product of two polynomials, neither of them empty."""
    length = len(a) + len(b) - 1
    bits = _slot_bits(kernel, min(len(a), len(b)), length)
    left = _number(kernel.unpack(a), bits)
    right = left if b is a else _number(kernel.unpack(b), bits)
    return kernel.pack(_coefficients(kernel, _product(left, right), bits, length))


def multiply_cyclic(kernel: Kernel, a: Array, b: Array, size: int) -> Array:
    """Multiplies two polynomials, or two batches row by row, modulo X^size - 1.

    No row may be longer than `size`. If one operand has a single row, that row is repeated.
    """
    count = max(len(rows) if rows.ndim == 3 else 1 for rows in (a, b))
    bits = _slot_bits(kernel, size, (count + 1) * size)

    def numbers(rows: Array) -> list[Any]:
        values, length = kernel.unpack(flattened(rows)), rows.shape[-2]
        return [_number(values[i : i + length], bits) for i in range(0, len(values), length)]

    left, right = numbers(a), numbers(b)
    coefficients = []
    for i in range(count):
        whole = _product(left[i % len(left)], right[i % len(right)])
        high, low = gmpy2.f_divmod_2exp(whole, bits * size)
        coefficients += _coefficients(kernel, high + low, bits, size)
    result = kernel.pack(coefficients)
    return as_rows(result, size) if max(a.ndim, b.ndim) == 3 else result
