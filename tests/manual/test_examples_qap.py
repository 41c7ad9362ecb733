"""The QAP example against the textbook construction, column by column, in python-flint."""

import math
import runpy
from pathlib import Path
from types import SimpleNamespace

import flint
import pytest

from zkpoly import BN254, NotDivisibleError

qap = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "examples/qap.py")))
P = BN254.order
RING = flint.fmpz_mod_poly_ctx(P)


@pytest.mark.parametrize("n", [1, 2, 15, 16, 17])
def test_polynomials_match_the_textbook(n, backend):
    constraints, witness = qap.chain_circuit(n, start=3)
    t = math.prod(RING([-x, 1]) for x in range(1, n + 1))
    others = [t // RING([-x, 1]) for x in range(1, n + 1)]
    basis = [f * f(x) ** -1 for x, f in enumerate(others, start=1)]

    def column(matrix, wire):
        return sum(f * row.get(wire, 0) for f, row in zip(basis, matrix, strict=True))

    u, v, w = (
        sum(column(matrix, wire) * value for wire, value in enumerate(witness))
        for matrix in zip(*constraints, strict=True)
    )
    h, remainder = divmod(u * v - w, t)
    assert remainder == 0
    assert [RING(f.coeffs.tolist()) for f in qap.to_qap(constraints, witness)] == [u, v, w, h]


def test_a_wrong_output_names_the_last_constraint(backend):
    constraints, witness = qap.chain_circuit(10, start=3)
    witness[-1] += 1
    with pytest.raises(NotDivisibleError) as caught:
        qap.to_qap(constraints, witness)
    assert caught.value.rows == [9]
