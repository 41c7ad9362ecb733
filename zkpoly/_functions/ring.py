"""The functions of `zkpoly.ring`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any, Protocol, TypeVar

import numpy as np

from zkpoly._fields.arguments import describe
from zkpoly._fields.galois_types import GaloisArray

# A compromise: small integers would like more, and large matrices less.
_SCHOOLBOOK_LENGTH = 8


class _RingElement(Protocol):
    def __add__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...


_T = TypeVar("_T", bound=_RingElement)


def multiply(f: Iterable[_T], g: Iterable[_T]) -> list[_T]:
    """f g, by Karatsuba's method, with f's coefficients on the left and no zero on top.

    >>> ring.multiply([1, 2], [3, 4, 5])
    [3, 10, 13, 10]
    """
    return _trimmed(_product(_coefficients(f, "f"), _coefficients(g, "g")))


def divide(f: Iterable[_T], g: Iterable[_T]) -> tuple[list[_T], list[_T]]:
    """(q, r) with f = q g + r and deg r < deg g, by Newton's method, at the cost of O(1) products.

    g must be monic: its leading coefficient has to act as 1, from both sides, on every
    coefficient of f and g. It has no other use, so the integer 1 can lead a list of matrices.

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
    while (count := min(len(remainder) - degree, degree)) > 0:
        block = _times_unit([remainder.pop() for _ in range(count)], inverse)
        reversed_quotient += block
        remainder[-degree:] = _difference(remainder[-degree:], _product(block[::-1], low)[:degree])
    return _copies(reversed_quotient[::-1]), _copies(_trimmed(remainder))


def _inverse_tail(t: list[_T], n: int) -> list[_T]:
    """The first n terms of u, where (1 + X u)(1 + X t) = 1. t has at least n terms.

    With h = 1 + X u and h (1 + X t) = 1 + e, the step h <- h - e h doubles the precision.
    """
    u = [_negative(t[0])] if n > 0 else []
    while (known := len(u)) < n:
        wanted = min(2 * known + 1, n)
        # e = X (u + t + X u t), whose terms up to X^known are zero.
        error = _sum(t[known:wanted], _product(u, t[: wanted - 1])[known - 1 : wanted - 1])
        u += [_negative(x) for x in _times_unit(error, u)]
    return u


def _times_unit(f: list[_T], tail: list[_T]) -> list[_T]:
    """f (1 + X tail), to as many terms as f has."""
    n = len(f) - 1
    return _sum(f, _product(f[:n], tail[:n])[:n], shift=1)


def _product(f: list[_T], g: list[_T]) -> list[_T]:
    if min(len(f), len(g)) <= _SCHOOLBOOK_LENGTH:
        return _schoolbook(f, g)
    half = (max(len(f), len(g)) + 1) // 2
    f0, f1, g0, g1 = f[:half], f[half:], g[:half], g[half:]
    low = _product(f0, g0)
    if not f1 or not g1:
        return _sum(low, _product(f1, g) if f1 else _product(f, g1), shift=half)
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
    """f + X^shift g. As f has at least `shift` terms, there is no gap to fill with zeros."""
    overlap = [x + y for x, y in zip(f[shift:], g, strict=False)]
    return f[:shift] + overlap + f[shift + len(overlap) :] + g[len(overlap) :]


def _difference(f: list[_T], g: list[_T]) -> list[_T]:
    return [x - y for x, y in zip(f, g, strict=True)]


def _negative(x: _T) -> _T:
    negative: _T = (x - x) - x
    return negative


def _copies(f: list[_T]) -> list[_T]:
    """Elements may be mutable, so the caller must not get its own back."""
    return [x + (x - x) for x in f]


def _trimmed(f: list[_T]) -> list[_T]:
    length = len(f)
    while length and (top := f[length - 1]) == top - top:
        length -= 1
    return f[:length]


def _check_acts_as_one(lead: _T, **polynomials: list[_T]) -> None:
    """If it passes, `lead` is the 1 of the ring that the coefficients generate."""
    for name, coefficients in polynomials.items():
        for index, x in enumerate(coefficients):
            if not (lead * x == x and x * lead == x):
                raise ValueError(
                    f"g must be monic, but its leading coefficient, {describe(lead)}, "
                    f"does not act as 1 on {name}[{index}]"
                )


def _coefficients(values: Iterable[_T], name: str) -> list[_T]:
    """A new list of checked elements, with no zero on top."""
    if (
        not isinstance(values, Iterable)
        or isinstance(values, (str, bytes, bytearray, memoryview, Mapping, Set))
        or (isinstance(values, np.ndarray) and values.ndim == 0)
    ):
        raise TypeError(f"{name} must be a sequence of coefficients, not {describe(values)}")
    return _trimmed([_element(x, f"{name}[{index}]") for index, x in enumerate(values)])


def _element(x: Any, name: str) -> Any:
    if isinstance(x, (np.ndarray, np.generic)) and x.ndim == 0:
        x = x if isinstance(x, GaloisArray) else x.item()  # NumPy's integers would wrap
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
