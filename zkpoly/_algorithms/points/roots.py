"""The roots of a polynomial in its field, after Cantor and Zassenhaus."""

from collections.abc import Iterator
from itertools import count

from zkpoly._algorithms.division.fastest import quotient
from zkpoly._algorithms.division.half_gcd import gcd
from zkpoly._algorithms.division.modular_power import power_modulo
from zkpoly._algorithms.vectors.arrays import subtract, trimmed
from zkpoly._algorithms.vectors.sums import evaluate
from zkpoly._base.bits import two_adicity
from zkpoly._base.number_theory import invert, least_non_residue, power
from zkpoly._kernel import Array, Kernel


def distinct_roots(kernel: Kernel, f: Array) -> list[int]:
    """The distinct roots of a non-zero f, in increasing order."""
    p, x = kernel.modulus, kernel.pack([0, 1])
    if p == 2:
        return [z for z in (0, 1) if not evaluate(kernel, f, z)]
    # X^p - X is the product of X - z over the whole field, so its gcd with f has each root once.
    pending = [_shared_factor(kernel, f, subtract(kernel, power_modulo(kernel, x, p, f), x))]
    roots, shifts = [], count()
    while pending:
        g = pending.pop()
        if len(g) > 2:
            pending += _factors(kernel, g, next(shifts))
        elif len(g) == 2:
            roots.append(-kernel.item(g, 0) * invert(kernel.item(g, 1), p) % p)
    return sorted(roots)


def _factors(kernel: Kernel, g: Array, shift: int) -> Iterator[Array]:
    """Splits g, a product of distinct X - z, into factors. Some may need to be split again.

    At a root z, h = (X + shift)^((p - 1) / 2^s) has some value w^e, where w has order 2^s. Each bit
    of e in turn sorts the roots into two factors, so one long power serves for s levels of splits.
    """
    p = kernel.modulus
    bits = min(two_adicity(p), 2 * len(g).bit_length())
    w = power(least_non_residue(p), (p - 1) >> bits, p)
    h = power_modulo(kernel, kernel.pack([shift, 1]), (p - 1) >> bits, g)
    # An entry is a factor, h, the number of low bits of e that its roots share, and those bits.
    pending = [(g, h, 0, 0)]
    while pending:
        g, h, known, low = pending.pop()
        if len(g) <= 2 or known == bits:
            yield g
            continue
        h = power_modulo(kernel, h, 1, g)  # Later squarings need h only modulo the smaller g.
        lift = 1 << (bits - known - 1)
        # h^lift is w^(low lift) where the next bit is 0, and minus that where it is 1.
        test = subtract(
            kernel, power_modulo(kernel, h, lift, g), kernel.pack([power(w, low * lift, p)])
        )
        even = _shared_factor(kernel, g, test)
        odd = quotient(kernel, g, even)
        pending.append((even, h, known + 1, low))
        pending.append((odd, h, known + 1, low | (1 << known)))


def _shared_factor(kernel: Kernel, f: Array, g: Array) -> Array:
    return trimmed(kernel, gcd(kernel, f, trimmed(kernel, g)))
