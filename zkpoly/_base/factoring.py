"""Primes, and factoring within a budget."""

from itertools import count
from math import isqrt

import gmpy2


def is_prime(n: int) -> bool:
    return n > 1 and bool(gmpy2.is_prime(n))


def prime_factors(n: int) -> list[int] | None:
    """The distinct primes in n, or None if that takes more than about a second.

    The budget counts steps and not time, so that every machine gives the same answer.
    """
    budget = (1 << 30) // max(n.bit_length(), 512)
    primes, pending = set(), [n]
    while pending:
        part = pending.pop()
        if is_prime(part):
            primes.add(part)
        elif part > 1:
            factor, budget = _find_factor(part, budget)
            if factor is None:
                return None
            pending += [factor, int(gmpy2.remove(part, factor)[0])]
    return sorted(primes)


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
