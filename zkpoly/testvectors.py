"""Checks files of JSON test vectors against zkpoly. docs/vectors.md has their format."""

import os

from ._scalars import at_least
from ._vectorfiles.checker import Failure, Report, fault
from ._vectorfiles.reader import MAX_SIZE, find_files, read_cases

__all__ = ["check"]


def check(path: str | os.PathLike[str], *, max_size: int = MAX_SIZE) -> Report:
    """Runs a vector file, or every *.json under a folder that is not hidden.

    The report counts the cases that `passed`. Each of its `failures` has a `file`, a `case` and a
    `message`. A malformed file, a file or folder with no cases, and a domain's size or a precision
    above `max_size` are each a FormatError.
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
