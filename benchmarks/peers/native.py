"""Peers in Go, Rust and C++, each a child process that blocks on its input between turns.

With no arguments a program prints its library's version. As `PROGRAM MODULUS CALL THREADS FILE...`
it loads one input a file, prints `ready`, and answers requests:

    time LOOPS    makes the call so many times, and prints the seconds that the calls took
    save PATH     writes the last result in the inputs' format, and prints `saved`

An element is little-endian, and takes 32 bytes or as many as the modulus, whichever is more. Only
gnark-crypto's and NTL's programs take more than 32. A point is as `inputs.point_bytes` writes it.

A prover that draws its own challenges has no result that could equal ours. On `save` it writes
nothing, runs its library's verifier, and prints `verified`. If that fails, it stops.
"""

import os
import platform
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import zkpoly

from ..inputs import exchanged_bytes
from ..model import Task
from ..timing import SelfVerified, Side, encode
from .base import MissingPeerError

_SOURCES = Path(__file__).resolve().parent
_BUILD = _SOURCES.parent / ".build"
# FLINT's vector FFT is written for AVX2, and GCC 12 cannot compile its assembly with AVX-512 on.
_NO_AVX512 = " -mno-avx512f" * (platform.machine() == "x86_64")


@dataclass(frozen=True)
class _Recipe:
    folder: str
    command: tuple[str, ...]
    program: str
    needs: str
    environment: Mapping[str, str] = field(default_factory=dict)


def _rust_recipe(folder: str, needs: str = "Rust", **environment: str) -> _Recipe:
    """The crate in a folder is named FOLDER-peer, and is compiled for this processor."""
    command = ("cargo", "build", "--release", "--target-dir", f"{_BUILD}/cargo")
    environment = {"RUSTFLAGS": "-C target-cpu=native", **environment}
    return _Recipe(folder, command, f"cargo/release/{folder}-peer", needs, environment)


def _go_recipe(folder: str) -> _Recipe:
    return _Recipe(folder, ("go", "build", "-o", f"{_BUILD}/{folder}", "."), folder, needs="Go")


RECIPES = {
    "gnark-crypto": _go_recipe("gnark"),
    "gnark": _go_recipe("gnark-provers"),
    "arkworks": _rust_recipe("arkworks"),
    "mcl_rust": _rust_recipe("mcl", needs="Rust, CMake and a C++ compiler (clang++ off x86-64)"),
    "vega-prover": _rust_recipe("vega"),
    "midnight-proofs": _rust_recipe("midnight", needs="Rust and a C compiler"),
    "FLINT": _rust_recipe(
        "flint",
        needs="Rust, AVX2 or NEON, autoconf, automake, libtool, and GMP's and MPFR's headers",
        CFLAGS="-O3 -march=native" + _NO_AVX512,
    ),
    "NTL": _Recipe(
        "ntl",
        ("make",),
        "ntl",
        needs="make, a C++ compiler and NTL (libntl-dev on Debian)",
    ),
}


class _ChildSide:
    def __init__(self, process: subprocess.Popen[str], folder: Path) -> None:
        self._process = process
        self._result = folder / "result"
        self._reply()

    def _reply(self) -> str:
        assert self._process.stdout is not None
        if line := self._process.stdout.readline():
            return str(line)
        raise ChildProcessError(f"the peer stopped with status {self._process.wait()}")

    def _ask(self, request: str) -> str:
        print(request, file=self._process.stdin, flush=True)
        return self._reply()

    def time(self, loops: int) -> float:
        return float(self._ask(f"time {loops}"))

    def answer(self) -> bytes | SelfVerified:
        if self._ask(f"save {self._result}").strip() == "verified":
            return SelfVerified()
        return self._result.read_bytes()


@dataclass(frozen=True)
class NativePeer:
    program: Path
    version: str

    @contextmanager
    def side(self, task: Task) -> Iterator[Side]:
        modulus, width = task.inputs[0].field.order, exchanged_bytes(task.inputs[0].field)
        command = [str(self.program), str(modulus), task.call, str(zkpoly.get_threads())]
        with tempfile.TemporaryDirectory(prefix="zkpoly-peer-") as folder:
            inputs = [*task.inputs, *task.points, *filter(None, [task.raw_input])]
            for number, values in enumerate(inputs):
                path = Path(folder, f"input-{number}")
                path.write_bytes(encode(values, width))
                command.append(str(path))
            pipe = subprocess.PIPE
            with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
                side = _ChildSide(process, Path(folder))
                for path in Path(folder).iterdir():
                    path.unlink()  # Or the kernel would write them to disk during the turns.
                yield side


def build(name: str) -> NativePeer:
    """Bring the peer's program up to date."""
    recipe = RECIPES[name]
    if shutil.which(recipe.command[0]) is None:
        raise MissingPeerError(f"it needs {recipe.needs}")
    _BUILD.mkdir(exist_ok=True)
    finished = subprocess.run(
        recipe.command,
        cwd=_SOURCES / recipe.folder,
        env={**os.environ, **recipe.environment},
        capture_output=True,
        text=True,
        check=False,
    )
    if finished.returncode:
        reason = "\n".join(finished.stderr.splitlines()[-10:])
        raise MissingPeerError(f"it needs {recipe.needs}, and did not build:\n{reason}")
    program = _BUILD / recipe.program
    return NativePeer(program, subprocess.check_output([program], text=True).strip())
