"""Runs a case, and says how its output differs from zkpoly's."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._poly import Poly
from .._text import counted, printable
from .._vector import Vector
from .hints import hint
from .operations import Refusal
from .reader import Case


@dataclass(frozen=True)
class Failure:
    """A case that did not pass: its file, its name, and what differs."""

    file: str
    case: str
    message: str

    def __str__(self) -> str:
        return printable(f'{self.file}: case "{self.case}": {self.message}')


@dataclass(frozen=True)
class Report:
    """How many cases passed, and a record of each that did not."""

    passed: int
    failures: list[Failure]


def fault(case: Case) -> str | None:
    """What is wrong with the case's output, if anything."""
    results = case.problem.solve()
    if isinstance(results, Refusal):
        if case.outputs is None:
            return None
        return f"the file has an output, but {case.problem.op} refuses the input: {results.reason}"
    if case.outputs is None:
        return f"the output is null, but {case.problem.op} does not refuse the input"
    for key, stated in case.outputs.items():
        if stated != results[key]:
            message, cause = _difference(key, stated, results[key]), hint(case, results)
            return f"{message}. {cause}" if cause else message
    return None


def _difference(key: str, stated: Any, computed: Any) -> str:
    if isinstance(stated, Poly):
        length = max(stated.degree, computed.degree) + 1
        stated, computed = stated.padded(length), computed.padded(length)
    if not isinstance(stated, Vector):
        return f"{key} differs: the file has {stated}, zkpoly computes {computed}"
    common = min(len(stated), len(computed))
    unequal = np.flatnonzero((stated._data[:common] != computed._data[:common]).any(axis=1))
    index = int(unequal[0]) if len(unequal) else common
    theirs, ours = (int(v[index]) if index < len(v) else "nothing" for v in (stated, computed))
    message = f"{key} first differs at index {index}: the file has {theirs}, zkpoly computes {ours}"
    if len(stated) != len(computed):
        message += f" (the file has {counted(len(stated), 'value')}, not {len(computed)})"
    return message
