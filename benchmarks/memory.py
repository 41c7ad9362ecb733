"""Peak resident memory, as Linux counts it."""

import gc
from contextlib import closing
from pathlib import Path

from . import jobs
from .model import Figure, Job, Peaks, Task, WrongAnswerError

_PROCESS = Path("/proc/self")


def _status_bytes(key: str) -> int:
    entries = dict(line.split(":", 1) for line in (_PROCESS / "status").read_text().splitlines())
    return int(entries[key].split()[0]) * 1024


def is_measurable() -> bool:
    return (_PROCESS / "clear_refs").exists()


def measure_peak(job: Job, peaks: Peaks) -> Figure:
    """Growth over the imports during one call, inputs included. Needs a fresh process."""
    baseline = _status_bytes("VmRSS")
    task = jobs.build(job)
    with closing(task):
        return _peak_of(task, peaks, baseline)


def _peak_of(task: Task, peaks: Peaks, baseline: int) -> Figure:
    gc.collect()
    (_PROCESS / "clear_refs").write_text("5")  # Forget the peak of making the inputs.
    result = task.run()
    peak = _status_bytes("VmHWM") - baseline
    if not task.check(result):
        raise WrongAnswerError("the result fails its identity")
    return Figure(peaks, peak, task.unit_bytes)
