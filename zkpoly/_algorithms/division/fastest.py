"""Chooses the fastest division for the lengths at hand. A divisor's last term must not be zero."""

from collections.abc import Callable

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division.binomial import binomial_quotient, divide_by_binomial
from zkpoly._algorithms.division.long_division import long_division
from zkpoly._algorithms.division.six_steps import remainder, six_step_division
from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, wrap_size
from zkpoly._algorithms.series.elimination import eliminate
from zkpoly._algorithms.series.inverse import inverse
from zkpoly._algorithms.series.quotient import divide_series
from zkpoly._algorithms.vectors.arrays import concatenate
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel


def divide(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    if _is_short(len(f) - len(g) + 1, g):
        return long_division(kernel, f, g)
    return Reducer(kernel, g).divide(f)


def quotient(kernel: Kernel, f: Array, g: Array) -> Array:
    """The quotient alone, which saves the product that would give the remainder."""
    count = len(f) - len(g) + 1
    if count <= 0:
        return f[:0]
    unused = max(len(g) - count, 0)  # So many low terms of f and of g reach only the remainder.
    f, g = f[unused:], g[unused:]
    if not _is_short(count, g):
        if _is_binomial(kernel, g):
            scale, constant = _monic_binomial(kernel, g)
            return _scaled(kernel, binomial_quotient(kernel, f, len(g) - 1, constant), scale)
        if count > cutoffs.LONG_DIVISION_QUOTIENT:
            return Reducer(kernel, g).in_blocks(f, with_remainder=False)[0]
    return eliminate(kernel, f[::-1], g[::-1], count, count)[::-1]


def _is_binomial(kernel: Kernel, g: Array) -> bool:
    return kernel.trimmed_length(g[:-1]) <= 1


def _monic_binomial(kernel: Kernel, g: Array) -> tuple[int, int]:
    """The scale and the constant with scale * g = X^degree - constant."""
    scale = invert(kernel.item(g, -1), kernel.modulus)
    return scale, -kernel.item(g, 0) * scale


def _scaled(kernel: Kernel, q: Array, scale: int) -> Array:
    return q if scale == 1 else kernel.scale(q, scale)


def _is_short(count: int, g: Array) -> bool:
    """Whether long division is the fastest way to `count` terms of a quotient."""
    return count * len(g) <= cutoffs.LONG_DIVISION_PAIRS and count <= cutoffs.LONG_DIVISION_TERMS


class Reducer:
    """Divides by one polynomial g, and keeps what later divisions can use again.

    That is the inverse of the reversed g as a series, and the spectra of g and of that inverse.
    `reused` says that many divisions will follow, which makes a longer inverse worth its cost.
    """

    def __init__(self, kernel: Kernel, g: Array, reused: bool = False) -> None:
        self._kernel = kernel
        self._g = Factor(g)
        self._reused = reused
        self._inverse = Factor(g[:0])

    def divide(self, f: Array) -> tuple[Array, Array]:
        kernel, g = self._kernel, self._g.coeffs
        degree = len(g) - 1
        count = len(f) - degree  # the length of the quotient
        if count <= 0:
            return f[:0], f
        if _is_binomial(kernel, g):
            scale, constant = _monic_binomial(kernel, g)
            q, r = divide_by_binomial(kernel, f, degree, constant)
            return _scaled(kernel, q, scale), r
        if count <= cutoffs.LONG_DIVISION_QUOTIENT or _is_short(count, g):
            return long_division(kernel, f, g)
        if 2 * count <= degree and not self._reused:
            q = divide_series(kernel, f[::-1], g[::-1], count)[::-1]
            return q, remainder(kernel, [f], q, self._g)
        return self.in_blocks(f, with_remainder=True)

    def in_blocks(self, f: Array, with_remainder: bool) -> tuple[Array, Array]:
        """Finds the quotient from the top down, a block of terms at a time, with one inverse.

        Each round does steps 4 to 6 of `six_step_division` on the top of what is left of f. Without
        the remainder, the last round ends at step 5, and the second result is empty.
        """
        kernel, g, h = self._kernel, self._g, self._inverse
        high = len(f) - len(g.coeffs) + 1
        block = self._block_length(high)
        if len(h.coeffs) < block:
            h = self._inverse = Factor(inverse(kernel, g.coeffs[::-1], block))
        q, r = kernel.empty(high), f[high:]
        while high:
            low = max(high - block, 0)
            window = [f[low:high], r]
            top = r if len(r) >= high - low else concatenate(kernel, window)
            kernel.copy(multiply_low(kernel, top[::-1], h, high - low)[::-1], q[low:high])
            r = remainder(kernel, window, q[low:high], g) if low or with_remainder else f[:0]
            high = low
        return q, r

    def _block_length(self, count: int) -> int:
        """A single division takes two blocks, and so inverts to only half the quotient's length.

        That is Karp and Markstein's trick.
        """
        block = ceil_power_of_two(count) if self._reused else (wrap_size(count) + 1) // 2
        return min(block, max(wrap_size(len(self._g.coeffs) - 1), cutoffs.DIVISION_BLOCK))


METHODS: dict[str, Callable[[Kernel, Array, Array], tuple[Array, Array]]] = {
    "auto": divide,
    "newton": six_step_division,
    "long": long_division,
}
