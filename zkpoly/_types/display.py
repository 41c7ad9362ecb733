"""Polynomials as short text and as LaTeX."""

from zkpoly._algorithms.vectors.arrays import trimmed, valuation
from zkpoly._base.text import abbreviated, joined_terms
from zkpoly._kernel import Array, Kernel

_LOW_TERMS, _HIGH_TERMS = 4, 2


def formula(kernel: Kernel, coeffs: Array, latex: bool) -> str:
    """The lowest and the highest terms that are not zero, with an ellipsis for any between."""
    low: list[int] = []
    while len(low) <= _LOW_TERMS + _HIGH_TERMS and (start := low[-1] + 1 if low else 0) < len(
        coeffs
    ):
        low.append(start + valuation(kernel, coeffs[start:]))
    terms = [_term(kernel, coeffs, degree, latex) for degree in low]
    if len(low) > _LOW_TERMS + _HIGH_TERMS:
        high, rest = [], coeffs
        for _ in range(_HIGH_TERMS):
            high.append(_term(kernel, coeffs, len(rest) - 1, latex))
            rest = trimmed(kernel, rest[:-1])
        terms[_LOW_TERMS:] = [r"+ \cdots" if latex else "+ ...", *reversed(high)]
    return joined_terms(terms)


def _term(kernel: Kernel, coeffs: Array, degree: int, latex: bool) -> str:
    value, sign = kernel.item(coeffs, degree), "+"
    if value >> 32 and not (kernel.modulus - value) >> 32:  # a small negative number
        value, sign = kernel.modulus - value, "-"
    number = abbreviated(value).replace("...", r"{\ldots}") if latex else abbreviated(value)
    if degree == 0:
        return f"{sign} {number}"
    power = "X" if degree == 1 else f"X^{{{degree}}}" if latex else f"X^{degree}"
    return f"{sign} {power}" if value == 1 else f"{sign} {number}{' ' if latex else '*'}{power}"
