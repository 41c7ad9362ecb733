"""What a row of the suite declares, and what measuring it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from zkpoly import GF, Vector
from zkpoly.curves import Points

Field = Any  # a galois class
MIN_TURNS, MAX_TURNS = 3, 30
STABLE_SPREAD = 0.1  # A best time has repeated if another run comes within 10% of it.
BLS_SLACK = 0.1  # BLS12-381 must come within 10% of each target for BN254

SECP256K1_ORDER = str(0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141)
_GENERATORS = {SECP256K1_ORDER: 7}  # `GF` cannot find these, as p - 1 is too hard to factor.


@dataclass(frozen=True)
class Task:
    """One operation on prepared inputs. Only `run` is measured."""

    run: Callable[[], Any]
    check: Callable[[Any], bool]  # tests the result of `run`, where no peer confirms it
    call: str = ""  # the peers' name for the operation
    inputs: tuple[Vector, ...] = ()  # what the peers are given
    points: tuple[Points, ...] = ()  # what they are given after those
    raw_input: bytes = b""  # a last input for them, in a form of its own
    unit_bytes: int = 0  # the size that a memory target is a multiple of
    counts: Callable[[], dict[str, int]] = dict  # running totals, for `Counts`
    close: Callable[[], None] = lambda: None  # stops what the task has started


Builder = Callable[[Field, int], Task]


@dataclass(frozen=True)
class Job:
    """An operation of `jobs.OPERATIONS`, at one size and over one field."""

    operation: str
    size: int
    field: str = "bn254"

    def field_class(self) -> Field:
        return GF(self.field, primitive_element=_GENERATORS.get(self.field))

    def __str__(self) -> str:
        exponent = self.size.bit_length() - 1
        twos = (self.size & -self.size).bit_length() - 1
        if self.size - (1 << exponent) <= 1:
            return f"{self.operation} 2^{exponent}" + "+1" * (self.size > (1 << exponent))
        return f"{self.operation} {self.size if twos < 10 else f'{self.size >> twos}*2^{twos}'}"


@dataclass(frozen=True)
class Beats:
    """The peer's time over ours is at least `target`. Without one, it is only reported."""

    peer: str
    target: float | None = None
    turns: int = MIN_TURNS  # at least so many, whatever the budget


@dataclass(frozen=True)
class Costs:
    """Our time over that of another job is at most `target`."""

    unit: Job
    target: float | None = None


@dataclass(frozen=True)
class Counts(Costs):
    """The same for something that both jobs count, in place of time."""

    what: str = ""


@dataclass(frozen=True)
class PerButterfly:
    """Report an NTT's core time per butterfly, beside one multiplication in cache."""


@dataclass(frozen=True)
class Peaks:
    """Peak memory, inputs included, is at most `target` times the size of `unit`."""

    unit: str
    target: float


Comparison = Beats | Costs | PerButterfly


@dataclass(frozen=True)
class Row:
    """A job, and either what takes turns with it or its memory target."""

    group: str
    job: Job
    against: tuple[Comparison, ...] | Peaks
    backend: str | None = None  # the one to force; by default, the processor's fastest

    @property
    def has_peers(self) -> bool:
        """A row without any only guards against slowing down, or against taking more memory."""
        against = self.against
        return not isinstance(against, Peaks) and any(isinstance(c, Beats) for c in against)

    def __str__(self) -> str:
        kind = "peers" if self.has_peers else "guards"
        return f"{kind} {self.group}: {self.job} {self.job.field} {self.backend or 'default'}"

    def over_bls12_381(self) -> Row:
        """The same row against peers over BLS12-381, with its targets eased by `BLS_SLACK`."""
        assert not isinstance(self.against, Peaks)
        against = tuple(map(_eased, self.against))
        return replace(self, job=replace(self.job, field="bls12-381"), against=against)


def _eased(comparison: Comparison) -> Beats:
    assert isinstance(comparison, Beats)
    return replace(comparison, target=comparison.target and comparison.target * (1 - BLS_SLACK))


@dataclass(frozen=True)
class Figure:
    """One measured comparison: a line of the table. Amounts are in seconds, or bytes."""

    comparison: Comparison | Peaks
    ours: float
    theirs: float | None  # None where the peer is missing
    is_self_verified: bool = False  # the peer's result was checked by its own verifier alone
    # How far a side's second-best run is above its best, for the side where that is most.
    spread: float | None = None  # infinite after one run, and None where no times are compared

    @property
    def is_ratio_of_times(self) -> bool:
        return self.theirs is not None and not isinstance(self.comparison, Counts | Peaks)

    @property
    def is_unstable(self) -> bool:
        return self.spread is not None and self.spread > STABLE_SPREAD

    @property
    def ratio(self) -> float | None:
        if self.theirs is None:
            return None
        if isinstance(self.comparison, Beats):
            return self.theirs / self.ours
        return self.ours / self.theirs

    @property
    def met(self) -> bool | None:
        """None where there is no target, or no peer to hold it against."""
        comparison, ratio = self.comparison, self.ratio
        if isinstance(comparison, PerButterfly) or comparison.target is None or ratio is None:
            return None
        if isinstance(comparison, Beats):
            return ratio >= comparison.target
        return ratio <= comparison.target


@dataclass(frozen=True)
class Outcome:
    """The figures of a row. It has none if it failed, or if its back end cannot run here."""

    row: Row
    backend: str
    figures: tuple[Figure, ...] = ()
    error: str = ""


class WrongAnswerError(Exception):
    """A result differs from a peer's, or fails its identity."""
