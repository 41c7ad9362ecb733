"""The command line of the suite."""

import argparse
import sys
import time
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from . import chart, memory, peers, repeats, report, runner
from .guards import GUARDS
from .model import Beats, Peaks, Row
from .rows import ROWS


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Measure zkpoly beside its peers, and hold it to its targets.",
        epilog="example: python -m benchmarks --only guards 'division 2^16 bn254 avx2'",
    )
    parser.add_argument("--list", action="store_true", help="list the rows, and run none")
    parser.add_argument(
        "--only",
        nargs="+",
        metavar="PATTERN",
        help="take the rows whose listed name has every word of a pattern, and no !word",
    )
    parser.add_argument(
        "--budget",
        type=float,
        default=0.75,
        metavar="SECONDS",
        help="a run's turns stop once one side has used this much (default: %(default)s)",
    )
    parser.add_argument(
        "--runs",
        type=int,
        default=repeats.MOST_RUNS,
        metavar="N",
        help="the most runs that a row gets to repeat its best times (default: %(default)s)",
    )
    parser.add_argument(
        "--output",
        type=Path,
        default=Path(__file__).parent / "results",
        metavar="FOLDER",
        help="where table.md and the charts go (default: benchmarks/results)",
    )
    return parser


def _matches(row: Row, pattern: str) -> bool:
    words = str(row).replace(":", "").split()
    return all((word.lstrip("!") in words) != word.startswith("!") for word in pattern.split())


def _find_peers(rows: Sequence[Row]) -> dict[str, peers.Peer]:
    against = (c for row in rows if not isinstance(row.against, Peaks) for c in row.against)
    found = {}
    for name in dict.fromkeys(c.peer for c in against if isinstance(c, Beats)):
        _say(f"preparing {name}")
        try:
            found[name] = peers.find(name)
        except peers.MissingPeerError as error:
            _say(f"skipping {name}: {error}")
    return found


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    if options.runs < 1:
        parser.error(f"--runs must be at least 1, not {options.runs}")
    every_row, patterns = [*ROWS, *GUARDS], options.only or [""]
    for pattern in patterns:
        if not any(_matches(row, pattern) for row in every_row):
            parser.error(f"no row matches {pattern!r}; --list shows them")
    rows = [row for row in every_row if any(_matches(row, pattern) for pattern in patterns)]
    if options.list:
        print(*rows, sep="\n")
        return 0
    if not memory.is_measurable():
        _say("skipping memory rows: they need Linux")
        rows = [row for row in rows if not isinstance(row.against, Peaks)]
    options.output.mkdir(parents=True, exist_ok=True)

    found = _find_peers(rows)
    latest = {}
    start = time.perf_counter()
    with runner.measuring(found, options.budget) as measure:
        for progress, outcome in repeats.until_stable(rows, measure, options.runs):
            latest[outcome.row] = outcome
            for line in report.table_lines(outcome):
                _say(f"[{progress}, {time.perf_counter() - start:.0f} s] {line}")
    outcomes = list(latest.values())

    table = report.markdown(outcomes, found)
    print(table, end="")
    (options.output / "table.md").write_text(table, encoding="utf-8")
    for name in chart.FILES:
        (options.output / name).unlink(missing_ok=True)  # An old one would not match the table.
    if find_spec("matplotlib") is None:
        _say("skipping the charts: matplotlib is not installed")
    else:
        chart.draw(outcomes, options.output)
    return int(any(outcome.error for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
