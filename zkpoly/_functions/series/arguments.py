"""The checks that the functions on series share."""

from zkpoly._fields.arguments import at_least
from zkpoly._fields.context import Context
from zkpoly._kernel import Array, Kernel
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly


def series_arguments(f: Poly, n: int) -> tuple[Context, Array, int]:
    context, data = unwrap(as_poly(f, "f"))
    return context, data, at_least(0, n, "the precision")


def constant_term(kernel: Kernel, f: Array) -> int:
    return kernel.item(f, 0) if len(f) else 0


def invertible(kernel: Kernel, f: Array) -> Array:
    if not kernel.trimmed_length(f[:1]):
        raise ZeroDivisionError("a series with constant term 0 has no inverse")
    return f


def analytic_arguments(name: str, f: Poly, n: int, constant: int) -> tuple[Context, Array, int]:
    """For a function whose series has n - 1 among its denominators."""
    context, data, n = series_arguments(f, n)
    if (found := constant_term(context.kernel, data)) != constant:
        raise ValueError(f"{name} needs the constant term {constant}, not {found}")
    if n > (p := context.modulus):
        raise ValueError(f"{name} to precision {n} needs division by p = {p}; the most is {p}")
    context.kernel.reserve(n)
    return context, data, n
