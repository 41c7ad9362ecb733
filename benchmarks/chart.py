"""The charts of how many times as fast zkpoly is as its fastest peer, over BN254."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .model import Beats, Job, Outcome

Axes = Any  # matplotlib is optional, so its types cannot be named here.
Canvas = Any  # matplotlib's Figure

FILES = _WHOLE, _TOP_PANEL = "chart.png", "chart-top.png"

# Each of these operations has a panel, with its size along the bottom.
_CURVES = {
    "ntt": "NTT of n points, in natural order",
    "product": "product of n by n terms",
    "inverse": "series inverse to n terms",
    "division": "division of 2n by n terms",
}
# These jobs share the top panel, of bars.
_BARS = {
    Job("r1cs-quotient", 2**20): "Groth16's quotient\n$2^{20}$ rows",
    Job("plonk-quotient-kept", 2**18): "PLONK's quotient\n$2^{18}$ rows",
    Job("sumcheck-prover", 2**20): "sumcheck\n$2^{20}$ rows",
    Job("msm", 2**16): "MSM\n$2^{16}$ points",
    Job("groth16-prover", 2**16): "Groth16's proof\n$2^{16}$ rows",
    Job("plonk-prover", 2**16): "PLONK's proof\n$2^{16}$ rows",
}
# From dark to light, so that the back ends can be told apart without seeing colours.
_COLOURS = {
    "avx512ifma": "#440154",
    "avx512": "#31688e",
    "avx2": "#35b779",
    "portable": "#e6c700",
}


class Lead(NamedTuple):
    ratio: float
    peer: str
    is_unstable: bool


Leads = dict[str, dict[int, Lead]]  # by back end, and then by size


def _leads(outcomes: Sequence[Outcome], operation: str) -> Leads:
    """The least ratio among each job's peers."""
    leads: Leads = defaultdict(dict)
    for outcome in outcomes:
        job = outcome.row.job
        if (job.operation, job.field) != (operation, "bn254"):
            continue
        for figure in outcome.figures:
            if isinstance(figure.comparison, Beats) and figure.ratio is not None:
                lead = Lead(figure.ratio, figure.comparison.peer, figure.is_unstable)
                by_size = leads[outcome.backend]
                by_size[job.size] = min(lead, by_size.get(job.size, lead))
    return leads


def _bars(outcomes: Sequence[Outcome]) -> dict[str, dict[str, Lead]]:
    """Each measured job's leads, by its title and then by back end."""
    bars: dict[str, dict[str, Lead]] = defaultdict(dict)
    for job, title in _BARS.items():
        for backend, by_size in _leads(outcomes, job.operation).items():
            if job.size in by_size and backend in _COLOURS:
                bars[title][backend] = by_size[job.size]
    return bars


def _draw_curves(axes: Axes, leads: Leads) -> None:
    for backend, by_size in leads.items():
        sizes, colour = sorted(by_size), _COLOURS.get(backend)
        axes.plot(sizes, [by_size[size].ratio for size in sizes], color=colour)
        for size, lead in by_size.items():
            fill = "white" if lead.is_unstable else colour
            axes.plot(size, lead.ratio, "o", color=colour, markerfacecolor=fill, markersize=5)
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    axes.set_yticks([2**power for power in range(-3, 5)])  # Each panel spans at least 1/8 to 16.
    axes.set_xlabel("n")


def _draw_bars(axes: Axes, bars: dict[str, dict[str, Lead]]) -> None:
    width = 1 / (len(_COLOURS) + 1)  # This leaves one bar's width between the jobs.
    labels = []
    for place, (title, leads) in enumerate(bars.items()):
        labels.append("\n".join([title, *sorted({lead.peer for lead in leads.values()})]))
        for number, (backend, colour) in enumerate(_COLOURS.items()):
            if lead := leads.get(backend):
                middle = place + (number - (len(_COLOURS) - 1) / 2) * width
                fill = "white" if lead.is_unstable else colour
                bar = axes.bar(middle, lead.ratio, 0.92 * width, color=fill, edgecolor=colour)
                # The white box keeps the line at 1x from striking out a label.
                box = {"color": "white", "pad": 0}
                axes.bar_label(bar, fmt="%.1f", padding=2, fontsize=9, bbox=box)
    axes.set_xticks(range(len(bars)), labels)
    axes.margins(y=0.12)


def _canvas(bars: dict[str, dict[str, Lead]], curves: dict[str, Leads]) -> Canvas:
    """The top panel, and below it those of the curves, if any are given."""
    # matplotlib is optional, and slow to import.
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    layout = [["bars", "bars"]]
    if curves:
        layout += [["ntt", "product"], ["inverse", "division"]]
    canvas = Figure(figsize=(9.2, 0.9 + 2.9 * len(layout)), layout="constrained")
    panels = canvas.subplot_mosaic(layout)
    _draw_bars(panels["bars"], bars)
    for operation, leads in curves.items():
        _draw_curves(panels[operation], leads)
        panels[operation].set_title(_CURVES[operation])
    for axes in panels.values():
        axes.set_visible(axes.has_data())  # A run of only some rows leaves panels empty.
        axes.axhline(1, color="black", linewidth=1)
        axes.yaxis.set_major_formatter("{x:g}x")
        axes.grid(axis="y", alpha=0.3)
    canvas.suptitle("How many times as fast zkpoly is as the fastest peer measured, over BN254")
    legend = [Patch(color=colour, label=backend) for backend, colour in _COLOURS.items()]
    lines = [by_size for leads in curves.values() for by_size in leads.values()]
    shown = [lead for leads in bars.values() for lead in leads.values()]
    shown += [lead for by_size in lines for lead in by_size.values()]
    if any(lead.is_unstable for lead in shown):
        legend.append(Patch(facecolor="white", edgecolor="grey", label="hollow: unstable"))
    canvas.legend(handles=legend, loc="outside lower center", ncols=len(legend))
    return canvas


def draw(outcomes: Sequence[Outcome], folder: Path) -> None:
    """Write the whole chart, and its top panel alone, each unless no outcome belongs on it."""
    bars, curves = _bars(outcomes), {name: _leads(outcomes, name) for name in _CURVES}
    if bars or any(curves.values()):
        _canvas(bars, curves).savefig(folder / _WHOLE, dpi=100)
    if bars:
        _canvas(bars, {}).savefig(folder / _TOP_PANEL, dpi=100)
