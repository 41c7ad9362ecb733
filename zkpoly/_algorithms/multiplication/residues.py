"""Integers as their residues modulo a few auxiliary primes, which have all the roots of unity.

Both conversions between the kernel of a field and the kernels of those primes are in this file.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat
from math import prod

from zkpoly._base.factoring import is_prime
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel, kernel_for
from zkpoly._kernel.interface import MOST_ELEMENTS

# Up to 253 bits, a transform skips the reduction between its two passes. That makes it as fast as
# one of 208 bits, and the other loops are over twice as fast as with a prime of 208 bits.
_LARGE_PRIME_BITS = 253
# At 104 bits, a transform on vectors takes 10% to 15% less time. That pays if one prime is enough.
_SMALL_PRIME_BITS = 104
# The elements of every auxiliary kernel have this many words.
_WORDS = 4


@cache
def _prime_below(limit: int) -> int:
    """The largest prime below `limit` with roots of unity for any size that memory can hold."""
    candidate = (limit - 2) // MOST_ELEMENTS * MOST_ELEMENTS + 1
    while not is_prime(candidate):
        candidate -= MOST_ELEMENTS
    return candidate


def auxiliary_primes(largest: int) -> list[int]:
    """The cheapest primes whose residues tell apart all the integers from 0 to `largest`."""
    narrow = _prime_below(1 << _SMALL_PRIME_BITS)
    if largest < narrow:
        return [narrow]
    primes = [_prime_below(1 << _LARGE_PRIME_BITS)]
    while prod(primes) <= largest:
        primes.append(_prime_below(primes[-1]))
    return primes


class ResidueSystem:
    """Takes a field's elements to the auxiliary primes, and integers up to `largest` back.

    The field's kernel must be native. Below 2^256, its elements have the same four words as those
    of the auxiliary kernels, and the loops used here take any value in those words, as `Kernel`
    promises. So an array passes from one kernel to another as it is. An element of six words is
    cut in two on the way there, and a digit is padded with zeros on the way back.
    """

    def __init__(self, kernel: Kernel, largest: int) -> None:
        primes = auxiliary_primes(largest)
        self._kernel = kernel
        self._has_more_words = kernel.one.shape[-1] > _WORDS
        self.auxiliaries = [kernel_for(q) for q in primes]
        # An integer is written as d0 + d1 q0 + d2 q0 q1 + ..., with each digit below its own prime.
        self._weights = [prod(primes[:i]) for i in range(len(primes))]
        self._inverse_weights = list(map(invert, self._weights, primes))

    def split(self, a: Array) -> Iterator[Array]:
        """For each auxiliary prime, an input for its transforms that equals `a` modulo it."""
        if not self._has_more_words:
            yield from repeat(a, len(self.auxiliaries))
            return
        low, high = a[..., :_WORDS], _zeros_like(self.auxiliaries[0], a)
        high[..., : a.shape[-1] - _WORDS] = a[..., _WORDS:]
        for auxiliary in self.auxiliaries:
            yield auxiliary.add_scaled(low, high, 1 << (64 * _WORDS))

    def join(self, residues: Sequence[Array], out: Array | None = None) -> Array:
        """The integers that have these residues, as elements of the field.

        It overwrites the residues. If there is no `out`, the result may take the first one's place.
        """
        total, *higher_digits = map(self._padded, self._digits(residues))
        if out is None:
            out = total
        if not higher_digits:
            return self._kernel.scale(total, 1, out)
        for digit, weight in zip(higher_digits, self._weights[1:], strict=True):
            total = self._kernel.add_scaled(total, digit, weight, out)
        return total

    def _padded(self, digit: Array) -> Array:
        """The same integers, in as many words as the field's elements have."""
        if not self._has_more_words:
            return digit
        padded = _zeros_like(self._kernel, digit)
        self.auxiliaries[0].copy(digit, padded[..., :_WORDS])
        return padded

    def _digits(self, residues: Sequence[Array]) -> Sequence[Array]:
        """Turns residues into digits in place, by Garner's form of the Chinese remainder theorem.

        The first digit is the first residue. Modulo each later prime, the digits after its own drop
        out. So taking the earlier digits off that residue leaves one digit times its weight.
        """
        for i in range(1, len(residues)):
            auxiliary, rest = self.auxiliaries[i], residues[i]
            for j in range(i):
                auxiliary.add_scaled(rest, residues[j], -self._weights[j], rest)
            auxiliary.scale(rest, self._inverse_weights[i], rest)
        return residues


def _zeros_like(kernel: Kernel, a: Array) -> Array:
    """Zeros of this kernel, in as many rows and terms as `a` has."""
    return kernel.zeros(a.shape[-2], len(a) if a.ndim == 3 else None)
