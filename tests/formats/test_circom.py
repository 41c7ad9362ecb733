"""circom's files, written here byte by byte, and quotients against python-flint."""

import json
import pickle
import random
import struct
import tracemalloc
from pathlib import Path

import flint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import BW6, on, value

from zkpoly import (
    BLS12_381,
    BN254,
    GF,
    DomainError,
    FieldMismatchError,
    FormatError,
    NotDivisibleError,
    Vector,
    testvectors,
)
from zkpoly.circom import read_r1cs, read_witness

ROOT = Path(__file__).parents[2]
P = BN254.order
GOLDILOCKS = 2**64 - 2**32 + 1
WIDE = next(p for k in range(1, 999, 2) if flint.fmpz(p := (k << 300) + 1).is_probable_prime())
WIDER = next(p for k in range(1, 999, 2) if flint.fmpz(p := (k << 370) + 1).is_probable_prime())


def container(magic, version, sections):
    parts = [struct.pack("<IQ", number, len(data)) + data for number, data in sections]
    return magic + struct.pack("<II", version, len(parts)) + b"".join(parts)


def prime_header(p, width):
    return struct.pack("<I", width) + p.to_bytes(width, "little")


def r1cs(constraints, wires, public=0, p=P, width=32, order=(2, 1, 3), extra=(), count=None):
    count = len(constraints) if count is None else count
    counts = struct.pack("<IIIIQI", wires, public // 2, public - public // 2, 0, wires, count)
    body = b"".join(
        struct.pack("<I", len(terms))
        + b"".join(struct.pack("<I", wire) + c.to_bytes(width, "little") for wire, c in terms)
        for constraint in constraints
        for terms in constraint
    )
    sections = {1: prime_header(p, width) + counts, 2: body, 3: bytes(8 * min(wires, 1000))}
    return container(b"r1cs", 1, [*extra, *((number, sections[number]) for number in order)])


def wtns(values, p=P, width=32, order=(1, 2), extra=(), count=None):
    sections = {
        1: prime_header(p, width) + struct.pack("<I", len(values) if count is None else count),
        2: b"".join(value.to_bytes(width, "little") for value in values),
    }
    return container(b"wtns", 2, [*extra, *((number, sections[number]) for number in order)])


def dot(terms, witness, p):
    return sum(c * witness[wire] for wire, c in terms) % p


def satisfied(p, count, lengths=(0, 1, 2, 5, 12)):
    """Constraints with unsorted and repeated wires, and a witness of 9 values."""
    rng = random.Random(count)
    witness = [1, 0, p - 1] + [rng.randrange(p) for _ in range(6)]

    def terms():
        coefficients = (0, 1, p - 1, rng.randrange(p))
        return [(rng.randrange(9), rng.choice(coefficients)) for _ in range(rng.choice(lengths))]

    constraints = []
    for _ in range(count):
        a, b, c = terms(), terms(), terms()
        gap = (dot(a, witness, p) * dot(b, witness, p) - dot(c, witness, p)) % p
        constraints.append((a, b, [*c, (0, gap)] if gap else c))
    return constraints, witness


def reference(p, constraints, witness, public):
    """The three columns, and h, on snarkjs's domain."""
    n = 1 << (len(constraints) + public).bit_length()
    columns = [[dot(row[k], witness, p) for row in constraints] for k in range(3)]
    columns[0] += witness[: public + 1]
    columns = [column + [0] * (n - len(column)) for column in columns]
    g = next(g for g in range(2, p) if pow(g, (p - 1) // 2, p) != 1)
    inverse_points = [pow(g, -(p - 1) // n * i, p) for i in range(n)]
    ring = flint.fmpz_mod_poly_ctx(p)
    a, b, c = (ring([ring(v)(x) for x in inverse_points]) * pow(n, -1, p) for v in columns)
    h, remainder = divmod(a * b - c, ring.gen() ** n - 1)
    assert remainder == 0
    return columns, [int(x) for x in h.coeffs()]


def assert_right(save, p, width, constraints, witness, public):
    circuit = read_r1cs(save(r1cs(constraints, 9, public, p, width)))
    values = read_witness(save(wtns(witness, p, width)))
    assert (circuit.field.order, values.field.order, values.tolist()) == (p, p, witness)
    counts = circuit.num_constraints, circuit.num_wires, circuit.num_public
    assert counts == (len(constraints), 9, public)
    columns, h = reference(p, constraints, witness, public)
    assert [column.tolist() for column in circuit.evaluate(values)] == columns
    for method in ("auto", "newton", "long"):
        assert circuit.quotient(values, method=method).coeffs.tolist() == h

    # On snarkjs's coset, A B - C is h times the vanishing polynomial.
    n, g = len(columns[0]), next(g for g in range(2, p) if pow(g, (p - 1) // 2, p) != 1)
    offset = pow(g, (p - 1) // (2 * n) if (p - 1) % (2 * n) == 0 else 2, p)
    points = [offset * pow(g, (p - 1) // n * i, p) % p for i in range(n)]
    assert circuit.zkey_scalars(values).tolist() == [
        value(p, h, x) * (pow(x, n, p) - 1) % p for x in points
    ]

    weights = list(range(5, 5 + len(constraints)))
    for k, matrix in enumerate(circuit.matrices):
        dense = [
            [sum(c for wire, c in row[k] if wire == j) % p for j in range(9)] for row in constraints
        ]
        assert list(matrix) == [{j: c for j, c in enumerate(row) if c} for row in dense]
        assert pickle.loads(pickle.dumps(matrix)) == matrix
        assert (matrix @ values).tolist() == columns[k][: len(constraints)]
        assert (weights @ matrix).tolist() == [
            sum(y * row[j] for y, row in zip(weights, dense, strict=True)) % p for j in range(9)
        ]


@pytest.mark.parametrize(
    ("p", "width"),
    [
        (P, 32),
        (P, 40),
        (BLS12_381.order, 32),
        (GOLDILOCKS, 8),
        (GOLDILOCKS, 16),
        (257, 2),
        (WIDE, 40),
    ],
)
@pytest.mark.parametrize(("count", "public"), [(0, 0), (0, 3), (1, 0), (60, 2), (61, 2), (62, 2)])
def test_quotients(backend, save, p, width, count, public):
    assert_right(save, p, width, *satisfied(p, count), public)


@on(WIDE, WIDER)
def test_every_width_of_a_prime_above_256_bits(backend, save, p):
    for width in (p.bit_length() + 7) // 8, 48, 56:
        assert_right(save, p, width, *satisfied(p, 9), 2)
        with pytest.raises(FormatError, match="not below the prime"):
            read_r1cs(save(r1cs([([(0, 1)], [], [(0, p)])], 1, p=p, width=width)))


def test_a_domain_that_fills_its_field(backend, save):
    assert_right(save, 17, 8, *satisfied(17, 14), 1)
    constraints, witness = satisfied(17, 15)
    circuit = read_r1cs(save(r1cs(constraints, 9, 1, 17, 8)))
    assert circuit.failing_constraints(witness) == []
    for call in circuit.quotient, circuit.evaluate, circuit.zkey_scalars, lambda _: circuit.domain:
        with pytest.raises(DomainError, match=r"17 points or more, but GF\(17\) has no domain"):
            call(witness)


@pytest.mark.parametrize(("p", "width"), [(P, 32), (BLS12_381.order, 32), (GOLDILOCKS, 8)])
def test_empty_and_very_long_combinations(backend, save, p, width):
    constraints, witness = satisfied(p, 2, lengths=[3000])
    largest = [(2, p - 1)] * 5000
    constraints += [([], [], []), (largest, [(0, 1)], largest)]
    assert_right(save, p, width, constraints, witness, 0)


@pytest.mark.parametrize("order", [(1, 2), (2, 1), (3, 1, 2), (1, 3, 2)])
def test_any_order_and_unknown_sections(save, order):
    constraints, witness = satisfied(P, 5)
    extra = [(99, b"odd"), (99, b""), (4, bytes(4)), (5, bytes(4))]  # no gates are used
    circuit = read_r1cs(save(r1cs(constraints, 9, order=order, extra=extra)))
    values = read_witness(save(wtns(witness, order=[n for n in order if n < 3], extra=extra)))
    assert circuit.quotient(values).coeffs.tolist() == reference(P, constraints, witness, 0)[1]


@pytest.mark.parametrize("method", ["auto", "newton", "long"])
def test_failing_constraints_are_named(backend, save, method):
    constraints, witness = satisfied(P, 40)
    for row in (0, 17, 39):
        constraints[row][2].append((0, 1))
    circuit = read_r1cs(save(r1cs(constraints, 9)))
    for call in (
        lambda: circuit.quotient(witness, method=method),
        lambda: circuit.zkey_scalars(witness),
    ):
        with pytest.raises(NotDivisibleError, match="constraints 0, 17, 39") as caught:
            call()
        assert caught.value.rows == circuit.failing_constraints(witness) == [0, 17, 39]


def test_failures_in_every_block_of_a_long_circuit(save):
    rows = [([], [], [(0, 1)] * (i in (0, 2**14 - 1, 2**14))) for i in range(2**14 + 1)]
    assert read_r1cs(save(r1cs(rows, 1))).failing_constraints([1]) == [0, 2**14 - 1, 2**14]


def test_matrices_are_no_copies(save):
    circuit = read_r1cs(save(r1cs([([(0, 1)] * 9,) * 3] * 5000, 1)))
    tracemalloc.start()
    shapes = [matrix.shape for matrix in circuit.matrices]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert shapes == [(5000, 1)] * 3 and peak < 10**4


def test_the_roots_of_arkworks(save):
    p = BLS12_381.order
    constraints, witness = satisfied(p, 5)
    path = save(r1cs(constraints, 9, p=p))
    circuit = read_r1cs(path, convention="arkworks")
    assert int(circuit.domain.root) == pow(7, (p - 1) // 8, p)
    a, b, c = (int(circuit.domain.evaluate_at(column, 99)) for column in circuit.evaluate(witness))
    assert (a * b - c) % p == int(circuit.quotient(witness)(99)) * (99**8 - 1) % p
    with pytest.raises(ValueError, match="needs snarkjs's roots"):
        circuit.zkey_scalars(witness)
    with pytest.raises(DomainError, match="unknown convention"):
        read_r1cs(path, convention="ark")
    constraints, witness = satisfied(P, 5)  # over BN254 the two agree
    path = save(r1cs(constraints, 9))
    assert read_r1cs(path, convention="arkworks").zkey_scalars(witness) == read_r1cs(
        path
    ).zkey_scalars(witness)


def test_what_other_versions_and_writers_make(save):
    constraints, witness = satisfied(P, 5)
    five_declared = patched(r1cs(constraints, 9), 8, b"\5")
    short_labels = r1cs(constraints, 9, order=(2, 1), extra=[(3, bytes(4 * 9))])
    values = read_witness(save(patched(wtns(witness), 4, b"\1")))
    for data in five_declared, short_labels:
        h = read_r1cs(save(data)).quotient(values)
        assert h.coeffs.tolist() == reference(P, constraints, witness, 0)[1]


def test_the_primes_that_circom_calls_otherwise(save):
    grumpkin = 21888242871839275222246405745257275088696311157297823662689037894645226208583
    constraints, witness = satisfied(grumpkin, 5)
    circuit = read_r1cs(save(r1cs(constraints, 9, p=grumpkin)))
    assert circuit.failing_constraints(witness) == []
    with pytest.raises(DomainError, match=r"grumpkin.*base field of BN254"):
        circuit.quotient(witness)
    circuit = read_r1cs(save(r1cs([], 1, p=GF("vesta").order)))
    assert repr(circuit).endswith("over vesta (circom's --prime pallas)>")


def test_a_circuit_over_bw6_761_keeps_the_generator_of_its_number(save):
    constraints, witness = satisfied(BW6, 5)
    circuit = read_r1cs(save(r1cs(constraints, 9, p=BW6, width=48)))
    assert circuit.field is GF(BW6, primitive_element=5)
    assert circuit.quotient(Vector(GF("bw6-761"), witness)) == circuit.quotient(witness)


def test_the_demo_circuit(backend):
    folder = ROOT / "examples/circuit"
    circuit = read_r1cs(folder / "demo.r1cs")
    witness = list(map(int, json.loads((folder / "demo.witness.json").read_text())))
    assert read_witness(folder / "demo.wtns").tolist() == witness
    assert read_witness(folder / "demo.witness.json", BN254).tolist() == witness
    assert (circuit.num_constraints, circuit.num_public, circuit.domain.size) == (112, 2, 128)
    a, b, c = (int(circuit.domain.evaluate_at(column, 99)) for column in circuit.evaluate(witness))
    assert (a * b - c) % P == int(circuit.quotient(witness)(99)) * (99**128 - 1) % P


def test_witnesses_that_do_not_fit(save):
    circuit = read_r1cs(save(r1cs([], 2)))
    with pytest.raises(ValueError, match="3 values, but the circuit has 2 wires"):
        circuit.quotient([1, 2, 3])
    with pytest.raises(ValueError, match="must be 1, not 0"):
        circuit.evaluate([0, 0])
    with pytest.raises(FieldMismatchError):
        circuit.quotient(read_witness(save(wtns([1, 2], GOLDILOCKS, 8))))
    with pytest.raises(FieldMismatchError, match="over bn254, not over goldilocks"):
        read_witness(save(wtns([1, 2])), GF("goldilocks"))
    with pytest.raises(FormatError, match="needs `field`"):
        read_witness(save(b'["1"]'))
    with pytest.raises(FormatError, match="must be 1, but it is 2"):
        read_witness(save(b'["2"]'), BN254)


ONE = [([(1, 1)], [(0, 2), (1, 3)], [])]
HUGE = 2**32 - 1
SMALL_R1CS, SMALL_WTNS = r1cs(ONE, 2), wtns([1, 5])


def patched(data, offset, value):
    return data[:offset] + value + data[offset + len(value) :]


DAMAGED = [
    (read_r1cs, SMALL_WTNS, "not a .r1cs file"),
    (read_r1cs, patched(SMALL_R1CS, 4, b"\2"), "only version 1"),
    (read_r1cs, patched(SMALL_R1CS, 8, b"\xff" * 4), "cut short"),
    (read_r1cs, patched(SMALL_R1CS, 16, b"\xff" * 8), "cut short"),
    (read_r1cs, patched(SMALL_R1CS, 24, b"\xff" * 4), "combination A of constraint 0"),
    (read_r1cs, SMALL_R1CS + b"\0", "1 bytes more"),
    (read_r1cs, r1cs(ONE, 2, order=(1, 3)), "constraints section is missing"),
    (read_r1cs, r1cs(ONE, 2, order=(1, 2, 1)), "appears twice"),
    (read_r1cs, r1cs(ONE, 2, extra=[(4, b"\1\0\0\0gate")]), "custom gates"),
    (read_r1cs, r1cs(ONE, 2, extra=[(5, b"\1\0\0\0uses")]), "custom gates"),
    (read_r1cs, r1cs(ONE, 2, p=P - 2), "not a prime"),
    (read_r1cs, r1cs(ONE, 2, width=200), "element size"),
    (read_r1cs, r1cs(ONE, 2, public=2), "2 public signals"),
    (read_r1cs, r1cs(ONE, HUGE), "cut short"),
    (read_r1cs, r1cs(ONE, 2, count=HUGE), "cannot fit"),
    (read_r1cs, r1cs(ONE, 2, count=2), "constraint 1"),
    (read_r1cs, r1cs(ONE, 2, count=0), "bytes more"),
    (read_r1cs, patched(r1cs(ONE, 2, order=(1, 3)), 8, b"\5"), "constraints section is missing"),
    (read_r1cs, patched(r1cs(ONE, 2, extra=[(4, bytes(4))]), 8, b"\5"), "cut short"),
    (read_r1cs, r1cs(ONE, 1), "uses wire 1.*recompile"),
    (read_r1cs, r1cs(ONE, 1, p=GOLDILOCKS, width=8), "uses wire 1"),
    (read_r1cs, r1cs([([], [(0, P)], [])], 1), "B of constraint 0 has the coefficient"),
    (read_r1cs, r1cs([([], [], [(0, 2**256)])], 1, width=40), "not below the prime"),
    (read_witness, SMALL_R1CS, "not a .wtns file"),
    (read_witness, wtns([1, 5], count=HUGE), "cut short"),
    (read_witness, wtns([1, 5], count=1), "32 bytes more"),
    (read_witness, wtns([1, 5], order=(2,)), "header section is missing"),
    (read_witness, wtns([1, P]), "value 1 is"),
    (read_witness, wtns([1, 2, 2**256 + 1], width=40), "value 2 is"),
    (read_witness, wtns([]), "it is missing"),
    (read_witness, wtns([0]), "must be 1"),
]


@pytest.mark.parametrize(("read", "data", "cause"), DAMAGED, ids=[row[2] for row in DAMAGED])
def test_damage_is_named_before_anything_large_is_allocated(backend, save, read, data, cause):
    path = save(data, "bad\x1b")
    tracemalloc.start()
    try:
        with pytest.raises(FormatError, match=rf"bad\\x1b: .*{cause}"):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()


def read_cubic_names(path):
    return read_r1cs(ROOT / "examples/circuit/cubic.r1cs", sym=path)


SMALL_JSON = {"prime": str(P), "nVars": 2, "nOutputs": 0, "nPubInputs": 0, "nConstraints": 1}
SMALL_JSON |= {"constraints": [[{"1": "1"}, {"0": "2", "1": "3"}, {}]], "map": [0, 1]}
VECTOR_FILE = json.loads((ROOT / "vectors/bn254/rules.json").read_text())
SAMPLES = {
    "r1cs": (read_r1cs, SMALL_R1CS),
    "narrow r1cs": (read_r1cs, r1cs(ONE, 2, p=GOLDILOCKS, width=8)),
    "wtns": (read_witness, SMALL_WTNS),
    "r1cs as json": (read_r1cs, json.dumps(SMALL_JSON).encode()),
    "sym": (read_cubic_names, b"1,1,0,y\n2,2,0,a\n3,3,0,x\n4,4,0,s\n5,5,0,c"),
    "json": (lambda path: read_witness(path, BN254), b'["1", -2, "0x1f", 123]'),
    "vectors": (
        testvectors.check,
        json.dumps(VECTOR_FILE | {"cases": VECTOR_FILE["cases"][:1]}).encode(),
    ),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_truncation_anywhere(save, kind):
    read, data = SAMPLES[kind]
    read(save(data))
    for length in range(len(data)):
        with pytest.raises(FormatError, match=r"file: "):
            read(save(data[:length]))


def test_truncation_inside_the_constraints(backend, save):
    """The section's length is made to agree, so only the loop over the terms can notice."""
    size = struct.unpack_from("<Q", SMALL_R1CS, 16)[0]
    for length in range(size):
        body = struct.pack("<Q", length) + SMALL_R1CS[24 : 24 + length]
        with pytest.raises(FormatError, match=r"cut short|cannot fit"):
            read_r1cs(save(SMALL_R1CS[:16] + body + SMALL_R1CS[24 + size :]))


_PIECES = st.binary(max_size=2) | st.sampled_from(
    [b"\xff" * 4, bytes(4), b"1e9", b"null", b'"', b"[", b"{}", b"-", b"\\u001b", b"9" * 90]
)


@pytest.mark.parametrize("kind", SAMPLES)
@settings(max_examples=120)
@given(
    edits=st.lists(st.tuples(st.integers(0, 999), st.booleans(), _PIECES), min_size=1, max_size=3)
)
def test_mutations_are_read_or_refused(save, monkeypatch, kind, edits):
    # A changed modulus may be another prime, whose field would take a second to build.
    monkeypatch.setattr(
        "zkpoly._formats.circom.header.is_prime", {P, BLS12_381.order, GOLDILOCKS}.__contains__
    )
    read, data = SAMPLES[kind]
    for place, overwrite, piece in edits:
        at = place % len(data)
        data = data[:at] + piece + data[at + overwrite * max(len(piece), 1) :]
    try:
        read(save(data))
    except FormatError as error:
        assert "file: " in str(error) and str(error).isprintable()
