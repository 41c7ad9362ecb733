"""Writes results to standard output or to a file, and messages to standard error."""

import errno
import os
import secrets
import signal
import stat
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from zkpoly._base.text import printable

_MOST_LINKS = 40  # Linux follows no more symbolic links than this either.


def explain(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return f"out of memory: {error}" if str(error) else "out of memory"
    if isinstance(error, OSError) and error.filename is not None:
        return f"{_shown(error.filename)}: {error.strerror}"
    return str(error)


def _shown(path: str) -> str:
    """A path for a message. An empty one is shown as quotes, so that it can be seen."""
    return path or "''"


def tell(message: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):  # There is nowhere left to report a failure.
            _write_stream(sys.stderr, [printable(message) + "\n"])


def complain(message: str) -> None:
    tell(f"zkpoly: {message}")


def is_terminal(path: str | None) -> bool:
    """Whether a result written to `path` would appear on the same terminal as standard error."""
    try:
        target = os.fstat(sys.stdout.fileno()) if path in (None, "-") else os.stat(str(path))
        return sys.stderr.isatty() and os.path.samestat(target, os.fstat(sys.stderr.fileno()))
    except (OSError, AttributeError):
        return False


def write_result(pieces: Iterable[str], path: str | None = None) -> None:
    """Writes the pieces to `path`, or to standard output if that is None or "-".

    A regular file ends up either complete or as it was. A failure raises an OSError that names
    the target.
    """
    path = None if path == "-" else path
    try:
        if path is not None:
            _write_file(pieces, path)
        elif sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        else:
            _write_stream(sys.stdout, pieces)
    except OSError as error:
        target = "standard output" if path is None else _shown(path)
        raise OSError(f"cannot write to {target}: {error.strerror or error}") from None


def _write_stream(stream: TextIO, pieces: Iterable[str]) -> None:
    encoding = stream.encoding or "utf-8"
    try:
        for piece in pieces:
            stream.write(piece.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again on exit. That would fail too, and change the exit status, so the
        # stream is pointed at the null device.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _write_file(pieces: Iterable[str], path: str) -> None:
    target = _follow_links(path)
    try:
        old = os.stat(target)
    except FileNotFoundError:
        old = None
    if isinstance(target, str) and (old is None or stat.S_ISREG(old.st_mode)):
        _replace(pieces, target, old)
        return
    # A device, a pipe or an open descriptor cannot be replaced, only written to.
    with open(target, "w", encoding="utf-8", closefd=isinstance(target, str)) as file:
        file.writelines(pieces)


def _follow_links(path: str) -> str | int:
    """The path that the links lead to, or the descriptor behind a name such as /dev/stdout."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if os.path.realpath(folder) == os.path.realpath("/dev/fd") and os.path.exists(path):
            return int(name) if name.isdecimal() else path
        if not os.path.islink(path):
            return path
        path = os.path.join(folder, os.readlink(path))
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def _replace(pieces: Iterable[str], path: str, old: os.stat_result | None) -> None:
    """Writes a draft beside `path`, and renames it when it is whole. `old` is what is there now."""
    if old is not None and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = os.path.join(os.path.dirname(path), f".zkpoly-{secrets.token_hex(8)}.tmp")
    # The old file may be private, so the draft stays private until it gets that file's permissions.
    mode = 0o666 if old is None else 0o600

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags, mode)

    with _exit_on_sigterm():
        try:
            with open(draft, "x", encoding="utf-8", newline="\n", opener=opener) as file:
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())  # Some file systems report a full disk only now.
            if old is not None:
                _copy_permissions(old, draft)
            os.replace(draft, path)
        except BaseException:
            with suppress(OSError):
                os.unlink(draft)
            raise


def _copy_permissions(old: os.stat_result, path: str) -> None:
    if hasattr(os, "chown"):
        # The group and the owner are set apart, since only root may give a file away.
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
        with suppress(OSError):
            os.chown(path, old.st_uid, -1)
    if stat.S_IMODE(os.stat(path).st_mode) != stat.S_IMODE(old.st_mode):
        os.chmod(path, stat.S_IMODE(old.st_mode))


@contextmanager
def _exit_on_sigterm() -> Iterator[None]:
    """Turns SIGTERM into SystemExit, unless the program handles that signal itself.

    By default the signal ends the process with no clean-up, which would leave the draft behind.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    # A shell reports death by a signal as 128 plus the signal's number.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
