"""Recognises the files that lie beside a circuit, to say which one was given by mistake."""

import re
import string
from json import detect_encoding

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content

CIRCUIT, WITNESS, NAMES, KEY, SETUP = "circuit", "witness", "names", "key", "set-up"
_NEEDED = {
    CIRCUIT: "The circuit is needed: the .r1cs file that `circom --r1cs` writes",
    WITNESS: "The witness is needed: the .wtns file that `snarkjs wtns calculate` writes",
    NAMES: "The signal names are needed: the .sym file that `circom --sym` writes",
    KEY: "The proving key is needed: the .zkey file that `snarkjs groth16 setup` writes",
    SETUP: "Powers of tau are needed: a ceremony's .ptau file, or Ethereum's trusted set-up",
}
_HEAD = 4096  # Text is recognised by this many bytes at its start.
_SUFFIXES = {CIRCUIT: ".r1cs", WITNESS: ".wtns", NAMES: ".sym", KEY: ".zkey", SETUP: ".ptau"}
# A binary file is known by its first bytes. Each entry has the kind, or None for a file that
# zkpoly never reads, and a description for the message.
_MAGICS = {
    b"r1cs": (CIRCUIT, "a compiled circuit (.r1cs)"),
    b"wtns": (WITNESS, "a witness (.wtns)"),
    b"zkey": (KEY, "a proving key (.zkey)"),
    b"ptau": (SETUP, "a powers-of-tau file (.ptau)"),
    b"\0asm": (None, "a witness generator (.wasm)"),
    b"\x1f\x8b": (None, "a compressed file (.gz)"),
    b"BZh": (None, "a compressed file (.bz2)"),
    b"\xfd7zX": (None, "a compressed file (.xz)"),
    b"\x28\xb5\x2f\xfd": (None, "a compressed file (.zst)"),
    b"PK\3\4": (None, "an archive (.zip)"),
}
# A text file is known by the first of these patterns that matches its start.
_TEXTS = [
    (r'\{.*"(?:nVars|nConstraints|n8)"\s*:', CIRCUIT, "a circuit exported as JSON"),
    (r'\{.*"(?:protocol|pi_a)"\s*:', None, "a proof or a verification key of snarkjs"),
    (r'\{.*"g[12]_(?:monomial|lagrange)"', SETUP, "Ethereum's trusted set-up"),
    (r"\{", None, "a JSON object, such as circom's input.json"),
    (r"\[", WITNESS, "a JSON array, such as an exported witness"),
    (r"\d+,-?\d+,\d+,[A-Za-z_]", NAMES, "a list of signal names (.sym)"),
    (r"(?:.*\n)?\s*(?:pragma\s+circom|template\s+\w+\s*\()", None, "circom source code"),
    (r"\d+\s+\d+\s+(?:0x)?[0-9a-fA-F]{96}\s", SETUP, "Ethereum's trusted set-up"),
    (r"version https://git-lfs", None, "a pointer of Git LFS, which `git lfs pull` would replace"),
    (r"(?i)<(?:!doctype html|html|\?xml)", None, "a web page, such as a failed download leaves"),
]


def start_of_text(data: Content) -> str:
    head = data[:_HEAD].tobytes()
    return head.decode(detect_encoding(head), "replace").lstrip("\ufeff \t\r\n")


def is_blank(data: Content) -> bool:
    return len(data) <= _HEAD and not start_of_text(data)


def empty_file(source: str, needed: str) -> FormatError:
    return FormatError(f"{source}: the file is empty. {_NEEDED[needed]}")


def refuse_other_kinds(source: str, data: Content, needed: str) -> None:
    """Raises FormatError if the file is empty, or is of a kind other than the `needed` one.

    Text of no known kind passes, so that its parser can say what is wrong with it.
    """
    if is_blank(data):
        raise empty_file(source, needed)
    kind, what = _recognise(data) or (needed, "")
    if kind != needed:
        raise FormatError(
            f"{source}: this is {what}, not a {_SUFFIXES[needed]} file. {_NEEDED[needed]}"
        )


def _recognise(data: Content) -> tuple[str | None, str] | None:
    """The file's kind and its description, as in the tables above, or None for unknown text."""
    start, text = data[:4].tobytes(), start_of_text(data)
    for magic, found in _MAGICS.items():
        if start.startswith(magic):
            return found
    if _is_binary(text):
        return None, f"binary data that starts with {start!r}"
    if text.startswith("{") and _has_key(data, "constraints"):
        if _has_key(data, "prime") or _has_key(data, "nVars"):
            return CIRCUIT, "a circuit exported as JSON"
        return None, "a list of constraints without their prime, such as `circom --json` writes"
    if text.startswith("{") and _has_key(data, "g2_monomial"):
        return SETUP, "Ethereum's trusted set-up"
    for pattern, kind, what in _TEXTS:
        if re.match(pattern, text, re.DOTALL):
            return kind, what
    return None


def _is_binary(text: str) -> bool:
    """Whether these characters came from bytes that are no text.

    Such bytes give control characters or cannot be decoded. So may a few bytes of a damaged text
    file, but the rest of that is nearly all ASCII.
    """
    plain = sum(character in string.printable for character in text)
    return 4 * plain < 3 * len(text) and re.search(r"[\x00-\x08\ufffd]", text) is not None


def _has_key(data: Content, key: str) -> bool:
    """Searches all of a JSON file, since keys may come in any order."""
    encoding = detect_encoding(data[:4].tobytes())
    return f'"{key}"' in data.tobytes().decode(encoding, "replace")
