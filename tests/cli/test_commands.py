"""The commands."""

import json
import re
import subprocess
import sys
from pathlib import Path

import flint
import jsonschema
import pytest
from oracles import BW6, GRUMPKIN

import zkpoly
from zkpoly import _kernel, circom, testvectors
from zkpoly._cli import main
from zkpoly._formats.testvectors.operations import NAMES

ROOT = Path(__file__).parents[2]
R1CS, WTNS, WITNESS = (
    ROOT / f"examples/circuit/demo.{end}" for end in ("r1cs", "wtns", "witness.json")
)
SCHEMA = jsonschema.Draft202012Validator(
    json.loads((ROOT / "docs/vectors.schema.json").read_text())
)
P = zkpoly.BN254.order


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.json").write_text("[1, 2, 3, 4]")
    Path("g.json").write_text('["1", "0x1", 0]')

    def run(words, *paths, status=0):
        assert main([*words.split(), *map(str, paths)]) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize("method", ["auto", "newton", "long"])
def test_quotient(run, backend, method):
    h = circom.read_r1cs(R1CS).quotient(circom.read_witness(WTNS)).coeffs.tolist()
    out, err = run(f"quotient --method {method}", R1CS, WTNS)
    assert json.loads(out) == list(map(str, h))
    summary = rf"112 constraints over bn254.*128\n.*127 coefficients.* ms on the {backend} .*\n"
    assert re.fullmatch(summary, err)
    assert run("quotient -o h.json", R1CS, WITNESS).out == ""
    assert Path("h.json").read_text() == out


def test_the_scalars_for_a_snarkjs_key(run):
    scalars = circom.read_r1cs(R1CS).zkey_scalars(circom.read_witness(WTNS))
    out, err = run("quotient --form zkey", R1CS, WTNS)
    assert scalars == json.loads(out) and "128 scalars" in err
    files = R1CS.with_name("cubic.r1cs"), R1CS.with_name("cubic.wtns")
    h = circom.read_r1cs(files[0], convention="arkworks").quotient(circom.read_witness(files[1]))
    assert h.coeffs == json.loads(run("quotient --convention arkworks", *files).out)
    assert h.coeffs != json.loads(run("quotient", *files).out)
    assert (
        "snarkjs's roots" in run("quotient --convention arkworks --form zkey", *files, status=2).err
    )


def test_a_good_witness(run):
    assert run("witness", R1CS, WTNS) == ("the witness satisfies 112 constraints over bn254\n", "")


def test_bad_witnesses(run):
    values = json.loads(WITNESS.read_text())
    Path("w.json").write_text(json.dumps([*values[:-1], int(values[-1]) + 1]))
    err = run("quotient -o h.json", R1CS, "w.json", status=1).err
    assert re.search(r"w.json: the witness fails constraints? \d+", err)
    Path("w.json").write_text(json.dumps(values[:-1]))
    assert re.search(r"113 values.*114 wires", run("quotient", R1CS, "w.json", status=2).err)
    primes = (p.to_bytes(32, "little") for p in (P, zkpoly.BLS12_381.order))
    Path("w.wtns").write_bytes(WTNS.read_bytes().replace(*primes))
    assert "over bls12-381, not over bn254" in run("quotient", R1CS, "w.wtns", status=2).err
    assert "not a .r1cs file" in run("quotient", WTNS, R1CS, status=2).err
    assert not Path("h.json").exists()


@pytest.mark.parametrize("method", ["auto", "newton", "long"])
def test_divide(run, backend, method):
    out, err = run(f"divide f.json g.json --field BN_254 --method {method}")
    assert (json.loads(out), err) == ({"q": ["3", str(P - 1), "4"], "r": [str(P - 2)]}, "")


def test_a_prime_with_no_known_generator(run, monkeypatch):
    monkeypatch.setattr("zkpoly._fields.context.least_generator", lambda _: None)
    monkeypatch.setattr("zkpoly._cli.commands.least_generator", lambda _: None)
    p = 2**255 - 19
    assert json.loads(run(f"divide f.json g.json --field {hex(p)}").out)["r"] == [str(p - 2)]
    assert "not found" in run(f"info {p}").out
    run(f"generate ntt --field {p} --size 4 -o v.json")
    assert run("check v.json").out.endswith(" passed, 0 failed\n")


def test_check(run):
    file = json.loads((ROOT / "vectors/gf17/arkworks.json").read_text())
    total = len(file["cases"])
    Path("good.json").write_text(json.dumps(file))
    case = next(case for case in file["cases"] if case["output"])
    case.update(name="a\x1b\nb", output=None)
    Path("wrong.json").write_text(json.dumps(file))
    assert run("check good.json") == (f"{total} passed, 0 failed\n", "")
    failure, summary = run("check good.json wrong.json", status=1).out.splitlines()
    assert failure.startswith(r'wrong.json: case "a\x1b\nb": the output is null')
    assert summary == f"{2 * total - 1} passed, 1 failed"
    out, err = run("check f.json absent wrong.json", status=2)
    assert "1 failed, 2 paths could not be checked" in out and len(err.splitlines()) == 2
    assert "above the limit of 2 " in run("check good.json --max-size 2", status=2).err


def test_info(run, backend):
    out = run("info").out
    assert zkpoly.__version__ in out and backend in out
    assert re.search(rf"threads: +{zkpoly.get_threads()}\n", out)
    out = run("info ALT_BN128").out
    assert re.search(rf"(?s){P}\n.*generator: +5\n2-adicity: +28\n.*halo2: .* 7\^", out)


@pytest.mark.parametrize("command", ["", "quotient", "divide", "check", "generate", "info"])
def test_help_has_an_example(run, command):
    assert f"zkpoly {command}" in run(f"{command} --help").out.partition("example:")[2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "required"),
        ("divde", "invalid choice"),
        ("--vers info", "unrecognized"),
        ("divide f.json g.json", "--field"),
        ("divide f.json g.json --field 17 --meth long", "unrecognized"),
        ("divide f.json g.json --field 17 --method fast", "invalid choice"),
        ("divide f.json g.json --field bn", "unknown field"),
        ("divide f.json g.json --field 15", "not a prime"),
        ("divide f.json zero.json --field 17", "zero.json: cannot divide by the zero polynomial"),
        ("divide f.json \x1b --field 17", r"\x1b: No such file"),
        ("divide f.json . --field 17", "Is a directory"),
        ("check f.json --max-size 0", "at least 1"),
        ("generate ntt --field 17 --size 6", "that do are 4 and 8"),
        ("generate ntt --field 17 --size 32", "no domain of size"),
        ("generate ntt --field 17 --size 4 --convention gnark", "not for GF(17)"),
        ("generate ntt --field 17 --size 1e3", "decimal integer"),
        (f"generate ntt --field stark252 --size {2**70} -o v.json", "out of memory"),
        (f"generate mul --field bn254 --size {2**70} -o v.json", "out of memory"),
    ],
)
def test_mistakes(run, words, cause):
    Path("zero.json").write_text("[0]")
    out, err = run(words, status=2)
    assert out == "" and cause in err
    assert {path.name for path in Path().iterdir()} == {"f.json", "g.json", "zero.json"}


@pytest.mark.parametrize("variable", ["ZKPOLY_BACKEND", "ZKPOLY_THREADS"])
def test_a_bad_environment(run, backend, monkeypatch, variable):
    monkeypatch.setenv(variable, "many")
    monkeypatch.setattr(_kernel.registry, "_threads", None)
    for words in ("info", "check f.json", "divide f.json g.json --field 17"):
        assert run(words, status=2).err.startswith(f"zkpoly: {variable}")


def fixed_table(p, table, point, bitorder):
    for r in point:
        middle = len(table) // 2
        halves = (
            (table[:middle], table[middle:]) if bitorder == "big" else (table[::2], table[1::2])
        )
        table = [((1 - r) * low + r * high) % p for low, high in zip(*halves, strict=True)]
    return table


def expected_multilinear(p, op, table, point, bitorder):
    left = len(table).bit_length() - 1 - len(point)
    if len(table).bit_count() != 1 or left < 0 or (left and op == "multilinear_evaluate"):
        return None
    fixed = list(map(str, fixed_table(p, list(map(int, table)), map(int, point), bitorder)))
    return {"table": fixed} if op == "multilinear_fix" else {"value": fixed[0]}


def expected_output(p, case, version):
    """By python-flint and the definitions. None stands for a refusal."""
    ring, op = flint.fmpz_mod_poly_ctx(p), case["op"]
    if op.startswith("multilinear"):
        return expected_multilinear(p, op, **case["input"])
    given = {k: list(map(int, v)) if type(v) is list else int(v) for k, v in case["input"].items()}
    x, f, g = ring.gen(), ring(given.get("f", [])), ring(given.get("g", []))
    if domain := case.get("domain"):
        n, root, offset = (int(domain[key]) for key in ("size", "root", "offset"))
        if (p - 1) % n or (version == 1 and n & (n - 1)) or (op == "fold" and n % 2):
            return None
        if not offset or [k for k in range(1, n + 1) if pow(root, k, p) == 1] != [n]:
            return None
        if len(given.get("coeffs", [])) > n or len(given.get("values", range(n))) != n:
            return None
        rows = range(n)
        if domain["order"] == "bit-reversed":
            rows = [int(f"{i:0{n.bit_length() - 1}b}"[::-1], 2) for i in rows]
        points, g = [offset * pow(root, i, p) % p for i in rows], x**n - pow(offset, n, p)
        for point, value in zip(points, given.get("values", []), strict=False):
            basis = g // (x - point)
            f += basis * (value / basis(point))
    if op == "ntt":
        return {"values": [ring(given["coeffs"])(point) for point in points]}
    if op == "intt":
        return {"coeffs": [f[i] for i in range(n)]}
    if op == "fold":
        folded = ring([f[i] + given["beta"] * f[i + 1] for i in range(0, n, 2)])
        return {"values": list(map(folded, dict.fromkeys(x * x % p for x in points)))}
    if op == "mul":
        return {"product": (f * g).coeffs()}
    if op == "divmod":
        return None if g == 0 else {"q": (f // g).coeffs(), "r": (f % g).coeffs()}
    if op == "series_inverse":
        if f[0] == 0:
            return None
        return {"inverse": f.inverse_series_trunc(given["n"]).coeffs() if given["n"] else []}
    if op == "vanishing_quotient":
        return {"q": (f // g).coeffs()} if f % g == 0 else None
    q = f // (x - given["z"])
    return {"value": f(given["z"]), "quotient": list(map(q, points)) if domain else q.coeffs()}


@pytest.mark.parametrize("op", [op for op in NAMES if op != "msm"])  # That has its own file.
@pytest.mark.parametrize(("p", "size"), [(2, 1), (17, 1), (17, 16), (P, 8), (97, 12), (211, 15)])
def test_generated_files_are_right(run, op, p, size):
    is_odd_length, is_multilinear = size.bit_count() != 1, op.startswith("multilinear")
    if (op == "fold" and size % 2) or (is_multilinear and is_odd_length):
        assert f" {size}\n" in run(f"generate {op} --field {p} --size {size}", status=2).err
        return
    has_domain = op.endswith(("ntt", "quotient"))
    version = 2 if is_multilinear or op == "fold" or (has_domain and is_odd_length) else 1
    assert run(f"generate {op} --field {p} --size {size} -o v.json") == ("", "")
    file = json.loads(Path("v.json").read_text())
    SCHEMA.validate(file)
    assert file["format"] == f"zkpoly-vectors/{version}"
    assert testvectors.check("v.json").passed == len(file["cases"]) >= 9
    for case in file["cases"]:
        expected = json.loads(json.dumps(expected_output(p, case, version), default=str))
        assert (case["op"], case["output"]) == (op, expected), case["name"]
        assert ("refused" in case["name"]) == (expected is None), case["name"]


def test_generate_follows_the_seed_and_the_convention(run):
    def first_case(flags):
        return json.loads(run(f"generate ntt --field bn254 --size 64 {flags}").out)["cases"][0]

    plain, halo2 = first_case(""), first_case("--convention halo2")
    assert plain == first_case("--seed 0") != first_case("--seed 1")
    assert [int(case["domain"]["root"]) for case in (plain, halo2)] == [
        pow(g, (P - 1) // 64, P) for g in (5, 7)
    ]


@pytest.mark.parametrize(
    ("given", "p", "written", "generator"),
    [
        ("BW6_761", BW6, "bw6-761", 15),
        (BW6, BW6, BW6, 5),
        (hex(BW6), BW6, BW6, 5),
        ("Grumpkin", GRUMPKIN, "grumpkin", 3),
        (GRUMPKIN, GRUMPKIN, GRUMPKIN, 3),
        (P, P, "bn254", 5),
    ],
    ids=["bw6 name", "bw6 number", "bw6 hex", "grumpkin name", "grumpkin number", "bn254 number"],
)
def test_a_field_by_name_and_by_number(run, given, p, written, generator):
    size = 2 if p == GRUMPKIN else 64
    run(f"generate ntt --field {given} --size {size} -o v.json")
    file = json.loads(Path("v.json").read_text())
    assert file["field"] == str(written) and f"--field {written} " in file["source"]
    (coset,) = (case for case in file["cases"] if case["name"] == "ntt: coset, natural")
    assert int(coset["domain"]["offset"]) == generator
    assert int(coset["domain"].pop("root")) == pow(generator, (p - 1) // size, p)
    # The reader's default root is the one that was written.
    Path("v.json").write_text(json.dumps(file))
    assert testvectors.check("v.json").passed == len(file["cases"])
    assert re.search(rf"generator: +{generator}\b", run(f"info {given}").out)


def test_as_a_module_into_a_closed_pipe():
    command = [sys.executable, "-m", "zkpoly", "quotient", R1CS, WTNS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b"zkpoly: cannot write to standard output: Broken pipe\n"
    assert process.returncode == 2


def test_no_command_imports_galois(tmp_path):
    """That would take over a second, and far longer than most commands."""
    wrong = json.loads((ROOT / "tests/released/stored/vectors-1.json").read_text())
    for case in wrong["cases"]:
        for key, value in (case["output"] or {}).items():
            case["output"][key] = value[::-1] if isinstance(value, list) else "1"
    (tmp_path / "wrong.json").write_text(json.dumps(wrong))
    (tmp_path / "f.json").write_text("[1, 2, 3]")
    commands = [
        (0, f"quotient {R1CS} {WTNS}"),
        (0, f"quotient {R1CS} {WITNESS} --method newton"),
        (0, f"quotient {R1CS} {WTNS} --form zkey"),
        (1, f"witness {R1CS} {R1CS.with_name('demo.wrong.json')}"),
        (0, "divide f.json f.json --field 17"),
        (0, f"check {ROOT / 'vectors'}"),
        (1, "check wrong.json"),
        *((0, f"generate {op} --field bn254 --size 4") for op in NAMES),
        (0, "info"),
        (0, "info 97"),
        (2, f"quotient {WTNS} {R1CS}"),
    ]
    code = f"""
import sys
from zkpoly._cli import main
for status, command in {commands!r}:
    assert main(command.split()) == status, command
    assert not {{"galois", "numba", "tqdm"}} & set(sys.modules), command
"""
    result = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
