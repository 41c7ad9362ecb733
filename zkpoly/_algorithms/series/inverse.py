"""The inverse of a power series g modulo X^n. Each method needs g(0) != 0, and gives n terms."""

from collections.abc import Callable

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, product_terms
from zkpoly._algorithms.series.elimination import eliminate
from zkpoly._kernel import Array, Kernel


def rounding_up_inverse(kernel: Kernel, g: Array, n: int, start: int = 1) -> Array:
    """Cao and Cao's method (arXiv 1112.4014), known as CC11.

    An inverse modulo X^k is also one modulo X^n for every n <= k. So the precision doubles from
    h = 1 / g(0) up to the power of two at or above n, and the last step computes only the terms
    that are kept. `start` skips the first doublings.
    """
    precision = min(start, n)
    h = _first_terms(kernel, g, precision, n)
    while precision < n:
        newton_step(kernel, g, precision, out=h[: 2 * precision])
        precision *= 2
    return h


def newton_step(kernel: Kernel, g: Array, known: int, out: Array) -> None:
    """Doubles the precision of h = 1 / g, in place.

    On entry `out` starts with `known` terms of h. The step fills the rest of it, at most as many.

    Newton's step is h <- 2 h - g h^2 = h - h (g h - 1). As h is right modulo X^known, g h - 1 is
    X^known e for some series e, the error. So the known terms stay, and the new ones are those of
    -h e. That takes two products, but only five transforms of size 2 known: that of h serves in
    both, and the top of g h may wrap round onto its low terms, which are not needed.
    """
    h, new = Factor(out[:known]), out[known:]
    error = product_terms(kernel, g, h, known, len(out))
    kernel.scale(multiply_low(kernel, error, h, len(new)), -1, new)


def halving_inverse(kernel: Kernel, g: Array, n: int) -> Array:
    """Newton's iteration through the precisions ..., ceil(n / 4), ceil(n / 2), n."""
    h = _first_terms(kernel, g, min(1, n), n)
    known = 1
    for precision in halving_precisions(n):
        newton_step(kernel, g, known, out=h[:precision])
        known = precision
    return h


def halving_precisions(n: int) -> list[int]:
    """The precisions 2, ..., ceil(n / 4), ceil(n / 2), n. There are none for an n below 2."""
    precisions = []
    while n > 1:
        precisions.append(n)
        n = (n + 1) // 2
    return precisions[::-1]


def recurrence_inverse(kernel: Kernel, g: Array, n: int) -> Array:
    """Finds one term at a time, from h[k] = -(g[1] h[k - 1] + ... + g[k] h[0]) / g[0]."""
    return eliminate(kernel, kernel.one, g, n, n)


def inverse(kernel: Kernel, g: Array, n: int) -> Array:
    """The fastest method. It takes the first terms from the recurrence, and then rounds up.

    That skips the Newton steps that are too small to be worth their kernel calls.
    """
    start = cutoffs.RECURRENCE_PRECISION
    if n <= start:
        return kernel.eliminate(kernel.one, g, n, n)
    return rounding_up_inverse(kernel, g, n, start)


def _first_terms(kernel: Kernel, g: Array, count: int, length: int) -> Array:
    """An array of `length` terms. The first `count` are those of 1 / g, and the rest are unset."""
    result = kernel.empty(length)
    result[:count] = kernel.eliminate(kernel.one, g, count, count)
    return result


METHODS: dict[str, Callable[[Kernel, Array, int], Array]] = {
    "auto": inverse,
    "cc11": rounding_up_inverse,
    "halving": halving_inverse,
    "recurrence": recurrence_inverse,
}
