"""The prover of a whole sumcheck, which does less in each round than a lone round must.

- It fixes a variable and sums the next round in one pass, mostly in place.
- The verifier's check, g(0) + g(1) = claim, gives one of g's values for free.
- With a factor eq(point, x), the part of eq in the round's variable is a known line. It comes out
  of the sum, which then has the degree of the summand alone (Gruen, ePrint 2024/108). So
  g = scale * eq(point[0], X) * t(X), where t sums the summand times the rest of eq.
- That rest is a product of two short tables, and is never built (Dao and Thaler, ePrint 2024/1210).
"""

from collections.abc import Sequence
from itertools import chain

from zkpoly._algorithms.points.consecutive import through_first_values
from zkpoly._algorithms.vectors.multilinear import SplitEq, halves
from zkpoly._algorithms.vectors.sums import horner
from zkpoly._base.number_theory import invert
from zkpoly._compiler.sumcheck.rounds import LaterPasses, round_programs
from zkpoly._compiler.sumcheck.summand import Summand
from zkpoly._kernel import Array
from zkpoly._kernel.program import Program


class Prover:
    """`remaining` counts the free variables. Once none is left, `values` has each table's value."""

    def __init__(
        self,
        summand: Summand,
        scalars: Sequence[int],
        tables: Sequence[Array],
        point: Sequence[int] | None,
        big: bool,
    ) -> None:
        self._summand, self._scalars, self._big = summand, scalars, big
        self._kernel, self._p = summand.kernel, summand.kernel.modulus
        self.remaining = len(tables[0]).bit_length() - 1
        self.values = [self._kernel.item(table, 0) for table in tables]
        # Each table is held as its two halves, with the round's variable at 0 and at 1.
        self._halves = [halves(table, big) for table in tables]
        # The next halves go into these arrays, or in place if there are none. The first are half as
        # long as the tables, which are never written to.
        self._spare: list[Array] = []
        self._has_allocated = False
        # eq is the product of `_scale`, from the fixed variables, and of eq(_point, the free ones).
        self._point, self._scale = point or [], 1
        self._rest_of_eq = SplitEq(self._kernel, point[1:], big) if point else None
        self._t: list[int] | None = None

    def round(self) -> list[int]:
        """The coefficients of g, the polynomial of the next variable."""
        if self._t is None:
            self._t = self._summed(self._columns())
        if not self._point:
            return self._t
        at_0, at_1 = (weight * self._scale for weight in self._weights())
        pairs = zip([*self._t, 0], [0, *self._t], strict=True)
        return [(at_0 * own + (at_1 - at_0) * lower) % self._p for own, lower in pairs]

    def fix(self, challenge: int) -> None:
        """Fixes the next variable, and already sums the round after it."""
        kernel, p = self._kernel, self._p
        self.remaining -= 1
        if not self.remaining:
            ends = [(kernel.item(low, 0), kernel.item(high, 0)) for low, high in self._halves]
            self.values = [(low + challenge * (high - low)) % p for low, high in ends]
            self._halves, self._spare = [], []
            return
        if self._rest_of_eq:
            at_0, at_1 = self._weights()
            self._scale = self._scale * (at_0 + challenge * (at_1 - at_0)) % p
            self._point = self._point[1:]
            self._rest_of_eq.drop_first_variable()
        claim = None if self._t is None else horner(p, self._t, challenge)
        columns: list[Array] = []
        for low, high in self._halves:
            for at_0_and_1 in zip(halves(low, self._big), halves(high, self._big), strict=True):
                columns += at_0_and_1
        self._halves = self._room_for_the_next_halves()
        self._t = self._summed(columns, challenge, claim)

    def _weights(self) -> tuple[int, int]:
        """The weights of t(0) and t(1) in the sum that this round is to prove."""
        return (1 - self._point[0], self._point[0]) if self._point else (1, 1)

    def _room_for_the_next_halves(self) -> list[tuple[Array, Array]]:
        """The first call allocates half of the tables' size, and no later one allocates more.

        A row can be written where it has just been read, so the new halves may go over the low one.
        In little bit order that leaves them interleaved. So the next round moves them into the high
        half, which is free by then, and they never become more scattered than that.
        """
        size = len(self._halves[0][0])
        if not self._has_allocated:
            self._spare = [self._kernel.empty(size) for _ in self._halves]
            self._has_allocated = True
        if self._spare:
            room = [halves(array[:size], big=True) for array in self._spare]
            self._spare = []
        else:
            room = [halves(low, self._big) for low, _ in self._halves]
            self._spare = [high for _, high in self._halves]
        return room

    def _summed(
        self, columns: list[Array], challenge: int | None = None, claim: int | None = None
    ) -> list[int]:
        """The coefficients of t. With a challenge, it also stores the halves."""
        weights, has_eq = self._weights(), self._rest_of_eq is not None
        # The claim gives t(1), unless its weight is 0. Then it gives t(0).
        skipped = None
        if claim is not None:
            skipped = 1 if weights[1] else 0
        first, later = round_programs(self._summand, challenge is not None, has_eq, skipped)
        stores = [] if challenge is None else self._columns()
        *values, top = self._pass(first, columns, stores, challenge or 0)
        if later:
            values += self._later_values(later)
        if claim is not None and skipped is not None and len(values) > 1:
            known = weights[1 - skipped] * values[1 - skipped]
            values[skipped] = (claim - known) * invert(weights[skipped], self._p) % self._p
        return through_first_values(self._kernel, values, top)

    def _later_values(self, later: LaterPasses) -> list[int]:
        """The values of t at 2, 3, ..., d - 1."""
        program, starts = later
        runs = (self._pass(program, self._columns(), [], start) for start in starts)
        return list(chain(*runs))[: starts.stop - starts.start]

    def _pass(
        self, program: Program, columns: list[Array], stores: list[Array], parameter: int
    ) -> list[int]:
        eq = self._rest_of_eq
        return self._kernel.run(
            program,
            [*columns, eq.inner] if eq else columns,
            len(columns[0]),
            stores,
            [parameter, *self._scalars],
            eq.outer if eq else None,
        ).sums

    def _columns(self) -> list[Array]:
        return list(chain(*self._halves))
