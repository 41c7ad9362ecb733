"""The JSON reader and writer."""

import json
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import P384, WIDE_WITH_ROOTS, field, on

from zkpoly import BN254, FormatError, Vector
from zkpoly._base.integers import MOST_DIGITS, parse_integer, parse_plain_integers
from zkpoly._fields.context import context_of
from zkpoly._formats.json import decode, encode
from zkpoly._formats.json.syntax import MOST_NESTING
from zkpoly._formats.json.values import _BATCH

P = BN254.order
VALUES = [0, 1, 0xB1, 2**53 + 1, P - 1, P // 3]


def read(text):
    data = text if isinstance(text, bytes) else text.encode()
    return decode(data, "f.json").vector(context_of(BN254)).tolist()


def refusal(text):
    with pytest.raises(FormatError, match=r"^f\.json: ") as caught:
        read(text)
    assert str(caught.value).isprintable() and len(str(caught.value)) < 300
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings(encoding, mark, newline):
    text = (mark + json.dumps(list(map(str, VALUES)), indent=1) + "\n").replace("\n", newline)
    assert read(text.encode(encoding)) == VALUES
    assert "line 3, column 2: [1]" in refusal(text.replace('"1"', "1.5").encode(encoding))


SPELLINGS = {
    "decimal": str,
    "bare": int,
    "hex": hex,
    "upper hex": lambda v: hex(v).upper(),
    "padded hex": lambda v: f"0x{v:064x}",
    "leading zeros": lambda v: f"{v:090}",
    "spaces": lambda v: f"  {v} ",
    "other white space": lambda v: f"\t{v}\xa0\r\n",
    "negative": lambda v: str(v - P if v else 0),
    "bare negative": lambda v: v - P if v else 0,
    "negative hex": lambda v: hex(v - P if v else 0),
    "gnark": lambda v: v if v < 10**15 else v - P if P - v < 2**16 else str(v),
    "hex and decimal": lambda v: hex(v) if v % 2 else str(v),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(backend, spelling):
    assert read(json.dumps(list(map(SPELLINGS[spelling], VALUES)))) == VALUES


@pytest.mark.parametrize("length", [0, 1, _BATCH - 1, _BATCH, _BATCH + 1, 2 * _BATCH + 1])
def test_lengths_both_ways(backend, length):
    values = [pow(3, i, P) for i in range(length)]
    assert read(json.dumps(values)) == values
    assert json.loads("".join(encode(Vector(BN254, values)))) == list(map(str, values))


@on(WIDE_WITH_ROOTS, P384)
def test_elements_above_256_bits(backend, p):
    context, values = context_of(field(p)), [0, 2**256, p // 3, p - 1]
    vector = decode(json.dumps([0, hex(2**256), str(p // 3), -1]).encode(), "f").vector(context)
    assert vector.tolist() == values
    assert json.loads("".join(encode(vector))) == list(map(str, values))
    for large in p, 2**384:
        with pytest.raises(FormatError, match="out of range"):
            decode(f"[{large}]".encode(), "f").vector(context)


BAD_ELEMENTS = [
    *[(text, "floating-point") for text in ("1.0", "2.18e76", "1E2", "-0.0", "1e999", '"1.5e3"')],
    *[(text, "not an integer") for text in ("NaN", "Infinity", "-Infinity")],
    *[(text, f"not {text}") for text in ("true", "false", "null")],
    ("[1]", "not an array"),
    ("{}", "not an object"),
    *[(json.dumps(v), "out of range") for v in (P, -P, str(P), str(-P), hex(P), 2**256, 10**999)],
    *[
        (json.dumps(text), "not a decimal or 0x integer")
        for text in [
            *("", " ", "-", "--1", "- 1", "1 2", "1,2", "1_0", "+1", "0x", "0x_1", "0x-1", "0x0x1"),
            *("0b1", "0o7", "ff", "1n", "\u0661", "\uff11", "\xb2", "1\0", "\x1b[2J", "\ud800"),
        ]
    ],
    *[(f"{q}{'1' * n}{q}", "at most 1300 digits") for q in ("", '"') for n in (1301, 10**5)],
    (f'"{"0" * 1301}"', "at most 1300 digits"),
]


@pytest.mark.parametrize("neighbour", ['"7"', "7", '"0x7"'])
def test_bad_elements_are_refused_with_their_place(neighbour):
    for bad, cause in BAD_ELEMENTS:
        message = refusal(f"[{neighbour},\n {neighbour},\n  {bad}, {neighbour}]")
        assert "line 3, column 3: [2]: " in message and cause in message, bad[:50]


def test_a_bad_element_in_a_later_batch(backend):
    items = ["1"] * (2 * _BATCH + 5)
    items[_BATCH + 3] = str(P)
    assert f"line {_BATCH + 5}, column 1: [{_BATCH + 3}]" in refusal(json.dumps(items, indent=0))


@settings(max_examples=200)
@given(st.lists(st.from_regex(r"[ +-]?(0[xXb])?[01af_ x\u0661]{0,2}", fullmatch=True), max_size=2))
def test_the_fast_path_takes_only_what_the_slow_one_does(items):
    values = parse_plain_integers(items)
    assert values is None or values == [parse_integer(item, strict=True) for item in items]


def test_the_longest_number_is_read():
    assert read(json.dumps(["5".zfill(MOST_DIGITS), "0x" + "5".zfill(MOST_DIGITS)])) == [5, 5]


@pytest.mark.skipif(not hasattr(sys, "set_int_max_str_digits"), reason="no such limit")
def test_the_limit_on_digits_does_not_rest_on_the_interpreters():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        assert read("[1, -2]") == [1, P - 2]
        assert "at most 1300 digits" in refusal(f"[{'1' * 10**7}]")
    finally:
        sys.set_int_max_str_digits(limit)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("\ufeff \n", "empty"),
        ('["1", "2', "cut short"),
        ("[1, 2", "cut short"),
        ("[1, 2,]", "trailing comma"),
        ("[1 2]", "line 1, column 4: invalid JSON"),
        ("// f\n[1]", "a comment"),
        ("```json\n[1]\n```", "Markdown fence"),
        ("[1][2]", "extra data"),
        ("['1']", "invalid JSON"),
        ("[0x10]", "invalid JSON"),
        ('"12"', 'expected an array of field elements, not the string "12"'),
        ('{"a": 1}', "not an object"),
        ('{"a": 1,\n"\\u0061": 2}', "line 2, column 11: a: duplicate key"),
        (b'["1", "\xe9"]', "byte 7: this is not UTF-8"),
        (b'\xef\xbb\xbf["1", "\xe9"]', "byte 10: this is not UTF-8"),
        ("[1]".encode("utf-16")[:-1], "not UTF-16"),
    ],
)
def test_bad_files(text, cause):
    assert cause in refusal(text)


def test_nesting_is_limited():
    assert "not an array" in refusal("[" * MOST_NESTING + "]" * MOST_NESTING)
    for text in ("[" * (MOST_NESTING + 1), "[" * 10**6, '{"]":' * 10**5):
        assert "deeper than the limit of 32" in refusal(text)
    assert "not a decimal" in refusal(json.dumps(['\\"' + "[" * 100]))
