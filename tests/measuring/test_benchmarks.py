"""The benchmark's rule for noise, on fake clocks, and the form of its rows."""

import sys
from collections import Counter
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[2]))  # At the end, it hides no installed zkpoly.
pytest.importorskip("benchmarks.repeats", reason="a source distribution has no benchmarks")

from benchmarks import chart, jobs, report
from benchmarks.guards import GUARDS
from benchmarks.model import Beats, Costs, Counts, Figure, Job, Outcome, Peaks, Row
from benchmarks.repeats import MOST_RUNS, until_stable
from benchmarks.rows import ROWS
from benchmarks.timing import best_times

FAST, SLOW = Beats("fast", 2), Beats("slow")
MSM = Row("msm", Job("msm", 2**16), (FAST,), "avx2")
NTT = Row("small", Job("ntt", 16), (FAST, SLOW), "avx2")
STEADY = [(1, 3)] * MOST_RUNS
NOISY = [(1, 3), (2, 3), (3, 3), (4, 3)]


class FakeSide:
    def __init__(self, seconds):
        self.seconds, self.turns = seconds, 0

    def time(self, loops):
        self.turns += 1
        return loops * self.seconds


def measured(times, rows=(MSM,), **options):
    """The last outcomes, and what was run. `times` has both sides' seconds in each run, by peer."""
    log = []

    def measure(row, run):
        log.append((row.job.operation, *(c.peer for c in row.against)))
        sides = {c: list(map(FakeSide, times[c.peer][run - 1])) for c in row.against}
        return Outcome(row, "avx2", tuple(Figure(c, *best_times(sides[c], 1)) for c in sides))

    latest = {outcome.row: outcome for _, outcome in until_stable(rows, measure, **options)}
    return list(latest.values()), log


@pytest.mark.parametrize(
    ("times", "runs", "best", "spread", "is_unstable"),
    [
        (STEADY, 2, (1, 3), 0, False),
        ([(1.09, 3), (1, 3.1)], 2, (1, 3), 0.09, False),
        ([(1.11, 3), (1, 3), (1.02, 3)], 3, (1, 3), 0.02, False),
        ([(1, 7), (1, 3), (2, 5), (1, 3)], 4, (1, 3), 0, False),  # Only the peer is noisy.
        (NOISY, 4, (1, 3), 1, True),
        ([(1, 3), (2, 6), (2, 6), (2, 6)], 4, (1, 3), 1, True),  # Only slower times repeat.
    ],
)
def test_a_row_runs_until_both_best_times_repeat(times, runs, best, spread, is_unstable):
    (outcome,), log = measured({"fast": times})
    (figure,) = outcome.figures
    assert (len(log), figure.is_unstable) == (runs, is_unstable)
    assert (figure.ours, figure.theirs, figure.spread) == pytest.approx((*best, spread))


def test_other_rows_come_between_runs_and_only_unstable_comparisons_run_again():
    outcomes, log = measured({"fast": STEADY, "slow": NOISY}, [NTT, MSM])
    assert log == [("ntt", "fast", "slow"), ("msm", "fast")] * 2 + [("ntt", "slow")] * 2
    assert [outcome.row for outcome in outcomes] == [NTT, MSM]
    assert [figure.is_unstable for figure in outcomes[0].figures] == [False, True]


def test_one_run_is_never_stable():
    (outcome,), log = measured({"fast": STEADY}, most_runs=1)
    assert len(log) == 1
    assert next(report.table_lines(outcome)).endswith("| 3x |  | ≥ 2x | met, UNSTABLE |")


@pytest.mark.parametrize(
    "figure",
    [Figure(Peaks("input", 3), 2, 1), Figure(Counts(MSM.job), 2, 1), Figure(FAST, 1, None), None],
    ids=["memory", "counts", "missing peer", "missing back end"],
)
def test_what_compares_no_times_runs_once(figure):
    comparison = figure.comparison if figure else FAST
    row = Row("x", MSM.job, comparison if isinstance(comparison, Peaks) else (comparison,))
    outcome = Outcome(row, "avx2", (figure,) if figure else ())
    assert [last for _, last in until_stable([row], lambda *_: outcome)] == [outcome]


def test_a_failure_in_a_later_run_withdraws_the_figures():
    runs = {1: Outcome(MSM, "avx2", (Figure(FAST, 1, 3),)), 2: Outcome(MSM, "avx2", error="wrong")}
    *_, (_, last) = until_stable([MSM], lambda _, run: runs[run])
    assert last == runs[2]


@pytest.mark.parametrize(("seconds", "least", "turns"), [(9, 3, 3), (9, 5, 5), (0.125, 3, 8)])
def test_both_sides_have_the_same_turns(seconds, least, turns):
    sides = [FakeSide(1e-4), FakeSide(seconds)]
    assert best_times(sides, 1, least) == pytest.approx([1e-4, seconds])
    assert [side.turns for side in sides] == [turns, turns]


def test_the_table_shows_the_spread_and_keeps_the_guards_apart():
    outcomes, _ = measured({"fast": STEADY, "slow": NOISY}, [NTT])
    costs = Costs(MSM.job, 1)
    guard = Outcome(Row("small", NTT.job, (costs,)), "avx2", (Figure(costs, 2, 1, spread=0.05),))
    peers, guards = report.markdown([guard, *outcomes], {}).split("## Guards")
    assert "| fast | 3 s | 3x | 0.0% | ≥ 2x | met |" in peers
    assert "| slow | 3 s | 3x | 100.0% |  | UNSTABLE |" in peers
    assert "| 2 | 5.0% | ≤ 1 | MISSED |" in guards and "Figures unstable: 1." in guards


@pytest.mark.parametrize(("times", "is_hollow"), [(STEADY, False), (NOISY, True)])
def test_the_charts_show_the_fastest_peer_and_what_is_unstable(monkeypatch, times, is_hollow):
    canvas, saved = pytest.importorskip("matplotlib.figure").Figure, {}
    monkeypatch.setattr(canvas, "savefig", lambda self, path, **_: saved.update({path.name: self}))
    rows = [Row("msm", MSM.job, (SLOW, FAST), "avx2"), NTT]
    chart.draw(measured({"fast": times, "slow": [(1, 9)] * 2}, rows)[0], Path())
    (top,), (_, ntt, *_) = saved["chart-top.png"].axes, saved["chart.png"].axes
    (bar,), (label,) = top.patches, top.get_xticklabels()
    assert bar.get_height() == 3 and label.get_text().endswith("\nfast")
    assert (bar.get_facecolor() == (1, 1, 1, 1)) == is_hollow
    assert any(line.get_markerfacecolor() == "white" for line in ntt.lines) == is_hollow


def test_each_row_is_listed_once_and_names_its_jobs():
    rows = [*ROWS, *GUARDS]
    assert Counter(rows).most_common(1)[0][1] == 1
    against = [c for row in rows if not isinstance(row.against, Peaks) for c in row.against]
    used = [row.job for row in rows] + [c.unit for c in against if isinstance(c, Costs)]
    assert {job.operation for job in used} == set(jobs.OPERATIONS)


def test_peers_and_guards_are_apart():
    assert all(isinstance(comparison, Beats) for row in ROWS for comparison in row.against)
    assert not any(row.has_peers for row in GUARDS)
