"""The Groth16 example, on a key that snarkjs made. snarkjs/README.md says how."""

import json
import sys
from pathlib import Path

import pytest
from py_arkworks_bls12381 import GT, G1Point, G2Point, Scalar

if not hasattr(G1Point, "to_xy_bytes_le"):
    pytest.skip("needs py-arkworks-bls12381 0.5", allow_module_level=True)

import groth16

HERE, CIRCUIT = Path(__file__).parent / "snarkjs", Path(groth16.__file__).parent / "circuit"
KEY, R1CS, WTNS = HERE / "cubic.zkey", CIRCUIT / "cubic.r1cs", CIRCUIT / "cubic.wtns"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(key=KEY, circuit=R1CS, witness=WTNS):
        paths = [key, circuit, witness, "proof.json", "public.json"]
        monkeypatch.setattr(sys, "argv", ["groth16.py", *map(str, paths)])
        groth16.main()
        return [json.loads(Path(path).read_text()) for path in paths[3:]]

    return run


def point(coordinates):
    x, y, z = coordinates
    assert z in ("1", ["1", "0"])
    kind, numbers = (G1Point, [x, y]) if z == "1" else (G2Point, x + y)
    return kind.from_xy_bytes_le(b"".join(int(n).to_bytes(48, "little") for n in numbers))


def snarkjs_would_accept(proof, public):
    """On the verification key that it exported, which the example never reads."""
    key = json.loads((HERE / "cubic.vk.json").read_text())
    assert (proof["protocol"], proof["curve"]) == (key["protocol"], key["curve"])
    terms = [point(p) * Scalar(int(x)) for p, x in zip(key["IC"], [1, *public], strict=True)]
    known = sum(terms, G1Point.identity())
    left = [-point(proof["pi_a"]), point(key["vk_alpha_1"]), known, point(proof["pi_c"])]
    right = [proof["pi_b"], key["vk_beta_2"], key["vk_gamma_2"], key["vk_delta_2"]]
    return GT.pairing_check(left, list(map(point, right)))


def test_a_proof_is_accepted_for_its_own_public_signals_alone(run):
    proof, public = run()
    assert public == ["38", "2"] and snarkjs_would_accept(proof, public)
    assert not snarkjs_would_accept(proof, ["39", "2"])
    assert not snarkjs_would_accept(proof, ["38", "3"])


def test_proofs_are_blinded(run):
    (first, _), (second, _) = run(), run()
    assert all(first[part] != second[part] for part in ("pi_a", "pi_b", "pi_c"))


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


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (lambda: {"key": R1CS}, "not a Groth16 key"),
        (lambda: {"key": edited(KEY, b"\xab\xaa\xff\xff", b"\x47\xfd\x7c\xd8")}, "another curve"),
        (lambda: {"key": edited(KEY, KEY.read_bytes()[-2000:], b"")}, "cut short"),
        (lambda: {"circuit": larger_circuit()}, "key is for another circuit: its numbers"),
        (lambda: {"circuit": swapped_circuit()}, "does not verify"),
        (lambda: {"circuit": CIRCUIT / "demo.r1cs", "witness": CIRCUIT / "demo.wtns"}, "--prime"),
        (lambda: {"witness": edited(WTNS, b"\x1b\0\0\0", b"\x1c\0\0\0")}, "fails constraints 1, 2"),
    ],
)
def test_refusals_write_nothing(run, capsys, files, cause):
    with pytest.raises(SystemExit, match="2"):
        run(**files())
    assert cause in capsys.readouterr().err
    assert not Path("proof.json").exists() and not Path("public.json").exists()
