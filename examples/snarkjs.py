"""Writes the two files that `snarkjs groth16 verify` takes: a proof, and its public signals."""

import json
import os
import shutil
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from zkpoly import Vector
from zkpoly.curves import Point

CURVE_NAMES = {"bn254": "bn128", "bls12-381": "bls12381"}  # circom's --prime has them too


class Proof(NamedTuple):
    a: Point
    b: Point  # in G2
    c: Point


def write_proof(proof: Proof, public: Vector, proof_path: Path, public_path: Path) -> None:
    points = {f"pi_{name}": projective(point) for name, point in proof._asdict().items()}
    labels = {"protocol": "groth16", "curve": CURVE_NAMES[proof.a.curve.name]}
    contents = (proof_path, points | labels), (public_path, decimal(public.tolist()))
    write_together([(path, json.dumps(content, indent=1) + "\n") for path, content in contents])


def projective(point: Point) -> Any:
    """x, y and z. In G2, each of them is two numbers."""
    zero, one = (0, 1) if point.curve.group == 1 else ((0, 0), (1, 0))
    return decimal([zero, one, zero] if point.xy is None else [*point.xy, one])


def decimal(numbers: Any) -> Any:
    return str(numbers) if isinstance(numbers, int) else list(map(decimal, numbers))


def is_stream(path: Path) -> bool:
    """Whether no rename can replace it: a pipe, a device, or an open file that has no name."""
    return path.exists() and not Path(os.path.realpath(path)).is_file()


def write_together(files: list[tuple[Path, str]]) -> None:
    """Writes every file or none. Each is drafted beside its place, and then all are renamed."""
    with ExitStack() as stack:
        drafts: dict[Path, Path] = {}
        # What a stream has taken cannot be undone, so it comes after the drafts.
        for path, text in sorted(files, key=lambda file: is_stream(file[0])):
            try:
                if is_stream(path):
                    path.write_text(text)
                    continue
                place = Path(os.path.realpath(path))
                folder = stack.enter_context(TemporaryDirectory(prefix=".", dir=place.parent))
                drafts[place] = Path(folder, place.name)
                drafts[place].write_text(text)
                if place.exists():
                    place.open("a").close()  # A rename would not heed a read-only file.
                    shutil.copymode(place, drafts[place])
            except OSError as error:
                raise OSError(f"cannot write {path}: {error.strerror}") from error
        try:
            for place, draft in drafts.items():
                draft.replace(place)
        finally:
            if 0 < sum(draft.exists() for draft in drafts.values()) < len(drafts):
                for place in drafts:  # A new file must not stay alone, or beside an old one.
                    with suppress(OSError):
                        place.unlink()
