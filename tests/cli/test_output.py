"""Where results go, what a failed write leaves behind, and the progress line."""

import errno
import fcntl
import os
import resource
import select
import signal
import struct
import sys
import termios
import time
from pathlib import Path

import pytest

from zkpoly._cli import main, progress
from zkpoly._formats import json

RESULT = '{\n  "q": ["1"],\n  "r": []\n}\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.json").write_text("[1, 2]")
    Path("old").write_text("old")


def divide(out=None):
    flags = [] if out is None else ["-o", out]
    return main(["divide", "f.json", "f.json", "--field", "bn254", *flags])


def assert_untouched():
    assert sorted(os.listdir()) == ["f.json", "old"] and Path("old").read_text() == "old"


def test_permissions():
    os.chmod("old", 0o751)
    umask = os.umask(0o027)
    try:
        assert divide("old") == divide("new") == divide("n" * 255) == 0
    finally:
        os.umask(umask)
    assert Path("old").read_text() == Path("new").read_text() == RESULT
    assert [os.stat(name).st_mode & 0o777 for name in ("old", "new")] == [0o751, 0o640]


@pytest.mark.parametrize("target", ["old", "absent"])
def test_links_are_followed(target):
    os.mkdir("sub")
    os.symlink(f"../{target}", "sub/link")
    assert divide("sub/link") == 0
    assert os.path.islink("sub/link") and Path(target).read_text() == RESULT


def test_a_fifo_is_written_to():
    os.mkfifo("fifo")
    with open(os.open("fifo", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert divide("fifo") == 0
        assert reader.read() == RESULT and Path("fifo").is_fifo()


def test_descriptors_are_written_to(capfd):
    assert divide("/dev/stdout") == divide("-") == 0
    assert capfd.readouterr().out == 2 * RESULT
    with open("old", "a") as log:
        assert divide(f"/dev/fd/{log.fileno()}") == 0
    assert Path("old").read_text() == "old" + RESULT


def test_a_device_is_not_replaced(monkeypatch):
    monkeypatch.delattr(os, "replace")  # so that a fault cannot harm the machine
    assert divide(os.devnull) == 0 and Path(os.devnull).is_char_device()


@pytest.mark.parametrize("out", ["absent/new", ".", "", "old/", "new/"])
def test_impossible_targets(capsys, out):
    assert divide(out) == 2
    assert f"cannot write to {out}" in capsys.readouterr().err
    assert_untouched()


@pytest.mark.parametrize("out", ["old", "new"])
def test_a_write_that_stops_halfway(capsys, out):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (10, limits[1]))
    try:
        status = divide(out)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert status == 2 and f"cannot write to {out}: File too large" in capsys.readouterr().err
    assert_untouched()


def test_a_full_disk_that_shows_late(capsys, monkeypatch):
    def fsync(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    assert divide("old") == 2 and "No space left" in capsys.readouterr().err
    assert_untouched()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    "command", ["divide f.json f.json --field 17", "--version", "--help", "check --help", "info"]
)
def test_standard_output_on_a_full_disk(capsys, monkeypatch, command):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main(command.split()) == 2
    assert "standard output: No space left" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("number", "handler", "status", "message"),
    [
        (signal.SIGINT, signal.default_int_handler, 130, "zkpoly: interrupted\n"),
        (signal.SIGTERM, signal.SIG_DFL, 143, ""),
    ],
)
def test_a_signal_while_writing(capsys, monkeypatch, number, handler, status, message):
    def encode(_):
        yield "half"
        signal.raise_signal(number)

    monkeypatch.setattr(json, "encode", encode)
    previous = signal.signal(number, handler)
    try:
        assert (divide("old"), capsys.readouterr().err) == (status, message)
    finally:
        signal.signal(number, previous)
    assert_untouched()


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, terminal):
    reader, writer = os.openpty() if terminal else os.pipe()
    shown = []

    def wait_for(word):
        while word not in b"".join(shown):
            assert select.select([reader], [], [], 30)[0]
            shown.append(os.read(reader, 4096))

    def encode(_):
        if terminal:
            wait_for(b"writing")
        else:
            time.sleep(0.05)
        yield RESULT

    monkeypatch.setattr(progress, "INTERVAL", 0.001)
    monkeypatch.setattr(json, "encode", encode)
    with open(writer, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        assert divide("new") == 0
        print("end", end="", file=stream, flush=True)
        wait_for(b"end")
    os.close(reader)
    text = b"".join(shown)
    assert text.endswith(b"       \rend") if terminal else text == b"end"


@pytest.mark.parametrize(
    ("columns", "length"), [(1, 1), (2, 1), (8, 7), (40, 39), (108, 107), (200, 108), (0, 79)]
)
def test_progress_fits_the_terminal(monkeypatch, columns, length):
    reader, writer = os.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    monkeypatch.setattr(progress, "INTERVAL", 0.001)
    shown = b""
    with open(writer, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        with progress.Progress("x" * 100):
            while shown.count(b"\r") < 3:
                assert select.select([reader], [], [], 30)[0]
                shown += os.read(reader, 4096)
    os.close(reader)
    first, second = shown.split(b"\r")[1:3]
    assert first == (b"[00:00] " + b"x" * 100)[:length]
    assert len(second) == length
