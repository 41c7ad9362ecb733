"""A rank-1 constraint as text."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from zkpoly._algorithms.vectors.sums import dot
from zkpoly._base.text import abbreviated, clipped, joined_terms
from zkpoly._kernel import Array, Kernel

_SHOWN_TERMS = 8  # A long combination is cut to this many terms.


def explanation(
    kernel: Kernel,
    row: int,
    combinations: Sequence[Mapping[int, int]],
    names: Mapping[int, str],
    witness: Array | None,
) -> str:
    """The equation and, given a witness, a line for each signal in it and one for the verdict."""
    p = kernel.modulus

    def name(wire: int) -> str:
        return clipped(names.get(wire, f"w{wire}"))

    shown = [_shown_wires(terms) for terms in combinations]
    a, b, c = (
        _sum_text(p, terms, wires, name) for terms, wires in zip(combinations, shown, strict=True)
    )
    is_linear = not (combinations[0] and combinations[1])
    left_side = "0" if is_linear else f"({a}) * ({b})"
    lines = [f"constraint {row}: {left_side} = {c}"]
    if witness is not None:
        for wire in dict.fromkeys(shown[2] if is_linear else chain(*shown)):
            if wire:  # Wire 0 is the constant 1.
                lines.append(f"{name(wire)} = {signed(kernel.item(witness, wire), p)}")
        x, y, z = (
            dot(kernel, witness[list(terms)], kernel.pack(list(terms.values())))
            for terms in combinations
        )
        if x * y % p == z:
            lines.append("it holds")
        elif is_linear:
            lines.append(f"it fails: the right side is {signed(z, p)}, not 0")
        else:
            x, y, product, z = (signed(value, p) for value in (x, y, x * y % p, z))
            lines.append(f"it fails: {x} * {y} is {product}, not {z}")
    return "\n  ".join(lines)


def signed(value: int, p: int) -> int:
    """The residue as a negative number, if that has at most three quarters of the digits of p."""
    return value - p if 2 * value > p and (p - value) ** 4 < p**3 else value


def _shown_wires(terms: Mapping[int, int]) -> list[int]:
    """A long sum shows both of its ends, as its result tends to be the first wire or the last."""
    wires = list(terms)
    if len(wires) <= 2 * _SHOWN_TERMS:
        return wires
    return wires[: _SHOWN_TERMS // 2] + wires[-_SHOWN_TERMS // 2 :]


def _sum_text(
    p: int, terms: Mapping[int, int], wires: list[int], name: Callable[[int], str]
) -> str:
    parts = []
    for wire in wires:
        weight = signed(terms[wire], p)
        factors = [name(wire)] if wire else []
        if abs(weight) != 1 or not wire:
            factors.insert(0, abbreviated(abs(weight)))
        parts.append(f"{'-' if weight < 0 else '+'} {'*'.join(factors)}")
    if hidden := len(terms) - len(wires):
        parts.insert(len(parts) // 2, f"+ ... {hidden} more terms ...")
    return joined_terms(parts)
