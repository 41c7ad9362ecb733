"""What `make demo` prints."""

import json
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_demo_reads_as_its_text_says(tmp_path):
    command = ["sh", "examples/circuit/demo.sh", sys.executable, tmp_path / "h.json"]
    text = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert len(json.loads((tmp_path / "h.json").read_text())) == 127
    assert "The honest proof verifies: True\nIt verifies for other public signals: False" in text

    bit = "main.InRange_42_1203.bits"
    equations = re.findall(r"^constraint \d+: (.*)", text, re.MULTILINE)
    assert equations == [f"(-1 + {bit}[0]) * ({bit}[0]) = 0", *["(-1 + S) * (S) = 0"] * 2]
    assert "it fails: 2 * 3 is 6, not 0" in text
    assert "so S is 1/2^31\n" in text and "so S is -1/2^31\n" in text
    assert f"- {bit}[28]/8" in text and text.index(f"{bit}[2] =") < text.index(f"{bit}[30] =")
    assert not re.search(r"\d{11}|\d\.\.\.\d", text)
