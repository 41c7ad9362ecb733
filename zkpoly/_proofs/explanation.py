"""A rank-1 constraint as text."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod

from zkpoly._algorithms.vectors.sums import dot
from zkpoly._base.text import clipped, joined_terms
from zkpoly._kernel import Array, Kernel
from zkpoly._proofs.numerals import brief, brief_integer, simplest

_COLUMNS = 100  # An equation that is wider than this is split over several lines.
_SHOWN_SIGNALS = 8  # A sum of more than twice this many signals is cut to this many.

# A linear combination gives the weight of each wire. Wire 0 is the constant 1.
Combination = Mapping[int, int]
NameOf = Callable[[int], str]


def explanation(
    kernel: Kernel,
    row: int,
    combinations: Sequence[Combination],
    names: Mapping[int, str],
    witness: Array | None,
) -> str:
    """The equation and, given a witness, a line for each signal in it and one for the verdict."""
    p = kernel.modulus

    def name(wire: int) -> str:
        return clipped(names.get(wire, f"w{wire}"))

    # If either factor is empty, the product is zero and only the right side is of interest.
    sides = combinations if combinations[0] and combinations[1] else combinations[2:]
    heading = f"constraint {row}: "
    lines = [heading + _equation([_terms(p, side, name) for side in sides])]
    sums: dict[str, Combination] = {}
    if len(lines[0]) > _COLUMNS:
        short_sides, sums = _with_letters(p, sides, name)
        lines = [heading + _equation(short_sides)]
        for letter, terms in sums.items():
            lines += _wrapped(f"where {letter} is", _terms(p, terms, name))

    if witness is not None:

        def value(terms: Combination) -> int:
            return dot(kernel, witness[list(terms)], kernel.pack(list(terms.values())))

        signals = {wire for side in sides for wire in _shown_signals(side)}
        for wire in _in_natural_order(signals, name):
            lines.append(f"{name(wire)} = {simplest(kernel.item(witness, wire), p)}")
        for letter, terms in sums.items():
            lines.append(f"so {letter} is {brief(simplest(value(terms), p))}")
        lines.append(_verdict(p, [value(side) for side in sides]))
    return "\n  ".join(lines)


def _equation(sides: Sequence[Sequence[str]]) -> str:
    *factors, right = map(joined_terms, sides)
    left = " * ".join(f"({factor})" for factor in factors) or "0"
    return f"{left} = {right}"


def _with_letters(
    p: int, sides: Sequence[Combination], name: NameOf
) -> tuple[list[list[str]], dict[str, Combination]]:
    """The terms of each side, with a letter for any sum of several signals, and those sums.

    The constant stays outside, so that the check of a bit reads (-1 + S) * (S) = 0.
    """
    short_sides, sums = [], []
    for side in sides:
        signals = {wire: weight for wire, weight in side.items() if wire}
        if len(signals) < 2:
            short_sides.append(_terms(p, side, name))
            continue
        if signals not in sums:
            sums.append(signals)
        constant = _terms(p, {0: side[0]}, name) if 0 in side else []
        short_sides.append([*constant, f"+ {'STU'[sums.index(signals)]}"])
    return short_sides, dict(zip("STU", sums, strict=False))


def _wrapped(start: str, terms: Sequence[str]) -> list[str]:
    """Lines that hold `start` and then a sum, with no break inside a term."""
    lines = [f"{start} {joined_terms(terms[:1])}"]
    for term in terms[1:]:
        if len(f"  {lines[-1]} {term}") > _COLUMNS:
            lines.append(f"  {term}")
        else:
            lines[-1] += f" {term}"
    return lines


def _terms(p: int, terms: Combination, name: NameOf) -> list[str]:
    """The text of each term, after its sign. The constant comes first."""
    shown = _shown_signals(terms)
    hidden = sorted(terms.keys() - {0, *shown})
    texts = []
    # The first hidden signal marks the place of them all.
    signals = _in_natural_order(shown + hidden[:1], name)
    for wire in [0, *signals] if 0 in terms else signals:
        weight = simplest(terms[wire], p)
        if wire in hidden[:1]:
            texts.append(f"+ ({len(hidden)} more terms)")
        else:
            text = _multiple(abs(weight), name(wire)) if wire else brief(abs(weight))
            texts.append(f"{'-' if weight < 0 else '+'} {text}")
    return texts


def _multiple(weight: Fraction, signal: str) -> str:
    """Such as x, 3*x or 3*x/8. After a fraction, x would seem to be in its denominator."""
    text = signal if weight.numerator == 1 else f"{brief_integer(weight.numerator)}*{signal}"
    return text if weight.denominator == 1 else f"{text}/{brief_integer(weight.denominator)}"


def _shown_signals(terms: Combination) -> list[int]:
    """A long sum shows both of its ends, as its result tends to be the first wire or the last."""
    wires = sorted(wire for wire in terms if wire)
    if len(wires) <= 2 * _SHOWN_SIGNALS:
        return wires
    return wires[: _SHOWN_SIGNALS // 2] + wires[-_SHOWN_SIGNALS // 2 :]


def _in_natural_order(wires: Iterable[int], name: NameOf) -> list[int]:
    """Sorts the wires by name, and numbers within a name by size: bits[2] before bits[30]."""

    def key(wire: int) -> list[int | str]:
        parts = re.split("([0-9]+)", name(wire))  # The numbers are at the odd places.
        return [int(part) if place % 2 else part for place, part in enumerate(parts)]

    return sorted(wires, key=key)


def _verdict(p: int, sides: Sequence[int]) -> str:
    """Whether the constraint holds, from the values of its factors, if any, and its right side."""
    *factors, right = sides
    left = prod(factors) % p if factors else 0
    if left == right:
        return "it holds"
    found, wanted = simplest(left, p), simplest(right, p)
    if not factors:
        return f"it fails: the right side is {brief(wanted)}, not 0"
    product = " * ".join(brief(simplest(factor, p)) for factor in factors)
    if brief(found) == brief(wanted):  # They differ only in the digits that would be left out.
        return f"it fails: {product} is {found}, not {wanted}"
    return f"it fails: {product} is {brief(found)}, not {brief(wanted)}"
