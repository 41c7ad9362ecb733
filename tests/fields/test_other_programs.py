"""What `zkpoly.GF` does to a program that uses galois's class with NumPy, pandas and the like."""

import json
from pathlib import Path

import pytest
from test_scalars import run_python

SCALAR, ALL = "z", "zaA"
WARNS, REFUSES = {"warns": ["UserWarning"]}, {"raises": "TypeError", "warns": []}

# These are the differences that "Scalars" in docs/reference.md lists, and who shows each.
BEGIN_TO_WORK = {"x + 1": SCALAR, "pow(x, 2, F.order)": SCALAR, "np.polyval([1, 2], z)": "a"}
BEGIN_TO_WARN = {
    "x ^ 1": ALL,
    "1 ^ x": SCALAR,
    "x == -1": SCALAR,
    'exec("x *= z", {"x": x, "z": z}), x': SCALAR,
}
NEW_RESULTS = {'format(x, "04x")': (SCALAR, "0003"), 'format(x, ">9")': (SCALAR, 8 * " " + "3")}
NEW_RESULTS_IF_LARGE = {
    'hasattr(x, "data")': (ALL, False),
    "bytes(x) == x.view(np.ndarray).tobytes()": (ALL, False),
    "x.tobytes() == x.view(np.ndarray).tobytes()": (ALL, False),
}
REFUSED_IF_LARGE = [
    "len(hashlib.sha256(x).digest())",
    "io.BytesIO().write(x)",
    'len(b"".join([x]))',
    "len(bytearray(x))",
    "memoryview(x).shape",
    "x.data.shape",
    "np.frombuffer(x, np.uint8).shape",
]


@pytest.fixture(scope="module")
def outcomes():
    return json.loads(run_python(Path(__file__).with_name("galois_uses.py")))


@pytest.mark.parametrize(("field", "is_large"), [("bn254", True), ("babybear", False)])
def test_only_the_listed_differences(outcomes, field, is_large):
    before, after = (
        {(use, x): outcome for use, each in side[field].items() for x, outcome in each.items()}
        for side in outcomes
    )
    assert sum("gives" in outcome for outcome in before.values()) > 250
    expected = dict(before)
    for use, subjects in BEGIN_TO_WORK.items():
        for x in subjects:
            assert "raises" in before[use, x]
            expected[use, x] = {"gives": after[use, x].get("gives"), "warns": []}
    for use, subjects in BEGIN_TO_WARN.items():
        expected |= {(use, x): before[use, x] | WARNS for x in subjects}
    for use, (subjects, result) in (
        NEW_RESULTS | (NEW_RESULTS_IF_LARGE if is_large else {})
    ).items():
        expected |= {(use, x): {"gives": repr(result), "warns": []} for x in subjects}
    if is_large:
        expected |= {(use, x): REFUSES for use in REFUSED_IF_LARGE for x in ALL}
    assert {
        case: (expected[case], after[case]) for case in after if after[case] != expected[case]
    } == {}
