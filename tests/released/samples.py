"""Writes a sample of every stored format. `python samples.py` pins those of this version."""

import inspect
import json
import pickle
import pkgutil
from pathlib import Path

from interface import names

import zkpoly
from zkpoly import (
    GF,
    Divisor,
    Domain,
    Poly,
    SparseMatrix,
    Transcript,
    Vector,
    opening_quotient,
    testvectors,
)
from zkpoly._cli import main

# These have elements of one word, four and six. Each has a domain of six points.
FIELDS = ["goldilocks", "bn254", "grumpkin", "bw6-761"]
# Each field has a vector file of "ntt", and one field has a file of each of these.
OPERATIONS = [
    *("intt", "mul", "divmod", "series_inverse", "vanishing_quotient", "opening_quotient"),
    *("multilinear_evaluate", "multilinear_fix", "fold"),
]


def values_in(p):
    return [1, p - 1, 2**63, 0, p // 3]


def objects(field):
    p = field.order
    return {
        "vector": Vector(field, values_in(p)),
        "poly": Poly(field, values_in(p)),
        "domain": Domain(field, 6, offset=p - 2),
        "divisor": Divisor(Poly(field, [1, 2, 3])),
        "matrix": SparseMatrix.from_entries(field, [2, 0, 2], [3, 0, 3], [p // 3, -1, 1], (3, 5)),
        "opening": opening_quotient(Poly(field, [1, 2, 3]), 2),
    }


def other_objects():
    """These are the kinds that are the same in every field, and the domains of a convention."""
    failure = testvectors.Failure("file", "case", "message")
    return {
        "domains": [
            Domain(GF("bw6-761"), 8, order="bit-reversed", convention=convention)
            for convention in ("arkworks", "gnark")
        ],
        "report": testvectors.Report(4, [failure]),
        "errors": [
            zkpoly.ZkpolyError("a"),
            zkpoly.FieldMismatchError("b"),
            zkpoly.DomainError("c"),
            zkpoly.FormatError("d"),
            zkpoly.NotDivisibleError("e", [2, 3], "gate"),
        ],
    }


def streams(field):
    values = values_in(field.order)
    transcript = Transcript(field, "sample")
    transcript.absorb(b"bytes", "text", -5, Vector(field, values), Poly(field, values))
    return {
        "vector": Vector.random(field, 2000, seed=-5).tolist()[::999],
        "poly": Poly.random(field, 2, seed=1).coeffs.tolist(),
        "challenge": [int(transcript.challenge())],
        "challenges": transcript.challenges(3).tolist(),
        "indices": transcript.indices(4, 1000),
    }


def functions_and_classes():
    """A pickle holds each of these by the name of its module, so that name must keep working."""
    found = {}
    for name, description in names():
        owner = pkgutil.resolve_name(name.rpartition(".")[0])
        if description is not None and inspect.ismodule(owner):
            found[name] = pkgutil.resolve_name(name)
    return found


def write(folder):
    folder.mkdir()  # This fails if the version has its samples, which must never change.
    (folder / "functions.bin").write_bytes(pickle.dumps(functions_and_classes(), 4))
    (folder / "others.bin").write_bytes(pickle.dumps(other_objects(), 5))
    for operation in OPERATIONS:
        path = folder / f"{operation}-vectors.json"
        options = ["--field", "bw6-761", "--convention", "gnark", "--size", "2", "-o", str(path)]
        main(["generate", operation, *options])
    for name in FIELDS:
        field = GF(name)
        for order in "big", "little":
            data = Vector(field, values_in(field.order)).to_bytes(order)
            (folder / f"{name}-{order}.bin").write_bytes(data)
        (folder / f"{name}-pickle.bin").write_bytes(pickle.dumps(objects(field), 5))
        drawn = {key: list(map(str, numbers)) for key, numbers in streams(field).items()}
        (folder / f"{name}-streams.json").write_text(json.dumps(drawn, indent=1) + "\n")
        path = folder / f"{name}-vectors.json"
        main(["generate", "ntt", "--field", name, "--size", "6", "-o", str(path)])


if __name__ == "__main__":
    write(Path(__file__).parent / "stored" / zkpoly.__version__)
