"""Square roots and k-th roots, of field elements and of series."""

from math import gcd

from zkpoly._algorithms.multiplication.cyclic import cyclic_ring
from zkpoly._algorithms.multiplication.terms import is_schoolbook, multiply_low, product_terms
from zkpoly._algorithms.series.exponential import unit_period, unit_power
from zkpoly._algorithms.series.inverse import newton_step
from zkpoly._algorithms.vectors.arrays import first_zero, padded, subtract
from zkpoly._algorithms.vectors.products import elementwise_power, product
from zkpoly._algorithms.vectors.progressions import integers, powers
from zkpoly._base.number_theory import invert, power, some_root
from zkpoly._kernel import Array, Kernel

_CHUNK = 1 << 16  # This many roots are listed at a time.
_TRIALS = 1 << 12  # A search tries this many integers at a time.
_MOST_CANDIDATES = 1 << 32


def least_root(kernel: Kernel, value: int, k: int) -> int | None:
    """The least x with x^k = value, or None if there is none. The value must not be zero."""
    p = kernel.modulus
    count = gcd(k, p - 1)
    if power(value, (p - 1) // count, p) != 1:
        return None
    # There are `count` roots, so about one x in p / count is a root. If they are that dense, a
    # search upwards from 1 is quicker than listing them all. If they are merely many, one round of
    # the search is still worth a try, since 1 is the usual answer.
    dense = p // count <= min(count, _MOST_CANDIDATES)
    if dense or count > _CHUNK:
        starts = range(1, p, _TRIALS) if dense else [1]
        for start in starts:
            trials = elementwise_power(kernel, integers(kernel, start, min(_TRIALS, p)), k)
            errors = kernel.subtract(trials, kernel.pack([value]))
            if product(kernel, errors) == 0:
                return start + first_zero(errors)
    if count > _MOST_CANDIDATES:
        raise ValueError(f"the lowest coefficient has {count} roots, too many to find the least")
    # The roots are any one of them times the powers of a root of unity of order `count`.
    root, unity = some_root(value, k, p)
    return min(
        min(kernel.unpack(powers(kernel, unity, min(_CHUNK, count), root * power(unity, i, p))))
        for i in range(0, count, _CHUNK)
    )


def unit_root(kernel: Kernel, f: Array, k: int, n: int) -> Array:
    """The k-th root with constant term 1, for f(0) = 1, n >= 1 and k not a multiple of p."""
    if k == 2:
        return unit_sqrt(kernel, f, n)
    return unit_power(kernel, f, invert(k, unit_period(kernel.modulus, n)), n)


def unit_sqrt(kernel: Kernel, f: Array, n: int) -> Array:
    """The square root s with constant term 1, for f(0) = 1.

    Newton's step is s <- s + h (f - s^2) / 2, and h = 1 / s is extended alongside s.
    """
    half, one = invert(2, kernel.modulus), kernel.one
    s, h = padded(kernel, one, n), padded(kernel, one, n)
    known = 1
    while known < n:
        new = min(known, n - known)
        if known > 1 and new > known // 2:  # h has known // 2 terms, and needs `new`.
            newton_step(kernel, s, known // 2, out=h[:known])
        low = s[:known]
        if 2 * new > known and not is_schoolbook(kernel, known, known):
            # The low half of s^2 is that of f, so the high half may wrap round onto it.
            ring = cyclic_ring(kernel, known)
            spectrum = ring.spectrum(low)
            square = subtract(kernel, ring.product(spectrum, spectrum)[:new], f[:new])
        else:
            square = product_terms(kernel, low, low, known, known + new)
        error = subtract(kernel, f[known : known + new], square)
        kernel.scale(multiply_low(kernel, error, h[:known], new), half, s[known : known + new])
        known *= 2
    return s
