"""Runs a case, and says how its output differs from zkpoly's."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._base.text import counted, printable
from zkpoly._fields.arguments import at_least
from zkpoly._formats.testvectors.hints import hint
from zkpoly._formats.testvectors.operations import Refusal
from zkpoly._formats.testvectors.reader import MAX_SIZE, Case, find_files, read_cases
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Vector


@dataclass(frozen=True)
class Failure:
    """A case that did not pass: its file, its name, and what differs."""

    __module__ = "zkpoly.testvectors"

    file: str
    case: str
    message: str

    def __str__(self) -> str:
        return printable(f'{self.file}: case "{self.case}": {self.message}')


@dataclass(frozen=True)
class Report:
    """How many cases passed, and a record of each that did not."""

    __module__ = "zkpoly.testvectors"

    passed: int
    failures: list[Failure]


def fault(case: Case) -> str | None:
    """Says what is wrong with the case's output, or returns None if it is right."""
    results = case.problem.solve()
    if isinstance(results, Refusal):
        if case.outputs is None:
            return None
        return f"the file has an output, but {case.problem.op} refuses the input: {results.reason}"
    if case.outputs is None:
        return f"the output is null, but {case.problem.op} does not refuse the input"
    for key, stated in case.outputs.items():
        if stated != results[key]:
            message = _difference(key, stated, results[key])
            cause = hint(case, results)
            return f"{message}. {cause}" if cause else message
    return None


def _difference(key: str, stated: Any, computed: Any) -> str:
    if isinstance(stated, Poly):
        length = max(stated.degree, computed.degree) + 1
        stated, computed = stated.padded(length), computed.padded(length)
    if not isinstance(stated, Vector):
        theirs, ours = ("infinity" if value is None else value for value in (stated, computed))
        return f"{key} differs: the file has {theirs}, zkpoly computes {ours}"
    common = min(len(stated), len(computed))
    _, stated_array = unwrap(stated)
    _, computed_array = unwrap(computed)
    unequal = np.flatnonzero(~equal_rows(stated_array[:common], computed_array[:common]))
    index = int(unequal[0]) if len(unequal) else common
    theirs, ours = (
        v[index : index + 1].tolist()[0] if index < len(v) else "nothing"
        for v in (stated, computed)
    )
    message = f"{key} first differs at index {index}: the file has {theirs}, zkpoly computes {ours}"
    if len(stated) != len(computed):
        message += f" (the file has {counted(len(stated), 'value')}, not {len(computed)})"
    return message


def check(path: str | os.PathLike[str], *, max_size: int = MAX_SIZE) -> Report:
    """Runs files of test vectors against zkpoly.

    The report counts the cases that `passed`. Each of its `failures` has a `file`, a `case` and a
    `message`.

    Args:
        path: A vector file, or a folder to search for every *.json that is not hidden.
        max_size: The largest domain or precision that a file may ask for.

    Raises:
        FormatError: A file is malformed, asks for more than `max_size`, or has no cases.

    >>> testvectors.check("vectors/gf17").failures
    []
    """
    max_size = at_least(1, max_size, "max_size")
    passed, failures = 0, []
    for file in find_files(os.fsdecode(path)):
        for case in read_cases(file, max_size):
            if message := fault(case):
                failures.append(Failure(file, case.name, message))
            else:
                passed += 1
    return Report(passed, failures)
