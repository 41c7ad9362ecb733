"""The sumcheck: one round, or the prover of all of them."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NoReturn

from zkpoly._base.options import BitOrder
from zkpoly._base.text import counted
from zkpoly._compiler.sumcheck.prover import Prover
from zkpoly._fields.arguments import Scalar, describe, items_of, residue
from zkpoly._fields.context import Context
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._kernel import Array
from zkpoly._proofs.tables import checked_point, checked_table, is_big
from zkpoly._proofs.tracing import Trace
from zkpoly._types.poly import Poly, wrap_poly
from zkpoly._types.vector import Values, Vector, array_of_length


def sumcheck_round(
    combine: Callable[..., object],
    tables: Iterable[Vector | GaloisArray],
    *,
    bitorder: BitOrder = "big",
) -> Poly:
    """One round of a sumcheck, for variable 0 of the tables.

    The result is g(X), the sum of combine(t_0(X, x), t_1(X, x), ...) over the other variables x.

    Args:
        combine: A function of one value from each table, made of + - *, ** int, scalars and
            calls of `Poly`s. It is called once, on stand-ins, and what it did is compiled.
        tables: One or more, of one field and one length.
        bitorder: With "big", variable 0 is the top bit of an index. With "little" it is the lowest.

    Raises:
        TypeError: The function branches on a value, or compares one.
        ValueError: The lengths differ, or the function's degree is not below p.

    >>> a = Vector(GF(17), [1, 2, 3, 4])
    >>> multilinear.sumcheck_round(lambda x, y: x * y, [a, a])
    Poly(GF(17), 5 + 12*X + 8*X^2)
    """
    big = is_big(bitorder)
    context, arrays = _checked_tables(combine, tables)
    if len(arrays[0]) == 1:
        raise ValueError("tables of one value have no variable left for a round")
    trace = Trace(context, combine, len(arrays), with_eq=False)
    coeffs = Prover(trace.summand, trace.scalars, arrays, None, big).round()
    return wrap_poly(context, context.kernel.pack(coeffs))


class Sumcheck:
    """The prover of a whole sumcheck.

    Its polynomials are those of `sumcheck_round` and `fix` in turn, for about half of the work. It
    never changes the caller's tables, and holds half of their size.

    Args:
        combine: The summand, as for `sumcheck_round`. It is called once.
        tables: One or more, of one field and one length.
        eq: A point. The summand is then eq(point, x) times `combine`, and no table of eq is built.
        bitorder: With "big", variable 0 is the top bit of an index. With "little" it is the lowest.

    Raises:
        TypeError: The function branches on a value, or compares one.
        ValueError: The lengths of the tables differ, `eq` lacks one coordinate for each variable,
            or the summand's degree is not below p.

    >>> a = Vector(GF(17), [1, 2, 3, 4])
    >>> prover = multilinear.Sumcheck(lambda x, y: x * y, [a, a])
    >>> prover.round()
    Poly(GF(17), 5 + 12*X + 8*X^2)
    >>> prover.fix(5)
    >>> prover.fix(0)
    >>> prover.remaining, prover.values().tolist()
    (0, [11, 11])
    """

    __module__ = "zkpoly.multilinear"
    __slots__ = ("_context", "_is_whole", "_lock", "_prover")

    def __init__(
        self,
        combine: Callable[..., object],
        tables: Iterable[Vector | GaloisArray],
        *,
        eq: Values | None = None,
        bitorder: BitOrder = "big",
    ) -> None:
        big = is_big(bitorder)
        self._context, arrays = _checked_tables(combine, tables)
        point = None if eq is None else checked_point(self._context, arrays[0], eq)
        trace = Trace(self._context, combine, len(arrays), with_eq=eq is not None)
        self._prover = Prover(trace.summand, trace.scalars, arrays, point, big)
        self._lock, self._is_whole = threading.Lock(), True

    @property
    def remaining(self) -> int:
        """The number of variables that are still free."""
        return self._prover.remaining

    def round(self) -> Poly:
        """The polynomial of the next variable. It stays the same until that variable is fixed."""
        with self._alone():
            self._check_a_variable_remains()
            return wrap_poly(self._context, self._context.kernel.pack(self._prover.round()))

    def fix(self, challenge: Scalar) -> None:
        """Fixes the next variable at the challenge, whether or not `round` was called."""
        value = residue(self._context.modulus, challenge)
        with self._alone():
            self._check_a_variable_remains()
            self._is_whole = False  # The tables change in place, so a Ctrl-C here would spoil them.
            self._prover.fix(value)
            self._is_whole = True

    def values(self) -> Vector:
        """The value of each table at the point of the challenges, once no variable remains."""
        with self._alone():
            if self.remaining:
                free = counted(self.remaining, "more variable")
                raise ValueError(f"the tables have no single values yet: fix {free}")
            return Vector(self._context, self._prover.values)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        with self._lock:
            if not self._is_whole:
                raise RuntimeError("an earlier call of fix was interrupted: start a new Sumcheck")
            yield

    def _check_a_variable_remains(self) -> None:
        if not self.remaining:
            raise ValueError("every variable is fixed, so no round is left: call values()")

    def __repr__(self) -> str:
        return (
            f"<Sumcheck over {self._context.name} with {counted(self.remaining, 'variable')} left>"
        )

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Sumcheck cannot be stored or copied: start another on the same tables")


def _checked_tables(
    combine: object, tables: Iterable[Vector | GaloisArray]
) -> tuple[Context, list[Array]]:
    if not callable(combine):
        raise TypeError(f"combine must be a function, not {describe(combine)}")
    if isinstance(tables, Vector):
        raise TypeError("expected a list of tables, not one Vector: write [table]")
    items = items_of(tables, "tables")
    if not items:
        raise ValueError("a sumcheck needs at least one table")
    context, first = checked_table(items[0])
    return context, [
        array_of_length(context.kernel, table, len(first), partial(_lengths_differ, number))
        for number, table in enumerate(items)
    ]


def _lengths_differ(number: int, first: int, given: str) -> ValueError:
    return ValueError(
        f"the lengths of the tables differ: table 0 has {first} values, "
        f"and table {number} has {given}"
    )
