"""Kronecker substitution: a polynomial product as one product of long integers, over any prime."""

from itertools import repeat

import gmpy2

from .._kernel import Array, Kernel
from .arrays import as_rows, flattened


def _slot_bits(kernel: Kernel, terms: int) -> int:
    """Room for a sum of this many products, so that no coefficient spills into the next."""
    return (terms * (kernel.modulus - 1) ** 2).bit_length()


def _coefficients(kernel: Kernel, number: int, bits: int, count: int) -> list[int]:
    p = gmpy2.mpz(kernel.modulus)
    slots = [int(slot % p) for slot in gmpy2.unpack(number, bits)]
    slots.extend(repeat(0, count - len(slots)))
    return slots


def multiply(kernel: Kernel, a: Array, b: Array) -> Array:
    """The product of two polynomials, neither of them empty."""
    bits = _slot_bits(kernel, min(len(a), len(b)))
    left = gmpy2.pack(kernel.unpack(a), bits)
    right = left if b is a else gmpy2.pack(kernel.unpack(b), bits)
    return kernel.pack(_coefficients(kernel, left * right, bits, len(a) + len(b) - 1))


def multiply_cyclic(kernel: Kernel, a: Array, b: Array, size: int) -> Array:
    """Row by row, modulo X^size - 1. No row is longer than `size`, and a lone row is repeated."""
    bits = _slot_bits(kernel, size)

    def numbers(rows: Array) -> list[int]:
        values, length = kernel.unpack(flattened(rows)), rows.shape[-2]
        return [gmpy2.pack(values[i : i + length], bits) for i in range(0, len(values), length)]

    left, right = numbers(a), numbers(b)
    count = max(len(left), len(right))
    coefficients = []
    for i in range(count):
        high, low = gmpy2.f_divmod_2exp(left[i % len(left)] * right[i % len(right)], bits * size)
        coefficients += _coefficients(kernel, high + low, bits, size)
    result = kernel.pack(coefficients)
    return as_rows(result, size) if max(a.ndim, b.ndim) == 3 else result
