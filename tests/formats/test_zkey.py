"""`read_zkey` on keys that snarkjs wrote, against their circuits and their verification keys."""

import copy
import json
import pickle
import struct
from pathlib import Path

import pytest
from containers import joined, patched, points_in, sections_of, stored
from plain_curves import BLS_G1, BLS_G2, BN_G1, BN_G2

from zkpoly import BN254, FieldMismatchError, FormatError, Vector, circom
from zkpoly.curves import pairing_check

KEYS = Path(__file__).parents[1] / "manual/snarkjs"
CIRCUITS = Path(__file__).parents[2] / "examples/circuit"
ZKEY = (KEYS / "cubic.zkey").read_bytes()
SECTIONS = sections_of(ZKEY)
COUNTS_AT = 4 + 48 + 4 + 32  # In the header, the counts follow the two primes.


def from_json(point):
    x, y, _ = (tuple(map(int, part)) if isinstance(part, list) else int(part) for part in point)
    return x, y


@pytest.mark.parametrize(
    ("name", "folder", "g1", "g2"),
    [("cubic", CIRCUITS, BLS_G1, BLS_G2), ("cubic-bn254", KEYS, BN_G1, BN_G2)],
    ids=["bls", "bn"],
)
def test_a_key(backend, name, folder, g1, g2):
    path = KEYS / f"{name}.zkey"
    key, sections = circom.read_zkey(path), sections_of(path.read_bytes())
    circuit, witness = (
        circom.read_r1cs(folder / f"{name}.r1cs"),
        circom.read_witness(folder / f"{name}.wtns"),
    )
    assert (key.field, key.domain, key.num_public) == (
        circuit.field,
        circuit.domain,
        circuit.num_public,
    )
    assert key.scalars(witness) == key.scalars(witness.tolist()) == circuit.zkey_scalars(witness)

    added = [{wire: 1} for wire in range(circuit.num_public + 1)]
    for ours, theirs, more in zip(key.matrices, circuit.matrices, (added, []), strict=False):
        assert ours.shape == (key.domain.size, circuit.num_wires)
        assert list(ours) == ([*theirs, *more] + [{}] * key.domain.size)[: key.domain.size]

    exported = json.loads((KEYS / f"{name}.vk.json").read_text())
    for point in "alpha_1", "beta_2", "gamma_2", "delta_2":
        assert getattr(key, point.replace("_", "")).xy == from_json(exported[f"vk_{point}"])
    assert key.public.tolist() == [from_json(point) for point in exported["IC"]]
    for points, number in (key.a, 5), (key.b1, 6), (key.b2, 7), (key.private, 8), (key.h, 9):
        assert points.tolist() == points_in(g2 if number == 7 else g1, sections[number])
    G, H = g1.curve.generator, g2.curve.generator
    for first, second in (key.beta1, key.beta2), (key.delta1, key.delta2):
        assert pairing_check([(first, H), (-G, second)])


def test_entries_of_one_cell_add_up(save):
    count, entries = int.from_bytes(SECTIONS[4][:4], "little"), SECTIONS[4][4:]
    twice = struct.pack("<I", 2 * count) + 2 * entries
    key = circom.read_zkey(save(joined(b"zkey", SECTIONS | {4: twice}, version=2)))
    once, v = circom.read_zkey(KEYS / "cubic.zkey"), range(1, 7)
    assert [matrix @ v for matrix in key.matrices] == [2 * (matrix @ v) for matrix in once.matrices]


def test_a_key_is_only_read():
    key = circom.read_zkey(KEYS / "cubic.zkey")
    assert copy.deepcopy(key) is key
    with pytest.raises(AttributeError):
        key.h = key.a
    for call in circom.ProvingKey, lambda: pickle.dumps(key):
        with pytest.raises(TypeError, match="zkey"):
            call()
    for witness, message in (
        ([1] * 5, "5 values"),
        (range(10**12), "1000000000000 values"),
        ([2] * 6, "must be 1"),
    ):
        with pytest.raises(ValueError, match=message):
            key.scalars(witness)
    with pytest.raises(FieldMismatchError):
        key.scalars(Vector(BN254, [1] * 6))


def test_a_cut_anywhere_is_refused(save):
    for length in [*range(1, 100), *range(100, len(ZKEY), 61), len(ZKEY) - 1]:
        with pytest.raises(FormatError, match="cut short"):
            circom.read_zkey(save(ZKEY[:length]))


def u32(number):
    return struct.pack("<I", number)


REFUSED = {
    "empty": b"",
    "compiled circuit": (CIRCUITS / "cubic.r1cs").read_bytes(),
    "verification key": (KEYS / "cubic.vk.json").read_bytes(),
    "not a .zkey file": b"some text",
    "for PLONK": joined(b"zkey", {1: u32(2), 2: b"other"}),
    "for fflonk": patched(ZKEY, 1, 0, u32(10)),
    "unknown protocol 3": patched(ZKEY, 1, 0, u32(3)),
    "h section is missing": joined(b"zkey", {n: body for n, body in SECTIONS.items() if n != 9}),
    "neither BN254": patched(ZKEY, 2, 0, u32(2**32 - 1)),
    "not that of bls12-381": patched(ZKEY, 2, 56, b"\3"),
    "`a` has 4294967295 points": patched(ZKEY, 2, COUNTS_AT, u32(2**32 - 1)),
    "do not fit 6 wires": patched(ZKEY, 2, COUNTS_AT + 4, u32(6)),
    "power of two, not 0": patched(ZKEY, 2, COUNTS_AT + 8, u32(0)),
    "`h` has 2147483648 points": patched(ZKEY, 2, COUNTS_AT + 8, u32(2**31)),
    "in alpha1, point 0 is not on": patched(ZKEY, 2, COUNTS_AT + 12, b"wrong"),
    "alpha1 is the point at infinity": patched(ZKEY, 2, COUNTS_AT + 12, bytes(96)),
    "delta2 is the point at infinity": patched(ZKEY, 2, len(SECTIONS[2]) - 192, bytes(192)),
    "`b1`, point 2 .* outside the subgroup": patched(ZKEY, 6, 2 * 96, stored(BLS_G1, (0, 2))),
    "`b2`, point 1 .* outside": patched(ZKEY, 7, 192, stored(BLS_G2, BLS_G2.outsider())),
    "4294967295 entries": patched(ZKEY, 4, 0, u32(2**32 - 1)),
    "more than its counts": patched(ZKEY, 4, 0, u32(1)),
    "entry 1 has the matrix 2": patched(ZKEY, 4, 48, u32(2)),
    "entry 1 has the row 8": patched(ZKEY, 4, 52, u32(8)),
    "entry 1 has the wire 6": patched(ZKEY, 4, 56, u32(6)),
    "entry 1 has a coefficient": patched(ZKEY, 4, 60, BLS_G1.r.to_bytes(32, "little")),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(save, message):
    with pytest.raises(FormatError, match=f"given.zkey: .*{message}"):
        circom.read_zkey(save(REFUSED[message], "given.zkey"))
