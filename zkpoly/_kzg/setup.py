"""The commitments of Kate, Zaverucha and Goldberg (2010)."""

# A galois scalar is iterable to a type checker, so overloads overlap. Their order settles it.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import os
from typing import Any, Generic, SupportsIndex, TypeVar, cast, overload

from typing_extensions import NamedTuple  # That of Python 3.10 cannot be generic.

from zkpoly._base.errors import FormatError
from zkpoly._base.files import Content, open_content
from zkpoly._base.text import counted, printable
from zkpoly._curves.named import check_same_group
from zkpoly._curves.pairing import pairing_check
from zkpoly._curves.types import Curve, Point, Points, group_of, scalars_of
from zkpoly._fields import encoding
from zkpoly._fields.arguments import Integer, Scalar, describe, integer, is_scalar, residue
from zkpoly._fields.context import AnyField, context_of
from zkpoly._fields.foreign import is_foreign_number
from zkpoly._fields.galois_types import Element, FieldClass, GaloisPoly
from zkpoly._fields.named import check_same_field
from zkpoly._formats.setup_file import parse_setup
from zkpoly._kzg.powers import check_powers
from zkpoly._proofs.openings import opening_quotient, storable
from zkpoly._proofs.transcript import Transcript
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly, distinct_points
from zkpoly._types.vector import Values, Vector

_Value = TypeVar("_Value", covariant=True)


class Opening(NamedTuple, Generic[_Value]):
    """What `Setup.open` gives. The value is a scalar, or a `Vector` for several points."""

    value: _Value
    proof: Point

    def __reduce__(self) -> tuple[Any, ...]:
        return Opening, (storable(self.value), self.proof)

    def __copy__(self) -> Opening[_Value]:
        """Without this, `copy` would build the copy from the stored form."""
        return Opening(self.value, self.proof)


class Setup:
    """The powers of a secret tau in G1 and G2, with which to commit to polynomials and open them.

    Args:
        g1: The `Points` tau^i G for i = 0, 1, ..., where G is G1's generator. A polynomial may have
            as many coefficients as there are points.
        g2: The same in G2. An opening at k points needs k + 1 of them.

    Raises:
        ValueError: There are fewer than two in a group, they are not such powers, or tau is 0 or 1.

    >>> setup = kzg.Setup.throwaway(BN254, 4)
    >>> f = Poly(BN254, [1, 2, 3])
    >>> value, proof = setup.open(f, 10)
    >>> int(value), setup.verify(setup.commit(f), 10, value, proof)
    (321, True)
    """

    __module__ = "zkpoly.kzg"
    __slots__ = ("_g1", "_g2")

    def __init__(self, g1: Points, g2: Points) -> None:
        check_powers(g1, g2)
        self._g1, self._g2 = g1, g2

    @classmethod
    def read(
        cls, path: str | os.PathLike[str], size: int | None = None, *, g2_size: int = 2
    ) -> Setup:
        """Reads and checks the first powers of a ceremony, and skips the rest of its file.

        Args:
            path: A .ptau file, or Ethereum's trusted set-up as text or as JSON.
            size: The number of powers in G1, or None for all. A size below 2 counts as 2.
            g2_size: The number of powers in G2.

        Raises:
            FormatError: The file is damaged or of another kind, or its powers are of no use.
            ValueError: The file has fewer powers.
        """
        size = None if size is None else _size(size, "size")
        g2_size = _size(g2_size, "g2_size")
        with open_content(path) as data:
            return parse(cls, printable(os.fsdecode(path)), data, size, g2_size)

    @classmethod
    def throwaway(
        cls, field: AnyField, size: int, *, g2_size: int = 2, seed: int | None = None
    ) -> Setup:
        """A set-up for experiments. Whoever knows the seed, or sees this process, can forge proofs.

        Args:
            field: `BN254` or `BLS12_381`.
            size: The number of powers in G1. A size below 2 counts as 2.
            g2_size: The number of powers in G2.
            seed: Fixes tau on every machine and in every release. Without it, tau is secure.
        """
        context = context_of(field)
        g2_curve, g1_curve = Curve(context, 2), Curve(context)
        size, g2_size = _size(size, "size"), _size(g2_size, "g2_size")
        if seed is None:
            secret = Vector.random(context, 1)
        else:  # The seed's own stream would make tau the first value of a Vector of that seed.
            secret = Transcript(
                context, f"zkpoly-throwaway/1:{integer(seed, 'seed'):x}"
            ).challenges(1)
        [tau] = secret.tolist()
        setup = object.__new__(cls)
        setup._g1 = g1_curve.generator * Vector.powers(context, tau, size)
        setup._g2 = g2_curve.generator * Vector.powers(context, tau, g2_size)
        return setup

    @property
    def field(self) -> FieldClass:
        """The field of the polynomials."""
        return self._g1.curve.field

    @property
    def g1(self) -> Points:
        """The powers in G1, from tau^0 on."""
        return self._g1

    @property
    def g2(self) -> Points:
        """The powers in G2, from tau^0 on."""
        return self._g2

    def commit(self, f: Poly | GaloisPoly) -> Point:
        """The point f(tau) G.

        Raises:
            TypeError: f is no polynomial. A sequence could be its values or its coefficients.
            ValueError: f has more coefficients than the set-up has powers in G1.
        """
        return _at_tau(self._g1, self._checked(f))

    @overload
    def open(self, f: Poly | GaloisPoly, z: Element | Integer) -> Opening[Element]: ...
    @overload
    def open(self, f: Poly | GaloisPoly, z: Values) -> Opening[Vector]: ...
    def open(self, f: Poly | GaloisPoly, z: Scalar | Values) -> Opening[Element | Vector]:
        """The named pair (value, proof): f(z), and the commitment to `opening_quotient`'s quotient.

        z is a point, or a sequence of distinct points. It refuses each f that `commit` does.
        """
        value, quotient = opening_quotient(self._checked(f), cast(Values, z))
        return Opening(value, _at_tau(self._g1, quotient))

    def verify(
        self, commitment: Point, z: Scalar | Values, value: Scalar | Values, proof: Point
    ) -> bool:
        """Whether the proof shows that the committed polynomial has this value at z.

        z and `value` are both scalars, or both sequences of k scalars, as in `open`.

        Raises:
            ValueError: The set-up lacks k powers in G1 or k + 1 in G2, a point is repeated, or
                there are none.
        """
        for name, point in ("commitment", commitment), ("proof", proof):
            if not isinstance(point, Point):
                raise TypeError(f"the {name} must be a Point, not {describe(point)}")
            check_same_group(group_of(self._g1.curve), group_of(point.curve))
        context = scalars_of(self._g1.curve)
        if is_scalar(z) or is_foreign_number(z):
            z, value = [residue(context.modulus, z)], [residue(context.modulus, value)]
        points = distinct_points(context, cast(Values, z))
        self._check_room(len(points))
        # f = quotient * vanishing + remainder, and the pairing multiplies the first two at tau.
        remainder = _at_tau(self._g1, Poly.interpolate(context, points, cast(Values, value)))
        vanishing = _at_tau(self._g2, Poly.from_roots(context, points))
        return pairing_check([(remainder - commitment, self._g2[0]), (proof, vanishing)])

    def _checked(self, f: Any) -> Poly:
        poly = as_poly(f, "f")
        check_same_field(scalars_of(self._g1.curve).modulus, unwrap(poly)[0].modulus)
        if poly.degree >= len(self._g1):
            raise ValueError(
                f"a polynomial of degree {poly.degree} needs a set-up of size {poly.degree + 1}, "
                f"but this one has {len(self._g1)} powers in G1"
            )
        return poly

    def _check_room(self, count: int) -> None:
        if not count:
            raise ValueError("an opening at no points proves nothing")
        needs = ("size", count, len(self._g1)), ("g2_size", count + 1, len(self._g2))
        if lacking := [f"{name} from {has} to {need}" for name, need, has in needs if has < need]:
            raise ValueError(
                f"to verify an opening at {counted(count, 'point')}, "
                f"raise the set-up's {' and its '.join(lacking)}"
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Setup):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[Point, int, int]:
        """tau G decides all the powers."""
        return self._g1[1], len(self._g1), len(self._g2)

    def __repr__(self) -> str:
        counts = f"{len(self._g1)} powers in G1 and {len(self._g2)} in G2"
        return f"<Setup of {counts} over {self._g1.curve.name}>"

    def __sizeof__(self) -> int:
        return object.__sizeof__(self) + self._g1.__sizeof__() + self._g2.__sizeof__()

    def __copy__(self) -> Setup:
        return self

    def __deepcopy__(self, memo: object) -> Setup:
        return self

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return encoding.reduction(self, scalars_of(self._g1.curve), self._g1, self._g2)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        _, contents = encoding.open_state(state)
        try:
            Setup.__init__(self, *contents)
        except (TypeError, ValueError) as error:
            raise FormatError(f"this pickle is damaged: {error}") from None


def parse(kind: type[Setup], source: str, data: Content, size: int | None, g2_size: int) -> Setup:
    powers = parse_setup(source, data, size, g2_size)
    try:
        return kind(*powers)
    except ValueError as error:
        raise FormatError(f"{source}: {error}") from None


def _size(value: Any, name: str) -> int:
    return max(integer(value, name), 2)


def _at_tau(powers: Points, f: Poly) -> Point:
    return powers[: f.degree + 1].dot(f.coeffs)


# A pickle reaches the pair's class as an attribute of the public method that returns it.
Opening.__module__, Opening.__qualname__ = "zkpoly.kzg", "Setup.open.Opening"
vars(Setup.open)["Opening"] = Opening
