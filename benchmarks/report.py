"""The Markdown table."""

import datetime
import math
import os
import platform
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

import zkpoly

from .model import STABLE_SPREAD, Beats, Costs, Counts, Figure, Job, Outcome, Peaks, PerButterfly
from .peers import Peer

_COLUMNS = (
    "| job | field | back end | zkpoly | against | its figure | ratio | spread | target | |",
    "| --- | --- | --- | ---: | --- | ---: | ---: | ---: | ---: | --- |",
)
_PARTS = {True: "Against peers", False: "Guards"}  # by `Row.has_peers`
_SELF_VERIFIED = (
    "† This prover draws its own challenges, so the two results were not compared. "
    "Its proof passed its own verifier, and our result an identity or a verifier."
)


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _amount(figure: Figure, value: float | None) -> str:
    if value is None:
        return ""
    if isinstance(figure.comparison, Counts):
        return f"{value:,} {figure.comparison.what}"
    if isinstance(figure.comparison, Peaks):
        return f"{value / 2**20:,.0f} MiB"
    for unit, seconds in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if value >= seconds:
            return f"{_number(value / seconds)} {unit}"
    return f"{_number(value * 1e9)} ns"


def _against(job: Job, figure: Figure) -> str:
    match figure.comparison:
        case Beats(name) | Peaks(name):
            return f"{name} †" if figure.is_self_verified else name
        case Costs(unit):
            return str(unit) if unit.field == job.field else f"{unit} over {unit.field}"
    return "one multiplication in cache"


def _verdict(figure: Figure) -> str:
    if figure.theirs is None:
        return "skipped"
    return {True: "met", False: "MISSED", None: ""}[figure.met]


def _cells(job: Job, figure: Figure) -> list[str]:
    comparison = figure.comparison
    sign, suffix = ("≥", "x") if isinstance(comparison, Beats) else ("≤", "")
    target = None if isinstance(comparison, PerButterfly) else comparison.target
    return [
        _amount(figure, figure.ours),
        _against(job, figure),
        _amount(figure, figure.theirs),
        "" if figure.ratio is None else _number(figure.ratio) + suffix,
        "" if figure.spread in (None, math.inf) else f"{figure.spread:.1%}",
        "" if target is None else f"{sign} {target:.4g}{suffix}",
        ", ".join(filter(None, [_verdict(figure), "UNSTABLE" * figure.is_unstable])),
    ]


def table_lines(outcome: Outcome) -> Iterator[str]:
    job = outcome.row.job
    lines = [_cells(job, figure) for figure in outcome.figures]
    verdict = f"FAILED: {outcome.error}" if outcome.error else "not run on this processor"
    backend = outcome.backend
    if outcome.row.backend not in (None, backend):  # The forced back end lacks this prime.
        backend = f"{outcome.row.backend}, run by {backend}"
    for cells in lines or [[*[""] * 6, verdict]]:
        yield "| " + " | ".join([str(job), job.field, backend, *cells]) + " |"


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    details = dict(re.findall(r"^(model name|cpu family|model)\s*: (.+)$", text, re.MULTILINE))
    if len(details) < 3:
        return platform.processor() or platform.machine()
    # A virtual machine often hides the name, but not the numbers.
    return "{model name} (family {cpu family}, model {model})".format_map(details)


def _header(peers: Mapping[str, Peer]) -> list[str]:
    versions = {"zkpoly": version("zkpoly"), "Python": platform.python_version()}
    versions |= {name: peer.version for name, peer in peers.items()}
    return [
        f"- {datetime.date.today()}, {platform.system()}, {_processor()}",
        f"- {os.cpu_count()} cores, {zkpoly.get_threads()} threads a side",
        "- " + ", ".join(f"{name} {number}" for name, number in versions.items()),
        "- A ratio with an x is the peer's time over ours; any other is ours over the other figure",
        "- The spread is how far a side's second-best run is above its best. "
        f"Over {STABLE_SPREAD:.0%}, or with only one run, a figure is unstable",
    ]


def _place(outcome: Outcome) -> tuple[str, int, bool]:
    """Within a group, other fields follow BN254."""
    job = outcome.row.job
    return job.operation, job.size, job.field != "bn254"


def _tables(outcomes: Sequence[Outcome]) -> Iterator[str]:
    for group in dict.fromkeys(outcome.row.group for outcome in outcomes):
        yield from ["", f"### {group}", "", *_COLUMNS]
        for outcome in sorted((o for o in outcomes if o.row.group == group), key=_place):
            yield from table_lines(outcome)


def markdown(outcomes: Sequence[Outcome], peers: Mapping[str, Peer]) -> str:
    lines = _header(peers)
    for has_peers, title in _PARTS.items():
        if part := [outcome for outcome in outcomes if outcome.row.has_peers == has_peers]:
            lines += ["", f"## {title}", *_tables(part)]
    figures = [figure for outcome in outcomes for figure in outcome.figures]
    if any(figure.is_self_verified for figure in figures):
        lines += ["", _SELF_VERIFIED]
    verdicts = Counter(map(_verdict, figures))
    failed = sum(bool(outcome.error) for outcome in outcomes)
    not_run = sum(not outcome.figures for outcome in outcomes) - failed
    summary = (
        f"Targets: {verdicts['met']} met, {verdicts['MISSED']} missed. "
        f"Figures unstable: {sum(figure.is_unstable for figure in figures)}. "
        f"Comparisons skipped: {verdicts['skipped']}. "
        f"Rows not run: {not_run}. Rows failed: {failed}."
    )
    return "\n".join([*lines, "", summary, ""])
