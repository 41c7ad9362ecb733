"""Working with the values on a domain at one more point z, in linear time.

`row` is the row of z if z is in the domain, and otherwise None.
"""

from .._kernel import Array, Kernel, Transform
from .._number_theory import invert, power
from .arrays import padded
from .scans import dot, inverses, powers


def points(kernel: Kernel, domain: Transform) -> Array:
    return powers(kernel, domain.root, domain.size, domain.offset, domain.bit_reversed)


def lagrange_at(kernel: Kernel, domain: Transform, z: int, row: int | None) -> Array:
    """L_i(z) = weight * x_i / (x_i - z)."""
    if row is not None:
        return padded(kernel, kernel.pack([1]), domain.size, shift=row)
    ratios = _ratios(kernel, z, _inverse_gaps(kernel, domain, z, row))
    return kernel.scale(ratios, _weight(kernel, domain, z), ratios)


def opening(
    kernel: Kernel, domain: Transform, values: Array, z: int, row: int | None
) -> tuple[int, Array]:
    """f(z), and the values of q = (f - f(z)) / (X - z)."""
    inverse_gaps = _inverse_gaps(kernel, domain, z, row)
    ratios = _ratios(kernel, z, inverse_gaps)
    if row is None:
        value = dot(kernel, values, ratios) * _weight(kernel, domain, z) % kernel.modulus
    else:
        value = kernel.item(values, row)
    rises = kernel.subtract(values, kernel.pack([value]))
    quotient = kernel.multiply(rises, inverse_gaps)
    if row is not None:
        # q has no term in X^(n - 1), so the sum of x_i q(x_i) is zero. That gives the missing q(z).
        missing = -dot(kernel, rises, ratios) * invert(z, kernel.modulus)
        quotient[row : row + 1] = kernel.pack([missing])
    return value, quotient


def _inverse_gaps(kernel: Kernel, domain: Transform, z: int, row: int | None) -> Array:
    """1 / (x_i - z), with a 1 in place of the pole."""
    gaps = points(kernel, domain)
    kernel.subtract(gaps, kernel.pack([z]), gaps)
    if row is not None:
        gaps[row : row + 1] = kernel.pack([1])
    return inverses(kernel, gaps)


def _ratios(kernel: Kernel, z: int, inverse_gaps: Array) -> Array:
    """x_i / (x_i - z) = 1 + z / (x_i - z)."""
    return kernel.add_scaled(kernel.pack([1]), inverse_gaps, z)


def _weight(kernel: Kernel, domain: Transform, z: int) -> int:
    """(1 - (z / offset)^n) / n."""
    p = kernel.modulus
    return (1 - power(z * invert(domain.offset, p), domain.size, p)) * invert(domain.size, p)
