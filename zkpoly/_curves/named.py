"""The groups that have names, and their constants."""

from typing import Any

from zkpoly._algorithms.curves.group import Group, Twist
from zkpoly._base.errors import FieldMismatchError
from zkpoly._base.integers import is_integer
from zkpoly._base.text import abbreviated, quoted
from zkpoly._fields.arguments import integer
from zkpoly._fields.context import Context, context_named, context_of
from zkpoly._fields.named import NAMED_FIELDS
from zkpoly._kernel.affine import Quadratic

# Each curve with a pairing belongs to a family, whose numbers are polynomials in one parameter.
_BN = 0x44E992B44A6909F1
_BN_R = NAMED_FIELDS["bn254"][0]
_BN_Q = _BN_R + 6 * _BN**2
_BN_TWIST = Twist(Quadratic(9, 1), divides_b=True, loop=6 * _BN + 2, ends_with_frobenius=True)
_BN_TWISTED_B = 3 * pow(_BN_TWIST.xi, -1, _BN_Q) % _BN_Q

_BLS = -0xD201000000010000
_BLS_R = NAMED_FIELDS["bls12-381"][0]
_BLS_COFACTOR = (_BLS - 1) ** 2 // 3
_BLS_Q = _BLS_COFACTOR * _BLS_R + _BLS
_BLS_TWIST = Twist(Quadratic(1, 1), divides_b=False, loop=-_BLS, ends_with_frobenius=False)
_BLS_TWISTED_COFACTOR = (
    sum(c * _BLS**i for i, c in enumerate([13, -4, -4, 6, -4, 0, 5, -4, 1])) // 9
)

_PALLAS_R, _VESTA_R = NAMED_FIELDS["pallas"][0], NAMED_FIELDS["vesta"][0]

_BN_G2_GENERATOR = (
    0x1800DEEF121F1E76426A00665E5C4479674322D4F75EDADD46DEBD5CD992F6ED,
    0x198E9393920D483A7260BFB731FB5D25F1AA493335A9E71297E485B7AEF312C2,
    0x12C85EA5DB8C6DEB4AAB71808DCB408FE3D1E7690C43D37B4CE6CC0166FA7DAA,
    0x90689D0585FF075EC9E99AD690C3395BC4B313370B38EF355ACDADCD122975B,
)
_BLS_G1_GENERATOR = (
    0x17F1D3A73197D7942695638C4FA9AC0FC3688C4F9774B905 << 192
    | 0xA14E3A3F171BAC586C55E83FF97A1AEFFB3AF00ADB22C6BB,
    0x8B3F481E3AAA0F1A09E30ED741D8AE4FCF5E095D5D00AF6 << 192
    | 0x00DB18CB2C04B3EDD03CC744A2888AE40CAA232946C5E7E1,
)
_BLS_G2_GENERATOR = (
    0x24AA2B2F08F0A91260805272DC51051C6E47AD4FA403B02 << 192
    | 0xB4510B647AE3D1770BAC0326A805BBEFD48056C8C121BDB8,
    0x13E02B6052719F607DACD3A088274F65596BD0D09920B61A << 192
    | 0xB5DA61BBDC7F5049334CF11213945D57E5AC7D055D042B7E,
    0xCE5D527727D6E118CC9CDC6DA2E351AADFD9BAA8CBDD3A7 << 192
    | 0x6D429A695160D12C923AC9CC3BACA289E193548608B82801,
    0x606C4A02EA734CC32ACD2B02BC28B99CB3E287E85A763AF << 192
    | 0x267492AB572E99AB3F370D275CEC1DA1AAA9075FF05F79BE,
)
_GRUMPKIN_GENERATOR = (1, 0x2CF135E7506A45D632D270D45F1181294833FC48D823F272C)

_GROUPS = [
    Group("bn254", _BN_Q, _BN_R, b=(3,), generator=(1, 2)),
    Group(
        "bn254",
        _BN_Q,
        _BN_R,
        b=(_BN_TWISTED_B.c0, _BN_TWISTED_B.c1),
        generator=_BN_G2_GENERATOR,
        cofactor=2 * _BN_Q - _BN_R,
        twist=_BN_TWIST,
    ),
    Group("bls12-381", _BLS_Q, _BLS_R, b=(4,), generator=_BLS_G1_GENERATOR, cofactor=_BLS_COFACTOR),
    Group(
        "bls12-381",
        _BLS_Q,
        _BLS_R,
        b=(4, 4),
        generator=_BLS_G2_GENERATOR,
        cofactor=_BLS_TWISTED_COFACTOR,
        twist=_BLS_TWIST,
    ),
    Group("grumpkin", _BN_R, _BN_Q, b=(_BN_R - 17,), generator=_GRUMPKIN_GENERATOR),
    Group("pallas", _VESTA_R, _PALLAS_R, b=(5,), generator=(_VESTA_R - 1, 2)),
    Group("vesta", _PALLAS_R, _VESTA_R, b=(5,), generator=(_PALLAS_R - 1, 2)),
]
# G1's coordinates have one part and G2's two, so a group's number is its degree.
GROUPS = {(group.name, group.degree): group for group in _GROUPS}

_CHOICES = "choose from bn254 and bls12-381, each with group 1 or 2, and grumpkin, pallas and vesta"
_CHOICES_OF_G2 = "choose from bn254 and bls12-381, which alone have a group 2 and a pairing"


def find_group(name_or_field: Any, number: Any) -> tuple[Context, Group]:
    """The scalars' field and the group that the arguments of `Curve` stand for."""
    number = integer(number, "the group")
    is_name = isinstance(name_or_field, str)
    choices = _CHOICES_OF_G2 if number == 2 else _CHOICES
    try:
        context = context_named(name_or_field) if is_name else context_of(name_or_field)
    except ValueError:
        context = None
    if (
        context is None
        or (context.name, 1) not in GROUPS
        or (is_name and is_integer(name_or_field))
    ):
        given = f"is named {quoted(name_or_field)}" if is_name else "here has these scalars"
        raise ValueError(f"no curve {given}; {choices}")
    if (context.name, number) not in GROUPS:
        raise ValueError(f"{context.name} has no group {abbreviated(number)}; {choices}")
    return context, GROUPS[context.name, number]


def title_of(group: Group) -> str:
    """What messages call the group, such as "bn254's G2" or "pallas"."""
    return f"{group.name}'s G{group.degree}" if (group.name, 2) in GROUPS else group.name


def check_same_group(group: Group, other: Group) -> None:
    if group is not other:
        raise FieldMismatchError(f"cannot mix points of {title_of(group)} and {title_of(other)}")
