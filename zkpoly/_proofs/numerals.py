"""Field elements as a person would write them, for the text of a constraint."""

from fractions import Fraction
from math import isqrt

from zkpoly._base.text import abbreviated

_ACCIDENT_BITS = 40  # A random element looks like a fraction about once in 2^40.


def simplest(value: int, p: int) -> Fraction:
    """The element as a person would write it: a small fraction, or else an integer.

    Each step of Euclid's algorithm on p and the value has a remainder n = d * value modulo p, with
    n falling and |d| rising. If any fraction within the bound equals the value, it is the first
    n / d whose n is within it. There are about bound^2 such fractions, so a prime below 2^42
    gets none: too many of its elements would look like one by accident.
    """
    bound = isqrt(p >> _ACCIDENT_BITS)
    previous_n, n, previous_d, d = p, value, 0, 1
    while n > bound:
        quotient = previous_n // n
        previous_n, n = n, previous_n - quotient * n
        previous_d, d = d, previous_d - quotient * d
    if abs(d) <= bound:
        return Fraction(n, d)
    # An integer is negative if it then has at most three quarters of the digits of p.
    is_negative = 2 * value > p and (p - value) ** 4 < p**3
    return Fraction(value - p if is_negative else value)


def brief(number: Fraction) -> str:
    text = ("-" if number < 0 else "") + brief_integer(abs(number.numerator))
    return text if number.denominator == 1 else f"{text}/{brief_integer(number.denominator)}"


def brief_integer(n: int) -> str:
    """A large power of two is written as one, and any other long number loses its middle digits."""
    return f"2^{n.bit_length() - 1}" if n > 2**20 and n.bit_count() == 1 else abbreviated(n)
