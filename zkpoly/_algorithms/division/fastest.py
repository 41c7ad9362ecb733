"""Chooses the fastest division for the lengths at hand. A divisor's last term must not be zero."""

from collections.abc import Callable

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division.binomial import divide_by_binomial
from zkpoly._algorithms.division.long_division import long_division
from zkpoly._algorithms.division.six_steps import remainder, six_step_division
from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, wrap_size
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
        if kernel.trimmed_length(g[:-1]) <= 1:  # g is a X^degree + b.
            scale = invert(kernel.item(g, -1), kernel.modulus)
            q, r = divide_by_binomial(kernel, f, degree, -kernel.item(g, 0) * scale)
            return (q if scale == 1 else kernel.scale(q, scale)), r
        if count <= cutoffs.LONG_DIVISION_QUOTIENT or _is_short(count, g):
            return long_division(kernel, f, g)
        if 2 * count <= degree and not self._reused:
            q = divide_series(kernel, f[::-1], g[::-1], count)[::-1]
            return q, remainder(kernel, [f], q, self._g)
        # A single division inverts to half the quotient's length, and takes two blocks. That is
        # Karp and Markstein's trick.
        block = ceil_power_of_two(count) if self._reused else (wrap_size(count) + 1) // 2
        return self._in_blocks(f, min(block, max(wrap_size(degree), cutoffs.DIVISION_BLOCK)))

    def _in_blocks(self, f: Array, block: int) -> tuple[Array, Array]:
        """Finds the quotient from the top down, `block` terms at a time, with one inverse.

        Each round does steps 4 to 6 of `six_step_division` on the top of what is left of f.
        """
        kernel, g, h = self._kernel, self._g, self._inverse
        if len(h.coeffs) < block:
            h = self._inverse = Factor(inverse(kernel, g.coeffs[::-1], block))
        high = len(f) - len(g.coeffs) + 1
        q, r = kernel.empty(high), f[high:]
        while high:
            low = max(high - block, 0)
            window = [f[low:high], r]
            top = r if len(r) >= high - low else concatenate(kernel, window)
            kernel.copy(multiply_low(kernel, top[::-1], h, high - low)[::-1], q[low:high])
            r = remainder(kernel, window, q[low:high], g)
            high = low
        return q, r


METHODS: dict[str, Callable[[Kernel, Array, Array], tuple[Array, Array]]] = {
    "auto": divide,
    "newton": six_step_division,
    "long": long_division,
}
