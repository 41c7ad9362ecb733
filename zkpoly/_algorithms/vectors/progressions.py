"""Consecutive integers, powers and factorials."""

import numpy as np

from zkpoly._algorithms.vectors.scans import running_products
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Kernel


def integers(kernel: Kernel, start: int, count: int) -> Array:
    """start, start + 1, ..., in the field."""
    steps = kernel.pack_words(np.arange(count, dtype=np.uint64))
    return kernel.add(steps, kernel.pack([start]), steps)


def powers(
    kernel: Kernel, base: int, count: int, first: int = 1, bit_reversed: bool = False
) -> Array:
    """first * base^i for i below `count`, which is a power of two for the bit-reversed order."""
    result = kernel.empty(count)
    result[:1] = kernel.pack([first])
    done = 1
    while done < count:
        step = power(base, count // (2 * done) if bit_reversed else done, kernel.modulus)
        kernel.scale(result[: min(done, count - done)], step, result[done : 2 * done])
        done *= 2
    return result


def factorials(kernel: Kernel, count: int) -> tuple[Array, Array]:
    """i! and 1 / i! for i below `count`, where 1 <= count <= p."""
    factors = integers(kernel, 0, count)
    factors[:1] = kernel.one
    forward = running_products(kernel, factors)
    # 1 / (i - 1)! = i / i!, from the top down.
    factors = integers(kernel, 1, count)
    factors[-1:] = kernel.pack([invert(kernel.item(forward, -1), kernel.modulus)])
    return forward, running_products(kernel, factors[::-1])[::-1]
