"""The Groth16 example, on keys that snarkjs made. snarkjs/README.md says how."""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryFile

import groth16
import pytest
import snarkjs
from py_ecc import optimized_bls12_381, optimized_bn128

from zkpoly import Vector, circom
from zkpoly.curves import Curve

HERE, CIRCUIT = Path(__file__).parent / "snarkjs", Path(groth16.__file__).parent / "circuit"
KEY, R1CS, WTNS = HERE / "cubic.zkey", CIRCUIT / "cubic.r1cs", CIRCUIT / "cubic.wtns"
OUTPUTS = "proof.json", "public.json"
PY_ECC = {"bn128": optimized_bn128, "bls12381": optimized_bls12_381}


def files_of(name):
    if name == "cubic":
        return KEY, R1CS, WTNS
    return [HERE / f"{name}.{suffix}" for suffix in ("zkey", "r1cs", "wtns")]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(key=KEY, circuit=R1CS, witness=WTNS, outputs=OUTPUTS):
        paths = filter(None, [key, circuit, witness, *outputs])
        monkeypatch.setattr(sys, "argv", ["groth16.py", *map(str, paths)])
        groth16.main()

    return run


def written():
    return [json.loads(Path(path).read_text()) for path in OUTPUTS]


def py_ecc_accepts(name, proof, public):
    """On the verification key that snarkjs exported, which the example never reads."""
    key = json.loads((HERE / f"{name}.vk.json").read_text())
    assert (proof["protocol"], proof["curve"]) == (key["protocol"], key["curve"])
    ecc = PY_ECC[key["curve"]]

    def g1(coordinates):
        return tuple(ecc.FQ(int(x)) for x in coordinates)

    def miller_loop(left, right):
        right = tuple(ecc.FQ2(list(map(int, x))) for x in right)
        return ecc.pairing(right, left, final_exponentiate=False)

    known = ecc.Z1
    for point, value in zip(key["IC"], [1, *public], strict=True):
        known = ecc.add(known, ecc.multiply(g1(point), int(value)))
    product = (
        miller_loop(ecc.neg(g1(proof["pi_a"])), proof["pi_b"])
        * miller_loop(g1(key["vk_alpha_1"]), key["vk_beta_2"])
        * miller_loop(known, key["vk_gamma_2"])
        * miller_loop(g1(proof["pi_c"]), key["vk_delta_2"])
    )
    return ecc.final_exponentiate(product) == ecc.FQ12.one()


@pytest.mark.parametrize(
    ("name", "signals"),
    [
        ("cubic", ["38", "2"]),
        ("cubic-bn254", ["38", "2"]),
        ("no-private", ["9", "3"]),
        ("empty", []),
    ],
)
def test_py_ecc_accepts_a_proof_from_snarkjss_four_arguments(run, name, signals):
    key, _, witness = files_of(name)
    run(key, None, witness)
    proof, public = written()
    assert public == signals and py_ecc_accepts(name, proof, public)
    assert sorted(os.listdir()) == list(OUTPUTS)


def test_a_proof_from_five_arguments_is_for_its_own_public_signals_alone(run):
    run()
    proof, public = written()
    assert py_ecc_accepts("cubic", proof, public)
    assert not py_ecc_accepts("cubic", proof, ["39", "2"])


@pytest.mark.parametrize("name", ["cubic", "cubic-bn254", "no-private", "empty"])
def test_proofs_are_blinded(run, name):
    run(*files_of(name))
    first, _ = written()
    run(*files_of(name))
    second, _ = written()
    assert all(first[part] != second[part] for part in ("pi_a", "pi_b", "pi_c"))


def test_a_key_that_cancels_a_witness_does_not_reveal_it(monkeypatch):
    circuit, witness = circom.read_r1cs(R1CS), circom.read_witness(WTNS)
    tau = 12345
    alpha = -circuit.domain.evaluate_at(circuit.evaluate(witness)[0], tau)
    with monkeypatch.context() as patch:
        patch.setattr(Vector, "random", lambda F, _: Vector(F, [alpha, 2, 3, 4, tau]))
        key = groth16.setup(circuit)
    assert not key.alpha1 + key.a.dot(witness)
    proof = groth16.prove(key, witness)
    assert proof.a and groth16.verify(key, witness[1:3], proof)


@pytest.mark.parametrize("name", ["no-private", "empty"])
def test_a_throwaway_key_writes_nothing(run, capsys, name):
    run(None, *files_of(name)[1:], outputs=())
    expected = ["The honest proof verifies: True"]
    expected += ["It verifies for other public signals: False"] * (name != "empty")
    assert capsys.readouterr().out.splitlines()[1:] == expected and not os.listdir()


def test_infinity_is_written_as_snarkjs_writes_it():
    assert snarkjs.projective(Curve("bn254").zero) == ["0", "1", "0"]
    assert snarkjs.projective(Curve("bn254", 2).zero) == [["0", "0"], ["1", "0"], ["0", "0"]]


def edited(path, old, new):
    assert old in path.read_bytes()
    Path(path.name).write_bytes(path.read_bytes().replace(old, new))
    return path.name


def larger_circuit():
    circuit = json.loads((HERE / "cubic.r1cs.json").read_text())
    circuit["constraints"] *= 3
    Path("larger.json").write_text(json.dumps(circuit | {"nConstraints": 9}))
    return "larger.json"


def swapped_circuit():
    """Of the same size, and with the same witnesses."""
    circuit = json.loads((HERE / "cubic.r1cs.json").read_text())
    circuit["constraints"].reverse()
    Path("swapped.json").write_text(json.dumps(circuit))
    return "swapped.json"


def wrong_witness():
    return edited(WTNS, b"\x1b\0\0\0", b"\x1c\0\0\0")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (lambda: {"key": R1CS}, "cubic.r1cs: "),
        (lambda: {"key": edited(KEY, KEY.read_bytes()[-2000:], b"")}, "cut short"),
        (lambda: {"circuit": larger_circuit()}, "key is for another circuit: its numbers"),
        (lambda: {"circuit": swapped_circuit()}, "key is for another circuit: its constraints"),
        (lambda: {"circuit": CIRCUIT / "demo.r1cs", "witness": CIRCUIT / "demo.wtns"}, "--prime"),
        (lambda: {"witness": wrong_witness()}, "fails constraints 1, 2"),
        (lambda: {"witness": wrong_witness(), "circuit": None}, "give the .r1cs file"),
        (lambda: {"witness": CIRCUIT / "demo.wtns", "circuit": None}, "bn254"),
        (lambda: {"outputs": ["proof.json", "./proof.json"]}, "given twice"),
        (lambda: {"witness": wrong_witness(), "outputs": ["proof.json", WTNS.name]}, "given twice"),
        (lambda: {"outputs": ["proof.json", "missing/public.json"]}, "cannot write missing/public"),
        (lambda: {"outputs": ["proof.json", "."]}, "cannot write .: Is a directory"),
        (lambda: {"outputs": []}, "files, not 3"),
    ],
)
def test_a_refusal_leaves_the_files_as_they_were(run, capsys, files, cause):
    Path("proof.json").write_text("old")
    arguments, before = files(), sorted(os.listdir())
    with pytest.raises(SystemExit, match="2"):
        run(**arguments)
    assert cause in capsys.readouterr().err
    assert sorted(os.listdir()) == before and Path("proof.json").read_text() == "old"


@pytest.mark.parametrize(("method", "left"), [("write_text", ["public.json"]), ("replace", [])])
def test_an_interrupt_between_the_two_files_leaves_no_new_one(run, monkeypatch, method, left):
    Path("public.json").write_text("old")
    original = getattr(Path, method)

    def interrupted(path, argument):
        if path.name == "public.json":
            raise KeyboardInterrupt
        original(path, argument)

    monkeypatch.setattr(Path, method, interrupted)
    with pytest.raises(KeyboardInterrupt):
        run()
    assert os.listdir() == left


def test_a_link_and_a_pipe_are_written_through(run):
    Path("target").touch(0o600)
    Path("proof.json").symlink_to("target")
    reader, writer = os.pipe()
    with open(reader) as received:
        with open(writer, "w"):
            run(outputs=["proof.json", f"/dev/fd/{writer}"])
        assert json.load(received) == ["38", "2"]
    assert "pi_a" in Path("target").read_text() and Path("target").stat().st_mode & 0o777 == 0o600


def test_a_pipe_gets_nothing_if_the_other_file_cannot_be_written(run):
    reader, writer = os.pipe()
    with open(reader) as received:
        with open(writer, "w"), pytest.raises(SystemExit, match="2"):
            run(outputs=[f"/dev/fd/{writer}", "missing/public.json"])
        assert not received.read()


@pytest.mark.skipif(sys.platform != "linux", reason="/dev/fd holds links only on Linux")
def test_an_open_file_with_no_name_is_written_through(run):
    with TemporaryFile(dir=".") as file:
        run(outputs=["proof.json", f"/dev/fd/{file.fileno()}"])
        assert os.listdir() == ["proof.json"] and json.load(file) == ["38", "2"]
