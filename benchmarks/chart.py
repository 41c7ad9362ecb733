"""The chart of how many times as fast zkpoly is as its fastest peer, over BN254."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .model import Beats, Job, Outcome

Axes = Any  # matplotlib is optional, so its types cannot be named here.
Leads = dict[str, dict[int, float]]  # A ratio is leads[backend][size].

# Each of these operations has a panel, with its size along the bottom.
_CURVES = {
    "ntt": "NTT of n points, in natural order",
    "product": "product of n by n terms",
    "inverse": "series inverse to n terms",
    "division": "division of 2n by n terms",
}
# These jobs share a panel of bars.
_BARS = {
    Job("r1cs-quotient", 2**20): "Groth16's quotient, $2^{20}$ rows\nark-groth16",
    Job("plonk-quotient-kept", 2**18): "PLONK's quotient, $2^{18}$ rows\nmidnight-proofs",
    Job("sumcheck-prover", 2**20): "sumcheck, $2^{20}$ rows\nVega",
}
# From dark to light, so that the back ends can be told apart without seeing colours.
_COLOURS = {
    "avx512ifma": "#440154",
    "avx512": "#31688e",
    "avx2": "#35b779",
    "portable": "#e6c700",
}


def _leads(outcomes: Sequence[Outcome], operation: str) -> Leads:
    """The least ratio among each job's peers."""
    leads: Leads = defaultdict(dict)
    for outcome in outcomes:
        job = outcome.row.job
        if (job.operation, job.field) != (operation, "bn254"):
            continue
        for figure in outcome.figures:
            if isinstance(figure.comparison, Beats) and figure.ratio is not None:
                by_size = leads[outcome.backend]
                by_size[job.size] = min(figure.ratio, by_size.get(job.size, figure.ratio))
    return leads


def _draw_curves(axes: Axes, leads: Leads) -> None:
    for backend, by_size in leads.items():
        sizes = sorted(by_size)
        ratios = [by_size[size] for size in sizes]
        axes.plot(sizes, ratios, "o-", color=_COLOURS.get(backend), markersize=4)
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    axes.set_yticks([2**power for power in range(-3, 5)])  # Each panel spans at least 1/8 to 16.
    axes.set_xlabel("n")


def _draw_bars(axes: Axes, outcomes: Sequence[Outcome]) -> None:
    width = 1 / (len(_COLOURS) + 1)  # This leaves one bar's width between the jobs.
    for place, job in enumerate(_BARS):
        leads = _leads(outcomes, job.operation)
        for number, (backend, colour) in enumerate(_COLOURS.items()):
            if ratio := leads[backend].get(job.size):
                offset = (number - (len(_COLOURS) - 1) / 2) * width
                bar = axes.bar(place + offset, ratio, width, color=colour)
                # The white box keeps the line at 1x from striking out a label.
                axes.bar_label(bar, fmt="%.1f", padding=2, bbox={"color": "white", "pad": 0})
    axes.set_xticks(range(len(_BARS)), _BARS.values())
    axes.margins(y=0.12)


def draw(outcomes: Sequence[Outcome], path: Path) -> bool:
    """Write the chart, unless no outcome belongs on it."""
    if not any(_leads(outcomes, name) for name in [*_CURVES, *(job.operation for job in _BARS)]):
        return False
    # matplotlib is optional, and slow to import.
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    figure = Figure(figsize=(9.2, 9.6), layout="constrained")
    panels = figure.subplot_mosaic([["bars", "bars"], ["ntt", "product"], ["inverse", "division"]])
    _draw_bars(panels["bars"], outcomes)
    for operation, title in _CURVES.items():
        _draw_curves(panels[operation], _leads(outcomes, operation))
        panels[operation].set_title(title)
    for axes in panels.values():
        axes.set_visible(axes.has_data())  # A run of only some rows leaves panels empty.
        axes.axhline(1, color="black", linewidth=1)
        axes.yaxis.set_major_formatter("{x:g}x")
        axes.grid(axis="y", alpha=0.3)
    figure.suptitle("How many times as fast zkpoly is as the fastest peer measured, over BN254")
    legend = [Patch(color=colour, label=backend) for backend, colour in _COLOURS.items()]
    figure.legend(handles=legend, loc="outside lower center", ncols=len(legend))
    figure.savefig(path, dpi=100)
    return True
