"""The operations of the format: what each takes, gives and may refuse."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from zkpoly._base.errors import DomainError, NotDivisibleError
from zkpoly._fields.context import Context
from zkpoly._functions.series.arithmetic import inverse
from zkpoly._proofs.multilinear import fix, value_of
from zkpoly._proofs.openings import open_poly, open_values
from zkpoly._proofs.quotients import vanishing_quotient
from zkpoly._types.domain import Domain

FORMATS = {"zkpoly-vectors/1": 1, "zkpoly-vectors/2": 2, "zkpoly-vectors/3": 3}


class Kind(Enum):
    """The type of an input or an output, which decides how it is read and compared."""

    POLY = auto()  # Zeros on top make no difference.
    LIST = auto()  # The length must match too.
    ELEMENT = auto()  # It must lie in [0, p).
    PRECISION = auto()
    BIT_ORDER = auto()
    GROUP = auto()  # With the field, this 1 or 2 names the curve of the case's points.
    POINTS = auto()  # Each must be in its group.
    COORDINATES = auto()  # A wrong output may be no point at all.


class Operation(NamedTuple):
    inputs: dict[str, Kind]
    outputs: dict[str, Kind]
    function: Callable[..., tuple[Any, ...]]  # It takes the domain, if any, and then the inputs.
    refusals: tuple[type[Exception], ...] = ()  # These errors mean a null output.
    since: int = 1  # A file of an earlier version of the format may not use it.


# The key is the operation's name, and whether the case has a domain.
OPERATIONS = {
    ("ntt", True): Operation(
        {"coeffs": Kind.LIST},
        {"values": Kind.LIST},
        lambda domain, coeffs: (domain.ntt(coeffs),),
        (DomainError,),
    ),
    ("intt", True): Operation(
        {"values": Kind.LIST},
        {"coeffs": Kind.POLY},
        lambda domain, values: (domain.interpolate(values),),
        (DomainError,),
    ),
    ("mul", False): Operation(
        {"f": Kind.POLY, "g": Kind.POLY}, {"product": Kind.POLY}, lambda f, g: (f * g,)
    ),
    ("divmod", False): Operation(
        {"f": Kind.POLY, "g": Kind.POLY},
        {"q": Kind.POLY, "r": Kind.POLY},
        divmod,
        (ZeroDivisionError,),
    ),
    ("series_inverse", False): Operation(
        {"f": Kind.POLY, "n": Kind.PRECISION},
        {"inverse": Kind.POLY},
        lambda f, n: (inverse(f, n),),
        (ZeroDivisionError,),
    ),
    ("vanishing_quotient", True): Operation(
        {"f": Kind.POLY},
        {"q": Kind.POLY},
        lambda domain, f: (vanishing_quotient(f, domain),),
        (DomainError, NotDivisibleError),
    ),
    ("opening_quotient", False): Operation(
        {"f": Kind.POLY, "z": Kind.ELEMENT},
        {"value": Kind.ELEMENT, "quotient": Kind.POLY},
        open_poly,
    ),
    ("opening_quotient", True): Operation(
        {"values": Kind.LIST, "z": Kind.ELEMENT},
        {"value": Kind.ELEMENT, "quotient": Kind.LIST},
        open_values,
        (DomainError,),
    ),
    ("multilinear_evaluate", False): Operation(
        {"table": Kind.LIST, "point": Kind.LIST, "bitorder": Kind.BIT_ORDER},
        {"value": Kind.ELEMENT},
        lambda table, point, bitorder: (value_of(table, point, bitorder),),
        (ValueError,),
        since=2,
    ),
    ("multilinear_fix", False): Operation(
        {"table": Kind.LIST, "point": Kind.LIST, "bitorder": Kind.BIT_ORDER},
        {"table": Kind.LIST},
        lambda table, point, bitorder: (fix(table, point, bitorder=bitorder),),
        (ValueError,),
        since=2,
    ),
    ("fold", True): Operation(
        {"values": Kind.LIST, "beta": Kind.ELEMENT},
        {"values": Kind.LIST},
        lambda domain, values, beta: domain.fold(values, beta)[1:],
        (DomainError,),
        since=2,
    ),
    ("msm", False): Operation(
        {"group": Kind.GROUP, "points": Kind.POINTS, "scalars": Kind.LIST},
        {"sum": Kind.COORDINATES},
        lambda _, points, scalars: (points.dot(scalars).xy,),
        (ValueError,),
        since=3,
    ),
}
NAMES = tuple(dict.fromkeys(name for name, _ in OPERATIONS))


def domain_in(version: int, field: Context, arguments: dict[str, Any]) -> Domain:
    """Makes a domain, under the rules of this version of the format."""
    size = arguments["size"]
    if version == 1 and size.bit_count() != 1:
        raise DomainError(
            f"in zkpoly-vectors/1 the size of a domain must be a power of two, not {size}"
        )
    return Domain(field, **arguments)


class Refusal(NamedTuple):
    reason: str


class Problem(NamedTuple):
    """A case without its output."""

    field: Context
    op: str
    domain: dict[str, Any] | None  # the arguments of Domain, which may be impossible
    inputs: dict[str, Any]
    version: int

    @property
    def operation(self) -> Operation:
        return OPERATIONS[self.op, self.domain is not None]

    def solve(self) -> dict[str, Any] | Refusal:
        operation = self.operation
        arguments = [self.inputs[key] for key in operation.inputs]
        try:
            if self.domain is not None:
                arguments.insert(0, domain_in(self.version, self.field, self.domain))
            results = operation.function(*arguments)
        except operation.refusals as error:
            return Refusal(str(error))
        return dict(zip(operation.outputs, results, strict=True))
