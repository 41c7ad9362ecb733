"""Power series modulo X^n, each checked by the equation that defines it."""

from functools import partial

from zkpoly import Poly, series

from ..identities import derivative, horner, low_product_at, random_point
from ..inputs import random_poly
from ..model import Builder, Field, Task, WrongAnswerError

_EXPONENT = 10**18 + 9
_ROOT = 3
_EQUATIONS = {  # k, a and b in (dy/dx)^k = a + b y^2
    "sin": (2, 1, -1),
    "tan": (1, 1, 1),
    "sinh": (2, 1, 1),
    "tanh": (1, 1, -1),
}


def _is_low_product(h: Poly, f: Poly, g: Poly, n: int) -> bool:
    """Whether h is f g modulo X^n, by plain integers at a random point."""
    p, z = h.field.order, random_point(h.field)
    left, right = (factor.truncate(n).padded(n).tolist() for factor in (f, g))
    return horner(h.coeffs.tolist(), z, p) == low_product_at(left, right, n, z, p)


def _times(f: Poly, g: Poly, n: int) -> Poly:
    """f g modulo X^n by zkpoly, confirmed by plain integers."""
    h = series.multiply(f, g, n)
    if not _is_low_product(h, f, g, n):
        raise WrongAnswerError("a product inside the check is wrong")
    return h


def _slope(f: Poly) -> Poly:
    return Poly(f.field, derivative(f.coeffs.tolist(), f.field.order))


def _starts(h: Poly, *terms: int) -> bool:
    return h.coeffs[: len(terms)].tolist() == [term % h.field.order for term in terms]


def inverse(field: Field, n: int) -> Task:
    f, one = random_poly(field, n, 1), Poly(field, [1])
    return Task(
        lambda: series.inverse(f, n),
        lambda h: _is_low_product(one, f, h, n),
        "inverse",
        (f.coeffs,),
    )


def divide(field: Field, n: int) -> Task:
    f, g = random_poly(field, n, 1), random_poly(field, n, 2)
    return Task(lambda: series.divide(f, g, n), lambda h: _is_low_product(f, g, h, n))


def log(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1, constant=1)
    return Task(
        lambda: series.log(f, n),
        lambda h: _starts(h, 0) and _is_low_product(_slope(f), _slope(h), f, n - 1),
    )


def exp(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1, constant=0)
    return Task(
        lambda: series.exp(f, n),
        lambda h: _starts(h, 1) and _is_low_product(_slope(h), _slope(f), h, n - 1),
    )


def _is_power(h: Poly, f: Poly, k: int, n: int) -> bool:
    """h = f^k means h(0) = f(0)^k and h' f = k f' h."""
    return _starts(h, pow(int(f.coeffs[0]), k, f.field.order)) and _is_low_product(
        _times(_slope(h), f, n - 1), _slope(f) * k, h, n - 1
    )


def power(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1)
    return Task(lambda: series.power(f, _EXPONENT, n), lambda h: _is_power(h, f, _EXPONENT, n))


def sqrt(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1, constant=12345**2)
    return Task(lambda: series.sqrt(f, n), lambda h: _is_low_product(f, h, h, n))


def root(field: Field, n: int) -> Task:
    f = random_poly(field, n, 1, constant=12345**_ROOT)
    return Task(lambda: series.root(f, _ROOT, n), lambda h: _is_power(f, h, _ROOT, n))


def trigonometric(name: str, field: Field, n: int) -> Task:
    """Checked by `_EQUATIONS`, in which x and y swap for an inverse function."""
    k, a, b = _EQUATIONS[name.removeprefix("a")]
    f, m = random_poly(field, n, 1, constant=0), n - 1

    def check(h: Poly) -> bool:
        x, y = (h, f) if name.startswith("a") else (f, h)
        dx, dy = (_times(d, d, m) if k == 2 else d for d in (_slope(x), _slope(y)))
        # The equation leaves a sign open, and has constant solutions: the first terms settle it.
        starts_well = _starts(h, 0, int(f.coeffs[1]))
        return starts_well and _is_low_product(dy, dx, _times(y, y, m) * b + a, m)

    function = getattr(series, name)
    return Task(lambda: function(f, n), check)


def newton(field: Field, n: int) -> Task:
    """The solution of y^3 + y = f with y(0) = 1."""
    f = random_poly(field, n, 1, constant=2)

    def phi(y: Poly, m: int) -> Poly:
        return series.multiply(series.multiply(y, y, m) + 1, y, m) - f.truncate(m)

    def dphi(y: Poly, m: int) -> Poly:
        return series.multiply(y, y, m) * 3 + 1

    return Task(
        lambda: series.newton(field, phi, dphi, 1, n),
        lambda y: _starts(y, 1) and _is_low_product(f, _times(y, y, n) + 1, y, n),
    )


OPERATIONS: dict[str, Builder] = {
    "inverse": inverse,
    "series-divide": divide,
    "log": log,
    "exp": exp,
    "power": power,
    "sqrt": sqrt,
    "root": root,
    "newton": newton,
    **{name: partial(trigonometric, name) for name in (*_EQUATIONS, "asin", "atan")},
}
