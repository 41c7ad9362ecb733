"""The curve and the points in snarkjs's .ptau and .zkey files."""

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content
from zkpoly._base.text import counted
from zkpoly._curves.encoding import decode
from zkpoly._curves.layouts import SNARKJS
from zkpoly._curves.named import GROUPS
from zkpoly._curves.types import Curve, Points, group_of, points_of
from zkpoly._formats.circom.sections import Reader

_CURVE_OF_PRIME = {group.q: group.name for group in GROUPS.values() if group.degree == 2}


def read_curves(header: Reader[Content]) -> tuple[Curve, Curve]:
    """G1 and G2, from the size of a coordinate and the coordinates' prime."""
    width = header.number(4, "the size of a coordinate")
    name = _CURVE_OF_PRIME.get(header.number(width, "the prime")) if width in (32, 48) else None
    if name is None or GROUPS[name, 1].kernel.byte_width != width:
        raise header.error("the curve is neither BN254 nor BLS12-381")
    return Curve(name), Curve(name, 2)


def check_count(section: Reader[Content], curve: Curve, count: int, what: str) -> None:
    """Refuses a section that does not have the size of so many points."""
    size, found = count * SNARKJS.size(group_of(curve)), len(section.remaining)
    if found != size:
        raise section.error(
            f"by the header, {what} has {counted(count, 'point')} in {size} bytes, "
            f"but its section has {found}"
        )


def read_points(section: Reader[Content], curve: Curve, count: int, what: str) -> Points:
    group = group_of(curve)
    data = section.take(count * SNARKJS.size(group), what).tobytes()
    try:
        return points_of(curve, decode(group, SNARKJS, data))
    except FormatError as error:
        raise section.error(f"in {what}, {error}") from None
