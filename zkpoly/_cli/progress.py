"""A status line for long runs, shown on a terminal only."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

INTERVAL = 0.5  # seconds; a shorter run shows nothing


class Progress:
    """A thread draws the line, so that the clock keeps running through one long computation."""

    def __init__(self, stage: str) -> None:
        self._stage, self._width, self._started = stage, 0, time.monotonic()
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
        self._draw("")

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Makes way for other output."""
        with self._lock:
            self._draw("")
            yield

    def _run(self) -> None:
        while not self._stopped.wait(INTERVAL):
            with self._lock:
                self._draw(f"[{time.monotonic() - self._started:.0f} s] {self._stage}")

    def _draw(self, line: str) -> None:
        if not line and not self._width:
            return
        with suppress(OSError):  # a line that wraps could not be erased
            line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        with suppress(OSError):
            sys.stderr.write(f"\r{' ' * self._width}\r{line}")
            sys.stderr.flush()
        self._width = len(line)
