"""Arithmetic on single residues: powers, orders, logarithms and roots."""

from collections.abc import Iterable
from itertools import count
from math import gcd, isqrt

import gmpy2

from zkpoly._base.factoring import prime_factors


def power(base: int, exponent: int, modulus: int) -> int:
    """The same as pow(base, exponent, modulus), but about ten times faster at 256 bits."""
    return int(gmpy2.powmod(base, exponent, modulus))


def invert(value: int, modulus: int) -> int:
    if value % modulus == 0:
        raise ZeroDivisionError("division by zero in the field")
    return int(gmpy2.invert(value, modulus))


def is_square(value: int, p: int) -> bool:
    return p == 2 or bool(gmpy2.legendre(value % p, p) >= 0)


def least_non_residue(p: int) -> int:
    """The least integer that is not a square modulo p. For p = 2 there is none, and it gives 1."""
    return 1 if p == 2 else next(g for g in count(2) if not is_square(g, p))


def has_order(value: int, order: int, primes: Iterable[int], p: int) -> bool:
    """Whether `value` has exactly this order, whose distinct prime factors are `primes`."""
    return power(value, order, p) == 1 and all(power(value, order // r, p) != 1 for r in primes)


def discrete_log(value: int, base: int, order: int, primes: Iterable[int], p: int) -> int:
    """The least k with base^k = value, where `base` has this order and `value` is a power of it.

    `primes` are the distinct prime factors of the order. Pohlig and Hellman's method writes k
    with those primes as its radices, and finds one digit at a time by baby steps and giant steps.
    """
    exponent, place = 0, 1
    for prime in primes:
        unity = power(base, order // prime, p)  # a root of unity of order `prime`
        stride = isqrt(prime - 1) + 1
        baby_steps = {power(unity, j, p): j for j in range(stride)}
        giant_step = power(unity, -stride, p)
        while order // place % prime == 0:
            # Without the digits found so far, this power of the value is unity^digit.
            target = power(value * power(base, -exponent, p), order // place // prime, p)
            digit = 0
            while target not in baby_steps:
                target = target * giant_step % p
                digit += stride
            exponent += (digit + baby_steps[target]) % prime * place
            place *= prime
    return exponent


def some_root(value: int, k: int, p: int) -> tuple[int, int]:
    """One k-th root of `value`, a non-zero k-th power, and a generator of the k-th roots of 1.

    The number of roots, gcd(k, p - 1), must be small enough to factor.
    """
    root_count = gcd(k, p - 1)
    primes = prime_factors(root_count)
    assert primes is not None
    # Write p - 1 = coprime * smooth, where `smooth` has only the primes of `root_count`. In the
    # subgroup of order `coprime`, a k-th root is a power, since k is invertible there. That gives
    # a guess whose error lies in the subgroup of order `smooth`, where logarithms are cheap.
    coprime = p - 1
    for prime in primes:
        coprime = int(gmpy2.remove(coprime, prime)[0])
    smooth = (p - 1) // coprime
    candidates = (power(a, coprime, p) for a in count(1))
    base = next(g for g in candidates if has_order(g, smooth, primes, p))
    guess = power(value, pow(k, -1, coprime), p)
    error = discrete_log(value * power(guess, -k, p) % p, base, smooth, primes, p)
    correction = error // root_count * pow(k // root_count, -1, smooth // root_count)
    root = guess * power(base, correction, p) % p
    return root, power(base, smooth // root_count, p)
