"""Recognises the files that lie beside a circuit, to say which one was given by mistake."""

import re
from json import detect_encoding

from zkpoly._base.errors import FormatError
from zkpoly._kernel.interface import Bytes

CIRCUIT, WITNESS, NAMES = "circuit", "witness", "names"
_NEEDED = {
    CIRCUIT: "The circuit is needed: the .r1cs file that `circom --r1cs` writes",
    WITNESS: "The witness is needed: the .wtns file that `snarkjs wtns calculate` writes",
    NAMES: "The signal names are needed: the .sym file that `circom --sym` writes",
}
_SUFFIXES = {CIRCUIT: ".r1cs", WITNESS: ".wtns", NAMES: ".sym"}
# A binary file is known by its first four bytes. Each entry has the kind, or None for a file that
# zkpoly never reads, and a description for the message.
_MAGICS = {
    b"r1cs": (CIRCUIT, "a compiled circuit (.r1cs)"),
    b"wtns": (WITNESS, "a witness (.wtns)"),
    b"zkey": (None, "a proving key (.zkey)"),
    b"ptau": (None, "a powers-of-tau file (.ptau)"),
    b"\0asm": (None, "a witness generator (.wasm)"),
}
# A text file is known by the first of these patterns that matches its start.
_TEXTS = [
    (r'\{.*"(?:nVars|nConstraints|constraints|n8)"\s*:', CIRCUIT, "a circuit exported as JSON"),
    (r'\{.*"(?:protocol|pi_a)"\s*:', None, "a proof or a verification key of snarkjs"),
    (r"\{", None, "a JSON object, such as circom's input.json"),
    (r"\[", WITNESS, "a JSON array, such as an exported witness"),
    (r"\d+,-?\d+,\d+,[A-Za-z_]", NAMES, "a list of signal names (.sym)"),
    (r"(?:.*\n)?\s*(?:pragma\s+circom|template\s+\w+\s*\()", None, "circom source code"),
]


def start_of_text(data: Bytes) -> str:
    head = data[:4096].tobytes()
    return head.decode(detect_encoding(head), "replace").lstrip("\ufeff \t\r\n")


def refuse_other_kinds(source: str, data: Bytes, needed: str) -> None:
    """Raises FormatError if the file is empty, or is of a known kind other than the `needed` one.

    A file of no known kind passes, so that its parser can say what is wrong with it.
    """
    if not len(data):
        raise FormatError(f"{source}: the file is empty")
    found = _MAGICS.get(data[:4].tobytes())
    if found is None:
        text = start_of_text(data)
        if needed == CIRCUIT and text.startswith("{") and _may_be_a_circuit(data):
            return
        matches = (
            (kind, what) for pattern, kind, what in _TEXTS if re.match(pattern, text, re.DOTALL)
        )
        found = next(matches, None)
    if found is None:
        return
    kind, what = found
    if kind != needed:
        raise FormatError(
            f"{source}: this is {what}, not a {_SUFFIXES[needed]} file. {_NEEDED[needed]}"
        )


def _may_be_a_circuit(data: Bytes) -> bool:
    """Searches all of a JSON file for the key "constraints", since keys may come in any order."""
    text = data.tobytes()
    return any(
        '"constraints"'.encode(encoding) in text for encoding in ("utf-8", "utf-16-le", "utf-32-le")
    )
