"""Primes, and factoring within a budget."""

from functools import lru_cache
from itertools import count
from math import isqrt

import gmpy2

from zkpoly._base.errors import DomainError


def is_prime(n: int) -> bool:
    return n > 1 and bool(gmpy2.is_prime(n))


def prime_factors(n: int) -> list[int] | None:
    """The distinct primes in n, or None if that takes more than about a second.

    The budget counts steps and not time, so that every machine gives the same answer.
    """
    primes, rest = _factors_within((1 << 30) // max(n.bit_length(), 512), n)
    return primes if rest == 1 else None


@lru_cache(maxsize=256)
def primes_of_size(size: int) -> tuple[int, ...]:
    """Those of a domain's size."""
    if (primes := prime_factors(size)) is None:
        raise DomainError(f"the size {size} is too hard to factor, so no root can be checked")
    return tuple(primes)


@lru_cache(maxsize=64)
def _easy_factors(n: int) -> tuple[int, ...]:
    """Numbers whose product is n. They are primes, but for one that has none below about 2^32."""
    primes, rest = _factors_within((1 << 26) // max(n.bit_length(), 512), n)
    return *(prime for prime in primes for _ in range(gmpy2.remove(n, prime)[1])), rest


def nearest_divisors(n: int, target: int) -> list[int]:
    """The greatest below the target and the least above it, as far as n factors quickly."""
    below, above = {1}, []
    for factor in _easy_factors(n):
        multiples = {divisor * factor for divisor in below}
        above += [min(larger)] if (larger := [m for m in multiples if m > target]) else []
        below |= {m for m in multiples if m < target}
        if len(below) > 1 << 16:
            below = set(sorted(below)[-(1 << 16) :])
    return [max(below), *sorted(above)[:1]]


def _factors_within(budget: int, n: int) -> tuple[list[int], int]:
    """The distinct primes that these many steps find, and what is left of n without them."""
    primes, pending = set(), [n]
    while pending:
        part = pending.pop()
        if is_prime(part):
            primes.add(part)
        elif part > 1:
            factor, budget = _find_factor(part, budget)
            if factor is not None:
                pending += [int(gmpy2.remove(part, factor)[0]), factor]
    for prime in primes:
        n = int(gmpy2.remove(n, prime)[0])
    return sorted(primes), n


def _find_factor(composite: int, budget: int) -> tuple[int | None, int]:
    """A proper factor by Pollard's rho with Brent's cycle search, and the budget left."""
    for small in range(2, 1 << 12):
        if composite % small == 0:
            return small, budget
    n = gmpy2.mpz(composite)
    if gmpy2.is_square(n):
        return isqrt(composite), budget
    for increment in count(1):
        walker, found, lap = gmpy2.mpz(2), 1, 1
        # A gcd costs many products, so take it in batches, unless those merged all factors.
        batch = 128 if increment == 1 else 1
        while found == 1:
            anchor, product = walker, 1
            for step in range(1, lap + 1):
                walker = (walker * walker + increment) % n
                product = product * (walker - anchor) % n
                if step % batch == 0 or step == lap:
                    found = int(gmpy2.gcd(product, n))
                    if found != 1:
                        break
                    if step > budget:
                        return None, 0
            budget -= step
            lap *= 2
        if found != composite:
            break
    return found, budget
