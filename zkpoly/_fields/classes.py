"""The public calls about a field as a whole."""

from __future__ import annotations

import operator
from typing import SupportsIndex

from zkpoly._base.factoring import prime_factors
from zkpoly._base.number_theory import has_order, is_square, least_non_residue
from zkpoly._fields.context import Context, context_of
from zkpoly._fields.galois_types import Field, FieldClass, GaloisArray
from zkpoly._fields.named import check_same_field, least_generator, prime_of

# For a prime below this, galois may build tables of logarithms, and those are wrong unless the
# primitive element generates the whole group. So `GF` checks that in full only below this limit.
_TABLE_LIMIT = 1 << 32


def GF(
    name_or_prime: str | SupportsIndex, *, primitive_element: SupportsIndex | None = None
) -> FieldClass:
    """The galois class of a prime field, without galois's search for a generator.

    Args:
        name_or_prime: A prime, or a name such as "bn254", "bls12-381" or "goldilocks".
        primitive_element: A generator of the multiplicative group. By default a named field has
            its usual generator, and any other field has its least.

    Raises:
        ValueError: The name is unknown, the number is not a prime, or `primitive_element` is not a
            generator. Also if `primitive_element` is left out and p - 1 is too hard to factor.

    >>> GF("BLS12_381") is BLS12_381
    True
    >>> int(GF(17).primitive_element)
    3
    """
    p = prime_of(name_or_prime)
    if primitive_element is None:
        if (generator := least_generator(p)) is None:
            raise ValueError(
                f"cannot find a generator modulo {p}, as p - 1 is too hard to factor; "
                "give one as primitive_element. For domains whose size is a power of two, "
                f"the least non-residue serves: primitive_element={least_non_residue(p)}"
            )
        return Context(p, generator).field
    if isinstance(primitive_element, GaloisArray):
        check_same_field(p, type(primitive_element).order)
        primitive_element = int(primitive_element)
    generator = operator.index(primitive_element) % p
    if generator == 0 or (p > 2 and is_square(generator, p)):
        raise ValueError(f"primitive_element {generator} is a square modulo {p}, so no generator")
    if p < _TABLE_LIMIT and not has_order(generator, p - 1, prime_factors(p - 1) or [], p):
        raise ValueError(f"primitive_element {generator} does not generate the group modulo {p}")
    return Context(p, generator).field


def backend(field: Field) -> str:
    """The name of the back end that computes in this field.

    It is "avx512ifma", "avx512", "avx2", "portable" or "python": the first that this processor
    runs, unless the variable ZKPOLY_BACKEND names one. A back end that lacks the field's prime
    leaves it to the next that has it.

    >>> backend(GF(2))
    'python'
    """
    return context_of(field).kernel.name
