"""Signal names, explanations, and the other files that lie beside a circuit."""

import gzip
import json
import random
import struct
from pathlib import Path

import pytest
from test_circom import P, patched, r1cs, wtns

from zkpoly import BN254, FormatError
from zkpoly._cli import main
from zkpoly.circom import read_r1cs, read_witness

ROOT = Path(__file__).parents[2]
DEMO = ROOT / "examples/circuit"
SYM = (DEMO / "demo.sym").read_text()
CUBIC_JSON = ROOT / "tests/manual/snarkjs/cubic.r1cs.json"


def explained(sym):
    circuit = read_r1cs(DEMO / "demo.r1cs", sym=sym)
    return [circuit.explain(row) for row in range(circuit.num_constraints)]


def test_an_explanation(save):
    linear = ([], [], [(1, 1), (2, P - 1), (0, P - 3)])
    path = save(r1cs([linear, ([(1, 2), (1, 5)], [(2, P - 1), (0, 1)], [])], 3))
    names = save(b"1,1,0,main.a\n2,-1,0,main.gone\n3,2,0,main.b[\x1b]\n4,1,0,main.alias\n", "sym")
    circuit = read_r1cs(path, sym=names)
    assert read_r1cs(path).explain(0) == "constraint 0: 0 = -3 + w1 - w2"
    assert circuit.explain(-1) == r"constraint 1: (7*main.a) * (1 - main.b[\x1b]) = 0"
    assert circuit.explain(0, [1, 1, -2]).splitlines()[1:] == [
        "  main.a = 1",
        r"  main.b[\x1b] = -2",
        "  it holds",
    ]
    assert circuit.explain(0, [1, 9, 1]).endswith("it fails: the right side is 5, not 0")
    assert circuit.explain(1, [1, 1, -2]).endswith("it fails: 7 * 3 is 21, not 0")
    with pytest.raises(IndexError):
        circuit.explain(2)


def test_a_row_of_thousands_of_terms_stays_short(save):
    terms = [(wire, P // wire) for wire in range(2, 999)] * 3
    circuit = read_r1cs(save(r1cs([(terms, terms, terms)], 999)))
    text = circuit.explain(0, [1] + [P // 3] * 998)
    assert len(text) < 2500 and "989 more terms" in text and "w998" in text


@pytest.mark.parametrize(
    "data",
    [
        SYM.encode("utf-8-sig"),
        SYM.encode("utf-16"),
        SYM.encode("utf-16-be"),
        SYM.replace("\n", "\r\n").encode(),
        SYM.replace("\n", "\r").encode(),
        SYM.replace("\n", " \n\n").strip().encode(),
        SYM.replace(",", ";").replace("\n", ";;\n").encode(),
        SYM.replace(",", "\t").encode(),
        SYM.replace(",", ", ").encode(),
        ("label,wire,component,name\n" + SYM).encode(),
        "".join(f'"{line}"\n'.replace(",", '","') for line in SYM.splitlines()).encode(),
        "\n".join(SYM.splitlines()[::-1]).encode(),
    ],
    ids=lambda data: repr(data[:30]),
)
def test_names_as_people_save_them(save, data):
    texts = explained(save(data))
    assert texts == explained(DEMO / "demo.sym") and "main.balance" in "".join(texts)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SYM + "200,114,0,main.more\n", "line 123 names wire 114, but there are 114 wires"),
        (SYM.replace("4,4,2,main.salt\n", ""), "no name for wire 4"),
        (SYM.replace("5,-1,0,", "5,5,0,").replace("6,5,0,", "6,-1,0,"), "another signal on wire 5"),
        (SYM + "4,114,0,main.salt_again\n", "line 123 names wire 114"),
        (SYM.replace("3,3,2,", "3,x,2,"), "line 3: expected label,wire,component,name"),
    ],
    ids=range(5),
)
def test_names_that_do_not_fit(save, text, cause):
    with pytest.raises(FormatError, match=cause):
        explained(save(text.encode()))


# circom 0.5 gives wires 1 to 3 the labels 3, 1 and 4. It removed signal 2 and its alias, signal 5.
OLD_SYM = "1,2,0,main.a\n2,4,0,main.s\n3,1,0,main.c\n4,3,0,main.t\n5,4,1,main.part.s\n"


@pytest.fixture(params=["r1cs", "json"])
def old_circuit(request, save):
    if request.param == "json":
        counts = {"nVars": 4, "nOutputs": 0, "nPubInputs": 0, "nConstraints": 1, "nLabels": 6}
        body = {"constraints": [[{"2": "1"}, {"3": "1"}, {"1": "1"}]], "map": [0, 3, 1, 4]}
        return save(json.dumps({"prime": str(P)} | counts | body).encode(), "old.json")
    labels = (3, struct.pack("<4Q", 0, 3, 1, 4))
    data = r1cs([([(2, 1)], [(3, 1)], [(1, 1)])], 4, order=(2, 1), extra=[labels])
    # The header comes last, and ends with the counts of labels and of constraints.
    return save(patched(data, len(data) - 12, struct.pack("<Q", 6)), "old.r1cs")


def test_the_names_of_circom_0_5(save, old_circuit):
    circuit = read_r1cs(old_circuit, sym=save(OLD_SYM.encode()))
    assert circuit.explain(0) == "constraint 0: (main.a) * (main.t) = main.c"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OLD_SYM + "6,5,0,main.new\n", "line 6 names wire 5"),
        (OLD_SYM + "-2,5,0,main.new\n", "line 6 names wire 5"),
        (OLD_SYM.replace("4,3,", "4,5,"), "line 4 names wire 5"),
        (OLD_SYM.replace("2,4,", "2,3,").replace("4,3,0,main.t\n", ""), "another signal on wire 3"),
    ],
)
def test_another_build_by_circom_0_5_is_refused(save, old_circuit, text, cause):
    with pytest.raises(FormatError, match=f"another build: .*{cause}"):
        read_r1cs(old_circuit, sym=save(text.encode()))


def test_without_labels_no_line_is_taken_for_a_removed_signal(save):
    with pytest.raises(FormatError, match="line 2 names wire 4"):
        read_r1cs(save(r1cs([], 4)), sym=save(OLD_SYM.encode(), "sym"))


READERS = {
    "circuit": read_r1cs,
    "witness": lambda path: read_witness(path, BN254),
    "signal names": explained,
}
BARE_CONSTRAINTS = '{\n"constraints": [\n' + '[{"1":"1"},{"1":"1"},{"2":"1"}],\n' * 200 + "[]\n]\n}"
UNWANTED = [
    *((blank, "the file is empty") for blank in (b"", b"\r\n", b"\xef\xbb\xbf", b"\xff\xfe")),
    (BARE_CONSTRAINTS.encode(), "`circom --json` writes"),
    (BARE_CONSTRAINTS.encode("utf-16-be"), "`circom --json` writes"),
    (b"".join(x.to_bytes(32, "little") for x in (1, P - 1, 5)), "binary data"),
    (b"".join(x.to_bytes(32, "big") for x in (1, P - 1, 5)), "binary data"),
    (b"[" + random.Random(0).randbytes(999), "binary data"),
    (b"x" + wtns([1, 2])[1:], "binary data that starts with b'xtns'"),
    (gzip.compress(wtns([1, 2]), mtime=0), "a compressed file"),
    (b"PK\3\4" + bytes(26), "an archive"),
]


@pytest.mark.parametrize("needed", READERS)
@pytest.mark.parametrize(("data", "what"), UNWANTED, ids=range(len(UNWANTED)))
def test_a_file_that_no_reader_takes(save, needed, data, what):
    with pytest.raises(FormatError, match=f"{what}.* The {needed} (is|are) needed"):
        READERS[needed](save(data))


def test_names_with_no_signal_suit_only_a_circuit_with_none(save):
    with pytest.raises(FormatError, match="the file is empty"):
        explained(save(b"label,wire,component,name\n"))
    assert read_r1cs(save(r1cs([], 1)), sym=save(b"", "sym")).num_wires == 1


def test_an_export_may_start_with_its_constraints(save):
    circuit = json.loads(CUBIC_JSON.read_text())
    circuit |= {"constraints": circuit["constraints"] * 50, "nConstraints": 150}
    assert read_r1cs(save(json.dumps(circuit, sort_keys=True).encode())).num_constraints == 150


FILES = {
    "input.json": DEMO / "input.json",
    r"proving key \(.zkey": CUBIC_JSON.with_name("cubic.zkey"),
    "verification key": CUBIC_JSON.with_name("cubic.vk.json"),
    "source code": DEMO / "demo.circom",
    r"signal names \(.sym": DEMO / "demo.sym",
    "compiled circuit": DEMO / "demo.r1cs",
    "circuit exported as JSON": CUBIC_JSON,
    r"a witness \(.wtns": DEMO / "demo.wtns",
    "exported witness": DEMO / "demo.witness.json",
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_in_the_wrong_place(kind):
    for needed, read in READERS.items():
        if needed not in kind:
            with pytest.raises(
                FormatError, match=f"this is .*{kind}.* The {needed} (is|are) needed"
            ):
                read(FILES[kind])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_circuit_exported_as_json(backend, save, encoding):
    binary, witness = read_r1cs(DEMO / "cubic.r1cs"), read_witness(DEMO / "cubic.wtns")
    exported = read_r1cs(save(CUBIC_JSON.read_text().encode(encoding)))
    assert (exported.num_public, exported.matrices) == (binary.num_public, binary.matrices)
    assert exported.zkey_scalars(witness) == binary.zkey_scalars(witness)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"nConstraints": 4}, "3 constraints are listed, not 4"),
        ({"nVars": 5}, "uses wire 5.*recompile"),
        ({"nOutputs": 5}, "cannot hold"),
        ({"nPubInputs": -1}, "expected a count"),
        ({"prime": "15"}, "not a prime"),
        ({"prime": "17"}, "out of range"),
        ({"customGates": [{}]}, "custom gates"),
        ({"constraints": [[{}, {}]] * 3}, "3 combinations, not 2"),
        ({"constraints": [[{"-1": "1"}, {}, {}]] * 3}, "not the number of a wire"),
        ({"constraints": [[{"1": 1.0}, {}, {}]] * 3}, "floating-point"),
    ],
)
def test_damaged_json(save, change, cause):
    with pytest.raises(FormatError, match=rf"line 1, column \d+: .*{cause}"):
        read_r1cs(save(json.dumps(json.loads(CUBIC_JSON.read_text()) | change).encode()))


@pytest.mark.parametrize("command", ["witness", "quotient"])
def test_the_commands_explain_a_failure(capsys, save, command):
    circuit, wrong = save((DEMO / "demo.r1cs").read_bytes(), "c.r1cs"), DEMO / "demo.wrong.json"

    def run(*flags, status=1):
        assert main([command, str(circuit), str(wrong), *map(str, flags)]) == status
        out, err = capsys.readouterr()
        assert out == ""
        return err

    assert "w2 = 2000\n" in run() and "circom --sym" in run()
    assert "main.price = 2000\n" in run("--sym", DEMO / "demo.sym")
    beside = save(SYM.encode(), "c.sym")
    assert "main.price = 2000\n" in run() and "Passing over" not in run()
    beside.write_text(SYM[:999].rpartition("\n")[0])
    assert "w2 = 2000\n" in run() and "Passing over" in run()
    assert "do not fit" in run("--sym", beside, status=2)


def in_pieces(items, **changes):
    """A long array as snarkjs writes it, but with two items to a piece, and not 2^18."""
    padded = [*items, None, None, None]
    pieces = [padded[i : i + 2] for i in range(0, len(items), 2)]
    return {"length": len(items), "arr": [*pieces, None, None]} | changes


def test_the_long_arrays_of_snarkjs(save):
    file = json.loads(CUBIC_JSON.read_text())
    file |= {key: in_pieces(file[key]) for key in ("constraints", "map", "customGatesUses")}
    exported = read_r1cs(save(json.dumps(file).encode()))
    assert exported.matrices == read_r1cs(DEMO / "cubic.r1cs").matrices


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"map": in_pieces(range(6), length=5)}, r'map.length: "arr" has 6 items, not 5'),
        ({"map": in_pieces(range(5), length=6)}, r'map.length: "arr" has 5 items, not 6'),
        ({"map": in_pieces([0, 1, None, 3, 4, 5])}, r"map.arr\[1\]\[0\]: .* not null"),
        ({"map": {"length": 2, "arr": [[0], None, [1]]}}, r"map.arr\[1\]: .* not null"),
        ({"map": {"0": 0}}, "map: expected an array"),
        ({"customGatesUses": in_pieces([{}])}, "custom gates"),
    ],
)
def test_damaged_long_arrays(save, change, cause):
    with pytest.raises(FormatError, match=cause):
        read_r1cs(save(json.dumps(json.loads(CUBIC_JSON.read_text()) | change).encode()))


@pytest.mark.parametrize("name", ["c.r1cs.json", "c.r1cs", "c"])
@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("// cubic", "a comment"),
        ("/* cubic */", "a comment"),
        ("# cubic", "a comment"),
        ("```json", "a Markdown fence"),
        ("The circuit:", "expecting value"),
    ],
)
def test_text_before_an_exported_circuit(save, name, start, cause):
    with pytest.raises(FormatError, match=f"line 1, column 1: invalid JSON: {cause}"):
        read_r1cs(save(f"{start}\n{CUBIC_JSON.read_text()}".encode(), name))
