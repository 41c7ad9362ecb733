"""The provers of examples/groth16.py and examples/plonk.py, on the circuit of gnark's peer.

That is so many rounds of x <- x^3 + step + round as fit n rows. The step and the last x are public.
"""

import json
import tempfile
from functools import cache
from pathlib import Path

from zkpoly import Vector, circom, kzg

from ..inputs import random_integer, scratch_folder
from ..model import Builder, Field, Task
from .examples import load_example
from .zkey import write_zkey

_PUBLIC = 2
_ONE, _STEP, _RESULT, _SECRET = range(4)  # the first wires of the R1CS


def _secret_and_step(field: Field) -> tuple[int, int]:
    return random_integer(field, 1), random_integer(field, 2)


def _for_gnark(n: int, rounds: int, public: Vector) -> tuple[Vector]:
    secret, _ = _secret_and_step(public.field)
    return (Vector.concat([[n, rounds, secret], public]),)


def _r1cs_rounds(n: int) -> int:
    """The last constraint, the constant and the public signals take a row each."""
    return (n - 2 - _PUBLIC) // 2


@cache
def _key_file_and_witness(field: Field, n: int) -> tuple[Path, Vector]:
    """As in gnark's R1CS, a square and a cube have wires, and each later x is a combination."""
    p, (value, step) = field.order, _secret_and_step(field)
    x, witness = {_SECRET: "1"}, [1, step, 0, value]
    constraints: list[list[dict[int, str]]] = []
    for i in range(_r1cs_rounds(n)):
        square, cube = {len(witness): "1"}, {len(witness) + 1: "1"}
        constraints += [x, x, square], [square, x, cube]
        witness += value**2, value**3
        x, value = cube | {_STEP: "1", _ONE: str(i)}, (value**3 + step + i) % p
    constraints.append([{_ONE: "1"}, x, {_RESULT: "1"}])
    witness[_RESULT] = value

    folder = Path(tempfile.mkdtemp(dir=scratch_folder()))  # Each field and size keeps its own key.
    counts = {"nVars": len(witness), "nOutputs": 0, "nPubInputs": _PUBLIC, "nPrvInputs": 1}
    content = counts | {
        "prime": str(p),
        "nConstraints": len(constraints),
        "constraints": constraints,
    }
    (folder / "cubes.json").write_text(json.dumps(content))
    circuit = circom.read_r1cs(folder / "cubes.json")
    write_zkey(folder / "cubes.zkey", circuit, load_example("groth16").setup(circuit))
    return folder / "cubes.zkey", Vector(field, witness)


def groth16(field: Field, n: int) -> Task:
    example, (path, witness) = load_example("groth16"), _key_file_and_witness(field, n)
    key, public = circom.read_zkey(path), witness[1 : 1 + _PUBLIC]
    return Task(
        lambda: example.prove(key, witness),
        lambda proof: key.domain.size == n and example.verify(key, public, proof),
        call="groth16",
        inputs=_for_gnark(n, _r1cs_rounds(n), public),
    )


def read_zkey(field: Field, n: int) -> Task:
    example, (path, witness) = load_example("groth16"), _key_file_and_witness(field, n)
    return Task(
        lambda: circom.read_zkey(path),
        lambda key: example.verify(key, witness[1 : 1 + _PUBLIC], example.prove(key, witness)),
    )


def plonk(field: Field, n: int) -> Task:
    example, rounds = load_example("plonk"), (n - 1 - _PUBLIC) // 3
    gates, witness = example.cubing_circuit(field, rounds, *_secret_and_step(field))
    powers = kzg.Setup.throwaway(field, n + example.SPARE_POWERS, seed=1)
    key, public = example.setup(powers, gates, _PUBLIC), witness[:_PUBLIC]
    example.prove(key, witness)  # The first proof completes the key, whose columns keep cosets.
    return Task(
        lambda: example.prove(key, witness),
        lambda proof: example.verify(key.verifying, public, proof),
        call="plonk",
        inputs=_for_gnark(n, rounds, public),
    )


OPERATIONS: dict[str, Builder] = {
    "groth16-prover": groth16,
    "plonk-prover": plonk,
    "read-zkey": read_zkey,
}
