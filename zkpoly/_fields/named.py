"""The fields that have names, and how to find the prime, generator and name of any field."""

import operator
import re
from functools import lru_cache
from typing import SupportsIndex

from zkpoly._base.errors import FieldMismatchError
from zkpoly._base.factoring import is_prime, prime_factors
from zkpoly._base.integers import is_integer, parse_integer
from zkpoly._base.number_theory import has_order
from zkpoly._base.text import numeral

_BN254_BASE = 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47
_BLS12_377_BASE = (
    0x1AE3A4617C510EAC63B05C06CA1493B1A22D9F300F5138F << 192
    | 0x1EF3622FBA094800170B5D44300000008508C00000000001
)
_BLS12_381_BASE = (
    0x1A0111EA397FE69A4B1BA7B6434BACD764774B84F38512BF << 192
    | 0x6730D2A0F6B0F6241EABFFFEB153FFFFB9FEFFFFFFFFAAAB
)

# Each name has its modulus and its generator.
NAMED_FIELDS = {
    "bn254": (0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001, 5),
    "bls12-381": (0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001, 7),
    "bls12-377": (0x12AB655E9A2CA55660B44D1E5C37B00159AA76FED00000010A11800000000001, 22),
    "pallas": (0x40000000000000000000000000000000224698FC0994A8DD8C46EB2100000001, 5),
    "vesta": (0x40000000000000000000000000000000224698FC094CF91B992D30ED00000001, 5),
    "grumpkin": (_BN254_BASE, 3),
    "bw6-761": (_BLS12_377_BASE, 15),
    "stark252": (2**251 + 17 * 2**192 + 1, 3),
    "goldilocks": (2**64 - 2**32 + 1, 7),
    "babybear": (15 * 2**27 + 1, 31),
    "koalabear": (127 * 2**24 + 1, 3),
}
_NAME_OF_PRIME = {p: name for name, (p, _) in NAMED_FIELDS.items()}

# Stored files give these primes by number, and rely on what that means for a prime with no name. So
# in a file or a command, the number stands for the generator here, and is written back as a number.
# The 5 is the least non-residue, which stands in because p - 1 is too hard to factor.
GENERATORS_BY_NUMBER = {_BN254_BASE: 3, _BLS12_377_BASE: 5}

# A curve's coordinates lie in its base field. People mistake that for its scalar field, so an
# error names the curve when it sees one of these primes.
BASE_FIELDS = {_BN254_BASE: "bn254", _BLS12_381_BASE: "bls12-381"}

# circom's `--prime` has our names, but for these. It names each Pasta field after the curve whose
# coordinates lie in it, and not after the curve whose scalars do.
_CIRCOM_NAMES = {
    NAMED_FIELDS["vesta"][0]: "pallas",
    NAMED_FIELDS["pallas"][0]: "vesta",
    2**256 - 2**224 + 2**192 + 2**96 - 1: "secq256r1",
}
_SPELLINGS = {name.replace("-", ""): name for name in NAMED_FIELDS} | {
    "bn128": "bn254",
    "altbn128": "bn254",
}


def prime_of(name_or_prime: str | SupportsIndex) -> int:
    """The prime that a name, a numeral or an integer stands for. Any other is a ValueError."""
    if isinstance(name_or_prime, str):
        spelling = re.sub(r"[-_\s]", "", name_or_prime).lower()
        if spelling in _SPELLINGS:
            return NAMED_FIELDS[_SPELLINGS[spelling]][0]
        if not is_integer(name_or_prime) or name_or_prime.strip()[0] in "+-":
            known = ", ".join(NAMED_FIELDS)
            raise ValueError(f"unknown field {name_or_prime!r}; give a prime or one of {known}")
        p = parse_integer(name_or_prime)
    else:
        p = operator.index(name_or_prime)
    if p not in _NAME_OF_PRIME and not is_prime(p):
        raise ValueError(f"{numeral(p)} is not a prime")
    try:
        str(p)
    except ValueError:
        raise ValueError(
            f"the prime {numeral(p)} is too long: a field's name has all its digits, "
            "and sys.set_int_max_str_digits allows fewer"
        ) from None
    return p


@lru_cache(maxsize=64)
def least_generator(p: int) -> int | None:
    """The least generator of the group modulo p, or None if p - 1 is too hard to factor."""
    if p in _NAME_OF_PRIME:
        return NAMED_FIELDS[_NAME_OF_PRIME[p]][1]
    primes = prime_factors(p - 1)
    if primes is None:
        return None
    return next(g for g in range(1, p) if has_order(g, p - 1, primes, p))


def name_of(p: int) -> str:
    """What messages call the field of this prime, such as "bn254" or "GF(17)"."""
    return _NAME_OF_PRIME.get(p) or f"GF({p})"


def circom_name(p: int) -> str:
    """The field's name, followed by circom's name for it if that is another."""
    if p in _CIRCOM_NAMES:
        return f"{name_of(p)} (circom's --prime {_CIRCOM_NAMES[p]})"
    return name_of(p)


def check_same_field(p: int, other: int) -> None:
    if p != other:
        raise FieldMismatchError(f"cannot mix elements of {name_of(p)} and {name_of(other)}")
