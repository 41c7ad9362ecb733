"""The functions of `zkpoly.ring`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any, Protocol, TypeVar

import numpy as np

from zkpoly._fields.arguments import describe
from zkpoly._fields.galois_types import GaloisArray

# Up to this length, the schoolbook product is used in place of Karatsuba's. The best length
# depends on the ring: it is greater for small integers, and less for large matrices.
_SCHOOLBOOK_LENGTH = 8


class _RingElement(Protocol):
    def __add__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...


_T = TypeVar("_T", bound=_RingElement)


def multiply(f: Iterable[_T], g: Iterable[_T]) -> list[_T]:
    """The product f g, by Karatsuba's method. The result's last coefficient is never zero.

    The ring need not commute: each coefficient of f stays on the left of each of g.

    >>> ring.multiply([1, 2], [3, 4, 5])
    [3, 10, 13, 10]
    """
    return _trimmed(_product(_coefficients(f, "f"), _coefficients(g, "g")))


def divide(f: Iterable[_T], g: Iterable[_T]) -> tuple[list[_T], list[_T]]:
    """Divides with remainder: gives (q, r) with f = q g + r and deg r < deg g.

    It uses Newton's method, and so costs a constant number of products of polynomials.

    g must be monic: its leading coefficient has to act as 1, from both sides, on every
    coefficient of f and g. It is not used otherwise, so the integer 1 can lead a list of matrices.

    Raises:
        ZeroDivisionError: g is zero.
        ValueError: g is not monic.

    >>> ring.divide([4, 10, 13, 5, 1], [3, 2, 1])
    ([4, 3, 1], [-8, -7])
    """
    remainder, divisor = _coefficients(f, "f"), _coefficients(g, "g")
    if not divisor:
        raise ZeroDivisionError("division by the zero polynomial")
    _check_acts_as_one(divisor[-1], g=divisor, f=remainder)
    low, degree = divisor[:-1], len(divisor) - 1
    if degree == 0:
        return _copies(remainder), []

    # Reversed, f = q g + r reads rev(q) = rev(f) / rev(g) to as many terms as q has. Taking at
    # most deg g of them at a time keeps the cost linear in the length of f.
    inverse = _inverse_tail(low[::-1], min(len(remainder) - degree, degree) - 1)
    reversed_quotient: list[_T] = []
    while len(remainder) > degree:
        count = min(len(remainder) - degree, degree)
        top = [remainder.pop() for _ in range(count)]
        block = _times_unit(top, inverse)
        reversed_quotient += block
        remainder[-degree:] = _difference(remainder[-degree:], _product(block[::-1], low)[:degree])
    return _copies(reversed_quotient[::-1]), _copies(_trimmed(remainder))


def _inverse_tail(t: list[_T], n: int) -> list[_T]:
    """The first n terms of u, where (1 + X u)(1 + X t) = 1. t has at least n terms.

    With h = 1 + X u and h (1 + X t) = 1 + e, the step h <- h - e h doubles the precision.
    """
    u = [_negative(t[0])] if n > 0 else []
    while len(u) < n:
        known = len(u)
        wanted = min(2 * known + 1, n)
        # e = X (u + t + X u t), whose terms up to X^known are zero.
        error = _sum(t[known:wanted], _product(u, t[: wanted - 1])[known - 1 : wanted - 1])
        u += [_negative(x) for x in _times_unit(error, u)]
    return u


def _times_unit(f: list[_T], tail: list[_T]) -> list[_T]:
    """The product f (1 + X tail), to as many terms as f has."""
    n = len(f) - 1
    return _sum(f, _product(f[:n], tail[:n])[:n], shift=1)


def _product(f: list[_T], g: list[_T]) -> list[_T]:
    """Karatsuba's product, which splits f into f0 + X^half f1, and g likewise."""
    if min(len(f), len(g)) <= _SCHOOLBOOK_LENGTH:
        return _schoolbook(f, g)
    half = (max(len(f), len(g)) + 1) // 2
    f0, f1 = f[:half], f[half:]
    g0, g1 = g[:half], g[half:]
    low = _product(f0, g0)
    if not g1:
        return _sum(low, _product(f1, g), shift=half)
    if not f1:
        return _sum(low, _product(f, g1), shift=half)
    high = _product(f1, g1)
    # f0 g1 + f1 g0 = (f0 + f1)(g0 + g1) - f0 g0 - f1 g1, and no factors change places.
    middle = _difference(_product(_sum(f0, f1), _sum(g0, g1)), _sum(low, high))
    return _sum(_sum(low, middle, shift=half), high, shift=2 * half)


def _schoolbook(f: list[_T], g: list[_T]) -> list[_T]:
    result: list[_T] = []
    for i, x in enumerate(f):
        result[i:] = _sum(result[i:], [x * y for y in g])
    return result


def _sum(f: list[_T], g: list[_T], shift: int = 0) -> list[_T]:
    """The sum f + X^shift g. f must have at least `shift` terms, so that no gap needs zeros."""
    overlap = [x + y for x, y in zip(f[shift:], g, strict=False)]
    return f[:shift] + overlap + f[shift + len(overlap) :] + g[len(overlap) :]


def _difference(f: list[_T], g: list[_T]) -> list[_T]:
    return [x - y for x, y in zip(f, g, strict=True)]


def _negative(x: _T) -> _T:
    """-x, for an element that may have no unary minus."""
    negative: _T = (x - x) - x
    return negative


def _copies(f: list[_T]) -> list[_T]:
    """New elements equal to these. They may be mutable, so a caller must not get its own back."""
    return [x + (x - x) for x in f]


def _trimmed(f: list[_T]) -> list[_T]:
    """The list without the zeros at its end."""
    length = len(f)
    while length and _is_zero(f[length - 1]):
        length -= 1
    return f[:length]


def _is_zero(x: _RingElement) -> bool:
    return bool(x == x - x)


def _check_acts_as_one(lead: _T, **polynomials: list[_T]) -> None:
    """Checks that `lead` is the 1 of the ring that the polynomials' coefficients generate."""
    for name, coefficients in polynomials.items():
        for index, x in enumerate(coefficients):
            if not (lead * x == x and x * lead == x):
                raise ValueError(
                    f"g must be monic, but its leading coefficient, {describe(lead)}, "
                    f"does not act as 1 on {name}[{index}]"
                )


def _coefficients(values: Iterable[_T], name: str) -> list[_T]:
    """Checks a polynomial argument, and gives a new list of it with no zeros at the end."""
    if (
        not isinstance(values, Iterable)
        or isinstance(values, (str, bytes, bytearray, memoryview, Mapping, Set))
        or (isinstance(values, np.ndarray) and values.ndim == 0)
    ):
        raise TypeError(f"{name} must be a sequence of coefficients, not {describe(values)}")
    return _trimmed([_element(x, f"{name}[{index}]") for index, x in enumerate(values)])


def _element(x: Any, name: str) -> Any:
    """Checks one coefficient. A NumPy integer becomes Python's, which cannot overflow."""
    if isinstance(x, (np.ndarray, np.generic)) and x.ndim == 0 and not isinstance(x, GaloisArray):
        x = x.item()
    if isinstance(x, np.ndarray) and x.ndim:
        raise TypeError(
            f"{name} is a NumPy array of shape {x.shape}, whose operators work elementwise; "
            "use a matrix type, such as python-flint's or SymPy's"
        )
    if isinstance(x, (float, complex, np.inexact)):
        raise TypeError(f"{name} is {describe(x)}, which is inexact; use an integer or a Fraction")
    if not all(hasattr(x, method) for method in ("__add__", "__sub__", "__mul__")):
        raise TypeError(f"{name} must be a ring element, with + - and *, not {describe(x)}")
    return x
