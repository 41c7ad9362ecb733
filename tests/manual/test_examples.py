"""Every example runs as a script, at its full size."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
HONEST_AND_TAMPERED = ["The honest proof verifies: True", "A tampered proof verifies: False"]
EXPECTED = {
    "blob.py": [
        "making a throwaway one",
        "cells: 128,",
        "recover the blob: True",
        "The proof verifies.",
    ],
    "cluster.py": ["100% Completed", "a quotient of degree 16382.", "at a random point: True"],
    "ipa.py": ["a proof of 24 points.", *HONEST_AND_TAMPERED, "for another value: False"],
    "lookup.py": [*HONEST_AND_TAMPERED, "A wrong witness: not in the table: 300 at row 17"],
    "spartan.py": [*HONEST_AND_TAMPERED, "for other public signals: False"],
    "stark.py": [*HONEST_AND_TAMPERED, "for another result: False"],
    "groth16.py": ["The honest proof verifies: True", "for other public signals: False"],
    "plonk.py": [
        "A circuit of 4096 rows has a proof of 624 bytes.",
        *HONEST_AND_TAMPERED,
        "It verifies for other public inputs: False",
        "A broken copy: the cells b[2] = 4 and a[2] = 3 differ, but both are wire 2",
        "A wrong witness: the constraint 'gate' is not zero at rows 999, 1000",
    ],
    "qap.py": [
        "16384 constraints give u, v and w of degree 16383, and h of degree 16382.",
        "u v - w = h t at a random point: True",
        "A wrong witness: the numerator is not zero at rows 998, 999",
    ],
}


@pytest.mark.parametrize(
    "name", sorted(path.name for path in EXAMPLES.glob("*.py") if "def main" in path.read_text())
)
@pytest.mark.slow
def test_script(name, tmp_path):
    command = [sys.executable, EXAMPLES / name]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert "UserWarning" not in result.stderr
    for line in EXPECTED[name]:
        assert line in result.stdout
