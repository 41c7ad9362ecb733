"""Whole processes, from their start to their exit."""

import compileall
import json
import subprocess
import sys

import zkpoly
from zkpoly import circom

from ..model import Builder, Field, Task
from .synthetic_circuit import write_circuit, write_witness


def _python(*arguments: str) -> bytes:
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True).stdout


def quotient_command(field: Field, n: int) -> Task:
    compileall.compile_dir(zkpoly.__path__[0], quiet=1)  # as an install does, and NumPy's did
    path, witness, _, _ = write_circuit(field, n)
    witness_path = path.with_suffix(".wtns")
    write_witness(witness_path, witness)
    h = circom.read_r1cs(path).quotient(witness)
    return Task(
        lambda: _python("-m", "zkpoly", "quotient", str(path), str(witness_path)),
        lambda output: h.coeffs == json.loads(output),
    )


def bare_imports(field: Field, n: int) -> Task:
    return Task(lambda: _python("-c", "import numpy, gmpy2"), lambda output: output == b"")


OPERATIONS: dict[str, Builder] = {
    "quotient-command": quotient_command,
    "import-numpy-and-gmpy2": bare_imports,
}
