"""A rank-1 constraint as text."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from zkpoly._algorithms.vectors.sums import dot
from zkpoly._base.text import abbreviated, clipped, joined_terms
from zkpoly._kernel import Array, Kernel

_SHOWN_TERMS = 8  # of one combination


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
    lines = [f"constraint {row}: {'0' if is_linear else f'({a}) * ({b})'} = {c}"]
    if witness is not None:
        for wire in dict.fromkeys(chain(*shown[2 * is_linear :])):
            if wire:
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
            lines.append(
                "it fails: {} * {} is {}, not {}".format(
                    *(signed(v, p) for v in (x, y, x * y % p, z))
                )
            )
    return "\n  ".join(lines)


def signed(value: int, p: int) -> int:
    """Negative where that is clearly the shorter."""
    return value - p if 2 * value > p and (p - value) ** 4 < p**3 else value


def _shown_wires(terms: Mapping[int, int]) -> list[int]:
    """Of a long sum both ends, as its result tends to be the first wire or the last."""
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
        factors = [abbreviated(abs(weight))] * (abs(weight) != 1 or not wire) + [name(wire)] * (
            wire > 0
        )
        parts.append(f"{'-' if weight < 0 else '+'} {'*'.join(factors)}")
    if hidden := len(terms) - len(wires):
        parts.insert(len(parts) // 2, f"+ ... {hidden} more terms ...")
    return joined_terms(parts)
