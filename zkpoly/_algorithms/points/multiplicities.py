"""The multiplicities of a polynomial's roots, all at once and in quasi-linear time.

If f = (X - z)^m u and u(z) != 0, then f' / f = m / (X - z) + u' / u. So in lowest terms a / b, that
fraction gives m = a(z) / b'(z). But this is m only modulo p, which is its lowest digit in base p.

In a field so small that m can reach p, the other digits follow in the same way. Once the lower
digits are divided out of f, each multiplicity is k q, for a power q of p. Let D f be the
coefficient of Y^q in f(X + Y), which is a Hasse derivative. Then D f / f is k / (X - z)^q plus a
fraction with no pole at z, and the next digit, k modulo p, is a(z) / (D b)(z).
"""

import numpy as np

from zkpoly._algorithms.division.fastest import quotient
from zkpoly._algorithms.division.half_gcd import gcd
from zkpoly._algorithms.points.product_tree import evaluate, from_roots
from zkpoly._algorithms.vectors.arrays import nonzero_indices, trimmed
from zkpoly._algorithms.vectors.products import inverses
from zkpoly._kernel import Array, Kernel


def multiplicities(kernel: Kernel, f: Array, roots: Array) -> list[int]:
    """The multiplicity in f of each of its distinct roots. The last term of f must not be zero."""
    totals, place = np.zeros(len(roots), np.intp), 1
    while len(nonzero_indices(evaluate(kernel, f, roots))) < len(roots):
        digits = np.array(kernel.unpack(_digits(kernel, f, roots, place)), np.intp)
        totals += digits * place
        if place * kernel.modulus >= len(f):  # The degree leaves no room for a higher digit.
            break
        # Modulo p, (X - z)^place is X^place - z. So the factor to remove is one in X^place.
        packed = from_roots(kernel, roots.repeat(digits, axis=0))
        factor = kernel.zeros((len(packed) - 1) * place + 1)
        kernel.copy(packed, factor[::place])
        f = quotient(kernel, f, factor)
        place *= kernel.modulus
    result: list[int] = totals.tolist()
    return result


def _digits(kernel: Kernel, f: Array, roots: Array, place: int) -> Array:
    """Each multiplicity over `place`, modulo p. `place` is a power of p that divides them all."""
    derivative = trimmed(kernel, _hasse_derivative(kernel, f, place))
    common = gcd(kernel, f, derivative)
    a = quotient(kernel, derivative, common)
    b = quotient(kernel, f, common)
    numerators = evaluate(kernel, a, roots)
    denominators = evaluate(kernel, _hasse_derivative(kernel, b, place), roots)
    # Where a / b has no pole, the digit is 0.
    no_pole = nonzero_indices(evaluate(kernel, b, roots))
    numerators[no_pole] = 0
    denominators[no_pole] = kernel.one
    return kernel.multiply(numerators, inverses(kernel, denominators))


def _hasse_derivative(kernel: Kernel, f: Array, order: int) -> Array:
    """The sum of binomial(j, order) f[j] X^(j - order), for an order that is a power of p.

    By Lucas's theorem, that binomial coefficient is j // order modulo p.
    """
    binomials = np.arange(order, len(f), dtype=np.uint64) // np.uint64(order)
    return kernel.multiply(f[order:], kernel.pack_words(binomials))
