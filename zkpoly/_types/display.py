"""Polynomials as short text and as LaTeX."""

from zkpoly._algorithms.vectors.arrays import trimmed, valuation
from zkpoly._base.text import abbreviated, joined_terms
from zkpoly._kernel import Array, Kernel

# A long polynomial shows this many of its lowest terms, and of its highest.
_LOW_TERMS = 4
_HIGH_TERMS = 2


def formula(kernel: Kernel, coeffs: Array, latex: bool) -> str:
    """The polynomial as a sum of its non-zero terms. An ellipsis replaces the middle of many."""
    most = _LOW_TERMS + _HIGH_TERMS
    degrees = _lowest_degrees(kernel, coeffs, most + 1)
    terms = [_term(kernel, coeffs, degree, latex) for degree in degrees]
    if len(terms) > most:
        ellipsis = r"+ \cdots" if latex else "+ ..."
        highest = [_term(kernel, coeffs, d, latex) for d in _highest_degrees(kernel, coeffs)]
        terms = [*terms[:_LOW_TERMS], ellipsis, *highest]
    return joined_terms(terms)


def _lowest_degrees(kernel: Kernel, coeffs: Array, count: int) -> list[int]:
    """The degrees of the first `count` non-zero terms, or of all if there are fewer."""
    degrees: list[int] = []
    start = 0
    while len(degrees) < count and start < len(coeffs):
        degrees.append(start + valuation(kernel, coeffs[start:]))
        start = degrees[-1] + 1
    return degrees


def _highest_degrees(kernel: Kernel, coeffs: Array) -> list[int]:
    """The degrees of the last _HIGH_TERMS non-zero terms, in increasing order."""
    degrees = []
    for _ in range(_HIGH_TERMS):
        degrees.append(len(coeffs) - 1)
        coeffs = trimmed(kernel, coeffs[:-1])
    return degrees[::-1]


def _term(kernel: Kernel, coeffs: Array, degree: int, latex: bool) -> str:
    """One term with its sign, such as "+ 3*X^2". A large value just below p shows as negative."""
    value = kernel.item(coeffs, degree)
    sign = "+"
    if value >= 2**32 and kernel.modulus - value < 2**32:
        value = kernel.modulus - value
        sign = "-"
    number = abbreviated(value)
    if latex:
        number = number.replace("...", r"{\ldots}")
    if degree == 0:
        return f"{sign} {number}"
    power = "X"
    if degree > 1:
        power = f"X^{{{degree}}}" if latex else f"X^{degree}"
    if value == 1:
        return f"{sign} {power}"
    times = " " if latex else "*"
    return f"{sign} {number}{times}{power}"
