"""The Groth16 example, on keys that snarkjs made. snarkjs/README.md says how."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import groth16
import pytest
from choose_curve import curve_for
from py_arkworks_bls12381 import GT, G1Point, G2Point, Scalar
from py_ecc import optimized_bn128 as bn128
from snarkjs import read_key

from zkpoly import BN254, Vector

HERE, CIRCUIT = Path(__file__).parent / "snarkjs", Path(groth16.__file__).parent / "circuit"
KEY, R1CS, WTNS = HERE / "cubic.zkey", CIRCUIT / "cubic.r1cs", CIRCUIT / "cubic.wtns"
BN254_FILES = [HERE / f"cubic-bn254.{suffix}" for suffix in ("zkey", "r1cs", "wtns")]

needs_arkworks = pytest.mark.skipif(
    not hasattr(G1Point, "to_xy_bytes_le"), reason="needs py-arkworks-bls12381 0.5"
)
needs_zksnake = pytest.mark.skipif(find_spec("zksnake") is None, reason="needs zksnake")
on_both_curves = pytest.mark.parametrize(
    "files",
    [
        pytest.param([KEY, R1CS, WTNS], marks=needs_arkworks, id="bls12-381"),
        pytest.param(BN254_FILES, marks=needs_zksnake, id="bn254"),
    ],
)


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


@needs_arkworks
def test_a_proof_is_accepted_for_its_own_public_signals_alone(run):
    proof, public = run()
    assert public == ["38", "2"] and snarkjs_would_accept(proof, public)
    assert not snarkjs_would_accept(proof, ["39", "2"])
    assert not snarkjs_would_accept(proof, ["38", "3"])


def py_ecc_point(coordinates):
    if coordinates[2] == "1":
        return tuple(bn128.FQ(int(x)) for x in coordinates)
    return tuple(bn128.FQ2(list(map(int, x))) for x in coordinates)


@needs_zksnake
def test_py_ecc_accepts_a_proof_over_bn254_for_its_own_public_signals_alone(run):
    proof, public = run(*BN254_FILES)
    key = json.loads((HERE / "cubic-bn254.vk.json").read_text())
    assert (proof["protocol"], proof["curve"], public) == ("groth16", key["curve"], ["38", "2"])

    def miller_loop(left, right):
        return bn128.pairing(py_ecc_point(right), left, final_exponentiate=False)

    fixed = (
        miller_loop(bn128.neg(py_ecc_point(proof["pi_a"])), proof["pi_b"])
        * miller_loop(py_ecc_point(key["vk_alpha_1"]), key["vk_beta_2"])
        * miller_loop(py_ecc_point(proof["pi_c"]), key["vk_delta_2"])
    )

    def accepts(y, a):
        one, for_y, for_a = map(py_ecc_point, key["IC"])
        known = bn128.add(one, bn128.add(bn128.multiply(for_y, y), bn128.multiply(for_a, a)))
        product = fixed * miller_loop(known, key["vk_gamma_2"])
        return bn128.final_exponentiate(product) == bn128.FQ12.one()

    assert accepts(38, 2) and not accepts(39, 2)


@needs_zksnake
@pytest.mark.parametrize("count", [0, 1, 3])
def test_zksnake_is_not_left_to_drop_points(count):
    curve = curve_for(BN254.order)
    with pytest.raises(ValueError, match=f"{count} weights need that many points, not 2"):
        curve.linear_combination([curve.G1] * 2, Vector(BN254, [1] * count))


@pytest.mark.parametrize(
    ("missing", "files", "status", "message"),
    [
        ("zksnake", BN254_FILES, 2, "use Python 3.13"),
        pytest.param("zksnake", [KEY, R1CS, WTNS], 0, "", marks=needs_arkworks),
        pytest.param("py_arkworks_bls12381", BN254_FILES, 0, "", marks=needs_zksnake),
    ],
)
def test_only_the_library_of_the_keys_curve_is_needed(tmp_path, missing, files, status, message):
    script = f"import sys; sys.modules['{missing}'] = None; import groth16; groth16.main()"
    command = [sys.executable, "-c", script, *files, tmp_path / "proof", tmp_path / "public"]
    result = subprocess.run(command, cwd=CIRCUIT.parent, capture_output=True, text=True)
    assert result.returncode == status and message in result.stderr
    assert (tmp_path / "proof").exists() == (status == 0)


@on_both_curves
def test_a_changed_byte_in_a_key_never_crashes(files, tmp_path, capfd):
    data, causes = files[0].read_bytes(), []
    for at in [*range(0, 180, 3), *range(180, len(data), 61)]:
        (tmp_path / "key").write_bytes(data[:at] + bytes([data[at] ^ 0x81]) + data[at + 1 :])
        try:
            read_key(tmp_path / "key")
        except ValueError as error:
            causes.append(str(error))
    for cause in "damaged point", "another curve", "cut short", "bytes should be", "more points":
        assert cause in "".join(causes)
    assert capfd.readouterr().err == ""  # A panic in Rust would have printed here.


@on_both_curves
def test_proofs_are_blinded(run, files):
    (first, _), (second, _) = run(*files), run(*files)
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


@needs_arkworks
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
