"""The operators of `Vector`, on bare arrays. An array of length 1 stands for a scalar."""

from zkpoly._algorithms.vectors.products import inverses
from zkpoly._kernel import Array, Kernel


def add(kernel: Kernel, a: Array, b: Array) -> Array:
    return kernel.add(a, b)


def subtract(kernel: Kernel, a: Array, b: Array) -> Array:
    return kernel.subtract(a, b)


def multiply(kernel: Kernel, a: Array, b: Array) -> Array:
    if len(a) == 1:
        a, b = b, a
    if len(b) == 1:  # The kernel has a faster loop for a constant factor.
        return kernel.scale(a, kernel.item(b, 0))
    return kernel.multiply(a, b)


def divide(kernel: Kernel, a: Array, b: Array) -> Array:
    return multiply(kernel, a, inverses(kernel, b))
