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

_CHUNK = 1 << 16
_MOST_CANDIDATES = 1 << 32


def least_root(kernel: Kernel, value: int, k: int) -> int | None:
    """The least x with x^k = value, which is not zero; None if there is no such x."""
    p = kernel.modulus
    count = gcd(k, p - 1)
    if power(value, (p - 1) // count, p) != 1:
        return None
    # One x in p / count is a root. Search upwards if that is quicker than listing all the roots,
    # and a short way in any case where they are many, since 1 is the usual answer.
    dense = p // count <= min(count, _MOST_CANDIDATES)
    if dense or count > _CHUNK:
        for start in range(1, p if dense else 2, _CHUNK >> 4):
            trials = elementwise_power(kernel, integers(kernel, start, min(_CHUNK >> 4, p)), k)
            errors = kernel.subtract(trials, kernel.pack([value]))
            if product(kernel, errors) == 0:
                return start + first_zero(errors)
    if count > _MOST_CANDIDATES:
        raise ValueError(f"the lowest coefficient has {count} roots, too many to find the least")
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
    """s <- s + h (f - s^2) / 2, carrying h = 1 / s along."""
    half, one = invert(2, kernel.modulus), kernel.one
    s, h = padded(kernel, one, n), padded(kernel, one, n)
    known = 1
    while known < n:
        new = min(known, n - known)
        if 2 * new > known > 1:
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
