"""How each library lays a point out in bytes. docs/conventions.md has the same table in words."""

from collections.abc import Callable
from typing import Any, NamedTuple

from zkpoly._algorithms.curves.equation import has_large_y, has_odd_y
from zkpoly._algorithms.curves.group import Booleans, Group
from zkpoly._fields.arguments import describe
from zkpoly._kernel import Array
from zkpoly._kernel.interface import ByteOrder


class Flags(NamedTuple):
    """The spare bits of the most significant byte, for each kind of point."""

    positive: int
    negative: int
    infinity: int
    is_negative: Callable[[Group, Array], Booleans] = has_large_y


class Layout(NamedTuple):
    """x, and then y unless it is compressed. Apart from its flags, infinity is all zeros."""

    byteorder: ByteOrder
    flags: Flags | None = None
    compressed: bool = False
    high_part_first: bool = False  # In G2, c1 comes before c0.
    padding: int = 0  # So many zero bytes come before each number.
    extra_byte: bool = False  # The flags follow in a byte of their own.
    montgomery: bool = False  # Each number of w bytes is stored times 2^(8 w).

    def numbers(self, group: Group) -> int:
        return group.degree if self.compressed else group.parts

    def size(self, group: Group) -> int:
        return self.numbers(group) * (self.padding + group.kernel.byte_width) + self.extra_byte


LITTLE, BIG = Layout("little"), Layout("big")
SNARKJS = Layout("little", montgomery=True)

_HIGH_FIRST = Layout("big", high_part_first=True)
_ZCASH = [
    _HIGH_FIRST._replace(flags=Flags(0x80, 0xA0, 0xC0), compressed=True),
    _HIGH_FIRST._replace(flags=Flags(0, 0, 0x40)),
]
_ARKWORKS = [Layout("little", Flags(0, 0x80, 0x40), compressed) for compressed in (True, False)]
_GNARK = _HIGH_FIRST._replace(flags=Flags(0x80, 0xC0, 0x40), compressed=True)

_BN_CYCLE, _PASTA = ["bn254", "grumpkin"], ["pallas", "vesta"]

# A convention, the curves that a row is for, and their layouts with the default one first.
_TABLE = [
    ("arkworks", _BN_CYCLE, _ARKWORKS),
    ("arkworks", ["bls12-381"], _ZCASH),
    ("arkworks", _PASTA, [layout._replace(extra_byte=True) for layout in _ARKWORKS]),
    ("gnark", _BN_CYCLE, [_GNARK, _HIGH_FIRST]),
    ("gnark", ["bls12-381"], _ZCASH),
    ("halo2", _BN_CYCLE, [Layout("little", Flags(0, 0x80, 0x40, has_odd_y), True), LITTLE]),
    ("halo2", _PASTA, [Layout("little", Flags(0, 0x80, 0, has_odd_y), True), LITTLE]),
    ("ethereum", ["bn254"], [_HIGH_FIRST]),
    ("ethereum", ["bls12-381"], [_ZCASH[0], Layout("big", padding=16)]),
]


def layout_of(group: Group, convention: Any, compressed: Any) -> Layout:
    """`compressed=None` takes the compressed form if there is one."""
    choices = {name: layouts for name, curves, layouts in _TABLE if group.name in curves}
    if not isinstance(convention, str) or convention not in choices:
        known = ", ".join(choices)
        raise ValueError(f"{group.name} has no convention {convention!r:.60}; choose from {known}")
    if compressed is None:
        return choices[convention][0]
    if compressed not in (True, False):
        raise TypeError(f"compressed must be True, False or None, not {describe(compressed)}")
    for layout in choices[convention]:
        if layout.compressed == compressed:
            return layout
    raise ValueError(f"the convention {convention!r} has no compressed form for {group.name}")
