"""The checks on a circuit that do not depend on the form of its file."""

from collections.abc import Callable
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
# A wire's label is the number of its signal in the circom source. A file need not have labels.
Labels = NDArray[Any] | None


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
    """The labels, or None if they are of no use. Tools other than circom may write only zeros."""
    return labels if len(labels) == wires and labels[-1] else None
