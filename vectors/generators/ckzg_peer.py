"""Ethereum blobs through ckzg, which shows neither coefficients nor quotients.

FLINT supplies those, and ckzg vouches for a quotient by committing to it.
"""

import importlib
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cases import REVERSED, Cases, Json
from flint_peer import NAME, Flint
from peers import Peer

# Neither package ships type information.
ckzg: Any = importlib.import_module("ckzg")
curve: Any = importlib.import_module("py_arkworks_bls12381")

BLOB_SIZE = 4096


def blob_cases(c: Cases) -> None:
    # Two-byte inputs keep the file small; the outputs are of full width all the same.
    blob = c.domain(BLOB_SIZE, order=REVERSED)
    for name, z in (("outside", c.scalar()), ("inside", c.root(BLOB_SIZE) ** 5)):
        values = c.random(BLOB_SIZE, below=2**16)
        c.add(f"blob, {name} the domain", "opening_quotient", blob, values=values, z=z)
    extension = c.domain(BLOB_SIZE, c.root(2 * BLOB_SIZE), REVERSED)
    c.add("cells 64 to 127", "ntt", extension, coeffs=c.random(BLOB_SIZE, below=2**16))


def throwaway_setup(c: Cases) -> Any:
    """A set-up whose secret is public. Field elements do not depend on the secret."""
    secret, p, n = c.scalar(), c.p, BLOB_SIZE
    powers = [pow(secret, i, p) for i in range(n)]
    points = [pow(c.root(n), i, p) for i in range(n)]
    vanishing = pow(secret, n, p) - 1
    lagrange = [vanishing * x * pow(n * (secret - x), -1, p) % p for x in points]
    g1, g2 = curve.G1Point(), curve.G2Point()
    lines = [str(n), "65"]
    for base, scalars in ((g1, lagrange), (g2, powers[:65]), (g1, powers)):
        lines += [bytes((base * curve.Scalar(k)).to_compressed_bytes()).hex() for k in scalars]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trusted_setup.txt")
        path.write_text("\n".join(lines) + "\n")
        return ckzg.load_trusted_setup(str(path), 0)


def pack(decimals: list[str]) -> bytes:
    return b"".join(int(decimal).to_bytes(32, "big") for decimal in decimals)


def unpack(data: bytes) -> list[str]:
    return [str(int.from_bytes(data[i : i + 32], "big")) for i in range(0, len(data), 32)]


def answer(c: Cases) -> list[Json | None]:
    setup, library = throwaway_setup(c), Flint(c.p)

    def cells(case: Json) -> Json:
        f = library.poly(case["input"]["coeffs"])
        blob = pack(library.evaluate(c.domain(BLOB_SIZE, order=REVERSED), f))
        return {"values": unpack(b"".join(ckzg.compute_cells(blob, setup)[64:]))}

    def opening(case: Json) -> Json:
        given = case["input"]
        proof, value = ckzg.compute_kzg_proof(pack(given["values"]), pack([given["z"]]), setup)
        quotient = library.compute(case)["quotient"]
        if ckzg.blob_to_kzg_commitment(pack(quotient), setup) != proof:
            raise RuntimeError(f"{case['name']}: FLINT's quotient does not give ckzg's proof")
        return {"value": unpack(value)[0], "quotient": quotient}

    return [cells(case) if case["op"] == "ntt" else opening(case) for case in c.cases]


CKZG = Peer(
    "ckzg",
    f"ckzg {version('ckzg')} gave the cells and each opening's value. {NAME} gave the blob behind "
    "the cells, and the quotients; ckzg's commitment to each quotient equals its own proof",
    answer,
)
