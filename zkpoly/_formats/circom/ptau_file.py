"""The powers of tau in a ceremony's .ptau file, of which only the wanted ones are read."""

from functools import partial

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content
from zkpoly._formats.circom.points import check_count, read_curves, read_points
from zkpoly._formats.circom.sections import read_sections, require_sections
from zkpoly._formats.powers import StoredPowers

_SECTIONS = {1: "header", 2: "G1", 3: "G2"}
_HIGHEST_POWER = 32  # Neither curve's scalars have a domain of more than 2^32 points.


def parse_ptau(source: str, data: Content) -> tuple[StoredPowers, StoredPowers]:
    sections = read_sections(source, data, b"ptau", [1], _SECTIONS, required=1)
    header = sections[1]
    g1, g2 = read_curves(header)
    power = header.number(4, "the power")
    if power > _HIGHEST_POWER:
        raise header.error(f"the power must be at most {_HIGHEST_POWER}, not {power}")
    header.number(4, "the ceremony's power")
    header.finish()
    if sections.keys() == {1}:
        raise FormatError(
            f"{source}: this .ptau file has no points, as after `import response -nopoints`. "
            "Use the ceremony's final file"
        )
    require_sections(source, sections, _SECTIONS, 3)
    found = []
    for curve, section, count in (
        (g1, sections[2], 2 ** (power + 1) - 1),
        (g2, sections[3], 2**power),
    ):
        what = f"the list of powers in G{curve.group}"
        check_count(section, curve, count, what)
        found.append(StoredPowers(count, partial(read_points, section, curve, what=what)))
    return found[0], found[1]
