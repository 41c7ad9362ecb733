"""Says which peer answers which cases, and writes the files. Run it through regenerate.sh."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cases
import msm_cases
import peers
from cases import NATURAL, Cases, Json
from ckzg_peer import CKZG, blob_cases
from flint_peer import FLINT, RULES
from peers import Peer

MAIN_FIELDS = {"bn254": 5, "bls12-381": 7}
Plan = Iterator[tuple[Peer, Cases]]


def start(peer: Peer, field: str, g: int, topic: str = "") -> Cases:
    c = Cases(field, g, seed=f"{peer.name}{topic}/{field}")
    c.topic = topic
    return c


def samples(peer: Peer, generators: dict[str, int]) -> Plan:
    for field, g in generators.items():
        c = start(peer, field, g)
        cases.sample_transforms(c)
        yield peer, c


def arkworks_files(peer: Peer) -> Plan:
    for field, g in {"17": 3, **MAIN_FIELDS}.items():
        c = start(peer, field, g)
        cases.transforms(c)
        c.refuse("zero offset", "ntt", c.domain(4, 0), coeffs=[1, 2])
        if field == "17":
            c.refuse("size 32 is too large", "ntt", c.domain(32, root=3), coeffs=[1, 2])
        else:
            cases.products(c, [(17, 17)])
            cases.divisions(c, [(33, 16)])
            cases.openings(c, 16)
        yield peer, c
    yield from samples(peer, {"bls12-377": 22, "pallas": 5, "vesta": 5, "bw6-761": 15})


def halo2curves_files(peer: Peer) -> Plan:
    for field in MAIN_FIELDS:
        c = start(peer, field, 7)
        cases.transforms(c, orders=(NATURAL,))
        cases.wrong_lengths(c)
        yield peer, c
    yield from samples(peer, {"pallas": 5, "vesta": 5})


def gnark_crypto_files(peer: Peer) -> Plan:
    for field, g in MAIN_FIELDS.items():
        c = start(peer, field, g)
        cases.transforms(c)
        yield peer, c
    yield from samples(peer, {"bls12-377": 22, "bw6-761": 15})
    yield from samples(peer, {"goldilocks": 7, "babybear": 31, "koalabear": 3})


def ffjavascript_files(peer: Peer) -> Plan:
    for field in MAIN_FIELDS:
        c = start(peer, field, 5)
        cases.transforms(c)
        c.refuse("six values", "intt", c.domain(6, root=c.root(6)), values=[1, 2, 3, 4, 5, 6])
        yield peer, c


def flint_files() -> Plan:
    c = start(FLINT, "17", 3)
    cases.other_roots(c)
    cases.products(c, [(3, 4), (9, 9), (20, 15)])
    cases.divisions(c, [(7, 3), (24, 9)])
    cases.series_inverses(c, [(4, 7), (8, 8), (12, 9), (5, 20)])
    cases.vanishing_quotients(c, [(8, 11)])
    cases.openings(c, 8)
    yield FLINT, c
    for field, g in MAIN_FIELDS.items():
        c = start(FLINT, field, g)
        cases.other_roots(c)
        cases.products(c, [(32, 32), (32, 33), (65, 65), (40, 2)])
        cases.divisions(c, [(40, 2), (40, 39), (63, 32), (65, 33), (200, 72)])
        c.add("X^600 by X^300", "divmod", f=[0] * 600 + [1], g=[0] * 300 + [1])
        cases.series_inverses(c, [(5, 63), (64, 64), (80, 65), (20, 129)])
        cases.vanishing_quotients(c, [(64, 70)])
        cases.openings(c, 64)
        yield FLINT, c
    yield from samples(FLINT, {"stark252": 3})
    yield from grumpkin_files()


def grumpkin_files() -> Plan:
    """This field has no root of order 4, so its products cannot use its own transforms."""
    c = start(FLINT, "grumpkin", 3)
    cases.products(c, [(65, 65)])
    cases.divisions(c, [(40, 17)])
    cases.series_inverses(c, [(5, 33)])
    yield FLINT, c
    c = start(FLINT, "grumpkin", 3, "-mixed-radix")
    cases.mixed_transforms(c, [2, 18])
    yield FLINT, c


def multilinear_files(build: Path) -> Plan:
    for peer, bitorder in (
        (peers.arkworks(build), "little"),
        (peers.gnark_crypto(build), "big"),
        (peers.plonky3(build), "big"),
    ):
        c = start(peer, "bn254", 5, "-multilinear")
        cases.multilinear(c, bitorder)
        yield peer, c
    peer = peers.plonky3(build)
    c = start(peer, "bn254", 5, "-fold")
    cases.folds(c)
    yield peer, c


def mixed_radix_files(peer: Peer) -> Plan:
    for field, sizes in {"bn254": [3, 6, 9, 36, 48], "bls12-381": [3, 6, 48]}.items():
        c = start(peer, field, MAIN_FIELDS[field], "-mixed-radix")
        cases.mixed_transforms(c, sizes)
        yield peer, c


def msm_files(build: Path) -> Plan:
    for peer, curves in (
        (peers.arkworks_curves(build), [*MAIN_FIELDS, "grumpkin", "pallas", "vesta"]),
        (peers.gnark_crypto(build), [*MAIN_FIELDS, "grumpkin"]),
    ):
        for curve in curves:
            c = start(peer, curve, 0, "-msm")  # No case has a domain, so none needs a generator.
            for group in (1, 2) if curve in MAIN_FIELDS else (1,):
                msm_cases.sums(c, peer, group)
            yield peer, c


def plan(build: Path) -> Plan:
    yield from arkworks_files(peers.arkworks(build))
    yield from halo2curves_files(peers.halo2curves(build))
    yield from gnark_crypto_files(peers.gnark_crypto(build))
    yield from ffjavascript_files(peers.ffjavascript(build))
    yield from flint_files()
    yield from multilinear_files(build)
    yield from mixed_radix_files(peers.arkworks(build))
    yield from msm_files(build)
    for field, g in {"17": 3, **MAIN_FIELDS}.items():
        c = start(RULES, field, g)
        cases.refusals_by_rule(c)
        yield RULES, c
    c = start(CKZG, "bls12-381", 7)
    blob_cases(c)
    yield CKZG, c


def answered(peer: Peer, c: Cases) -> Iterator[Json]:
    for case, output in zip(c.cases, peer.answer(c), strict=True):
        # Otherwise a fault in an adapter could be recorded as a refusal.
        if (output is None) != ("output" in case):
            raise RuntimeError(f"{peer.name}, {c.field}, {case['name']}: unexpected {output}")
        yield {**case, "output": output}


def render(value: Any, indent: str = "") -> str:
    """JSON with each list of elements, each domain and each short object on one line."""
    flat, inner = json.dumps(value), indent + "  "
    if isinstance(value, dict) and len(value) > 1 and "size" not in value:
        if len(flat) > 80 or "op" in value:
            lines = [f'{inner}"{key}": {render(item, inner)}' for key, item in value.items()]
            return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + render(item, inner) for item in value) + f"\n{indent}]"
    return flat


def main(build: Path, destination: Path) -> None:
    files = {}
    for peer, c in plan(build):
        name = f"{'gf17' if c.field == '17' else c.field}/{peer.name}{c.topic}.json"
        print(f"{name}: {len(c.cases)} cases", flush=True)
        version = {"": 1, "-msm": 3}.get(c.topic, 2)
        header = {"format": f"zkpoly-vectors/{version}", "source": peer.source, "field": c.field}
        files[name] = render({**header, "cases": list(answered(peer, c))}) + "\n"
    # Write only once every peer has answered.
    for name, content in files.items():
        path = destination / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
