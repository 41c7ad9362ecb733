"""Reads the first powers of tau from any kind of set-up file."""

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content
from zkpoly._base.text import counted, numeral
from zkpoly._curves.types import Points
from zkpoly._formats import ethereum_setup
from zkpoly._formats.circom.kinds import SETUP, refuse_other_kinds, start_of_text
from zkpoly._formats.circom.ptau_file import parse_ptau


def parse_setup(
    source: str, data: Content, size: int | None, g2_size: int
) -> tuple[Points, Points]:
    """So many powers in G1, or all of them, and so many in G2. Each is checked only on its own."""
    refuse_other_kinds(source, data, SETUP)
    # A file that is cut short within its magic bytes counts as a .ptau file too.
    if b"ptau".startswith(data[:4].tobytes()):
        g1, g2 = parse_ptau(source, data)
    elif "{" in start_of_text(data):
        g1, g2 = ethereum_setup.parse_json(source, data.tobytes())
    else:
        g1, g2 = ethereum_setup.parse_text(source, data.tobytes())
    size = g1.available if size is None else size
    for name, wanted, powers, group in ("size", size, g1, "G1"), ("g2_size", g2_size, g2, "G2"):
        if powers.available < 2:
            raise FormatError(
                f"{source}: a set-up needs two powers in {group}, which the file lacks"
            )
        if wanted > powers.available:
            raise ValueError(
                f"{source}: {name} is {numeral(wanted)}, but the file has only "
                f"{counted(powers.available, 'power')} in {group}"
            )
    return g1.read_first(size), g2.read_first(g2_size)
