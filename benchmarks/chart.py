"""The log-log chart of time against size, over BN254."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from .model import Beats, Outcome

_TITLES = {
    "ntt": "NTT of n, natural order",
    "product": "n-by-n product",
    "inverse": "series inverse to n terms",
    "division": "division of 2n by n",
}
_COLOURS = {
    "gnark-crypto": "tab:blue",
    "arkworks": "tab:green",
    "NTL": "tab:purple",
    "python-flint": "tab:gray",
    "FLINT": "black",
    "zkpoly, avx512": "tab:pink",
    "zkpoly, avx2": "tab:orange",
    "zkpoly, portable": "tab:olive",
}


def _curves(outcomes: Sequence[Outcome], operation: str) -> dict[str, dict[int, float]]:
    """Seconds by size, for each side."""
    curves: dict[str, dict[int, float]] = defaultdict(dict)
    for outcome in outcomes:
        job = outcome.row.job
        if (job.operation, job.field) != (operation, "bn254"):
            continue
        for figure in outcome.figures:
            if isinstance(figure.comparison, Beats):
                curves[f"zkpoly, {outcome.backend}"].setdefault(job.size, figure.ours)
                if figure.theirs is not None:
                    curves[figure.comparison.peer].setdefault(job.size, figure.theirs)
    return curves


def draw(outcomes: Sequence[Outcome], path: Path) -> bool:
    """Write the chart, unless no outcome belongs on it."""
    panels = {name: curves for name in _TITLES if (curves := _curves(outcomes, name))}
    if not panels:
        return False
    from matplotlib.figure import Figure  # Optional, and slow to import.

    columns = min(2, len(panels))
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(4.6 * columns, 3.4 * rows), layout="constrained")
    for number, (operation, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, number)
        for name, curve in sorted(curves.items()):
            sizes = sorted(curve)
            seconds = [curve[size] for size in sizes]
            axes.plot(sizes, seconds, "o-", label=name, color=_COLOURS.get(name, "tab:red"), ms=4)
        axes.set_xscale("log", base=2)
        axes.set(yscale="log", title=f"{_TITLES[operation]} (BN254)", xlabel="n", ylabel="seconds")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    figure.savefig(path, dpi=100)
    return True
