"""One object for all that zkpoly knows of a field."""

import sys
from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import Any, cast

import numpy as np

from zkpoly._base.integers import MOST_DIGITS, TOO_LARGE, TOO_MANY_DIGITS, is_integer, parse_integer
from zkpoly._base.number_theory import least_non_residue
from zkpoly._fields import scalars
from zkpoly._fields.galois_types import Element, Field, FieldClass, GaloisArray
from zkpoly._fields.named import (
    GENERATORS_BY_NUMBER,
    NAMED_FIELDS,
    least_generator,
    name_of,
    prime_of,
)
from zkpoly._fields.numba_cache import import_galois
from zkpoly._kernel import Kernel, kernel_for


class Context:
    """A prime, its generator, its kernel and its galois class. Each is made on first use.

    Every call that takes a field also takes a context. That lets the file readers and the command
    line work without importing galois, which is slow.
    """

    def __init__(self, modulus: int, generator: int | None = None) -> None:
        self.modulus = modulus
        self.name = name_of(modulus)
        if generator is not None:
            self.generator = generator

    @cached_property
    def generator(self) -> int:
        """The least generator, for a context that was given none, as when a file gives the prime.

        If p - 1 is too hard to factor, the least non-residue stands in. Its powers still include
        every root of unity whose order is a power of two.
        """
        p = self.modulus
        return GENERATORS_BY_NUMBER.get(p) or least_generator(p) or least_non_residue(p)

    @cached_property
    def spelling(self) -> str:
        """How a file must write this field, so that reading it gives the same generator."""
        if self.name in NAMED_FIELDS and self.modulus not in GENERATORS_BY_NUMBER:
            return self.name
        return str(self.modulus)

    @cached_property
    def kernel(self) -> Kernel:
        return kernel_for(self.modulus)

    @cached_property
    def field(self) -> FieldClass:
        """The galois class, with zkpoly's additions.

        The context of a class that a caller passes in is given that class, and leaves it alone.
        """
        galois = import_galois()

        field = galois.GF(self.modulus, 1, primitive_element=self.generator, verify=False)
        scalars.extend(field)
        return cast(FieldClass, field)

    @cached_property
    def scalar(self) -> Callable[[int], Element]:
        """Makes the galois scalar of an int in [0, p). Unlike `field`, it checks nothing."""
        return partial(scalars.new_scalar, self.field, np.dtype(self.field.dtypes[0]))


AnyField = Field | Context


def context_of(field: Any) -> Context:
    """The context of a `field` argument, which must be a galois class of prime order."""
    if isinstance(field, type) and (context := _context_of_class(field)):
        return context
    if isinstance(field, Context):
        return field
    raise TypeError(f"a field is a galois class such as zkpoly.BN254, not {field!r:.80}")


@lru_cache(maxsize=64)
def _context_of_class(field: type) -> Context | None:
    if not issubclass(field, GaloisArray) or field is sys.modules["galois"].FieldArray:
        return None
    if field.degree != 1:
        raise ValueError(f"only prime fields are supported, not {field.name}")
    context = Context(field.order, int(field.primitive_element))
    context.field = cast(FieldClass, field)
    return context


def context_named(text: str) -> Context:
    """The context of a field's name or prime, as a file or the command line spells it."""
    text = text.strip()
    if len(text) > MOST_DIGITS:
        raise ValueError(f"a field's name or prime may have at most {MOST_DIGITS} digits")
    if is_integer(text) and parse_integer(text) >= TOO_LARGE:
        raise ValueError(f"{TOO_MANY_DIGITS} in decimal")
    p = prime_of(text)
    if is_integer(text):
        return Context(p)
    context = Context(p, least_generator(p))
    context.spelling = context.name
    return context
