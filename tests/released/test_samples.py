"""The samples that `samples.py` wrote for each version open, with the values that went in."""

import json
import pickle
import pkgutil
from pathlib import Path

import pytest
from samples import FIELDS, OPERATIONS, streams, values_in

import zkpoly
from zkpoly import GF, Domain, Poly, Vector, testvectors

HERE = Path(__file__).parent
VERSIONS = sorted(path.name for path in (HERE / "stored").iterdir() if path.is_dir())


@pytest.fixture(params=VERSIONS)
def folder(request):
    return HERE / "stored" / request.param


def test_this_version_is_pinned():
    assert zkpoly.__version__ in VERSIONS
    assert (HERE / f"interface-{zkpoly.__version__}.json").exists()


@pytest.mark.parametrize("name", FIELDS)
class TestEachField:
    @pytest.mark.parametrize("order", ["big", "little"])
    def test_bytes(self, backend, folder, name, order):
        field, data = GF(name), (folder / f"{name}-{order}.bin").read_bytes()
        values, width = values_in(field.order), (field.order.bit_length() + 7) // 8
        assert data == b"".join(value.to_bytes(width, order) for value in values)
        assert Vector.from_bytes(field, data, order).tolist() == values
        assert Vector(field, values).to_bytes(order) == data

    def test_pickles(self, backend, folder, name):
        field, opened = GF(name), pickle.loads((folder / f"{name}-pickle.bin").read_bytes())
        p = field.order
        assert opened["vector"].field is field
        assert opened["vector"].tolist() == opened["poly"].coeffs.tolist() == values_in(p)
        root = pow(int(field.primitive_element), (p - 1) // 6, p)
        assert opened["domain"].points.tolist() == [-2 * root**i % p for i in range(6)]
        assert opened["divisor"].divmod(Poly(field, [3, 4, 6])) == (2, 1)
        assert opened["matrix"].shape == (3, 5)
        assert list(opened["matrix"]) == [{0: p - 1}, {}, {3: p // 3 + 1}]
        assert opened["opening"] == (field(17), Poly(field, [8, 3]))

    def test_seeds_and_transcripts(self, backend, folder, name):
        stored = json.loads((folder / f"{name}-streams.json").read_text())
        assert {key: list(map(int, texts)) for key, texts in stored.items()} == streams(GF(name))


@pytest.mark.parametrize("name", [*FIELDS, *OPERATIONS])
def test_vector_files(backend, folder, name):
    path = folder / f"{name}-vectors.json"
    report = testvectors.check(path)
    assert (report.passed, report.failures) == (path.read_text().count('"op"'), [])


def test_conventions_reports_and_errors(backend, folder):
    opened, p = pickle.loads((folder / "others.bin").read_bytes()), GF("bw6-761").order
    assert [domain.convention for domain in opened["domains"]] == ["arkworks", "gnark"]
    for domain in opened["domains"]:
        root = int(Domain(GF("bw6-761"), 8, convention=domain.convention).root)
        assert domain.points.tolist() == [pow(root, i, p) for i in (0, 4, 2, 6, 1, 5, 3, 7)]
    assert opened["report"].passed == 4
    assert list(map(str, opened["report"].failures)) == ['file: case "case": message']
    assert [f"{type(error).__name__} {error}" for error in opened["errors"]] == [
        "ZkpolyError a",
        "FieldMismatchError b",
        "DomainError c",
        "FormatError d",
        "NotDivisibleError e",
    ]
    assert (opened["errors"][-1].rows, opened["errors"][-1].constraint) == ([2, 3], "gate")


def test_pickled_functions_and_classes(folder):
    opened = pickle.loads((folder / "functions.bin").read_bytes())
    assert {"zkpoly.GF", "zkpoly.series.inverse", "zkpoly.multilinear.Sumcheck"} <= opened.keys()
    for name, value in opened.items():
        assert value is pkgutil.resolve_name(name), name
