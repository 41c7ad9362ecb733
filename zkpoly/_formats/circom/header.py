"""The checks on a circuit that do not depend on the form of its file."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from zkpoly._base.errors import FormatError
from zkpoly._base.factoring import is_prime
from zkpoly._fields.context import Context

# An element may take this many bytes. Testing a far larger modulus for primality takes minutes.
WIDEST_ELEMENT = 128
CUSTOM_GATES = "the circuit uses custom gates, which Groth16 cannot prove"

# A function that turns a problem into an error which names its place in the file.
ErrorAt = Callable[[str], FormatError]


@dataclass
class Labels:
    """A label is the number of a signal in the circom source. A circuit's file need not have any.

    The source has `count` signals, and those that the optimiser kept are listed in `of_wire`.
    """

    of_wire: NDArray[Any]
    count: int

    def was_removed(self, label: int) -> bool:
        return 0 <= label < self.count and label not in self._kept

    @cached_property
    def _kept(self) -> set[int]:
        return set(self.of_wire.tolist())


def context_of_header(p: int, error: ErrorAt) -> Context:
    if p.bit_length() > 8 * WIDEST_ELEMENT:
        raise error(f"the modulus may have at most {8 * WIDEST_ELEMENT} bits")
    if not is_prime(p):
        raise error(f"the modulus {p} is not a prime")
    return Context(p)


def check_public(wires: int, public: int, error: ErrorAt) -> None:
    if public >= wires:
        raise error(f"{wires} wires cannot hold the constant 1 and {public} public signals")


def wire_out_of_range(wire: int, wires: int) -> str:
    problem = f"uses wire {wire}, but there are only {wires} wires"
    if wire > wires:
        return problem
    return f"{problem}. circom 2.0.0 to 2.0.4 count one too few: recompile with a later version"


def usable_labels(of_wire: NDArray[Any], count: int, wires: int) -> Labels | None:
    """The labels, or None if they are of no use. Tools other than circom may write only zeros."""
    return Labels(of_wire, count) if len(of_wire) == wires and of_wire[-1] else None
