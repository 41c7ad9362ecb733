"""`Setup.read` on ceremonies that snarkjs wrote, and on Ethereum's forms with arkworks's points."""

import bz2
import gzip
import json
import lzma
import os
import struct
import threading
import tracemalloc
from pathlib import Path

import pytest
from containers import joined, patched, points_in, sections_of, stored
from plain_curves import BLS_G1, BLS_G2, BN_G1, BN_G2
from py_arkworks_bls12381 import G1Point, G2Point, Scalar

from zkpoly import FormatError, circom
from zkpoly._base.files import open_content
from zkpoly.kzg import Setup

TESTS = Path(__file__).parents[1]
FILES = TESTS / "curves/files"
PTAU = (FILES / "bn254.ptau").read_bytes()
SECTIONS = sections_of(PTAU)


@pytest.mark.parametrize(("g1", "g2"), [(BN_G1, BN_G2), (BLS_G1, BLS_G2)], ids=["bn", "bls"])
def test_a_ceremony(backend, g1, g2):
    path = FILES / f"{g1.name}.ptau"
    sections = sections_of(path.read_bytes())
    whole, start = Setup.read(path, g2_size=16), Setup.read(str(path), 5)
    assert whole.g1.tolist() == points_in(g1, sections[2]) and len(whole.g1) == 31
    assert whole.g2.tolist() == points_in(g2, sections[3])
    assert (start.g1, start.g2, start.field) == (whole.g1[:5], whole.g2[:2], g1.curve.field)


def test_sizes():
    path = FILES / "bn254.ptau"
    assert Setup.read(path, 0, g2_size=1) == Setup.read(path, 2)
    for options, message in (
        ({"size": 32}, "31 powers in G1"),
        ({"g2_size": 2**99}, "16 powers in G2"),
    ):
        with pytest.raises(ValueError, match=message) as raised:
            Setup.read(path, **options)
        assert raised.type is ValueError


def test_sections_in_any_order_and_through_a_pipe(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    data = joined(b"ptau", dict(reversed(SECTIONS.items())))
    writer = threading.Thread(target=path.write_bytes, args=[data])
    writer.start()
    assert Setup.read(path) == Setup.read(FILES / "bn254.ptau")
    writer.join()


def test_only_the_start_of_a_huge_file_is_read(tmp_path):
    """The file has 64 GiB, nearly all of it a hole, whose zeros would fail the check."""
    with open(path := tmp_path / "huge.ptau", "wb") as file:
        header = SECTIONS[1][:36] + struct.pack("<II", 28, 28)
        file.write(b"ptau" + struct.pack("<IIIQ", 1, 3, 1, len(header)) + header)
        for number, size in (2, 64 * (2**29 - 1)), (3, 128 * 2**28):
            file.write(struct.pack("<IQ", number, size) + SECTIONS[number])
            file.seek(size - len(SECTIONS[number]), os.SEEK_CUR)
        file.truncate()
    assert Setup.read(path, 31) == Setup.read(FILES / "bn254.ptau")
    with pytest.raises(FormatError, match="not the powers"):
        Setup.read(path, 32)
    path.unlink()


def test_a_file_that_shrinks_while_it_is_read(save):
    with open_content(path := save(bytes(10**5))) as content:
        os.truncate(path, 10)
        with pytest.raises(OSError, match="became shorter"):
            content[5:].tobytes()


def test_a_cut_anywhere_is_refused(save):
    for length in [*range(1, 100), *range(100, len(PTAU), 97), len(PTAU) - 1]:
        with pytest.raises(FormatError, match="cut short"):
            Setup.read(save(PTAU[:length]), 2)


NEW = {2: stored(BN_G1, (1, 2)) * 31, 3: stored(BN_G2, BN_G2.generator) * 16}
REFUSED = {
    "empty": b"",
    r"compressed file \(.gz\)": gzip.compress(PTAU),
    r"compressed file \(.bz2\)": bz2.compress(PTAU),
    r"compressed file \(.xz\)": lzma.compress(PTAU),
    "Git LFS": b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n",
    "web page": b"<!DOCTYPE html>\n<html>Not found</html>",
    "proving key": (TESTS / "manual/snarkjs/cubic.zkey").read_bytes(),
    "verification key": (TESTS / "manual/snarkjs/cubic.vk.json").read_bytes(),
    "two counts": b"some other text",
    "version 1 of .ptau, not 2": joined(b"ptau", SECTIONS, 2),
    "has no points": joined(b"ptau", {1: SECTIONS[1], 7: SECTIONS[7]}),
    "G2 section is missing": joined(b"ptau", {1: SECTIONS[1], 2: SECTIONS[2]}),
    "powersoftau new": joined(b"ptau", SECTIONS | NEW),
    "neither BN254 nor BLS12-381": patched(PTAU, 1, 4, b"\1"),
    "at most 32": patched(PTAU, 1, 36, b"\xff" * 4),
    "G1 has 63 points": patched(PTAU, 1, 36, b"\5"),
    "in G1, point 3 is not on the curve": patched(PTAU, 2, 3 * 64, b"wrong"),
    "in G1, point 0 has a coordinate out of range": patched(PTAU, 2, 0, b"\xff" * 32),
    "in G2, point 1 .* outside the subgroup": patched(
        PTAU, 3, 128, stored(BN_G2, BN_G2.outsider())
    ),
    "in G1 are not the powers": patched(PTAU, 2, 30 * 64, SECTIONS[2][:64]),
    "Lagrange": joined(b"ptau", SECTIONS | {2: SECTIONS[2][64:] + SECTIONS[2][:64]}),
    "more than its counts": PTAU + b"\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(save, message):
    with pytest.raises(FormatError, match=f"given.ptau: .*{message}"):
        Setup.read(save(REFUSED[message], "given.ptau"))


POWERS = [bytes((G1Point() * Scalar(5**i)).to_compressed_bytes()).hex() for i in range(4)]
IN_G2 = [bytes((G2Point() * Scalar(5**i)).to_compressed_bytes()).hex() for i in range(3)]
BASIS = POWERS[::-1]  # It stands for the Lagrange points, which are not read.
LINES = ["4", "3", *BASIS, *IN_G2, *POWERS]
LISTS = {"g1_lagrange": BASIS, "g2_monomial": IN_G2, "g1_monomial": POWERS}


def as_json(lists, **options):
    return json.dumps({key: [f"0x{x}" for x in items] for key, items in lists.items()}, **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    ["\n".join(LINES), " \r\n".join(LINES).upper() + "\r\n\r\n", as_json(LISTS, indent=2)],
    ids=["text", "as Windows saves it", "json"],
)
def test_ethereums_forms(save, text, encoding):
    path = save(text.encode(encoding))
    setup = Setup.read(path, g2_size=3)
    assert setup.g1.tolist() == [BLS_G1.at(5**i) for i in range(4)]
    assert setup.g2.tolist() == [BLS_G2.at(5**i) for i in range(3)]
    with pytest.raises(FormatError, match="this is Ethereum's trusted set-up, not a"):
        circom.read_r1cs(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n".join(LINES[:-4]), "older file"),
        (as_json({"g1_lagrange": BASIS, "g2_monomial": IN_G2}), "older file"),
        ("\n".join(LINES[:-1]), "cut short after 10 of its 11 points"),
        ("\n".join(LINES)[:-1], "line 13: a point of G1 is 96 hexadecimal digits"),
        ("4", "cut short"),
        ("\n".join([*LINES, "more"]), 'line 14: "more" comes after'),
        ("\n".join(["4", "3", *POWERS, *IN_G2, *BASIS]), "Lagrange"),
        ("\n".join(["1", "3", BASIS[0], *IN_G2, POWERS[0]]), "two powers in G1"),
        ("\n".join(LINES).replace(IN_G2[1], "00" + IN_G2[1][2:]), "in G2, point 1 has flag bits"),
        (as_json(LISTS)[:-50], "line 1"),
        (as_json(LISTS | {"g1_monomial": [*POWERS[:3], "zz"]}), r"g1_monomial\[3\]"),
    ],
    ids=lambda value: value[:20],
)
def test_ethereums_forms_when_damaged(save, text, message):
    with pytest.raises(FormatError, match=message):
        Setup.read(save(text.encode()), 2)


@pytest.mark.parametrize("first", LISTS)
def test_json_that_is_cut_in_its_first_list(save, first):
    """Ethereum's own file has `g2_monomial` last, so nearly every cut takes that key."""
    text = as_json({first: LISTS[first]} | LISTS)
    with pytest.raises(FormatError, match="invalid JSON: the file is cut short"):
        Setup.read(save(text[:150].encode()))


@pytest.mark.parametrize(("word", "message"), [("a", "two counts"), ("1", "comes after")])
def test_a_long_text_of_another_kind_takes_little_memory(save, word, message):
    path = save((f"{word} " * 50 + "\n").encode() * 2000)
    tracemalloc.start()
    try:
        with pytest.raises(FormatError, match=message):
            Setup.read(path)
        assert tracemalloc.get_traced_memory()[1] < 10 * path.stat().st_size
    finally:
        tracemalloc.stop()
