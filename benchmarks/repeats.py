"""Running rows again until their best times repeat.

A shared machine can stay slow for all the turns of a row, which then agree and are all wrong. So a
row's next run waits until every other row has had its own.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from .model import Comparison, Figure, Outcome, Peaks, Row

MOST_RUNS = 4

Measure = Callable[[Row, int], Outcome]  # from a row, and the number of its run from 1


def _spread(times: Sequence[float]) -> float:
    best, second, *_ = sorted([*times, math.inf])
    return second / best - 1


def _combined(runs: Sequence[Figure]) -> Figure:
    if not runs[0].is_ratio_of_times:
        return runs[0]
    ours = [run.ours for run in runs]
    theirs = [run.theirs for run in runs if run.theirs is not None]
    spread = max(_spread(ours), _spread(theirs))
    return replace(runs[0], ours=min(ours), theirs=min(theirs), spread=spread)


def _unstable_part(outcome: Outcome) -> Row | None:
    """The row with only the comparisons that need another run, if it has any."""
    if isinstance(outcome.row.against, Peaks):
        return None
    unstable = [figure.comparison for figure in outcome.figures if figure.is_unstable]
    against = tuple(comparison for comparison in outcome.row.against if comparison in unstable)
    return replace(outcome.row, against=against) if against else None


def until_stable(
    rows: Sequence[Row], measure: Measure, most_runs: int = MOST_RUNS
) -> Iterator[tuple[str, Outcome]]:
    """After each run of a row, yields how far the suite is, and the row's outcome over its runs."""
    runs: dict[Row, dict[Comparison | Peaks, list[Figure]]] = {r: defaultdict(list) for r in rows}
    parts = {row: row for row in rows}
    for number in range(1, most_runs + 1):
        pending, parts = parts, {}
        for place, (row, part) in enumerate(pending.items(), 1):
            outcome = replace(measure(part, number), row=row)
            for figure in outcome.figures:
                runs[row][figure.comparison].append(figure)
            if not outcome.error:
                outcome = replace(outcome, figures=tuple(map(_combined, runs[row].values())))
            if unstable := _unstable_part(outcome):
                parts[row] = unstable
            yield f"run {number}, row {place}/{len(pending)}", outcome
