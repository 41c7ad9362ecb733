"""The vector operation `msm`: checking files, and generating them."""

import json
from functools import cache
from pathlib import Path

import jsonschema
import pytest
from py_ecc import optimized_bls12_381, optimized_bn128

from zkpoly import FormatError, testvectors
from zkpoly._cli import main

ROOT = Path(__file__).parents[2]
SCHEMA = jsonschema.Draft202012Validator(
    json.loads((ROOT / "docs/vectors.schema.json").read_text())
)
Q, R = optimized_bn128.field_modulus, optimized_bn128.curve_order
PRIMES = {
    "bn254": Q,
    "bls12-381": optimized_bls12_381.field_modulus,
    "grumpkin": R,
    "pallas": 2**254 + 0x224698FC094CF91B992D30ED00000001,
    "vesta": 2**254 + 0x224698FC0994A8DD8C46EB2100000001,
}
GROUPS = [*((name, 1) for name in PRIMES), ("bn254", 2), ("bls12-381", 2)]


@cache
def coordinate_class(name, group):
    if group == 2:
        return (optimized_bn128 if name == "bn254" else optimized_bls12_381).FQ2
    return type("FQ", (optimized_bn128.FQ.__base__,), {"field_modulus": PRIMES[name]})


def sum_by_py_ecc(name, group, points, scalars):
    """py_ecc's group law serves every curve y^2 = x^3 + b. The doublings are shared, for speed."""
    ecc, kind = optimized_bn128, coordinate_class(name, group)

    def coordinate(text):
        return kind(int(text) if group == 1 else list(map(int, text)))

    terms = [
        ((*map(coordinate, xy), kind.one()), int(k))
        for xy, k in zip(points, scalars, strict=True)
        if xy is not None
    ]
    total = (kind.one(), kind.one(), kind.zero())
    for bit in reversed(range(256)):
        total = total if ecc.is_inf(total) else ecc.double(total)
        for point, k in terms:
            total = ecc.add(total, point) if k >> bit & 1 else total
    if ecc.is_inf(total):
        return None
    return [str(c.n) if group == 1 else list(map(str, c.coeffs)) for c in ecc.normalize(total)]


def generated(tmp_path, flags):
    assert main(["generate", "msm", *flags.split(), "-o", str(tmp_path / "v.json")]) == 0
    return json.loads((tmp_path / "v.json").read_text())


@pytest.mark.parametrize(("name", "group"), GROUPS)
def test_generated_files_are_right(tmp_path, name, group):
    file = generated(tmp_path, f"--field {name} --group {group} --size 3")
    SCHEMA.validate(file)
    assert (file["format"], file["field"]) == ("zkpoly-vectors/3", name)
    assert testvectors.check(tmp_path / "v.json").passed == len(file["cases"]) > 30
    for case in file["cases"]:
        given = case["input"]
        is_refused = len(given["points"]) != len(given["scalars"])
        assert given["group"] == group and ("refused" in case["name"]) == is_refused
        if group == 1 or len(given["points"]) <= 3:  # py_ecc is slow in G2.
            expected = None if is_refused else {"sum": sum_by_py_ecc(name, **given)}
            assert case["output"] == expected, case["name"]


def test_generate_has_the_collisions_and_the_edge_scalars_at_full_size(tmp_path):
    file = generated(tmp_path, "--field bn254 --size 300")
    cases = {case["name"].removeprefix("msm: "): case["input"] for case in file["cases"]}
    equal, opposite = cases["equal points, repeated"], cases["opposite points, repeated"]
    assert equal["points"] == equal["points"][:1] * 300 and len(set(equal["scalars"])) == 1
    (x, y), (other_x, other_y) = opposite["points"][-2:]
    assert (len(opposite["points"]), x, int(y) + int(other_y)) == (300, other_x, Q)
    (x, y), (other_x, other_y) = cases["points with the same y"]["points"]
    assert x != other_x and y == other_y
    assert cases["infinity among the points, repeated"]["points"].count(None) == 150

    edges = cases["all edge scalars"]["scalars"]
    scalars = set(map(int, edges))
    assert len(edges) >= 300
    assert {R - 1, 2**253 - 1, 2**128, (R - 1) // 2, (R + 1) // 2} <= scalars
    assert sum(pow(k, 6, R) == 1 for k in scalars) == 5  # -1, and ±λ for either λ
    for width in range(2, 21):
        digits = [{k >> width * i & 2**width - 1 for i in range(253 // width)} for k in scalars]
        assert {2 ** (width - 1)} in digits


def test_the_source_repeats_the_file(tmp_path):
    file = generated(tmp_path, f"--field {R} --size 2 --seed 5 --group 2")
    assert generated(tmp_path, file["source"].partition("generate msm")[2]) == file
    assert generated(tmp_path, "--field bn254 --size 2 --group 2")["cases"][0] != file["cases"][0]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("msm --field 17", "no curve here has these scalars; choose from bn254"),
        ("msm --field pallas --group 2", "pallas has no group 2"),
        ("msm --field bn254 --group 3", "invalid choice"),
        ("ntt --field bn254 --group 2", "--group is only for msm"),
        (f"msm --field bn254 --size {2**70}", "out of memory"),
    ],
)
def test_mistakes_in_generate(capsys, words, cause):
    assert main(["generate", "--size", "4", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err


def document(points=([1, 2],), scalars=(1,), total=(1, 2), group=1, field="bn254", version=3):
    given = {"group": group, "points": points, "scalars": scalars}
    case = {"name": "x", "op": "msm", "input": given, "output": {"sum": total}}
    file = {"format": f"zkpoly-vectors/{version}", "source": "", "field": field, "cases": [case]}
    return json.loads(json.dumps(file))


@pytest.fixture
def check(tmp_path):
    def run(file):
        (tmp_path / "v.json").write_text(json.dumps(file))
        return testvectors.check(tmp_path / "v.json")

    return run


H = [list(c.coeffs) for c in optimized_bn128.normalize(optimized_bn128.G2)]
MONTGOMERY = "in Montgomery form (times 2^256)"


def test_spellings(check):
    assert check(document([["0x1", " 2"], None], ["-1", 7], ["1", hex(Q - 2)], "1")).passed == 1
    assert check(document([[1, 2]], [1], field=hex(R))).passed == 1
    on_grumpkin = [1, 0x2CF135E7506A45D632D270D45F1181294833FC48D823F272C]
    assert check(document([on_grumpkin], [1], on_grumpkin, field=str(Q))).passed == 1


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (document(total=[1, 3]), None),  # off the curve
        (document(total=None), None),
        (document(total=[0, 0]), None),
        (document(scalars=[0]), None),
        (document(scalars=[2]), None),
        (document(scalars=[0], total=[0, 0]), "with zeros for infinity, which is written null"),
        (document(total=[1, Q - 2]), "for the negated sum"),
        (document(total=[1 + Q, 2]), "with its coordinates reduced modulo q"),
        (document(scalars=[-1], total=[1, -2]), "with its coordinates reduced modulo q"),
        (document(total=[2**256 % Q, 2**257 % Q]), MONTGOMERY),
        (document(total=[2**256 % Q, -(2**257) % Q]), f"for the negated sum and {MONTGOMERY}"),
        (document(scalars=[pow(2, -256, R)]), f"for scalars left {MONTGOMERY}"),
        (document([H], [1], [c[::-1] for c in H], 2), "with x1 before x0 and y1 before y0"),
    ],
)
def test_a_wrong_sum_fails_its_case(check, file, cause):
    (failure,) = check(file).failures
    difference, _, hint = failure.message.partition(". The file's output would be right ")
    assert difference.startswith("sum differs: the file has ") and "None" not in difference
    assert (hint or None) == cause


def test_only_unequal_lengths_are_refused(check):
    unequal, equal = document(scalars=[1, 2]), document()
    assert "1 point and 2 scalars" in check(unequal).failures[0].message
    unequal["cases"][0]["output"] = equal["cases"][0]["output"] = None
    assert check(unequal).passed == 1
    assert "does not refuse" in check(equal).failures[0].message


MALFORMED = [
    (document(version=1), 'op: msm needs the format "zkpoly-vectors/3"'),
    (document(version=2), 'op: msm needs the format "zkpoly-vectors/3"'),
    (document(group=3), "group: bn254 has no group 3"),
    (document(group=True), "group: expected an integer"),
    (document([[1, 2], [1, 2, 1]]), r"points\[1\]: a point of bn254's G1 is written \[x, y\]"),
    (document([{"X": 1, "Y": 2}]), r"points\[0\]: .* or null for infinity"),
    (document([H]), r"points\[0\]\[0\]: a point of bn254's G1 is written \[x, y\]"),
    (document(group=2, total=H), r"points\[0\]\[0\]: .* G2 is written \[\[x0, x1\]"),
    (document([[1, None]]), r"points\[0\]\[1\]: expected an integer, not null"),
    (document(None), "points: expected an array"),
    (document(total="0x12"), "sum: a point of"),
]
BEYOND_THE_SCHEMA = [
    (document(field="17"), "group: no curve here has these scalars"),
    (document([], [], None, 2, "vesta"), "group: vesta has no group 2"),
    (document([[1, 2], None, [1, 3], [Q, 2]]), "points: point 2 is not on the curve bn254"),
    (document([[0, 0]]), "point 0 is not on the curve"),
    (document([None, [1, 2 + Q]]), "point 1 has a coordinate out of range"),
    (document([[1, -2]]), "point 0 has a coordinate out of range"),
    (document([None, [0, 2], [1, 1]], field="bls12-381"), "point 1 .* outside the subgroup"),
    (document([[c[::-1] for c in H]], total=H, group=2), "point 0 is not on the curve"),
    (document(scalars=[R]), r"scalars\[0\]: .* out of range"),
]


@pytest.mark.parametrize(("file", "cause"), MALFORMED + BEYOND_THE_SCHEMA)
def test_bad_input_is_an_error_and_never_a_refusal(check, file, cause):
    assert SCHEMA.is_valid(file) == any(cause is other for _, other in BEYOND_THE_SCHEMA)
    nulled = file | {"cases": [file["cases"][0] | {"output": None}]}
    for contents in [file] if cause.startswith("sum") else [file, nulled]:
        with pytest.raises(FormatError, match=rf"v\.json: line 1, column \d+: .*{cause}"):
            check(contents)


SWAPPED, ZEROS = (
    "with x1 before x0 and y1 before y0",
    "with zeros for infinity, which is written null",
)
G_TIMES_RADIX = [2**256 % Q, 2**257 % Q]


@pytest.mark.parametrize(
    ("points", "group", "cause"),
    [
        ([[1, 2], [0, 0]], 1, ZEROS),
        ([G_TIMES_RADIX, None], 1, MONTGOMERY),
        ([G_TIMES_RADIX, [0, 0]], 1, f"{MONTGOMERY} and {ZEROS}"),
        ([[c[::-1] for c in H]], 2, SWAPPED),
        ([[[(n << 256) % Q for n in c[::-1]] for c in H]], 2, f"{SWAPPED} and {MONTGOMERY}"),
        ([G_TIMES_RADIX, [1, 2]], 1, ""),
        ([[0, 0], [1, 3]], 1, ""),
        ([[0, 0], [1 + Q, 2]], 1, ""),
    ],
)
def test_the_notation_of_bad_points_is_named_if_it_explains_them_all(check, points, group, cause):
    with pytest.raises(FormatError, match="is not on the curve") as error:
        check(document(points, [1] * len(points), None, group))
    assert str(error.value).partition(". The points seem to be written ")[2] == cause


def test_version_3_has_the_other_operations_too(check):
    file = json.loads((ROOT / "tests/released/stored/vectors-2.json").read_text())
    file["format"] = "zkpoly-vectors/3"
    SCHEMA.validate(file)
    assert check(file).passed == len(file["cases"])


def test_the_peers_files_cover_every_group():
    found = set()
    for path in (ROOT / "vectors").glob("*/*-msm.json"):
        file = json.loads(path.read_text())
        SCHEMA.validate(file)
        found |= {(path.stem, file["field"], case["input"]["group"]) for case in file["cases"]}
    assert found == {("arkworks-msm", *group) for group in GROUPS} | {
        ("gnark-crypto-msm", *group) for group in GROUPS if group[0] not in ("pallas", "vesta")
    }
