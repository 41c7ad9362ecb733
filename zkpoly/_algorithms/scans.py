"""Sums, products and their running forms: linear work in a logarithmic number of kernel calls."""

from collections.abc import Callable

import numpy as np

from .._kernel import Array, Kernel
from .._number_theory import invert, power
from . import cutoffs
from .arrays import add, first_zero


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


def fold(kernel: Kernel, f: Array, size: int, constant: int = 1) -> Array:
    """f modulo X^size - constant, in at most `size` terms."""
    while len(f) > size:
        blocks = -(-len(f) // (2 * size))
        cut = blocks * size
        f = add(kernel, f[:cut], f[cut:], power(constant, blocks, kernel.modulus))
    return f


def evaluate(kernel: Kernel, f: Array, z: int) -> int:
    """f(z). It is also the value of f modulo X^k - z^k, which is short enough for Horner's rule."""
    p, size, value = kernel.modulus, cutoffs.SCALAR_LENGTH, 0
    for coefficient in reversed(kernel.unpack(fold(kernel, f, size, power(z, size, p)))):
        value = (value * z + coefficient) % p
    return value


def total(kernel: Kernel, values: Array) -> int:
    return evaluate(kernel, values, 1)


def dot(kernel: Kernel, a: Array, b: Array) -> int:
    return total(kernel, kernel.multiply(a, b))


def _paired_products(kernel: Kernel, values: Array) -> Array:
    """The front half times the back half. An odd middle element stays, at the end."""
    pairs = len(values) // 2
    products = kernel.empty(len(values) - pairs)
    kernel.multiply(values[:pairs], values[len(products) :], products[:pairs])
    products[pairs:] = values[pairs : len(products)]
    return products


def product(kernel: Kernel, values: Array) -> int:
    while len(values) > cutoffs.SCALAR_LENGTH:
        values = _paired_products(kernel, values)
    result = 1
    for value in kernel.unpack(values):
        result = result * value % kernel.modulus
    return result


def inverses(kernel: Kernel, values: Array) -> Array:
    """Every inverse, at three products each: 1 / a = b / (a b)."""
    try:
        return _inverses(kernel, values)
    except ZeroDivisionError:
        raise ZeroDivisionError(f"cannot invert the zero at index {first_zero(values)}") from None


def _inverses(kernel: Kernel, values: Array) -> Array:
    if len(values) <= max(cutoffs.SCALAR_LENGTH // 4, 1):
        return kernel.pack([invert(value, kernel.modulus) for value in kernel.unpack(values)])
    paired = _inverses(kernel, _paired_products(kernel, values))
    pairs, back = len(values) // 2, len(paired)
    result = kernel.empty(len(values))
    kernel.multiply(paired[:pairs], values[back:], result[:pairs])
    result[pairs:back] = paired[pairs:]
    kernel.multiply(paired[:pairs], values[:pairs], result[back:])
    return result


def _scan(out: Array, absorb: Callable[[Array, Array, int], object], span: int = 1) -> Array:
    """Brent and Kung's scan, in place. absorb(later, earlier, span) updates `later`, whose
    entries stand for `span` inputs each."""
    if len(out) > 1:
        absorb(out[1::2], out[:-1:2], span)
        _scan(out[1::2], absorb, 2 * span)
        absorb(out[2::2], out[1:-1:2], span)
    return out


def running_sums(kernel: Kernel, values: Array, weight: int = 1) -> Array:
    """y[i] = values[i] + weight * y[i - 1], where an entry is an element or a row."""

    def absorb(later: Array, earlier: Array, span: int) -> None:
        kernel.add_scaled(later, earlier, power(weight, span, kernel.modulus), later)

    return _scan(kernel.copy(values), absorb)


def running_products(kernel: Kernel, values: Array) -> Array:
    return _scan(kernel.copy(values), lambda a, b, _: kernel.multiply(a, b, a))


def factorials(kernel: Kernel, count: int) -> tuple[Array, Array]:
    """i! and 1 / i! for i below `count`, where 1 <= count <= p."""
    factors = integers(kernel, 0, count)
    factors[:1] = kernel.pack([1])
    forward = running_products(kernel, factors)
    # 1 / (i - 1)! = i / i!, from the top down.
    factors = integers(kernel, 1, count)
    factors[-1:] = kernel.pack([invert(kernel.item(forward, -1), kernel.modulus)])
    return forward, running_products(kernel, factors[::-1])[::-1]


def elementwise_power(kernel: Kernel, values: Array, exponent: int) -> Array:
    """For an exponent of 0 or more."""
    if exponent == 0:
        return powers(kernel, 1, len(values))
    result = kernel.copy(values)
    # Fermat's theorem, in the form that also holds for zero.
    for bit in bin((exponent - 1) % (kernel.modulus - 1) + 1)[3:]:
        kernel.multiply(result, result, result)
        if bit == "1":
            kernel.multiply(result, values, result)
    return result
