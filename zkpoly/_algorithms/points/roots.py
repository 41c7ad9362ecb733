"""The roots of a polynomial in its field, after Cantor and Zassenhaus."""

from collections.abc import Iterator
from itertools import count

from zkpoly._algorithms.division.fastest import divide
from zkpoly._algorithms.division.half_gcd import gcd
from zkpoly._algorithms.division.modular_power import power_modulo
from zkpoly._algorithms.vectors.arrays import subtract, trimmed
from zkpoly._algorithms.vectors.sums import evaluate
from zkpoly._base.bits import two_adicity
from zkpoly._base.number_theory import invert, least_non_residue, power
from zkpoly._kernel import Array, Kernel


def distinct_roots(kernel: Kernel, f: Array) -> list[int]:
    """Of a non-zero f, in increasing order."""
    p, x = kernel.modulus, kernel.pack([0, 1])
    if p == 2:
        return [z for z in (0, 1) if not evaluate(kernel, f, z)]
    # X^p - X is the product of X - z over the whole field.
    pending = [_shared_factor(kernel, f, subtract(kernel, power_modulo(kernel, x, p, f), x))]
    roots, shifts = [], count()
    while pending:
        if len(g := pending.pop()) > 2:
            pending += _factors(kernel, g, next(shifts))
        elif len(g) == 2:
            roots.append(-kernel.item(g, 0) * invert(kernel.item(g, 1), p) % p)
    return sorted(roots)


def _factors(kernel: Kernel, g: Array, shift: int) -> Iterator[Array]:
    """Splits a product of distinct X - z, most often far.

    h = (X + shift)^((p - 1) / 2^s) takes each z to some w^e, where w has order 2^s. One bit of e
    after another sorts the roots into two factors, so one long power serves s levels.
    """
    p = kernel.modulus
    bits = min(two_adicity(p), 2 * len(g).bit_length())
    w = power(least_non_residue(p), (p - 1) >> bits, p)
    h = power_modulo(kernel, kernel.pack([shift, 1]), (p - 1) >> bits, g)
    pending = [(g, h, 0, 0)]  # with the number of known low bits of e, and their value
    while pending:
        g, h, known, low = pending.pop()
        if len(g) <= 2 or known == bits:
            yield g
            continue
        h, lift = power_modulo(kernel, h, 1, g), 1 << (bits - known - 1)
        # h^lift is w^(low lift) where the next bit is 0, and minus that where it is 1.
        test = subtract(
            kernel, power_modulo(kernel, h, lift, g), kernel.pack([power(w, low * lift, p)])
        )
        even = _shared_factor(kernel, g, test)
        pending += (
            (even, h, known + 1, low),
            (divide(kernel, g, even)[0], h, known + 1, low | 1 << known),
        )


def _shared_factor(kernel: Kernel, f: Array, g: Array) -> Array:
    return trimmed(kernel, gcd(kernel, f, trimmed(kernel, g)))
