"""What a call asks of an executor.

Every call is linear in the parts of its outputs. So a job is work that maps each batch to some
`Totals`, which then add up. An executor is a function from a `Job` to its `Totals`, and does this:

    plan the batches of job.parts
    for each group of the plan:
        for each batch of the group: work.add(totals, batch.parts)
        totals = work.settle(totals)
    totals = work.finish(totals)

It may give batches totals of their own and `merge` those in any order, provided that all the
batches of a group have been merged before the group is settled.

A `LazyColumn` holds no data. An executor that takes those must put what `convert` gives in its
place before `add` sees it, and must convert even one that no batch reads, as that checks it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import arrays
from zkpoly._compiler.batches import Part
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.interpret import columns_of
from zkpoly._compiler.nodes import Node
from zkpoly._kernel import Array

RESULT = "result"  # A finished job leaves its array in the sums under this key.

Sums = dict[Hashable, Array]
Failures = dict[int, NDArray[np.intp]]  # The number of a constraint gives the rows where it fails.


class Totals(NamedTuple):
    """What some batches have contributed. `add` may write to these arrays, and nothing else may."""

    sums: Sums
    failures: Failures


@dataclass(frozen=True)
class Work(ABC):
    """The computation of a job. It holds no node, so it is cheap to send to another process.

    It states the memory that it takes, in columns, so that an executor can plan for it.
    """

    domain: Coset

    # Work that takes its columns one by one needs no batches to stay within a process's memory.
    holds_many_columns: ClassVar[bool] = True

    @abstractmethod
    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        """Adds what one batch contributes to the totals."""

    def settle(self, totals: Totals) -> Totals:
        """Draws the conclusions that need all the batches of a group."""
        return totals

    def finish(self, totals: Totals) -> Totals:
        """Makes the result, once all the groups are in."""
        return totals

    def merge(self, a: Totals, b: Totals) -> Totals:
        sums = a.sums | b.sums
        for key in a.sums.keys() & b.sums.keys():
            sums[key] = arrays.add(self.domain.kernel, a.sums[key], b.sums[key])
        return Totals(sums, a.failures | b.failures)

    def memory_of_totals(self, batches: Sequence[Sequence[Part]]) -> float:
        """The size of the totals of these batches together."""
        return 1

    def memory_of_batch(self, parts: Sequence[Part]) -> float:
        """The most that `add` holds beside the columns' own data: by default, for one pass.

        Values in natural order are read where they are. Polynomials, which mostly come with a
        degree of their own, must be transformed. The pass itself needs a few more arrays.
        """
        domain, columns = self.domain, columns_of(part.node for part in parts)
        return 4 + sum(domain.bit_reversed or one.degree != domain.size - 1 for one in columns)


@dataclass(frozen=True)
class Evaluation(Work):
    """Work that computes an array from the only output, and is linear in its node."""

    @abstractmethod
    def array_of(self, node: Node) -> Array: ...

    def add(self, totals: Totals, parts: Sequence[Part]) -> None:
        own = Totals({RESULT: self.array_of(parts[0].node)}, {})
        totals.sums.update(self.merge(totals, own).sums)


class Output(NamedTuple):
    node: Node
    weight: int = 1
    label: str = "the expression"  # An executor's errors call it so.


class Job(NamedTuple):
    work: Work
    parts: Sequence[Part]
    labels: Sequence[str]
    columns: Sequence[BaseColumn]


Executor = Callable[[Job], Totals]


def job_of(work: Work, outputs: Sequence[Output], columns: Sequence[BaseColumn]) -> Job:
    """A job with a whole part for each output. `columns` includes any that have cancelled out."""
    parts = [Part(node, i, node.degree, weight) for i, (node, weight, _) in enumerate(outputs)]
    return Job(work, parts, [output.label for output in outputs], columns)
