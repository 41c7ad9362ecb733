"""The checker of vector files."""

import copy
import json
from pathlib import Path

import jsonschema
import pytest
from oracles import BW6, GOLDILOCKS

from zkpoly import BN254, FormatError, Poly, Vector, testvectors
from zkpoly._formats.json import read as read_json
from zkpoly._formats.testvectors.checker import _difference, fault
from zkpoly._formats.testvectors.reader import parse_cases

ROOT = Path(__file__).parents[2]
FILES = sorted((ROOT / "vectors").glob("*/*.json"))
SCHEMA = jsonschema.Draft202012Validator(
    json.loads((ROOT / "docs/vectors.schema.json").read_text())
)
P = BN254.order

NTT = {
    "name": "coset",
    "op": "ntt",
    "domain": {"size": 4, "root": "13", "offset": "3", "order": "natural"},
    "input": {"coeffs": ["1", "2", "3", "4"]},
    "output": {"values": ["6", "8", "16", "8"]},
}
INVERSE = {
    "name": "series",
    "op": "series_inverse",
    "input": {"f": ["2", "1"], "n": 3},
    "output": {"inverse": ["9", "4", "15"]},
}


def document(*cases, field="17"):
    return {"format": "zkpoly-vectors/1", "source": "a test", "field": field, "cases": list(cases)}


@pytest.fixture
def check(tmp_path):
    def run(contents, encoding="utf-8", **options):
        text = contents if isinstance(contents, str) else json.dumps(contents)
        (tmp_path / "v.json").write_text(text, encoding)
        return testvectors.check(tmp_path / "v.json", **options)

    return run


def message(report):
    (failure,) = report.failures
    return failure.message


def test_the_peers_vectors_pass(backend):
    report = testvectors.check(ROOT / "vectors")
    assert report.failures == []
    assert report.passed == sum(len(json.loads(path.read_text())["cases"]) for path in FILES) > 500


def _changes(value, p):
    """Every place of a short output; the ends and the middle of a long one."""
    if isinstance(value, int):
        yield "differs", (value + 1) % p
        return
    if value is None or isinstance(value, tuple):  # a point
        yield "differs", (1, 2) if value is None else None
        yield "differs", (0, 0) if value is None else value[::-1]
        return
    items = (value.coeffs if isinstance(value, Poly) else value).tolist()
    n = len(items)
    for i in range(n) if n <= 4 else (0, n // 2, n - 1):
        changed = [*items[:i], items[i] + 1, *items[i + 1 :]]
        yield f"first differs at index {i}:", type(value)(value.field, changed)
    yield f"first differs at index {n}:", type(value)(value.field, [*items, 1])


def test_changing_any_output_fails(monkeypatch):
    monkeypatch.setattr(
        "zkpoly._formats.testvectors.checker.hint", lambda *_: None
    )  # the slow part
    for path in FILES:
        raw = json.loads(path.read_text())
        for case, written in zip(parse_cases(read_json(path), 2**24), raw["cases"], strict=True):
            if written["output"] is None:
                assert "refuses" in fault(case._replace(outputs={}))
                continue
            assert "does not refuse" in fault(case._replace(outputs=None))
            assert case.outputs.keys() == written["output"].keys()
            for key, value in case.outputs.items():
                # Every value in the file reaches the comparison...
                if isinstance(value, (Poly, Vector)):
                    n = len(written["output"][key])
                    parsed = value.padded(n) if isinstance(value, Poly) else value
                    assert parsed.tolist() == list(map(int, written["output"][key]))
                # ...which sees a change.
                for expected, changed in _changes(value, case.problem.field.modulus):
                    outputs = case.outputs | {key: changed}
                    assert fault(case._replace(outputs=outputs)).startswith(f"{key} {expected}")


def test_the_comparison_sees_every_place_and_limb(backend):
    values = [pow(7, i, P) % 2**250 for i in range(70)]
    right = Vector(BN254, values)
    for i in range(70):
        for bit in (0, 64, 128, 192):
            wrong = Vector(BN254, [*values[:i], values[i] ^ 1 << bit, *values[i + 1 :]])
            assert wrong != right and Poly(BN254, wrong) != Poly(BN254, right)
            assert f"index {i}: the file has {values[i] ^ 1 << bit}," in _difference(
                "v", wrong, right
            )


def test_a_failure_names_everything(check, tmp_path):
    report = check(document(INVERSE, NTT | {"output": {"values": [6, 8, 15, 7]}}))
    (failure,) = report.failures
    assert (report.passed, failure.file, failure.case) == (1, str(tmp_path / "v.json"), "coset")
    assert failure.message == "values first differs at index 2: the file has 15, zkpoly computes 16"


def test_top_zeros_count_in_lists_only(check):
    assert check(document(INVERSE | {"output": {"inverse": [9, 4, 15, 0, 0]}})).passed == 1
    longer = check(document(NTT | {"output": {"values": [6, 8, 16, 8, 0]}}))
    assert "has 5 values, not 4" in message(longer)


def _evaluations(coeffs, g, offset=1):
    points = [offset * pow(g, (P - 1) // 64 * i, P) for i in range(64)]
    return [sum(c * pow(x, k, P) for k, c in enumerate(coeffs) if c) % P for x in points]


def _reversed(items):
    return [items[int(f"{i:06b}"[::-1], 2)] for i in range(64)]


F = [3, 1, 4, 1, 5] + [0] * 59
ARKWORKS, HALO2 = _evaluations(F, 5, 9), _evaluations(F, 7, 9)
MONTGOMERY, HIGHEST_FIRST = "in Montgomery form (times 2^256)", "with the highest coefficient first"
HALO2_ROOT = f"with the root of halo2 ({pow(7, (P - 1) // 64, P)})"


@pytest.mark.parametrize(
    ("op", "coeffs", "values", "cause"),
    [
        ("ntt", F, HALO2, HALO2_ROOT),
        ("intt", F, HALO2, HALO2_ROOT),
        ("ntt", F, _reversed(ARKWORKS), "in bit-reversed order"),
        ("intt", F, _reversed(ARKWORKS), "in bit-reversed order"),
        ("ntt", F, _reversed(HALO2), f"{HALO2_ROOT} and in bit-reversed order"),
        ("ntt", F, _evaluations(F, pow(5, -1, P), 9), "with the inverse root"),
        ("ntt", F, _evaluations(F, 5), "without the offset"),
        ("ntt", _reversed(F), ARKWORKS, "with the coefficients in bit-reversed order"),
        ("intt", _reversed(F), ARKWORKS, "with the coefficients in bit-reversed order"),
        ("intt", [64 * c for c in F], ARKWORKS, "without the 1/n"),
        ("intt", [64 * c for c in F], HALO2, f"{HALO2_ROOT} and without the 1/n"),
        ("ntt", [64 * c for c in F], ARKWORKS, "with a factor of 1/n, which belongs to intt"),
        ("ntt", F, [(y << 256) % P for y in ARKWORKS], MONTGOMERY),
        ("intt", [(c << 256) % P for c in F], HALO2, f"{HALO2_ROOT} and {MONTGOMERY}"),
        ("intt", F[::-1], ARKWORKS, HIGHEST_FIRST),
        ("intt", F[4::-1], HALO2, f"{HALO2_ROOT} and {HIGHEST_FIRST}"),
        ("ntt", F[::-1], ARKWORKS, HIGHEST_FIRST),
        ("ntt", F, [*HALO2[:-1], 0], None),
    ],
)
def test_hints(check, backend, op, coeffs, values, cause):
    sides = [{"coeffs": coeffs}, {"values": values}][:: 1 if op == "ntt" else -1]
    case = {"name": "x", "op": op, "domain": {"size": 64, "offset": 9}}
    text = message(check(document(case | {"input": sides[0], "output": sides[1]}, field="bn254")))
    assert text.endswith(f"would be right {cause}") if cause else "would be right" not in text


@pytest.mark.parametrize(
    ("p", "bits"), [(P, 256), (15 * 2**27 + 1, 32), (GOLDILOCKS, 64), (BW6, 384)], ids=hex
)
def test_hints_at_a_notation(check, p, bits):
    def hinted(f, quotient, value):
        sides = {"input": {"f": f, "z": 2}, "output": {"value": value, "quotient": quotient}}
        case = {"name": "x", "op": "opening_quotient"} | sides
        return message(check(document(case, field=p))).partition("would be right ")[2]

    # 3X^3 + X^2 + 2X + 7 = (3X^2 + 7X + 16)(X - 2) + 39
    f, quotient, radix = [7, 2, 1, 3], [16, 7, 3], 2**bits % p
    scaled, montgomery = [c * radix % p for c in quotient], f"in Montgomery form (times 2^{bits})"
    assert hinted(f, scaled, 39 * radix % p) == montgomery
    assert hinted(f, quotient[::-1], 39) == hinted(f[::-1], quotient[::-1], 39) == HIGHEST_FIRST
    assert hinted(f, [0, *scaled[::-1]], 39 * radix % p) == f"{montgomery} and {HIGHEST_FIRST}"
    assert (
        hinted(f, scaled, 39)
        == hinted(f, quotient[::-1], 40)
        == hinted(f, [0, *quotient], 39)
        == ""
    )


@pytest.mark.parametrize("field", ["BN254", "bn_254", " alt-BN128 ", P, str(P), hex(P).upper()])
def test_spellings_of_a_field(check, field):
    case = {
        "name": "é",
        "op": "mul",
        "input": {"f": [-1], "g": [2]},
        "output": {"product": [P - 2]},
    }
    text = json.dumps(document(case, field=field), ensure_ascii=False)
    assert check(text, "utf-16").passed == 1


def edited(path, value, case=NTT):
    file = target = copy.deepcopy(document(case))
    *parents, key = path if path[0] in file else ["cases", 0, *path]
    for step in parents:
        target = target[step]
    if value is ...:
        del target[key]
    else:
        target[key] = value
    return file


MALFORMED = [
    *[(edited([key], ...), f'"{key}" is missing') for key in (*document(), *NTT)],
    (edited(["format"], "zkpoly-vectors/4"), "unknown format"),
    (edited(["source"], 1), "source: expected a string"),
    (edited(["field"], None), "field: expected"),
    (edited(["cases"], []), "no cases"),
    (edited(["cases"], {}), "expected an array"),
    (document(NTT) | {"case": []}, 'did you mean "cases"'),
    (edited(["name"], 3), "name: expected a string"),
    (edited(["op"], "nttt"), 'did you mean "ntt"'),
    (edited(["outputs"], None), 'did you mean "output"'),
    (edited(["domain"], None), "expected an object"),
    (edited(["domain"], {"size": 4}, INVERSE), "takes no domain"),
    (edited(["domain", "size"], ...), '"size" is missing'),
    (edited(["domain", "size"], "four"), "not a decimal or 0x integer"),
    (edited(["domain", "size"], True), "expected an integer"),
    (edited(["domain", "ofset"], 1), 'did you mean "offset"'),
    (edited(["domain", "order"], "bitreversed"), "unknown order"),
    (edited(["domain", "convention"], "gnark"), "not both"),
    (edited(["domain"], {"size": 4, "convention": "ark"}), "unknown convention"),
    (edited(["input"], {}), '"coeffs" is missing'),
    (edited(["input", "coeffs"], "1234"), "expected an array"),
    (edited(["input", "coeffs", 1], "+2"), r"cases\[0\].input.coeffs\[1\]"),
    (edited(["input", "n"], -1, INVERSE), "negative"),
    (edited(["output"], {}), '"values" is missing'),
    (edited(["output"], False), "expected an object"),
    (edited(["output", "coeffs"], []), 'unknown key "coeffs"'),
]
BEYOND_THE_SCHEMA = [
    (edited(["field"], "bn255"), "unknown field"),
    (edited(["field"], 15), "not a prime"),
    (edited(["field"], "0x" + "f" * 1290), "digits"),
    (edited(["domain", "root"], 17), "out of range"),
    (edited(["domain", "size"], 4.0), "floating-point"),
    (document(NTT, NTT), "also named"),
]


@pytest.mark.parametrize(("file", "cause"), MALFORMED + BEYOND_THE_SCHEMA)
def test_malformed_files_are_errors_and_never_refusals(check, file, cause):
    assert SCHEMA.is_valid(file) == ((file, cause) in BEYOND_THE_SCHEMA)
    text = json.dumps(file)
    nulled = text.replace(json.dumps(NTT["output"]), "null")
    for contents in (text, nulled):
        with pytest.raises(FormatError, match=rf"v\.json: line 1, column \d+: .*{cause}"):
            check(contents)


def test_a_duplicate_key_is_refused(check):
    with pytest.raises(FormatError, match=r"cases\[0\].output: duplicate key"):
        check(json.dumps(document(NTT)).replace('"output"', '"output": null, "output"'))


@pytest.mark.parametrize(
    "domain", [{"size": "6"}, {"size": 6}, {"size": -4}, {"size": 2**40}, {"size": 2}]
)
def test_an_impossible_domain_is_a_refusal(check, domain):
    assert check(document(NTT | {"domain": domain, "output": None})).passed == 1
    assert "ntt refuses the input" in message(check(document(NTT | {"domain": domain})))


def test_size_limits_are_errors_and_never_refusals(check):
    for case, size in ((NTT, 4), (INVERSE, 3)):
        assert check(document(case), max_size=size).passed == 1
        with pytest.raises(FormatError, match="--max-size"):
            check(document(case), max_size=size - 1)
    huge = document(NTT | {"domain": {"size": 2**60}, "output": None}, field="stark252")
    with pytest.raises(FormatError, match="limit of 16777216"):
        check(huge)
    with pytest.raises(MemoryError):
        check(huge, max_size=2**60)
    with pytest.raises(ValueError, match="max_size must be at least 1"):
        check(huge, max_size=0)


def test_names_are_printed_as_plain_text(check):
    name = "a\x1b[2J\n\u202e\ud800é"
    (failure,) = check(document(NTT | {"name": name, "output": None})).failures
    assert failure.case == name and r"a\x1b[2J\n\u202e\ud800é" in str(failure)
    for file in (edited([name], 1), edited(["op"], name), edited(["field"], name)):
        with pytest.raises(FormatError) as caught:
            check(file)
        assert str(caught.value).isprintable()


def test_folders(tmp_path):
    with pytest.raises(FormatError, match="no cases"):
        testvectors.check(tmp_path)
    with pytest.raises(FileNotFoundError):
        testvectors.check(tmp_path / "absent")
    for name in ("a.json", "deep/er/B.JSON", "c.json/d.json", ".e.json", ".git/f.json", "g.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(json.dumps(document(NTT)))
    (tmp_path / "deep/loop").symlink_to(tmp_path)
    assert testvectors.check(str(tmp_path)).passed == 3
    assert testvectors.check(tmp_path / "g.txt").passed == 1


def version_2(*cases, field="17"):
    return document(*cases, field=field) | {"format": "zkpoly-vectors/2"}


def test_only_version_2_has_other_sizes(check):
    case = NTT | {"domain": {"size": 3, "root": 2}, "input": {"coeffs": [0, 1]}}
    answered, refused = case | {"output": {"values": [1, 2, 4]}}, case | {"output": None}
    assert (
        check(document(refused, field="7")).passed
        == check(version_2(answered, field="7")).passed
        == 1
    )
    assert "power of two" in check(document(answered, field="7")).failures[0].message
    assert "does not refuse" in check(version_2(refused, field="7")).failures[0].message
    wrong = case | {"output": {"values": [1, 4, 2]}}
    assert "the inverse root" in check(version_2(wrong, field="7")).failures[0].message


@pytest.mark.parametrize(
    ("op", "point", "output"),
    [("multilinear_evaluate", [1, 0], {"value": 2}), ("multilinear_fix", [1], {"table": [2, 4]})],
)
def test_the_other_bit_order_is_noticed(check, op, point, output):
    def case(**bitorder):
        inputs = {"table": [1, 2, 3, 4], "point": point, **bitorder}
        return {"name": "x", "op": op, "input": inputs, "output": output}

    assert check(version_2(case(bitorder="little"))).passed == 1
    (failure,) = check(version_2(case(bitorder="big"))).failures
    assert failure.message.endswith('other bit order, with bitorder "little"')
    for file, message in (
        (version_2(case()), "bitorder"),
        (version_2(case(bitorder="msb")), "msb"),
        (document(case(bitorder="little")), "needs the format"),
    ):
        assert not SCHEMA.is_valid(file)
        with pytest.raises(FormatError, match=message):
            check(file)
