"""Products of many elements, and the inverses and powers of each."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import first_zero
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel


def _paired_products(kernel: Kernel, values: Array) -> Array:
    """Multiplies the front half by the back half. A middle element, if any, is put at the end."""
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
    """The inverse of each value, at the cost of three products each.

    Values are multiplied in pairs, and those products are inverted in the same way. Then
    1 / a = b / (a b) and 1 / b = a / (a b).
    """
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


def elementwise_power(kernel: Kernel, values: Array, exponent: int) -> Array:
    """Raises each value to the exponent, which must be 0 or more."""
    if exponent == 0:
        return powers(kernel, 1, len(values))
    result = kernel.copy(values)
    # By Fermat's theorem, the exponent counts only modulo p - 1. It is reduced into [1, p - 1] and
    # never to 0, so that a power of zero stays zero.
    exponent = (exponent - 1) % (kernel.modulus - 1) + 1
    for bit in f"{exponent:b}"[1:]:  # The leading bit gave the copy.
        kernel.multiply(result, result, result)
        if bit == "1":
            kernel.multiply(result, values, result)
    return result
