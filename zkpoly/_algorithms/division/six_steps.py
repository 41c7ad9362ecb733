"""The six-step division, which turns a division of polynomials into an inverse of a series."""

from collections.abc import Sequence

from zkpoly._algorithms.multiplication.cyclic import cyclic_ring, has_transform
from zkpoly._algorithms.multiplication.terms import (
    Factor,
    is_schoolbook,
    multiply_low,
    undo_wrap,
    wrap_size,
)
from zkpoly._algorithms.series.inverse import rounding_up_inverse
from zkpoly._algorithms.vectors import sums
from zkpoly._kernel import Array, Kernel


def six_step_division(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    """(q, r) with f = q g + r, where the last term of g is not zero.

    Reversed, that reads rev f = rev q rev g + X^(d + 1) rev r, so r vanishes modulo X^(d + 1).
    """
    # 1. The degree of the quotient.
    d = len(f) - len(g)
    if d < 0:
        return f[:0], f
    # 2. Reverse f and g.
    reversed_f, reversed_g = f[::-1], g[::-1]
    # 3. Invert the reversed g modulo X^(d + 1).
    h = rounding_up_inverse(kernel, reversed_g, d + 1)
    # 4. Multiply by the reversed f modulo X^(d + 1).
    reversed_q = multiply_low(kernel, reversed_f, h, d + 1)
    # 5. Reverse those d + 1 terms.
    q = reversed_q[::-1]
    # 6. r = f - q g.
    return q, remainder(kernel, [f], q, Factor(g))


def remainder(kernel: Kernel, f: Sequence[Array], q: Array, g: Factor) -> Array:
    """The remainder f - q g, where q is the quotient of f by g. f comes in consecutive parts.

    The remainder has fewer terms than g. So it can be computed modulo X^size - 1 for a size of
    about deg g, which is half of what the whole product q g would need.
    """
    degree = len(g.coeffs) - 1

    def low_terms(count: int) -> Array:
        return _subtracted_from(kernel, f, multiply_low(kernel, q, g, count), wrap=False)

    size = wrap_size(degree)
    if is_schoolbook(kernel, min(len(q), degree), degree) or not has_transform(kernel, size):
        return low_terms(degree)
    ring = cyclic_ring(kernel, size)
    product = ring.times(q, g.spectrum(ring, degree + 1))
    wrapped = _subtracted_from(kernel, f, product, wrap=True)
    if degree <= size:
        return wrapped[:degree]
    return undo_wrap(kernel, wrapped, low_terms(degree - size))


def _subtracted_from(kernel: Kernel, f: Sequence[Array], out: Array, wrap: bool) -> Array:
    """Replaces `out` by f - out, without joining the parts of f.

    With size = len(out), the result is modulo X^size - 1 if `wrap` is set, and else modulo X^size.
    """
    size, degree = len(out), 0
    for part in f:
        room = max(size - degree, 0)
        head, tail = part[:room], part[room:]
        target = out[degree : degree + len(head)]
        kernel.subtract(head, target, target)
        if wrap and len(tail):
            tail, start = sums.wrapped(kernel, tail, size), max(degree, size) % size
            # The wrapped tail is added from `start` to the end of `out`, and then from its front.
            for piece, at in [(tail[: size - start], start), (tail[size - start :], 0)]:
                target = out[at : at + len(piece)]
                kernel.add(target, piece, target)
        degree += len(part)
    if degree < size:
        kernel.scale(out[degree:], -1, out[degree:])
    return out
