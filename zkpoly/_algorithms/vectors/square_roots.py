"""A square root of each element of an array. Where there is none, the result is of no use."""

from functools import lru_cache

import numpy as np

from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._base.number_theory import invert, least_non_residue, power
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Load, Program, Value


@lru_cache(maxsize=256)
def _power_program(exponent: int) -> Program:
    """Raises a column to a positive power, one hexadecimal digit at a time."""
    small: dict[int, Value] = {1: Load(0)}
    for digit in range(2, 16):
        small[digit] = small[digit - 1] * small[1]
    first, *others = (int(digit, 16) for digit in f"{exponent:x}")
    result = small[first]
    for digit in others:
        for _ in range(4):
            result = result * result
        if digit:
            result = result * small[digit]
    return Program(stores=[result])


def _power(kernel: Kernel, values: Array, exponent: int) -> Array:
    if not kernel.is_native:  # GMP's own power is far faster than a program on Python integers.
        return kernel.pack([power(x, exponent, kernel.modulus) for x in kernel.unpack(values)])
    return kernel.run(_power_program(exponent), [values], len(values)).stored[0]


def square_roots(kernel: Kernel, values: Array) -> Array:
    """Tonelli and Shanks's method, where p - 1 is 2^s times an odd number above 1.

    It keeps root^2 = value * error. Each step halves the bound on the error's order, which starts
    at 2^(s - 1) for a square.
    """
    p = kernel.modulus
    s = ((p - 1) & (1 - p)).bit_length() - 1
    odd = (p - 1) >> s
    guess = _power(kernel, values, (odd - 1) // 2)
    roots = kernel.multiply(guess, values)
    errors = kernel.multiply(guess, roots)
    unity = power(least_non_residue(p), odd, p)  # Its order is 2^(k + 1) in the step for k.
    for k in range(s - 1, 0, -1):
        rows = np.flatnonzero(~equal_rows(_power(kernel, errors, 1 << (k - 1)), kernel.one))
        roots[rows] = kernel.scale(roots.take(rows, axis=0), unity)
        unity = unity * unity % p
        errors[rows] = kernel.scale(errors.take(rows, axis=0), unity)
    return roots


def quadratic_square_roots(kernel: Kernel, a0: Array, a1: Array) -> tuple[Array, Array]:
    """Roots of a0 + a1 u, where u^2 = -1 and p is 3 modulo 4.

    Let d = (a0 + sqrt(a0^2 + a1^2)) / 2, and c^2 = d or -d, whichever is a square. The root is then
    c + e u or e + c u, for e = a1 / (2 c).
    """
    p = kernel.modulus
    half = invert(2, p)
    norm = kernel.add(kernel.multiply(a0, a0), kernel.multiply(a1, a1))
    d = kernel.scale(kernel.add(a0, square_roots(kernel, norm)), half)
    d = np.where(equal_rows(d, kernel.zeros(1))[:, None], a0, d)  # the norm's other root
    guess = _power(kernel, d, (p - 3) // 4)
    c = kernel.multiply(guess, d)
    sign = kernel.multiply(guess, c)  # 1 if d is a square, and else -1. So 1 / c = sign * guess.
    e = kernel.scale(kernel.multiply(kernel.multiply(sign, guess), a1), half)
    is_square = equal_rows(sign, kernel.one)[:, None]
    return np.where(is_square, c, e), np.where(is_square, e, c)
