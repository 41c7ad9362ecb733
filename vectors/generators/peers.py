"""The peers that run as separate programs.

Each reads one JSON request a line (a case, plus `field`) and writes one line: the output, or null
if the library refused. They ignore the request's `root` and use their own, which the operation
`root` reports for the size 2^log_size. The operation `multiples` gives the `points` that are the
`scalars` times the library's generator.
"""

import json
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from cases import Cases, Json


@dataclass(frozen=True)
class Peer:
    name: str
    source: str
    answer: Callable[[Cases], list[Json | None]]


def program(name: str, source: str, *command: str | Path) -> Peer:
    def ask(field: str, requests: list[Json]) -> list[Json | None]:
        lines = "".join(json.dumps({"field": field, **request}) + "\n" for request in requests)
        run = subprocess.run(command, input=lines, stdout=subprocess.PIPE, text=True, check=True)
        return list(map(json.loads, run.stdout.splitlines()))

    def answer(c: Cases) -> list[Json | None]:
        if not any("domain" in case for case in c.cases):
            return ask(c.field, c.cases)
        # Every smaller root is a power of the largest, so this one check covers all sizes.
        log_size = ((c.p - 1) & -(c.p - 1)).bit_length() - 1
        root, *outputs = ask(c.field, [{"op": "root", "input": {"log_size": log_size}}, *c.cases])
        if root != {"root": str(c.root(2**log_size))}:
            raise RuntimeError(f"{name} does not take its {c.field} roots from {c.g}: {root}")
        return outputs

    return Peer(name, source, answer)


def version(path: Path, before: str) -> str:
    """The version that was really built, from a lock file or a manifest."""
    (found,) = re.findall(re.escape(before) + r"([0-9.]+(?:-rc[0-9.]+)?)", path.read_text())
    return str(found)


def arkworks(build: Path) -> Peer:
    number = version(build / "rust/Cargo.lock", 'name = "ark-poly"\nversion = "')
    source = f"arkworks: ark-poly {number}"
    return program("arkworks", source, build / "rust/target/debug/peers", "arkworks")


def arkworks_curves(build: Path) -> Peer:
    number = version(build / "rust/Cargo.lock", 'name = "ark-ec"\nversion = "')
    source = f"arkworks: ark-ec {number}"
    return program("arkworks", source, build / "rust/target/debug/peers", "ark-ec")


def halo2curves(build: Path) -> Peer:
    number = version(build / "rust/Cargo.lock", 'name = "halo2curves"\nversion = "')
    source = f"halo2curves {number}: best_fft, with the offset and 1/n applied in its field type"
    return program("halo2curves", source, build / "rust/target/debug/peers", "halo2curves")


def plonky3(build: Path) -> Peer:
    number = version(build / "rust/Cargo.lock", 'name = "p3-fri"\nversion = "')
    source = f"Plonky3 {number}; its fold is given beta over the offset"
    return program("plonky3", source, build / "rust/target/debug/peers", "plonky3")


def gnark_crypto(build: Path) -> Peer:
    number = version(build / "go/go.mod", "gnark-crypto v")
    return program("gnark-crypto", f"gnark-crypto {number}", build / "go/peer")


def ffjavascript(build: Path) -> Peer:
    number = version(build / "node_modules/ffjavascript/package.json", '"version": "')
    source = f"ffjavascript {number}: Fr.fft, Fr.ifft and Fr.batchApplyKey, as in snarkjs"
    return program("ffjavascript", source, "node", build / "ffjavascript.mjs")
