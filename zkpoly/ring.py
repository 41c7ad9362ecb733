"""Polynomials over any ring with 1, commutative or not, as lists with the lowest degree first.

Elements need only + - * and ==, where == must recognise equal values. A coefficient is zero if
x == x - x. No element is changed in place, and no result shares one with an argument.
"""

from zkpoly._functions.ring import divide, multiply

__all__ = ["divide", "multiply"]
