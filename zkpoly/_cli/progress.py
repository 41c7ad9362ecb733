"""A status line for long runs, shown on a terminal only."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

# The line is redrawn after this many seconds. A shorter run shows nothing, nor imports tqdm.
INTERVAL = 0.5


class Progress:
    """Shows the current stage and the elapsed time on standard error.

    A thread redraws the line, so that the clock keeps running through one long computation.
    """

    def __init__(self, stage: str) -> None:
        self._stage = stage
        self._line: tqdm[NoReturn] | None = None
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> Progress:
        if sys.stderr is not None and sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def show(self, stage: str) -> None:
        self._stage = stage

    def stop(self) -> None:
        self._stopped.set()
        if self._thread.is_alive():
            self._thread.join()

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Clears the line, and keeps it away while the caller writes other output."""
        with self._lock:
            if self._line is not None:
                self._line.clear()
            yield

    def _run(self) -> None:
        if self._stopped.wait(INTERVAL):
            return
        from tqdm import tqdm

        with suppress(OSError):  # The terminal may have gone.
            # Some terminals report a size of 0 by 0, in which tqdm would draw nothing.
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            with self._lock:
                self._line = tqdm(
                    desc=self._stage,
                    # The bar has no width. Without one, tqdm 4.67 cuts no line to fit.
                    bar_format="[{elapsed}] {desc}{bar:0}",
                    leave=False,
                    ncols=max(width - 1, 1),
                    nrows=2,
                )
            while not self._stopped.wait(INTERVAL):
                with self._lock:
                    self._line.set_description_str(self._stage)
            with self._lock:
                self._line.close()
