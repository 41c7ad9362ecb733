"""Prime fields, as galois classes."""

import operator
import re
from functools import lru_cache
from typing import Any, SupportsIndex

import galois

from ._errors import FieldMismatchError
from ._kernel import Kernel, kernel_for
from ._number_theory import has_order, is_prime, is_square, least_non_residue, prime_factors

Field = type[galois.FieldArray]
Element = galois.FieldArray

# The modulus and the generator.
NAMED_FIELDS = {
    "bn254": (0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001, 5),
    "bls12-381": (0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001, 7),
    "bls12-377": (0x12AB655E9A2CA55660B44D1E5C37B00159AA76FED00000010A11800000000001, 22),
    "pallas": (0x40000000000000000000000000000000224698FC0994A8DD8C46EB2100000001, 5),
    "vesta": (0x40000000000000000000000000000000224698FC094CF91B992D30ED00000001, 5),
    "stark252": (2**251 + 17 * 2**192 + 1, 3),
    "goldilocks": (2**64 - 2**32 + 1, 7),
    "babybear": (15 * 2**27 + 1, 31),
    "koalabear": (127 * 2**24 + 1, 3),
}
_NAME_OF_PRIME = {p: name for name, (p, _) in NAMED_FIELDS.items()}
_SPELLINGS = {name.replace("-", ""): name for name in NAMED_FIELDS} | {
    "bn128": "bn254",
    "altbn128": "bn254",
}

# Below this, galois may build logarithm tables, which only a true generator fills.
_TABLE_LIMIT = 1 << 32


def GF(
    name_or_prime: str | SupportsIndex, *, primitive_element: SupportsIndex | None = None
) -> Field:
    """The galois class of a named field or of a prime, without galois's search for a generator.

    >>> GF("BLS12_381") is BLS12_381
    True
    >>> int(GF(17).primitive_element)
    3
    """
    p = _prime_of(name_or_prime)
    if primitive_element is None:
        return field_class(p, _default_generator(p))
    if isinstance(primitive_element, Element):
        check_same_field(p, type(primitive_element).order)
        primitive_element = int(primitive_element)
    generator = operator.index(primitive_element) % p
    if generator == 0 or (p > 2 and is_square(generator, p)):
        raise ValueError(f"primitive_element {generator} is a square modulo {p}, so no generator")
    if p < _TABLE_LIMIT and not has_order(generator, p - 1, prime_factors(p - 1) or [], p):
        raise ValueError(f"primitive_element {generator} does not generate the group modulo {p}")
    return field_class(p, generator)


def _prime_of(name_or_prime: str | SupportsIndex) -> int:
    if isinstance(name_or_prime, str):
        spelling = re.sub(r"[-_\s]", "", name_or_prime).lower()
        if spelling in _SPELLINGS:
            return NAMED_FIELDS[_SPELLINGS[spelling]][0]
        if not re.fullmatch(r"[0-9]+|0x[0-9a-f]+", name_or_prime.strip().lower()):
            known = ", ".join(NAMED_FIELDS)
            raise ValueError(f"unknown field {name_or_prime!r}; give a prime or one of {known}")
        p = int(spelling, 16 if "x" in spelling else 10)
    else:
        p = operator.index(name_or_prime)
    if p not in _NAME_OF_PRIME and not is_prime(p):
        raise ValueError(f"{p} is not a prime")
    return p


def _default_generator(p: int) -> int:
    generator = _least_generator(p)
    if generator is None:
        raise ValueError(
            f"cannot find a generator modulo {p}, as p - 1 is too hard to factor; "
            "give one as primitive_element"
        )
    return generator


@lru_cache(maxsize=64)
def _least_generator(p: int) -> int | None:
    if p in _NAME_OF_PRIME:
        return NAMED_FIELDS[_NAME_OF_PRIME[p]][1]
    primes = prime_factors(p - 1)
    if primes is None:
        return None
    return next(g for g in range(1, p) if has_order(g, p - 1, primes, p))


def field_of_file(p: int) -> Field:
    """Like GF(p), for a file, which cannot give a generator. If none is found, the least
    non-residue stands in: it yields every root of unity that a domain needs."""
    return field_class(p, _least_generator(_prime_of(p)) or least_non_residue(p))


def field_class(p: int, generator: int) -> Field:
    return galois.GF(p, 1, primitive_element=generator, verify=False)


def name_of(p: int) -> str:
    """Such as "bn254" or "GF(17)"."""
    return _NAME_OF_PRIME.get(p) or f"GF({p})"


def kernel_of(field: Any) -> Kernel:
    """Checks that `field` is a prime field."""
    if not (isinstance(field, type) and issubclass(field, Element) and field is not Element):
        raise TypeError(f"a field is a galois class such as zkpoly.BN254, not {field!r:.80}")
    if field.degree != 1:
        raise ValueError(f"only prime fields are supported, not {field.name}")
    return kernel_for(field.order)


def check_same_field(p: int, other: int) -> None:
    if p != other:
        raise FieldMismatchError(f"cannot mix elements of {name_of(p)} and {name_of(other)}")


def backend(field: Field) -> str:
    """The back end that computes in this field: "avx512ifma", "portable" or "python"."""
    return kernel_of(field).name


BN254 = GF("bn254")
BLS12_381 = GF("bls12-381")
