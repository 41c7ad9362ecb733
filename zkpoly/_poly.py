"""Polynomials over a prime field."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex, cast, overload

import galois
import numpy as np

from . import _encoding
from ._algorithms import arrays, calculus, composition, division, half_gcd, product_tree, scans
from ._algorithms.multiplication import multiply, power_low
from ._display import formula
from ._errors import NotDivisibleError
from ._fields import Element, Field, check_same_field, kernel_of, name_of
from ._kernel import Array, Kernel
from ._number_theory import invert, power
from ._sampling import sample
from ._scalars import Scalar, at_least, describe, integer, is_scalar, items_of, left_field, residue
from ._vector import ARRAY_PRIORITY, Values, Vector, to_array


class Poly:
    """An immutable polynomial, from its coefficients, lowest degree first.

    >>> f = Poly(GF(17), [1, 2, 3, 4])
    >>> divmod(f, Poly.x(GF(17)) + 1)
    (Poly(GF(17), 3 + 16*X + 4*X^2), Poly(GF(17), 15))
    """

    __module__ = "zkpoly"
    __slots__ = ("_data", "_field", "_kernel")
    __array_priority__ = ARRAY_PRIORITY

    def __init__(self, field: Field, coeffs: Values | Poly | galois.Poly) -> None:
        self._field, self._kernel = field, kernel_of(field)
        if isinstance(coeffs, (Poly, galois.Poly)):
            self._data = coefficients_of(self._kernel, coeffs)
        else:
            self._data = _without_top_zeros(self._kernel, to_array(self._kernel, coeffs))

    @classmethod
    def _of(cls, field: Field, kernel: Kernel, data: Array) -> Poly:
        poly = object.__new__(cls)
        poly._field, poly._kernel, poly._data = field, kernel, _without_top_zeros(kernel, data)
        return poly

    def _with(self, data: Array) -> Poly:
        return Poly._of(self._field, self._kernel, data)

    @classmethod
    def x(cls, field: Field) -> Poly:
        """The polynomial X."""
        return cls(field, [0, 1])

    @classmethod
    def random(cls, field: Field, degree: int, *, seed: int | None = None) -> Poly:
        """Uniform among the polynomials of exactly this degree. See `Vector.random`."""
        kernel, length = kernel_of(field), at_least(-1, degree, "the degree") + 1
        seed = None if seed is None else integer(seed, "seed")
        return cls._of(field, kernel, sample(kernel, length, seed, nonzero_end=True))

    @classmethod
    def from_roots(cls, field: Field, roots: Values) -> Poly:
        """The product of X - root over the roots, which may repeat."""
        kernel = kernel_of(field)
        return cls._of(field, kernel, product_tree.from_roots(kernel, to_array(kernel, roots)))

    @classmethod
    def interpolate(cls, field: Field, xs: Values, ys: Values) -> Poly:
        """The polynomial of degree below len(xs) that takes the values ys at the distinct xs."""
        kernel = kernel_of(field)
        points, values = to_array(kernel, xs), to_array(kernel, ys)
        if len(points) != len(values):
            raise ValueError(f"there are {len(points)} points but {len(values)} values")
        check_distinct(kernel, points)
        if len(points):
            values = product_tree.ProductTree(kernel, points).interpolate(values)
        return cls._of(field, kernel, values)

    @classmethod
    def product(cls, field: Field, polys: Iterable[Operand]) -> Poly:
        """The product of the polynomials, the two shortest at a time. That of none is 1."""
        kernel = kernel_of(field)
        factors = [coefficients_of(kernel, poly) for poly in items_of(polys, "Polys") or [1]]
        heap = sorted((len(factor), rank, factor) for rank, factor in enumerate(factors))
        while len(heap) > 1:
            (_, _, a), (_, rank, b) = heapq.heappop(heap), heapq.heappop(heap)
            both = multiply(kernel, a, b)
            heapq.heappush(heap, (len(both), rank, both))
        return cls._of(field, kernel, heap[0][2])

    @classmethod
    def combine(cls, polys: Iterable[Poly], challenge: Scalar) -> Poly:
        """The sum of challenge^i * polys[i]."""
        items = items_of(polys, "Polys")
        if not items:
            raise ValueError("cannot combine no polynomials: the field is unknown")
        first = as_poly(items[0], "the first item")
        kernel, p = first._kernel, first._kernel.modulus
        parts, base = [coefficients_of(kernel, item) for item in items], residue(p, challenge)
        total = kernel.zeros(max(map(len, parts)))
        for i, part in enumerate(parts):
            kernel.add_scaled(total[: len(part)], part, power(base, i, p), total[: len(part)])
        return first._with(total)

    @property
    def field(self) -> Field:
        """The galois class of the coefficients."""
        return self._field

    @property
    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        return len(self._data) - 1

    @property
    def coeffs(self) -> Vector:
        """The coefficients, lowest degree first, with no zero on top."""
        return Vector._of(self._field, self._kernel, self._data)

    def to_galois(self) -> galois.Poly:
        """The same polynomial in galois, whose coefficients run highest degree first."""
        return galois.Poly(self.padded(max(len(self._data), 1)).to_galois(), order="asc")

    def __bool__(self) -> bool:
        return len(self._data) > 0

    def __eq__(self, other: object) -> bool:
        if not claims(other):
            return NotImplemented
        try:
            data = coefficients_of(self._kernel, other)
        except TypeError:
            return False
        return len(data) == len(self._data) and bool((data == self._data).all())

    def __hash__(self) -> int:
        if self.degree <= 0:  # it equals an integer
            return hash(sum(self.coeffs.tolist()))
        return hash(self.coeffs.to_bytes("little"))

    def __repr__(self) -> str:
        text = formula(self._kernel, self._data, latex=False)
        return f"Poly({name_of(self._kernel.modulus)}, {text})"

    def _repr_latex_(self) -> str:
        return f"${formula(self._kernel, self._data, latex=True)}$"

    def _operate(
        self,
        other: Any,
        operation: Callable[[Kernel, Array, Array], Array],
        reflected: bool = False,
    ) -> Poly:
        if not claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        kernel, data = self._kernel, coefficients_of(self._kernel, other)
        if reflected:
            field = left_field(other, self._field)
            return Poly._of(field, kernel, operation(kernel, data, self._data))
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
        return self._operate(other, _quotient)

    def __rfloordiv__(self, other: Operand) -> Poly:
        return self._operate(other, _quotient, reflected=True)

    def __mod__(self, other: Operand) -> Poly:
        return self._operate(other, _remainder)

    def __rmod__(self, other: Operand) -> Poly:
        return self._operate(other, _remainder, reflected=True)

    def __truediv__(self, other: Operand) -> Poly:
        return self._operate(other, _exact_quotient)

    def __rtruediv__(self, other: Operand) -> Poly:
        return self._operate(other, _exact_quotient, reflected=True)

    def __divmod__(self, other: Operand) -> tuple[Poly, Poly]:
        if not claims(other):
            return NotImplemented
        q, r = _divide(self._kernel, self._data, coefficients_of(self._kernel, other))
        return self._with(q), self._with(r)

    def __rdivmod__(self, other: Operand) -> tuple[Poly, Poly]:
        if not claims(other):
            return NotImplemented  # type: ignore[no-any-return]
        data = coefficients_of(self._kernel, other)
        return Poly._of(left_field(other, self._field), self._kernel, data).__divmod__(self)

    def __neg__(self) -> Poly:
        return self._with(self._kernel.scale(self._data, -1))

    def __pow__(self, exponent: int) -> Poly:
        kernel, k = self._kernel, at_least(0, exponent, "the exponent")
        if k == 0 or not self:
            return self._with(kernel.pack([0**k]))
        result = kernel.zeros(self.degree * k + 1)  # an impossible size fails before any work
        zeros = arrays.valuation(kernel, self._data)
        unit, out = self._data[zeros:], result[zeros * k :]
        if len(unit) == 1:
            kernel.copy(kernel.pack([power(kernel.item(unit, 0), k, kernel.modulus)]), out)
        else:
            kernel.copy(power_low(kernel, unit, k, len(out)), out)
        return self._with(result)

    @overload
    def __call__(self, z: SupportsIndex) -> Element: ...
    @overload
    def __call__(self, z: Values) -> Vector: ...
    def __call__(self, z: Any) -> Element | Vector:
        """The value at a point, or the `Vector` of values at a sequence of points."""
        kernel = self._kernel
        if is_scalar(z):
            return self._field(scans.evaluate(kernel, self._data, residue(kernel.modulus, z)))
        values = product_tree.evaluate(kernel, self._data, to_array(kernel, z))
        return Vector._of(self._field, kernel, values)

    def padded(self, n: int) -> Vector:
        """Exactly n coefficients. It refuses an n that would drop any."""
        n = integer(n, "the length")
        if n < len(self._data):
            raise ValueError(f"a polynomial of degree {self.degree} does not fit the length {n}")
        return Vector._of(self._field, self._kernel, arrays.fitted(self._kernel, self._data, n))

    def reverse(self, length: int | None = None) -> Poly:
        """X^(length - 1) f(1 / X). The length is by default the number of coefficients."""
        return self._with((self._data if length is None else self.padded(length)._data)[::-1])

    def truncate(self, n: int) -> Poly:
        """f modulo X^n."""
        return self._with(self._data[: at_least(0, n, "n")])

    def split(self, n: int, count: int | None = None) -> list[Poly]:
        """The coefficients in runs of n, each as a polynomial; piece i belongs at X^(n i).

        Given `count`, missing pieces are 0, and the final one runs on to the end of f.
        """
        n = at_least(1, n, "n")
        count = -(-len(self._data) // n) if count is None else at_least(1, count, "count")
        ends = [n * (i + 1) if i + 1 < count else None for i in range(count)]
        return [self._with(self._data[n * i : end]) for i, end in enumerate(ends)]

    def derivative(self) -> Poly:
        """The formal derivative."""
        return self._with(calculus.derivative(self._kernel, self._data))

    def integral(self) -> Poly:
        """The integral with constant term 0. A term in X^(k p - 1) is a ValueError."""
        return self._with(calculus.integral(self._kernel, self._data))

    def scale(self, c: Scalar) -> Poly:
        """f(c X)."""
        kernel = self._kernel
        factors = scans.powers(kernel, residue(kernel.modulus, c), len(self._data))
        return self._with(kernel.multiply(self._data, factors, factors))

    def taylor_shift(self, c: Scalar) -> Poly:
        """f(X + c)."""
        shift = residue(self._kernel.modulus, c)
        return (
            self._with(composition.taylor_shift(self._kernel, self._data, shift)) if self else self
        )

    def compose(self, g: Operand) -> Poly:
        """f(g(X))."""
        kernel, inner = self._kernel, coefficients_of(self._kernel, g)
        if len(inner) <= 1 or not self:
            value = scans.evaluate(kernel, self._data, sum(kernel.unpack(inner[:1])))
            return self._with(kernel.pack([value]))
        return self._with(composition.compose(kernel, self._data, inner))

    def gcd(self, g: Operand) -> Poly:
        """The monic greatest common divisor, or 0 if both are 0."""
        kernel = self._kernel
        return self._monic(half_gcd.gcd(kernel, self._data, coefficients_of(kernel, g)))[0]

    def xgcd(self, g: Operand) -> tuple[Poly, Poly, Poly]:
        """(d, s, t) with s f + t g = d = gcd(f, g), and s and t of least degree."""
        kernel, other = self._kernel, coefficients_of(self._kernel, g)
        if len(self._data) < len(other):
            d, t, s = self._monic(*half_gcd.extended_gcd(kernel, other, self._data))
        elif self:
            d, s, t = self._monic(*half_gcd.extended_gcd(kernel, self._data, other))
        else:
            d = s = t = self
        return d, s, t

    def _monic(self, *parts: Array) -> list[Poly]:
        """All divided by the leading coefficient of the first."""
        kernel = self._kernel
        scale = invert(kernel.item(parts[0], -1), kernel.modulus) if len(parts[0]) else 1
        return [self._with(kernel.scale(part, scale)) for part in parts]

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        data = _encoding.payload(self._kernel, self._data, protocol)
        return _encoding.reduction(self, self._field, data)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._field, (data,) = _encoding.open_state(state)
        self._kernel = kernel = kernel_of(self._field)
        self._data = _without_top_zeros(kernel, _encoding.decode(kernel, data, "little"))


Operand = Poly | galois.Poly | Scalar


def claims(value: Any) -> bool:
    """Whether an operator takes this operand or refuses it, rather than give it a turn. NumPy
    would use its turn to make an array of polynomials."""
    return isinstance(value, (Poly, galois.Poly, np.ndarray, np.generic)) or is_scalar(value)


def as_poly(value: Any, name: str) -> Poly:
    if isinstance(value, Poly):
        return value
    if isinstance(value, galois.Poly):
        return Poly(cast(Field, value.field), value)
    raise TypeError(f"{name} must be a Poly, not {describe(value)}")


def coefficients_of(kernel: Kernel, value: Any) -> Array:
    """Those of a polynomial or a scalar of the kernel's field, with no zero on top."""
    if isinstance(value, Poly):
        check_same_field(kernel.modulus, value._kernel.modulus)
        return value._data
    if isinstance(value, galois.Poly):
        return arrays.trimmed(kernel, to_array(kernel, value.coeffs[::-1]))
    if not is_scalar(value):
        raise TypeError(f"expected a Poly or a scalar, not {describe(value)}")
    return arrays.trimmed(kernel, kernel.pack([residue(kernel.modulus, value)]))


def check_divisor(g: Array) -> Array:
    if not len(g):
        raise ZeroDivisionError("division by the zero polynomial")
    return g


def check_distinct(kernel: Kernel, points: Array) -> None:
    values = kernel.unpack(points)
    if len(set(values)) < len(values):
        first: dict[int, int] = {}
        for index, x in enumerate(values):
            if first.setdefault(x, index) != index:
                raise ValueError(f"the point {x} is repeated, at indices {first[x]} and {index}")


def _without_top_zeros(kernel: Kernel, data: Array) -> Array:
    length = kernel.trimmed_length(data)
    if length < len(data):
        data = data[:length]
    # A short view would keep the whole of a long array alive.
    is_wasteful = getattr(data.base, "nbytes", 0) > 4 * data.nbytes + 4096
    return kernel.copy(data) if is_wasteful else data


def _divide(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    return division.divide(kernel, f, check_divisor(g))


def _quotient(kernel: Kernel, f: Array, g: Array) -> Array:
    return _divide(kernel, f, g)[0]


def _remainder(kernel: Kernel, f: Array, g: Array) -> Array:
    return _divide(kernel, f, g)[1]


def _exact_quotient(kernel: Kernel, f: Array, g: Array) -> Array:
    q, r = _divide(kernel, f, g)
    if length := kernel.trimmed_length(r):
        raise NotDivisibleError(f"the division leaves a remainder of degree {length - 1}")
    return q
