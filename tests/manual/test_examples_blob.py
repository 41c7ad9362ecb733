"""The blob example against ckzg, byte for byte, on a set-up made here from plain integers."""

import hashlib
import random
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import ckzg
import pytest
from py_arkworks_bls12381 import G1Point, G2Point, Scalar

from zkpoly import BN254, FormatError, kzg

example = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "examples/blob.py")))
P = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001
N = 4096
ROOT = pow(7, (P - 1) // N, P)
TAU = random.Random("tau").randrange(P)


def encode(*values):
    return b"".join(value.to_bytes(32, "big") for value in values)


BLOB = encode(*map(random.Random("blob").randrange, [P] * N))
BLOBS = {
    "random": BLOB,
    "zero": encode(0) * N,
    "largest": encode(P - 1) * N,
    "one value": encode(0, 1) + encode(0) * (N - 2),
}
POINTS = {
    "zero": 0,
    "first row": 1,
    "second row": P - 1,
    "inner row": pow(ROOT, 1234, P),
    "last row": pow(ROOT, N - 1, P),
    "extended domain": pow(7, (P - 1) // (2 * N), P),
    "random": random.Random("z").randrange(P),
}
BAD_BLOBS = {
    "empty": (b"", "the blob must have 131072 bytes, not 0"),
    "byte short": (BLOB[:-1], "the blob must have 131072 bytes, not 131071"),
    "element short": (BLOB[:-32], "the blob must have 131072 bytes, not 131040"),
    "element long": (BLOB + encode(0), "the blob must have 131072 bytes, not 131104"),
    "p": (BLOB[:-32] + encode(P), "the blob: .*4095"),
    "all ones": (b"\xff" * len(BLOB), "the blob: .* 0"),
}
# ckzg's binding checks lengths, and its C library checks values.
CKZG_REFUSAL = {"expected_exception": (ValueError, RuntimeError), "match": "expected|failed"}


@pytest.fixture(scope="module")
def setup_file(tmp_path_factory):
    scale = (pow(TAU, N, P) - 1) * pow(N, -1, P)
    roots = (pow(ROOT, i, P) for i in range(N))
    points = [G1Point() * Scalar(scale * x * pow(TAU - x, -1, P) % P) for x in roots]
    points += [G2Point() * Scalar(pow(TAU, i, P)) for i in range(65)]
    points += [G1Point() * Scalar(pow(TAU, i, P)) for i in range(N)]
    path = tmp_path_factory.mktemp("kzg") / "trusted_setup.txt"
    path.write_text(
        "\n".join([str(N), "65", *(bytes(x.to_compressed_bytes()).hex() for x in points), ""])
    )
    return path


@pytest.fixture(scope="module")
def ours(setup_file):
    return example.read_setup(setup_file)


@pytest.fixture(scope="module")
def theirs(setup_file):
    return ckzg.load_trusted_setup(str(setup_file), 0)


@pytest.fixture(scope="module")
def opening(theirs):
    z = encode(5)
    proof, y = ckzg.compute_kzg_proof(BLOB, z, theirs)
    return {"commitment": ckzg.blob_to_kzg_commitment(BLOB, theirs), "z": z, "y": y, "proof": proof}


@pytest.mark.parametrize("name", BLOBS)
def test_commitment_and_cells(name, ours, theirs):
    blob = BLOBS[name]
    assert example.blob_to_kzg_commitment(ours, blob) == ckzg.blob_to_kzg_commitment(blob, theirs)
    assert example.compute_cells(blob) == ckzg.compute_cells(blob, theirs)


@pytest.mark.parametrize(
    ("name", "point"),
    [("random", point) for point in POINTS]
    + [(name, point) for name in list(BLOBS)[1:] for point in ("zero", "second row")],
)
def test_proof(name, point, ours, theirs):
    blob, z = BLOBS[name], encode(POINTS[point])
    proof, y = example.compute_kzg_proof(ours, blob, z)
    assert (proof, y) == ckzg.compute_kzg_proof(blob, z, theirs)
    commitment = ckzg.blob_to_kzg_commitment(blob, theirs)
    assert example.verify_kzg_proof(ours, commitment, z, y, proof)


@pytest.mark.parametrize("part", ["commitment", "z", "y", "proof"])
def test_a_false_opening_is_rejected(part, opening, ours, theirs):
    false = opening | {
        part: encode(6) if part in ("z", "y") else bytes(G1Point().to_compressed_bytes())
    }
    assert not ckzg.verify_kzg_proof(*false.values(), theirs)
    assert not example.verify_kzg_proof(ours, **false)


@pytest.mark.parametrize("name", BAD_BLOBS)
def test_a_bad_blob_is_refused(name, ours, theirs):
    blob, message = BAD_BLOBS[name]
    with pytest.raises(**CKZG_REFUSAL):
        ckzg.compute_kzg_proof(blob, encode(5), theirs)
    with pytest.raises(FormatError, match=message):
        example.compute_kzg_proof(ours, blob, encode(5))
    with pytest.raises(FormatError, match=message):
        example.blob_to_kzg_commitment(ours, blob)
    with pytest.raises(FormatError, match=message):
        example.compute_cells(blob)


@pytest.mark.parametrize("z", [encode(P), b"\xff" * 32, b"", bytes(31), bytes(33), bytes(64)])
def test_a_bad_z_is_refused(z, ours, theirs):
    with pytest.raises(**CKZG_REFUSAL):
        ckzg.compute_kzg_proof(BLOB, z, theirs)
    with pytest.raises(FormatError, match=r"^z"):
        example.compute_kzg_proof(ours, BLOB, z)


@pytest.mark.parametrize("part", ["commitment", "proof"])
@pytest.mark.parametrize(
    "point",
    [bytes(47), bytes(48), b"\x80" + bytes(46) + b"\x04", b"\xc0" + bytes(46) + b"\x01"],
    ids=["short", "not compressed", "outside the subgroup", "infinity with stray bits"],
)
def test_a_bad_point_is_refused(part, point, opening, ours, theirs):
    bad = opening | {part: point}
    with pytest.raises(**CKZG_REFUSAL):
        ckzg.verify_kzg_proof(*bad.values(), theirs)
    with pytest.raises(FormatError, match=f"the {part} is not"):
        example.verify_kzg_proof(ours, **bad)


def run_main(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["blob.py", *map(str, arguments)])
    example.main()


def test_command_line(setup_file, opening, theirs, tmp_path, monkeypatch, capsys):
    (tmp_path / "blob").write_bytes(BLOB)
    run_main(monkeypatch, setup_file, "--blob", tmp_path / "blob", "--z", "0x" + opening["z"].hex())
    digest = hashlib.sha256(b"".join(ckzg.compute_cells(BLOB, theirs))).hexdigest()
    assert capsys.readouterr().out.splitlines() == [
        *(f"{name}: 0x{data.hex()}" for name, data in opening.items()),
        f"cells: 128, with SHA-256 {digest}",
        "The odd cells recover the blob: True",
        "The proof verifies.",
    ]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (None, "No such file"),
        (lambda text: text[: len(text) // 2], "is cut short"),
        (lambda text: text[:-3] + "zz", "96 hexadecimal digits"),
        (lambda text: text[:-97] + "0" * 96, "4095"),
    ],
    ids=["missing", "half", "not hex", "bad point"],
)
def test_a_bad_setup_gets_a_message(damage, message, setup_file, tmp_path, monkeypatch, capsys):
    path = tmp_path / "damaged.txt"
    if damage:
        path.write_text(damage(setup_file.read_text()))
    with pytest.raises(SystemExit, match="2"):
        run_main(monkeypatch, path)
    error = capsys.readouterr().err
    assert message in error
    assert str(path) in error


def test_a_setup_of_another_curve_is_refused(monkeypatch):
    monkeypatch.setattr(kzg.Setup, "read", lambda *_: kzg.Setup.throwaway(BN254, 2))
    with pytest.raises(FormatError, match="is a set-up for bn254, not for bls12-381"):
        example.read_setup("large.ptau")


@pytest.mark.parametrize(
    "indices", [range(64), range(64, 128), random.Random(1).sample(range(128), 65), range(128)]
)
def test_recovery(indices, theirs):
    cells, ascending = ckzg.compute_cells(BLOB, theirs), sorted(indices)
    expected, _ = ckzg.recover_cells_and_kzg_proofs(
        ascending, [cells[i] for i in ascending], theirs
    )
    assert example.recover_cells(list(indices), [cells[i] for i in indices]) == expected


def test_cells_out_of_order_are_taken_where_ethereum_refuses_them(theirs):
    cells, indices = ckzg.compute_cells(BLOB, theirs), list(range(127, 0, -2))
    given = [cells[i] for i in indices]
    assert example.recover_cells(indices, given) == cells
    with pytest.raises(**CKZG_REFUSAL):
        ckzg.recover_cells_and_kzg_proofs(indices, given, theirs)


@pytest.mark.parametrize(
    ("indices", "last", "message"),
    [
        ([*range(63), 5], bytes(2048), "cell 5 is repeated"),
        (range(63), bytes(2048), "missing: 63 are given"),
        ([*range(63), 128], bytes(2048), "128 is out of range"),
        ([*range(63), -1], bytes(2048), "-1 is out of range"),
        (range(64), bytes(2047), "cell 63 must have 2048 bytes"),
        (range(64), encode(P) * 64, "not below the modulus"),
        (range(65), encode(1) * 64, "do not all come from one blob"),
    ],
    ids=range(7),
)
def test_bad_cells_are_refused(indices, last, message):
    with pytest.raises(FormatError, match=message):
        example.recover_cells(list(indices), [bytes(2048)] * (len(indices) - 1) + [last])
