"""Primes, and factoring within a budget."""

from functools import lru_cache
from itertools import count
from math import isqrt

import gmpy2

from zkpoly._base.errors import DomainError

# The most divisors that `nearest_divisors` keeps, as a smooth number has too many to list.
_MOST_DIVISORS = 1 << 16


def is_prime(n: int) -> bool:
    return n > 1 and bool(gmpy2.is_prime(n))


def prime_factors(n: int) -> list[int] | None:
    """The distinct primes in n, or None if that takes more than about a second.

    The budget counts steps and not time, so that every machine gives the same answer.
    """
    primes, rest = _factors_within(_steps_for(n, effort=1 << 30), n)
    return primes if rest == 1 else None


@lru_cache(maxsize=256)
def primes_of_size(size: int) -> tuple[int, ...]:
    """The distinct primes in a domain's size, which are needed to check the order of its root."""
    if (primes := prime_factors(size)) is None:
        raise DomainError(f"the size {size} is too hard to factor, so no root can be checked")
    return tuple(primes)


@lru_cache(maxsize=64)
def _easy_factors(n: int) -> tuple[int, ...]:
    """Numbers whose product is n. All are primes but the last, which is what a short search leaves.

    That one is 1, or has no prime factor below about 2^32.
    """
    primes, rest = _factors_within(_steps_for(n, effort=1 << 26), n)
    factors = []
    for prime in primes:
        _, multiplicity = gmpy2.remove(n, prime)
        factors += [prime] * multiplicity
    return (*factors, rest)


def nearest_divisors(n: int, target: int) -> list[int]:
    """The greatest divisor of n below the target, and the least above it if there is one.

    This is advice for an error message, so it may miss a divisor that is slow to find.
    """
    below = {1}
    above: set[int] = set()
    for factor in _easy_factors(n):
        multiples = {divisor * factor for divisor in below}
        larger = [multiple for multiple in multiples if multiple > target]
        if larger:
            above.add(min(larger))
        below |= {multiple for multiple in multiples if multiple < target}
        if len(below) > _MOST_DIVISORS:
            below = set(sorted(below)[-_MOST_DIVISORS:])
    return [max(below), min(above)] if above else [max(below)]


def _steps_for(n: int, effort: int) -> int:
    """A budget of steps for factoring n. A step costs more above 512 bits, so there are fewer."""
    return effort // max(n.bit_length(), 512)


def _factors_within(budget: int, n: int) -> tuple[list[int], int]:
    """The distinct primes of n that `budget` steps find, and what is left of n without them."""
    primes = set()
    pending = [n]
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
    """A proper factor, or None if the budget runs out, and what is left of the budget.

    After trial division, it uses Pollard's rho method with Brent's search for the cycle.
    """
    for small in range(2, 1 << 12):
        if composite % small == 0:
            return small, budget
    n = gmpy2.mpz(composite)
    if gmpy2.is_square(n):
        return isqrt(composite), budget
    for increment in count(1):
        walker = gmpy2.mpz(2)
        found = lap = 1
        # A gcd costs many products, so the first walk takes one for each batch of steps. If a
        # batch catches every factor at once, the later walks take a gcd at each step.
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
