"""What a release wrote must open for good. Never regenerate stored/: only add to it."""

import copy
import operator
import pickle
import pickletools
import subprocess
import sys
from pathlib import Path

import pytest

import zkpoly
from zkpoly import (
    BLS12_381,
    BN254,
    GF,
    Column,
    Divisor,
    Domain,
    FormatError,
    NotDivisibleError,
    Poly,
    Vector,
    circom,
    testvectors,
)

STORED = Path(__file__).parent / "stored"
P = BN254.order


@pytest.mark.parametrize("protocol", [2, 5])
def test_pickles_of_version_1(backend, protocol):
    data = (STORED / f"pickle-1-protocol-{protocol}.bin").read_bytes()
    big, tiny, wide, empty, poly, domain, divisor, error = pickle.loads(data)
    assert (big.field, big.tolist()) == (BN254, [1, P - 1, 2**200])
    assert (tiny.field, tiny.tolist()) == (GF(17, primitive_element=5), [0, 16])
    assert wide.tolist() == [2**521 - 3]
    assert empty.tolist() == []
    assert (poly.field, poly.coeffs.tolist()) == (BLS12_381, [0, BLS12_381.order - 3, 7])
    assert (domain.size, int(domain.offset), domain.order) == (64, 5, "bit-reversed")
    assert (domain.convention, int(domain.root)) == ("halo2", pow(7, (P - 1) // 64, P))
    assert divisor.divmod(Poly(BN254, [3, 2, 1])) == (1, 2)
    assert (type(error), error.rows, error.constraint) == (NotDivisibleError, [2, 3], "gate")


def test_pickled_results(backend):
    opening, report = pickle.loads((STORED / "pickle-1-results.bin").read_bytes())
    assert b"galois" not in pickle.dumps(opening)
    assert (int(opening.value), opening.quotient.coeffs.tolist()) == (17, [8, 3])
    (failure,) = report.failures
    assert (report.passed, failure.file, failure.case, failure.message) == (4, "f", "c", "m")


@pytest.mark.parametrize("protocol", [0, 5])
def test_a_pickle_of_every_kind(backend, protocol):
    stored = pickle.loads((STORED / f"pickle-1-every-kind-{protocol}.bin").read_bytes())
    for kinds in stored, pickle.loads(pickle.dumps(stored, protocol)):
        points = [pow(5, i * (P - 1) // 4, P) for i in range(4)]
        assert kinds["vector"].tolist() == [1, P - 1]
        assert kinds["poly"].coeffs.tolist() == [1, 2, 3]
        assert kinds["domain"].points.tolist() == [5 * x % P for x in points]
        assert kinds["divisor"].divmod(Poly(BN254, [3, 4, 6])) == (2, 1)
        assert kinds["opening at a point"] == (BN254(17), Poly(BN254, [8, 3]))
        assert type(kinds["opening at a point"].value) is BN254
        assert kinds["opening at points"] == ([17, 34], 3)
        assert kinds["opening of values"] == (BN254(17), [8 + 3 * x for x in points])
        assert kinds["opening of values at points"].quotient == [3] * 4
        assert (kinds["report"].passed, kinds["report"].failures) == (4, [kinds["failure"]])
        assert str(kinds["failure"]) == 'f: case "c": m'
        assert [f"{type(error).__name__} {error}" for error in kinds["errors"]] == [
            "ZkpolyError a",
            "FieldMismatchError b",
            "DomainError c",
            "FormatError d",
            "NotDivisibleError e",
        ]
        assert (kinds["errors"][-1].rows, kinds["errors"][-1].constraint) == ([2, 3], "gate")


def test_new_pickles_name_no_private_path():
    kinds = pickle.loads((STORED / "pickle-1-every-kind-5.bin").read_bytes())
    operations = pickletools.genops(pickle.dumps(kinds, 4))
    texts = {argument for _, argument, _ in operations if isinstance(argument, str)}
    assert {text for text in texts if text.startswith(("zkpoly", "galois", "numpy"))} == {
        "zkpoly",
        "zkpoly.testvectors",
    }


def test_a_released_pickle_is_the_first_to_import_zkpoly():
    for module, name in ("zkpoly._quotients", "Opening"), ("zkpoly._vectorfiles.checker", "Report"):
        code = f"import pickle; print(pickle.loads(b'c{module}\\n{name}\\n.').__name__)"
        assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == name


def test_pickled_functions_still_open():
    functions = pickle.loads((STORED / "pickle-1-functions.bin").read_bytes())
    assert len(functions) > 30
    for name, function in functions.items():
        assert function is operator.attrgetter(name)(zkpoly), name


def test_what_has_no_stored_form_is_refused(backend):
    circuit = circom.read_r1cs(STORED.parents[2] / "examples/circuit/demo.r1cs")
    for value in circuit, Column(Domain(BN254, 1), [1]):
        assert copy.deepcopy(value) is value
        with pytest.raises(TypeError, match="stored"):
            pickle.dumps(value)


@pytest.mark.parametrize("order", ["little", "big"])
def test_bytes(backend, order):
    data = (STORED / f"bn254-{order}.bin").read_bytes()
    vector = Vector.from_bytes(BN254, data, order)
    assert vector.tolist() == [1, P - 1, 2**200]
    assert vector.to_bytes(order) == data


@pytest.mark.parametrize("version", [1, 2, 3])
def test_vector_files(backend, version):
    path = STORED / f"vectors-{version}.json"
    report = testvectors.check(path)
    assert (report.passed, report.failures) == (path.read_text().count('"op"'), [])


def test_the_seeded_stream(backend):
    assert Vector.random(GF(17), 8, seed=1).tolist() == [15, 9, 5, 1, 16, 7, 9, 5]
    assert hex(Vector.random(BN254, 2000, seed=-5).tolist()[-1])[:18] == "0x18b376a9f227b9c7"


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(backend, protocol):
    values = Vector(BN254, range(-5, 5))[::-2]
    for original in values, Poly(BN254, values), Domain(BN254, 8, root=Domain(BN254, 8)[3]):
        assert pickle.loads(pickle.dumps(original, protocol)) == original
        assert copy.deepcopy(original) == copy.copy(original) == original


def test_pickles_are_compact_and_name_only_the_public_class(backend):
    vector = Vector.random(BN254, 1000, seed=1)
    data = pickle.dumps(Divisor(Poly(BN254, vector)), 5)
    assert len(data) < 32 * 1000 + 160
    assert vector.to_bytes("little") in data
    texts = {argument for _, argument, _ in pickletools.genops(data) if isinstance(argument, str)}
    assert texts == {"zkpoly", "Divisor", "Poly"}


@pytest.mark.parametrize("kind", [Vector, Poly])
def test_elements_travel_out_of_band(backend, kind):
    original, buffers = kind(BN254, range(1, 1001)), []
    data = pickle.dumps(original, 5, buffer_callback=buffers.append)
    assert len(data) < 160
    assert buffers[0].raw().readonly
    received = bytearray(buffers[0].raw())
    restored = pickle.loads(data, buffers=[received])
    received[0] = 99  # the receiver may reuse its buffer
    assert restored == original


def test_a_newer_version_or_a_damaged_element_is_refused(backend):
    _, _, (_, p, generator, data) = Vector(BN254, [1]).__reduce_ex__(4)
    with pytest.raises(FormatError, match="version 2"):
        Vector.__new__(Vector).__setstate__((2, p, generator, data))
    with pytest.raises(FormatError, match="not below the modulus"):
        pickle.loads(pickle.dumps(Vector(BN254, [1]), 4).replace(data, b"\xff" * 32))


def test_a_pickled_matrix(backend):
    matrix = pickle.loads((STORED / "pickle-1-matrix.bin").read_bytes())
    assert (matrix.field, matrix.shape, list(matrix)) == (BN254, (2, 4), [{0: 5, 2: P - 1}, {}])
