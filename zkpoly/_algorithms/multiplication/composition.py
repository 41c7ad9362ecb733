"""Substituting one polynomial into another."""

from zkpoly._algorithms.multiplication.cyclic import cyclic_ring
from zkpoly._algorithms.multiplication.terms import multiply, multiply_low
from zkpoly._algorithms.vectors.progressions import factorials, times_powers
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel


def compose(kernel: Kernel, f: Array, g: Array) -> Array:
    """f(g), for a non-empty f and a g of two or more terms.

    The pieces start as the coefficients of f. At each level, neighbouring pieces join as
    low + high * g, and then g is squared.
    """
    length = (len(f) - 1) * (len(g) - 1) + 1
    if not kernel.trimmed_length(g[:-1]):  # g = c X^k only scales the terms and spreads them out.
        result = kernel.zeros(length)
        times_powers(kernel, f, kernel.item(g, -1), out=result[:: len(g) - 1])
        return result
    pieces = f[:, None]
    while len(pieces) > 1:
        pairs, width = len(pieces) // 2, pieces.shape[1]
        ring = cyclic_ring(kernel, ceil_power_of_two(width + len(g) - 1), rows=pairs)
        joined = kernel.empty(ring.size, len(pieces) - pairs)
        ring.times(pieces[1::2], ring.spectrum(g), joined[:pairs])
        joined[pairs:] = 0  # An odd piece at the end has no high neighbour.
        kernel.add(joined[:, :width], pieces[0::2], joined[:, :width])
        pieces = joined[:, : width + len(g) - 1]
        if len(pieces) > 1:
            g = multiply(kernel, g, g)
    return pieces[0, :length]


def taylor_shift(kernel: Kernel, f: Array, c: int) -> Array:
    """f(X + c), for a non-empty f.

    Its term k is 1 / k! times the sum over j of (k + j)! f[k + j] * c^j / j!. One product of
    polynomials gives all of those sums.
    """
    n = len(f)
    if n > kernel.modulus:  # The factorials from p! on are zero.
        return compose(kernel, f, kernel.pack([c, 1]))
    factorial, inverse_factorial = factorials(kernel, n)
    exponential = times_powers(kernel, inverse_factorial, c)
    sums = multiply_low(kernel, kernel.multiply(f, factorial)[::-1], exponential, n)
    return kernel.multiply(sums[::-1], inverse_factorial)
