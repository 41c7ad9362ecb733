"""Fuzzes one of the file readers with atheris (`pip install atheris`).

    python tools/fuzz.py r1cs|r1cs-json|sym|wtns|json|zkey|ptau|ethereum [seconds]

Any exception but FormatError is a finding, as is a slow input or a large allocation. The run then
stops with a non-zero status, and leaves the input in the current folder.
"""

import argparse
import json
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CIRCUIT = ROOT / "examples" / "circuit"
READERS = ["r1cs", "r1cs-json", "sym", "wtns", "json", "zkey", "ptau", "ethereum"]
JSON_TOKENS = [
    "true",
    "null",
    "NaN",
    "1e9",
    "-1",
    "0x",
    "\\u001b",
    "\\ud800",
    '"convention":"gnark"',
    '"group":2',
    '["0","2"]',
]


def narrow_file(reader: str) -> bytes:
    """x * x = x with x = 1, in 8-byte elements, which take another path than the demo's."""
    header = struct.pack("<IQI", 8, 2**64 - 2**32 + 1, 2)
    version, body = 2, struct.pack("<QQ", 1, 1)
    if reader == "r1cs":
        header += struct.pack("<IIIQI", 0, 0, 1, 2, 1)
        version, body = 1, 3 * struct.pack("<IIQ", 1, 1, 1)
    sections = (struct.pack("<IQ", n, len(part)) + part for n, part in ((1, header), (2, body)))
    return reader.encode() + struct.pack("<II", version, 2) + b"".join(sections)


def ethereum_files() -> Iterator[bytes]:
    """Both forms of a set-up of two points."""
    # Another process makes them, as this one must not import zkpoly before it is instrumented.
    script = (
        "from zkpoly import BLS12_381, kzg; s = kzg.Setup.throwaway(BLS12_381, 2, seed=1); "
        "print(*(point.to_bytes('ethereum').hex() for point in [*s.g1, *s.g2]))"
    )
    points = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    g1, g2 = points[:2], points[2:]
    for encoding in "utf-8", "utf-16":
        yield "\n".join(["2", "2", *g1, *g2, *g1]).encode(encoding)
    yield json.dumps({"g1_lagrange": g1, "g2_monomial": g2, "g1_monomial": g1}).encode()


def seeds(reader: str) -> Iterator[bytes]:
    if reader == "ethereum":
        yield from ethereum_files()
        return
    if reader in ("zkey", "ptau"):
        yield from (path.read_bytes() for path in sorted(ROOT.glob(f"tests/**/*.{reader}")))
        return
    if reader in ("r1cs-json", "sym"):
        path = (
            ROOT / "tests/manual/snarkjs/cubic.r1cs.json"
            if "json" in reader
            else CIRCUIT / "demo.sym"
        )
        text = path.read_text() if "json" in reader else "\n".join(path.read_text().split()[:5])
        yield from (text.encode(encoding) for encoding in ("utf-8", "utf-16"))
        return
    if reader != "json":
        yield (CIRCUIT / f"demo.{reader}").read_bytes()
        yield narrow_file(reader)
        return
    witness = json.loads((CIRCUIT / "demo.witness.json").read_text())[:6]
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        yield json.dumps(witness).encode(encoding)
    yield json.dumps([hex(int(value)) for value in witness]).encode()
    for path in sorted((ROOT / "vectors" / "gf17").glob("*.json")):
        file = json.loads(path.read_text())
        for case in file["cases"][::5]:
            yield json.dumps(file | {"cases": [case]}).encode()
    for path in sorted((ROOT / "vectors").glob("*/arkworks-msm.json")):
        file = json.loads(path.read_text())
        for case in file["cases"]:
            if len(case["input"]["points"]) <= 2:
                yield json.dumps(file | {"cases": [case]}).encode()


def make_target(reader: str) -> Callable[[bytes], None]:
    import atheris
    import numpy as np

    with atheris.instrument_imports(include=["zkpoly"]):
        from zkpoly import DomainError, FormatError, NotDivisibleError
        from zkpoly._fields import context
        from zkpoly._formats.circom.circuit import parse_circuit
        from zkpoly._formats.circom.header import Labels
        from zkpoly._formats.circom.symbols import parse_symbols
        from zkpoly._formats.circom.witness_file import parse_wtns
        from zkpoly._formats.circom.zkey_file import parse_zkey
        from zkpoly._formats.json import decode
        from zkpoly._formats.testvectors.checker import fault
        from zkpoly._formats.testvectors.reader import parse_cases
        from zkpoly._kzg.setup import Setup, parse
        from zkpoly._proofs.r1cs import wrap_constraints
        from zkpoly._types.packed import unwrap

    bn254 = context.context_named("bn254")
    # A changed modulus is often another prime, and the search for its generator would take a
    # second. The readers do not depend on it.
    vars(context).update(least_generator=lambda p: None)

    def r1cs(data: bytes) -> None:
        circuit = wrap_constraints(parse_circuit("input", np.frombuffer(data, np.uint8).copy())[0])
        if circuit.num_wires <= 1 << 12:
            witness = [1] * circuit.num_wires
            for row in circuit.failing_constraints(witness)[:2]:
                assert "it fails" in circuit.explain(row, witness)
            with suppress(NotDivisibleError, DomainError):
                circuit.quotient(witness)

    def sym(data: bytes) -> None:
        names = parse_symbols("input", np.frombuffer(data, np.uint8), 5, Labels(np.arange(5), 8))
        assert sorted(names) == [1, 2, 3, 4]

    def wtns(data: bytes) -> None:
        witness = parse_wtns("input", np.frombuffer(data, np.uint8).copy())
        assert all(value < unwrap(witness)[0].modulus for value in witness.tolist())

    def json_file(data: bytes) -> None:
        root = decode(data, "input")
        with suppress(FormatError):
            values = root.vector(bn254).tolist()
            assert values == [item.element(bn254.modulus) for item in root.items()]
        for case in parse_cases(root, max_size=1 << 10):
            fault(case)

    def zkey(data: bytes) -> None:
        key = parse_zkey("input", np.frombuffer(data, np.uint8))
        assert len(key.scalars([1] * len(key.a))) == len(key.h)

    def setup(data: bytes) -> None:
        found = parse(Setup, "input", np.frombuffer(data, np.uint8), None, 2)
        assert found.g1[0] == found.g1.curve.generator

    functions = [r1cs, r1cs, sym, wtns, json_file, zkey, setup, setup]
    read = dict(zip(READERS, functions, strict=True))[reader]

    def target(data: bytes) -> None:
        try:
            read(data)
        except FormatError as error:
            assert str(error).startswith("input: ") and str(error).isprintable(), ascii(error)

    return target


def fuzz(reader: str, seconds: int, folder: Path) -> None:
    import atheris

    corpus, tokens = folder / "corpus", folder / "tokens"
    corpus.mkdir()
    for index, seed in enumerate(seeds(reader)):
        (corpus / str(index)).write_bytes(seed)
    flags = [f"-max_total_time={seconds}", "-timeout=20", "-rss_limit_mb=2048"]
    if "json" in reader:
        tokens.write_text("".join(json.dumps(token) + "\n" for token in JSON_TOKENS))
        flags.append(f"-dict={tokens}")
    atheris.Setup([sys.argv[0], str(corpus), *flags], make_target(reader))
    atheris.Fuzz()


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("reader", choices=READERS)
    parser.add_argument("seconds", type=int, nargs="?", default=600)
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.folder:
        fuzz(options.reader, options.seconds, options.folder)
        return 0
    # libFuzzer ends its process without any clean-up, so it gets one of its own.
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.call([sys.executable, *sys.argv, "--folder", folder])


if __name__ == "__main__":
    sys.exit(main())
