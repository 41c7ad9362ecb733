"""What a release wrote on Python integers, over primes of 300 and of 377 bits.

Every back end must open it, and must write the same bytes. An element of a pickled matrix takes
five words at 300 bits, and six at 377.
"""

import json
import pickle
from pathlib import Path

import pytest

from zkpoly import GF, Domain, FormatError, Poly, SparseMatrix, Transcript, Vector, testvectors
from zkpoly._cli import main

STORED = Path(__file__).parent / "stored"
BW6_761 = 0x1AE3A4617C510EAC63B05C06CA1493B1A22D9F300F5138F1EF3622FBA094800170B5D44300000008508C00000000001  # noqa: E501
PRIMES_AND_GENERATORS = {300: (1224 * 3**162 * 2**32 + 1, 5), 377: (BW6_761, 15)}


@pytest.fixture(params=PRIMES_AND_GENERATORS)
def field(request, backend):
    p, generator = PRIMES_AND_GENERATORS[request.param]
    return GF(p, primitive_element=generator)


def sample(field, name):
    return STORED / f"{field.order.bit_length()}-bits-{name}"


def values_in(field):
    return [1, field.order - 1, 2**256, 0, field.order // 3]


@pytest.mark.parametrize("order", ["little", "big"])
def test_bytes(field, order):
    data = sample(field, f"{order}.bin").read_bytes()
    assert Vector.from_bytes(field, data, order).tolist() == values_in(field)
    assert Vector(field, values_in(field)).to_bytes(order) == data


def test_pickles(field):
    p, values, data = field.order, values_in(field), sample(field, "pickle-1.bin").read_bytes()
    rows = [{0: 5, 2: p - 1}, {}, {3: p // 3}]
    vector, poly, domain, matrix = opened = pickle.loads(data)
    assert vector.tolist() == poly.coeffs.tolist() == values
    root = pow(int(field.primitive_element), (p - 1) // 8, p)
    assert domain.points.tolist() == [-2 * root**i % p for i in (0, 4, 2, 6, 1, 5, 3, 7)]
    assert list(matrix) == rows
    assert (matrix @ [1, 2, 3, 4]).tolist() == [2, 0, p // 3 * 4 % p]
    made = [
        Vector(field, values),
        Poly(field, values),
        Domain(field, 8, offset=p - 2, order="bit-reversed"),
        SparseMatrix(field, rows),
    ]
    assert pickle.dumps(made, 4) == pickle.dumps(opened, 4) == data


def test_a_damaged_matrix_is_refused(field):
    _, _, (*head, data) = SparseMatrix(field, [[1], [2]]).__reduce_ex__(4)
    for damaged, row in (data[:-1], 1), (data[:-1] + b"\xff", 1), (data + bytes(4), 2):
        with pytest.raises(FormatError, match=f"damaged from row {row} on"):
            SparseMatrix.__new__(SparseMatrix).__setstate__((*head, damaged))


def test_seeds_and_transcripts(field):
    stored = json.loads(sample(field, "streams.json").read_text())
    transcript, values = Transcript(field, "sample"), values_in(field)
    transcript.absorb(b"bytes", "text", -5, Vector(field, values), Poly(field, values))
    assert {name: list(map(int, numbers)) for name, numbers in stored.items()} == {
        "vector": Vector.random(field, 2000, seed=-5).tolist()[::999],
        "poly": Poly.random(field, 2, seed=1).coeffs.tolist(),
        "challenges": transcript.challenges(3).tolist(),
        "indices": transcript.indices(4, 1000),
    }


def test_vector_files(field, tmp_path):
    path, new = sample(field, "vectors.json"), tmp_path / "new.json"
    report = testvectors.check(path)
    assert (report.passed, report.failures) == (path.read_text().count('"op"'), [])
    main(["generate", "ntt", "--field", str(field.order), "--size", "4", "-o", str(new)])
    # The second line after the brace names the version that wrote the file.
    assert new.read_text().splitlines()[3:] == path.read_text().splitlines()[3:]
