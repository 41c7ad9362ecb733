"""The checks on a circuit that do not depend on the form of its file."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from zkpoly._base.errors import FormatError
from zkpoly._base.factoring import is_prime
from zkpoly._fields.context import Context

WIDEST_ELEMENT = 128  # bytes; testing a far larger number for primality would take minutes
CUSTOM_GATES = "the circuit uses custom gates, which Groth16 cannot prove"

ErrorAt = Callable[[str], FormatError]
Labels = NDArray[Any] | None  # for each wire, the number of its signal in the source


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


def usable_labels(labels: NDArray[Any], wires: int) -> Labels:
    """Tools other than circom may fill them with zeros, which tell nothing."""
    return labels if len(labels) == wires and labels[-1] else None
