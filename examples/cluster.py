"""The quotient of a wide circuit on Dask, from one file for each column.

The constraints and the call are those of one machine. Only the columns differ: each is a promise
to read a file, so the workers load them and this process never does.
"""

import argparse
import hashlib
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import dask
from distributed import Client, LocalCluster, progress

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Transcript, Vector, vanishing_quotient


class ClientWithBar(Client):  # type: ignore[misc]
    """Shows Dask's progress bar while it computes."""

    def get(self, graph: Any, keys: Any, **options: Any) -> Any:
        futures = super().get(graph, keys, **options | {"sync": False})
        progress(futures)
        print()
        return self.gather(futures)


def write_columns(folder: Path, count: int, rows: int) -> tuple[list[Path], bytes]:
    """Each column is the product of the two before it, one of them rotated. The hash stands in
    for the commitments of a real protocol."""
    paths, digest = [folder / f"column-{i}.bin" for i in range(count)], hashlib.sha256()
    a, b = Vector.random(F, rows, seed=1), Vector.random(F, rows, seed=2)
    for path in paths:
        with path.open("xb") as file:
            file.write(data := a.to_bytes("little"))
        digest.update(data)
        a, b = b, a * b.roll(-1)
    return paths, digest.digest()


def read_column(path: Path) -> Vector:
    return Vector.from_bytes(F, path.read_bytes(), "little")


def prove(paths: list[Path], digest: bytes, rows: int) -> None:
    H, transcript = Domain(F, rows), Transcript(F, "zkpoly cluster example")
    columns = [Column(H, dask.delayed(read_column)(path)) for path in paths]
    triples = zip(columns, columns[1:], columns[2:], strict=False)
    constraints = {f"gate {i}": a * b.rotate(1) - c for i, (a, b, c) in enumerate(triples)}

    transcript.absorb(digest)
    alpha = transcript.challenge()
    t = vanishing_quotient(constraints, H, challenge=alpha)
    print(f"{len(paths)} columns of {rows} rows give a quotient of degree {t.degree}.")

    transcript.absorb(t)
    z = transcript.challenge()
    numerator: Any = sum(alpha**i * e for i, e in enumerate(constraints.values()))
    print("It is right at a random point:", bool(numerator(z) == t(z) * H.vanishing_at(z)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", help="its address (default: start a local cluster)")
    parser.add_argument(
        "--folder", help="where to keep the files meanwhile; every worker must see it"
    )
    parser.add_argument("--columns", type=int, default=64)
    parser.add_argument("--log-rows", type=int, default=14)
    args = parser.parse_args()
    if args.columns < 3 or not 0 <= args.log_rows <= 28:
        parser.error("the circuit needs 3 or more columns, of 2^0 to 2^28 rows")

    with ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(dir=args.folder))
            cluster = args.scheduler or stack.enter_context(
                LocalCluster(
                    n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
                )
            )
            stack.enter_context(ClientWithBar(cluster))
            paths, digest = write_columns(Path(folder).resolve(), args.columns, 2**args.log_rows)
            prove(paths, digest, 2**args.log_rows)
        except (OSError, ValueError, MemoryError) as error:
            parser.error(str(error))


if __name__ == "__main__":
    main()
