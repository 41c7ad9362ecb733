"""Polynomials over a prime field."""

# A galois scalar is iterable to a type checker, so overloads overlap. Their order settles it.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import Any, Literal, SupportsIndex, TypeVar, cast, overload

import numpy as np

from zkpoly._algorithms.division import half_gcd
from zkpoly._algorithms.division.modular_power import power_modulo
from zkpoly._algorithms.multiplication import composition
from zkpoly._algorithms.multiplication.many_factors import product_of_many
from zkpoly._algorithms.multiplication.terms import multiply, power_low
from zkpoly._algorithms.points import product_tree
from zkpoly._algorithms.points.multiplicities import multiplicities
from zkpoly._algorithms.points.roots import distinct_roots
from zkpoly._algorithms.series import calculus
from zkpoly._algorithms.vectors import arrays, sums
from zkpoly._algorithms.vectors.progressions import times_powers
from zkpoly._base.errors import FieldMismatchError
from zkpoly._base.number_theory import invert, power
from zkpoly._fields import encoding
from zkpoly._fields.arguments import (
    Integer,
    Scalar,
    at_least,
    compared_residue,
    describe,
    integer,
    is_scalar,
    items_of,
    left_context,
    reserve_list,
    residue,
)
from zkpoly._fields.context import AnyField, Context, context_of
from zkpoly._fields.foreign import (
    advice_for,
    is_foreign_number,
    is_foreign_polynomial,
    refuse_foreign_polynomial,
)
from zkpoly._fields.galois_types import (
    Element,
    Elements,
    Field,
    FieldClass,
    GaloisArray,
    GaloisPoly,
)
from zkpoly._fields.numba_cache import import_galois
from zkpoly._fields.random import sample
from zkpoly._kernel import Array, Kernel
from zkpoly._types.coefficients import (
    check_divisor,
    constant_term,
    exact_quotient,
    quotient,
    quotient_and_remainder,
    remainder,
    without_top_zeros,
)
from zkpoly._types.conversion import check_distinct
from zkpoly._types.display import formula
from zkpoly._types.packed import Packed, array_in, no_bytes, unwrap, wrap
from zkpoly._types.symbolic import Symbolic, by_horners_rule
from zkpoly._types.vector import Values, Vector, array_of_length, to_array, weights_of

_Formula = TypeVar("_Formula")


class Poly(Packed):
    """An immutable, dense polynomial over a prime field.

    It has + - * and **, division with remainder (divmod, // and %) and exact division (/). Calling
    it evaluates it. All of these take quasi-linear time.

    Args:
        field: A galois class of prime order, such as `BN254`.
        coeffs: The coefficients, lowest degree first, as anything that `Vector` takes. A `Poly` or
            a `galois.Poly` is converted whole.

    Raises:
        TypeError: A coefficient is not a field element or an integer.
        FieldMismatchError: A coefficient belongs to another field.

    >>> f = Poly(GF(17), [1, 2, 3, 4])
    >>> divmod(f, Poly.x(GF(17)) + 1)
    (Poly(GF(17), 3 + 16*X + 4*X^2), Poly(GF(17), 15))
    >>> f([0, 1]).tolist()
    [1, 10]
    """

    __module__ = "zkpoly"
    __slots__ = ()

    def __init__(self, field: AnyField, coeffs: Values | Poly | GaloisPoly) -> None:
        self._context = context = context_of(field)
        # A Vector is the common case, and ruling it out first skips the slower test for galois.
        if not isinstance(coeffs, Vector) and isinstance(coeffs, (Poly, GaloisPoly)):
            self._data = coefficients_of(context.kernel, coeffs)
        else:
            self._data = without_top_zeros(context.kernel, to_array(context.kernel, coeffs))

    def _with(self, data: Array) -> Poly:
        return wrap_poly(self._context, data)

    @classmethod
    def x(cls, field: AnyField) -> Poly:
        """The polynomial X."""
        return cls(field, [0, 1])

    @classmethod
    def random(cls, field: AnyField, degree: int, *, seed: int | None = None) -> Poly:
        """A uniformly random polynomial of exactly this degree. `Vector.random` explains `seed`."""
        context = context_of(field)
        length = at_least(-1, degree, "the degree") + 1
        seed = None if seed is None else integer(seed, "seed")
        return wrap_poly(context, sample(context.kernel, length, seed, nonzero_end=True))

    @classmethod
    def from_roots(cls, field: AnyField, roots: Values) -> Poly:
        """The product of X - root over the roots, which may repeat."""
        context = context_of(field)
        kernel = context.kernel
        points = to_array(kernel, roots, ordered=False)
        return wrap_poly(context, product_tree.from_roots(kernel, points))

    @classmethod
    def interpolate(cls, field: AnyField, xs: Values, ys: Values) -> Poly:
        """The polynomial of degree below len(xs) that takes the value ys[i] at the point xs[i].

        Raises:
            ValueError: A point is repeated, or the numbers of points and values differ.

        >>> Poly.interpolate(GF(17), [0, 1, 2], [1, 2, 5])
        Poly(GF(17), 1 + X^2)
        """
        context = context_of(field)
        kernel = context.kernel
        refuse_foreign_polynomial(xs)
        points = to_array(kernel, xs)
        values = array_of_length(kernel, ys, len(points), _not_a_value_for_each_point)
        check_distinct(kernel, points)
        if len(points):
            values = product_tree.ProductTree(kernel, points).interpolate(values)
        return wrap_poly(context, values)

    @classmethod
    def product(cls, field: AnyField, polys: Iterable[Operand]) -> Poly:
        """The product of any number of polynomials or scalars. The product of none is 1."""
        context = context_of(field)
        kernel = context.kernel
        items = items_of(polys, "Polys", ordered=False) or [1]
        # A Poly of this very field skips the checks, which would cost more than a short product.
        factors = [
            item._data  # noqa: SLF001
            if type(item) is Poly and item._context is context  # noqa: SLF001
            else coefficients_of(kernel, item)
            for item in items
        ]
        return wrap_poly(context, product_of_many(kernel, factors))

    @classmethod
    def combine(cls, polys: Iterable[Poly], challenge: Scalar | Values) -> Poly:
        """The sum of challenge^i * polys[i], or of challenge[i] * polys[i].

        Args:
            polys: One polynomial or more.
            challenge: A scalar, whose powers are the weights, or a weight for each polynomial.

        Raises:
            ValueError: The number of weights is not that of the polynomials.

        >>> X = Poly.x(GF(17))
        >>> Poly.combine([X, X**2], 10), Poly.combine([X, X**2], [3, 5])
        (Poly(GF(17), X + 10*X^2), Poly(GF(17), 3*X + 5*X^2))
        """
        items = items_of(polys, "Polys")
        if not items:
            raise ValueError("cannot combine no polynomials: the field is unknown")
        context, _ = unwrap(as_poly(items[0], "the first item"))
        kernel = context.kernel
        parts = [coefficients_of(kernel, item) for item in items]
        weights = weights_of(kernel, challenge, len(parts), "polynomial")
        total = kernel.zeros(max(map(len, parts)))
        for part, weight in zip(parts, weights, strict=True):
            kernel.add_scaled(total[: len(part)], part, weight, total[: len(part)])
        return wrap_poly(context, total)

    @property
    def field(self) -> FieldClass:
        """The galois class of the coefficients."""
        return self._context.field

    @property
    def degree(self) -> int:
        """The degree, which is -1 for the zero polynomial."""
        return len(self._data) - 1

    @property
    def coeffs(self) -> Vector:
        """The degree + 1 coefficients, lowest degree first. `padded` gives more."""
        return wrap(Vector, self._context, self._data)

    def to_galois(self) -> GaloisPoly:
        """The same polynomial in galois, whose coefficients run highest degree first."""
        coeffs = self.padded(max(len(self._data), 1)).to_galois()
        return cast(GaloisPoly, import_galois().Poly(coeffs, order="asc"))

    def __bool__(self) -> bool:
        return len(self._data) > 0

    def __bytes__(self) -> bytes:
        raise no_bytes(self, 'f.coeffs.to_bytes("big")')

    def __eq__(self, other: object) -> bool:
        kernel = self._context.kernel
        try:
            constant = compared_residue(kernel.modulus, other)
            if constant is not None:
                return self.degree <= 0 and constant_term(kernel, self._data) == constant
            if not (isinstance(other, (Poly, GaloisPoly)) or is_foreign_polynomial(other)):
                return False if claims(other) else NotImplemented
            data = coefficients_of(kernel, other)
        except FieldMismatchError:
            return False
        return len(data) == len(self._data) and bool((data == self._data).all())

    def __hash__(self) -> int:
        if self.degree <= 0:  # A constant equals an integer, so it must have that integer's hash.
            return hash(constant_term(self._context.kernel, self._data))
        return hash(self.coeffs.to_bytes("little"))

    def __repr__(self) -> str:
        text = formula(self._context.kernel, self._data, latex=False)
        return f"Poly({self._context.name}, {text})"

    def _repr_latex_(self) -> str:
        return f"${formula(self._context.kernel, self._data, latex=True)}$"

    def _operate(
        self,
        other: Any,
        operation: Callable[[Kernel, Array, Array], Array],
        reflected: bool = False,
    ) -> Poly:
        """Runs a binary operator. `reflected` means that this polynomial is the right operand."""
        if not claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        kernel = self._context.kernel
        data = coefficients_of(kernel, other)
        if reflected:
            context = left_context(other, self._context)
            return wrap_poly(context, operation(kernel, data, self._data))
        return self._with(operation(kernel, self._data, data))

    def __add__(self, other: Operand) -> Poly:
        return self._operate(other, arrays.add)

    def __radd__(self, other: Operand) -> Poly:
        return self._operate(other, arrays.add, reflected=True)

    def __sub__(self, other: Operand) -> Poly:
        return self._operate(other, arrays.subtract)

    def __rsub__(self, other: Operand) -> Poly:
        return self._operate(other, arrays.subtract, reflected=True)

    def __mul__(self, other: Operand) -> Poly:
        return self._operate(other, multiply)

    def __rmul__(self, other: Operand) -> Poly:
        return self._operate(other, multiply, reflected=True)

    def __floordiv__(self, other: Operand) -> Poly:
        return self._operate(other, quotient)

    def __rfloordiv__(self, other: Operand) -> Poly:
        return self._operate(other, quotient, reflected=True)

    def __mod__(self, other: Operand) -> Poly:
        return self._operate(other, remainder)

    def __rmod__(self, other: Operand) -> Poly:
        return self._operate(other, remainder, reflected=True)

    def __truediv__(self, other: Operand) -> Poly:
        """The exact quotient. It is a NotDivisibleError if the division leaves a remainder."""
        return self._operate(other, exact_quotient)

    def __rtruediv__(self, other: Operand) -> Poly:
        return self._operate(other, exact_quotient, reflected=True)

    def __divmod__(self, other: Operand) -> tuple[Poly, Poly]:
        if not claims(other):
            return NotImplemented
        kernel = self._context.kernel
        q, r = quotient_and_remainder(kernel, self._data, coefficients_of(kernel, other))
        return self._with(q), self._with(r)

    def __rdivmod__(self, other: Operand) -> tuple[Poly, Poly]:
        if not claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        data = coefficients_of(self._context.kernel, other)
        return wrap_poly(left_context(other, self._context), data).__divmod__(self)

    def __neg__(self) -> Poly:
        return self._with(self._context.kernel.scale(self._data, -1))

    def __pow__(self, exponent: int, modulus: Operand | None = None) -> Poly:
        """The power f ** k for k >= 0, or with pow(f, k, g) that power modulo g.

        With a modulus, k may be huge. It may also be negative, if f has an inverse modulo g.
        """
        kernel = self._context.kernel
        if modulus is not None:
            k = integer(exponent, "the exponent")
            g = check_divisor(coefficients_of(kernel, modulus))
            return self._with(power_modulo(kernel, self._data, k, g))
        k = at_least(0, exponent, "the exponent")
        if k == 0:
            return self._with(kernel.pack([1]))
        if not self:
            return self._with(self._data)
        # The result is allocated first, so that an impossible size fails before any work is done.
        result = kernel.zeros(self.degree * k + 1)
        # With f = X^zeros * unit, only the unit has to be raised to the power.
        zeros = arrays.valuation(kernel, self._data)
        unit = self._data[zeros:]
        out = result[zeros * k :]
        if len(unit) == 1:
            kernel.copy(kernel.pack([power(kernel.item(unit, 0), k, kernel.modulus)]), out)
        else:
            kernel.copy(power_low(kernel, unit, k, len(out)), out)
        return self._with(result)

    @overload
    def __call__(self, z: Symbolic[_Formula]) -> _Formula: ...
    @overload
    def __call__(self, z: Poly | GaloisPoly) -> Poly: ...
    @overload
    def __call__(self, z: Element | Integer) -> Element: ...
    @overload
    def __call__(self, z: Elements) -> Vector: ...
    @overload
    def __call__(self, z: GaloisArray) -> Element | Vector: ...
    @overload
    def __call__(self, z: Values) -> Vector: ...
    def __call__(
        self, z: Operand | Values | Symbolic[_Formula]
    ) -> Element | Vector | Poly | _Formula:
        """Evaluates the polynomial f.

        A point gives one value, a sequence of points gives a `Vector`, and a polynomial g gives the
        composition f(g). So does an `Expression`, or an argument of a sumcheck's function.
        """
        if isinstance(z, Symbolic):
            return by_horners_rule(self.padded(max(len(self._data), 1)), z)
        if isinstance(z, (Poly, GaloisPoly)):
            return self.compose(z)
        refuse_foreign_polynomial(z)
        kernel = self._context.kernel
        if is_scalar(z) or is_foreign_number(z):
            point = residue(kernel.modulus, z)
            return self._context.scalar(sums.evaluate(kernel, self._data, point))
        values = product_tree.evaluate(kernel, self._data, to_array(kernel, z))
        return wrap(Vector, self._context, values)

    def padded(self, n: int) -> Vector:
        """The coefficients, with zeros added up to length n. Too small an n is a ValueError."""
        n = integer(n, "the length")
        if n < len(self._data):
            raise ValueError(f"a polynomial of degree {self.degree} does not fit the length {n}")
        return wrap(Vector, self._context, arrays.fitted(self._context.kernel, self._data, n))

    def reverse(self, length: int | None = None) -> Poly:
        """The polynomial X^(length - 1) f(1 / X), whose coefficients are f's in reverse order.

        The length is degree + 1 by default. A greater one pads f with zeros first, and a smaller
        one is a ValueError.
        """
        data = self._data
        if length is not None:
            _, data = unwrap(self.padded(length))
        return self._with(data[::-1])

    def truncate(self, n: int) -> Poly:
        """The terms of degree below n, which are f modulo X^n."""
        return self._with(self._data[: at_least(0, n, "n")])

    def split(self, n: int, count: int | None = None) -> list[Poly]:
        """Cuts f into pieces of n coefficients, so that f is the sum of X^(n i) * pieces[i].

        With `count`, there are exactly that many pieces. If f is too short the last ones are 0,
        and if it is too long the last piece takes all that is left.

        >>> Poly(GF(17), [1, 2, 3]).split(2)
        [Poly(GF(17), 1 + 2*X), Poly(GF(17), 3)]
        """
        n = at_least(1, n, "n")
        count = (len(self._data) + n - 1) // n if count is None else at_least(1, count, "count")
        reserve_list(count, sys.getsizeof(self) + sys.getsizeof(self._data[:0]))
        pieces = []
        for i in range(count):
            end = None if i == count - 1 else n * (i + 1)
            pieces.append(self._with(self._data[n * i : end]))
        return pieces

    def derivative(self) -> Poly:
        """The formal derivative."""
        return self._with(calculus.derivative(self._context.kernel, self._data))

    def integral(self) -> Poly:
        """The formal integral whose constant term is 0.

        Raises:
            ValueError: f has a term of degree k p - 1, whose integral would divide by p.
        """
        return self._with(calculus.integral(self._context.kernel, self._data))

    def scale(self, c: Scalar) -> Poly:
        """The polynomial f(c X). To multiply f itself by c, write c * f."""
        kernel = self._context.kernel
        return self._with(times_powers(kernel, self._data, residue(kernel.modulus, c)))

    def taylor_shift(self, c: Scalar) -> Poly:
        """The polynomial f(X + c)."""
        shift = residue(self._context.modulus, c)
        if not self:
            return self
        return self._with(composition.taylor_shift(self._context.kernel, self._data, shift))

    def compose(self, g: Operand) -> Poly:
        """The polynomial f(g(X))."""
        kernel = self._context.kernel
        inner = coefficients_of(kernel, g)
        if len(inner) <= 1 or not self:
            value = sums.evaluate(kernel, self._data, constant_term(kernel, inner))
            return self._with(kernel.pack([value]))
        return self._with(composition.compose(kernel, self._data, inner))

    @overload
    def roots(self, *, multiplicity: Literal[False] = False) -> Vector: ...
    @overload
    def roots(self, *, multiplicity: Literal[True]) -> tuple[Vector, list[int]]: ...
    @overload
    def roots(self, *, multiplicity: bool) -> Vector | tuple[Vector, list[int]]: ...
    def roots(self, *, multiplicity: bool = False) -> Vector | tuple[Vector, list[int]]:
        """The distinct roots in the field, in increasing order.

        With multiplicity=True, it gives the pair of those roots and a list of their multiplicities.

        Raises:
            ValueError: The polynomial is zero, so every element is a root.

        >>> f = Poly.from_roots(GF(17), [5, 2, 5])
        >>> f.roots().tolist()
        [2, 5]
        >>> f.roots(multiplicity=True)
        (Vector(GF(17), [2, 5]), [1, 2])
        """
        if not self:
            raise ValueError("every element is a root of the zero polynomial")
        kernel = self._context.kernel
        points = kernel.pack(distinct_roots(kernel, self._data))
        roots = wrap(Vector, self._context, points)
        return (roots, multiplicities(kernel, self._data, points)) if multiplicity else roots

    def gcd(self, g: Operand) -> Poly:
        """The monic greatest common divisor of f and g, or 0 if both are 0."""
        kernel = self._context.kernel
        return self._monic(half_gcd.gcd(kernel, self._data, coefficients_of(kernel, g)))[0]

    def xgcd(self, g: Operand) -> tuple[Poly, Poly, Poly]:
        """The extended gcd: (d, s, t) with d = gcd(f, g) = s f + t g, and s, t of least degree."""
        kernel = self._context.kernel
        other = coefficients_of(kernel, g)
        if len(self._data) < len(other):
            d, t, s = self._monic(*half_gcd.extended_gcd(kernel, other, self._data))
        elif self:
            d, s, t = self._monic(*half_gcd.extended_gcd(kernel, self._data, other))
        else:  # Both are zero.
            d = s = t = self
        return d, s, t

    def _monic(self, *parts: Array) -> list[Poly]:
        """Each part as a `Poly`, divided by the leading coefficient of the first part."""
        kernel = self._context.kernel
        scale = invert(kernel.item(parts[0], -1), kernel.modulus) if len(parts[0]) else 1
        return [self._with(kernel.scale(part, scale)) for part in parts]

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        data = encoding.payload(self._context.kernel, self._data, protocol)
        return encoding.reduction(self, self._context, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._context, (data,) = encoding.open_state(state)
        kernel = self._context.kernel
        self._data = without_top_zeros(kernel, encoding.decode(kernel, data, "little"))


Operand = Poly | GaloisPoly | Scalar


def _not_a_value_for_each_point(points: int, values: str) -> ValueError:
    return ValueError(f"there are {points} points but {values} values")


def wrap_poly(context: Context, data: Array) -> Poly:
    """Makes a `Poly` of an array, as `wrap` does, but first drops the zeros at its end."""
    return wrap(Poly, context, without_top_zeros(context.kernel, data))


def claims(value: Any) -> bool:
    """Whether an operator of `Poly` deals with this operand itself, by a result or by an error.

    For any other operand it returns NotImplemented, and Python then tries that operand's operator.
    NumPy's values are claimed because their operators would make an array of polynomials.
    """
    return (
        isinstance(value, (Poly, np.ndarray, np.generic, GaloisPoly))
        or is_scalar(value)
        or is_foreign_number(value)
        or is_foreign_polynomial(value)
    )


def as_poly(value: Any, name: str) -> Poly:
    """Checks that an argument is a polynomial, and converts one of galois."""
    if isinstance(value, Poly):
        return value
    if isinstance(value, GaloisPoly):
        return Poly(cast(Field, value.field), value)
    raise TypeError(f"{name} must be a Poly, not {describe(value)}{advice_for(value)}")


def coefficients_of(kernel: Kernel, value: Any) -> Array:
    """The coefficients of a polynomial or scalar of the kernel's field. The last is never zero."""
    if isinstance(value, Poly):
        return array_in(kernel, value)
    if isinstance(value, GaloisPoly):
        return arrays.trimmed(kernel, to_array(kernel, value.coeffs[::-1]))
    if not is_scalar(value):
        raise TypeError(f"expected a Poly or a scalar, not {describe(value)}{advice_for(value)}")
    return arrays.trimmed(kernel, kernel.pack([residue(kernel.modulus, value)]))


def distinct_points(context: Context, points: Values, ordered: bool = True) -> Vector:
    """The points as a `Vector`, after a check that none is repeated."""
    refuse_foreign_polynomial(points)
    data = to_array(context.kernel, points, ordered)
    check_distinct(context.kernel, data)
    return wrap(Vector, context, data)
