"""Consecutive integers, powers and factorials."""

import numpy as np

from zkpoly._algorithms.vectors.scans import running_products
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Kernel


def integers(kernel: Kernel, start: int, count: int) -> Array:
    """The `count` field elements start, start + 1, and so on."""
    steps = kernel.pack_words(np.arange(count, dtype=np.uint64))
    return kernel.add(steps, kernel.pack([start]), steps)


def powers(
    kernel: Kernel, base: int, count: int, first: int = 1, bit_reversed: bool = False
) -> Array:
    """The terms first * base^i for i below `count`. Bit-reversed order needs a power of two."""
    result = kernel.empty(count)
    result[:1] = kernel.pack([first])
    done = 1
    while done < count:
        step = power(base, count // (2 * done) if bit_reversed else done, kernel.modulus)
        kernel.scale(result[: min(done, count - done)], step, result[done : 2 * done])
        done *= 2
    return result


def times_powers(
    kernel: Kernel, coeffs: Array, base: int, first: int = 1, out: Array | None = None
) -> Array:
    """The coefficients of first * f(base X), from those of f."""
    factors = powers(kernel, base, len(coeffs), first)
    return kernel.multiply(coeffs, factors, factors if out is None else out)


def factorials(kernel: Kernel, count: int) -> tuple[Array, Array]:
    """The arrays of i! and of 1 / i! for i below `count`, where 1 <= count <= p."""
    factors = integers(kernel, 0, count)
    factors[:1] = kernel.one
    forward = running_products(kernel, factors)
    # Only the last factorial is inverted. The others follow downward from 1 / (i - 1)! = i / i!.
    factors = integers(kernel, 1, count)
    factors[-1:] = kernel.pack([invert(kernel.item(forward, -1), kernel.modulus)])
    return forward, running_products(kernel, factors[::-1])[::-1]
