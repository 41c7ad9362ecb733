"""An Ethereum blob: its KZG commitment, a proof, its 128 cells, and its recovery from half.

See EIP-4844 and EIP-7594. A blob is a polynomial's values on a bit-reversed domain.
"""

import argparse
import hashlib
from pathlib import Path

import numpy as np

from zkpoly import BLS12_381 as F
from zkpoly import Domain, FormatError, Poly, Vector, kzg
from zkpoly.curves import Curve, Point

DOMAIN = Domain(F, 4096, order="bit-reversed", convention="ethereum")
EXTENDED = DOMAIN.extend(2)
ELEMENT_BYTES, CELL_SIZE, CELLS = 32, 64, 128
CELL_BYTES = CELL_SIZE * ELEMENT_BYTES


def read_setup(path: Path) -> kzg.Setup:
    setup = kzg.Setup.read(path, DOMAIN.size)
    if setup.field.order != F.order:
        raise FormatError(f"{path} is a set-up for {setup.g1.curve.name}, not for bls12-381")
    return setup


def read_elements(name: str, data: bytes, count: int) -> Vector:
    if len(data) != count * ELEMENT_BYTES:
        raise FormatError(f"{name} must have {count * ELEMENT_BYTES} bytes, not {len(data)}")
    try:
        return Vector.from_bytes(F, data, "big")  # refuses a value of p or more
    except FormatError as error:
        raise FormatError(f"{name}: {error}") from error


def read_blob(blob: bytes) -> Poly:
    return DOMAIN.interpolate(read_elements("the blob", blob, DOMAIN.size))


def read_point(name: str, data: bytes) -> Point:
    try:
        return Point.from_bytes(Curve(F), data, "ethereum")  # checks the subgroup too
    except FormatError as error:
        raise FormatError(f"{name} is not a compressed point of G1: {error}") from error


def blob_to_kzg_commitment(setup: kzg.Setup, blob: bytes) -> bytes:
    return setup.commit(read_blob(blob)).to_bytes("ethereum")


def compute_kzg_proof(setup: kzg.Setup, blob: bytes, z: bytes) -> tuple[bytes, bytes]:
    """The proof and y = f(z). The point may be any element, one of the domain included."""
    y, proof = setup.open(read_blob(blob), read_elements("z", z, 1)[0])
    return proof.to_bytes("ethereum"), bytes(y)


def verify_kzg_proof(setup: kzg.Setup, commitment: bytes, z: bytes, y: bytes, proof: bytes) -> bool:
    point, value = read_elements("z", z, 1)[0], read_elements("y", y, 1)[0]
    committed, quotient = read_point("the commitment", commitment), read_point("the proof", proof)
    return setup.verify(committed, point, value, quotient)


def compute_cells(blob: bytes) -> list[bytes]:
    """The same polynomial on twice as many points. In bit-reversed order the blob comes first."""
    return cells_of(read_blob(blob))


def cells_of(f: Poly) -> list[bytes]:
    data = EXTENDED.evaluate(f).to_bytes("big")
    return [data[start : start + CELL_BYTES] for start in range(0, len(data), CELL_BYTES)]


def recover_cells(indices: list[int], cells: list[bytes]) -> list[bytes]:
    """All 128 cells, from any 64 or more. The first 64 of them, joined, are the blob.

    The cells may come in any order, although Ethereum's test vectors accept only ascending order.

    Let Z vanish on the missing cells. Then the values of f Z are known everywhere, and f is f Z
    over Z on a coset. X^64 is a constant on each cell, so Z is a short polynomial in X^64.
    """
    known = checked_cells(indices, cells)
    data = b"".join(known.get(i, bytes(CELL_BYTES)) for i in range(CELLS))
    values = read_elements("the 128 cells in order", data, EXTENDED.size)

    constants = Domain(F, CELLS, order="bit-reversed", convention="ethereum")  # of the cells
    short = Poly.from_roots(F, constants.points[[i for i in range(CELLS) if i not in known]])
    cell_of_row = np.arange(EXTENDED.size) // CELL_SIZE
    product = EXTENDED.intt(values * constants.evaluate(short)[cell_of_row])

    coset, inverses = EXTENDED.coset(7), 1 / constants.coset(7**CELL_SIZE).evaluate(short)
    f = coset.interpolate(coset.ntt(product) * inverses[cell_of_row])
    if f.degree >= DOMAIN.size:
        raise FormatError("these cells do not all come from one blob")
    return cells_of(f)


def checked_cells(indices: list[int], cells: list[bytes]) -> dict[int, bytes]:
    if len(indices) != len(cells):
        raise FormatError(f"there are {len(indices)} indices, but {len(cells)} cells")
    known: dict[int, bytes] = {}
    for index, cell in zip(indices, cells, strict=True):
        if index not in range(CELLS):
            raise FormatError(f"the cell index {index} is out of range: it must be below {CELLS}")
        if index in known:
            raise FormatError(f"cell {index} is repeated")
        if len(cell) != CELL_BYTES:
            raise FormatError(f"cell {index} must have {CELL_BYTES} bytes, not {len(cell)}")
        known[index] = cell
    if 2 * len(known) < CELLS:
        raise FormatError(
            f"too many cells are missing: {len(known)} are given, of {CELLS // 2} needed"
        )
    return known


def hexadecimal(text: str) -> bytes:
    return bytes.fromhex(text.removeprefix("0x"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("setup", nargs="?", type=Path, help="Ethereum's set-up, as text or JSON")
    parser.add_argument("--blob", type=Path, help="a file of 131,072 bytes (default: random)")
    parser.add_argument("--z", type=hexadecimal, help="32 bytes in hex (default: random)")
    args = parser.parse_args()

    if args.setup is None:
        print(
            "No trusted set-up given: making a throwaway one, whose proofs only this run accepts."
        )
    try:
        setup = read_setup(args.setup) if args.setup else kzg.Setup.throwaway(F, DOMAIN.size)
        blob = (
            args.blob.read_bytes() if args.blob else Vector.random(F, DOMAIN.size).to_bytes("big")
        )
        z = Vector.random(F, 1).to_bytes("big") if args.z is None else args.z
        commitment = blob_to_kzg_commitment(setup, blob)
        proof, y = compute_kzg_proof(setup, blob, z)
    except (OSError, ValueError) as error:
        parser.error(str(error))

    for name, data in {"commitment": commitment, "z": z, "y": y, "proof": proof}.items():
        print(f"{name}: 0x{data.hex()}")
    cells = compute_cells(blob)
    print(f"cells: {len(cells)}, with SHA-256 {hashlib.sha256(b''.join(cells)).hexdigest()}")
    recovered = recover_cells(list(range(1, CELLS, 2)), cells[1::2])
    print("The odd cells recover the blob:", b"".join(recovered[: CELLS // 2]) == blob)
    if not verify_kzg_proof(setup, commitment, z, y, proof):
        raise SystemExit("The proof does not verify.")
    print("The proof verifies.")


if __name__ == "__main__":
    main()
