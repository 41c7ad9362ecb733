"""How much memory a task takes, and how much of a worker's memory it may take."""

import sys
from collections.abc import Iterable, Sequence
from math import inf

import dask

from zkpoly._compiler import evaluate
from zkpoly._compiler.batches import Part, ReadMasks
from zkpoly._compiler.jobs import Evaluation, Quotient, Work
from zkpoly._compiler.levels import placed

# A worker takes this much before it holds any column. Most of it is galois, with its compiler.
PROCESS_BYTES = 200 << 20


def room_in(limit: float) -> float:
    """The bytes that tasks may take on a worker with this limit, before Dask restarts it."""
    threshold: float = dask.config.get("distributed.worker.memory.terminate", 1) or 1
    return inf if limit == inf else limit * threshold - PROCESS_BYTES


def column_bytes(work: Work) -> int:
    kernel = work.domain.kernel
    element = kernel.zeros(1)
    # An array of objects holds only pointers to Python's integers.
    integer_bytes = sys.getsizeof(kernel.modulus) if element.dtype == object else 0
    return work.domain.size * (element.nbytes + integer_bytes)


def count_sums(work: Work, batches: Iterable[Sequence[Part]]) -> float:
    """The size of the totals of these batches together, in columns."""
    size, batches = work.domain.size, list(batches)
    if _multiplies_out(work):
        return max(part.degree + 1 for parts in batches for part in parts) / size
    if not isinstance(work, Quotient):
        return 1
    ways = {(term.home, term.level) for parts in batches for term in placed(parts, size)}
    # Each level has a sum on each of its cosets. Where a term is lowered, both of its levels have
    # one on the domain too. A constraint that is split has one more, until it has been checked.
    on_cosets = sum({level for _, level in ways})
    on_domain = {one for home, level in ways if home != level for one in (home, level) if one}
    is_split = any(not part.is_whole for parts in batches for part in parts)
    return on_cosets + len(on_domain) + is_split


def batch_bytes(work: Work, parts: Sequence[Part]) -> int:
    """An estimate of the most that the task of a batch holds at one time."""
    size, sums = work.domain.size, count_sums(work, [parts])
    columns = ReadMasks([part.node for part in parts]).bits
    given = sum(max((column.degree + 1) / size, 1) for column in columns)
    if isinstance(work, Quotient):
        # Each column is on one coset at a time, and keeps its coefficients if another is to come.
        has_many_cosets = any(term.level > 1 for term in placed(parts, size))
        own = (2 * len(columns) if has_many_cosets else len(columns) + 1) + sums
    elif _multiplies_out(work):
        # Beside the coefficients of each column, there are the transforms of the last product.
        own = len(columns) + 3 * sums
    else:
        # Values in natural order are read where they are. Polynomials, which mostly come with a
        # degree of their own, must be transformed. A pass over the rows needs a few more arrays.
        own = 4 + sum(work.domain.bit_reversed or column.degree != size - 1 for column in columns)
    return int((given + own) * column_bytes(work))


def step_bytes(work: Work, batches: Iterable[Sequence[Part]]) -> int:
    """The same for a task that merges or finishes totals. A merge holds two, and makes a third."""
    return int(3 * count_sums(work, batches) * column_bytes(work))


def _multiplies_out(work: Work) -> bool:
    return isinstance(work, Evaluation) and work.function is evaluate.expanded
