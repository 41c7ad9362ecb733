"""The checks that the functions on series share."""

from zkpoly._fields.arguments import at_least
from zkpoly._fields.context import Context
from zkpoly._kernel import Array, Kernel
from zkpoly._types.coefficients import constant_term
from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly, as_poly


def series_arguments(f: Poly, n: int) -> tuple[Context, Array, int]:
    """Checks a series and a precision. Gives the series' context and coefficients, and n."""
    context, data = unwrap(as_poly(f, "f"))
    return context, data, at_least(0, n, "the precision")


def invertible(kernel: Kernel, f: Array) -> Array:
    """The series f, after a check that it has an inverse."""
    if not kernel.trimmed_length(f[:1]):
        raise ZeroDivisionError("a series with constant term 0 has no inverse")
    return f


def analytic_arguments(name: str, f: Poly, n: int, constant: int) -> tuple[Context, Array, int]:
    """The same as `series_arguments`, with the further checks of log, exp, sin and the like.

    Each of those needs f to have a certain constant term. Its first n terms also divide by the
    integers up to n - 1, so none of them may be p. `name` is the function, for the errors.
    """
    context, data, n = series_arguments(f, n)
    found = constant_term(context.kernel, data)
    if found != constant:
        raise ValueError(f"{name} needs the constant term {constant}, not {found}")
    p = context.modulus
    if n > p:
        raise ValueError(f"{name} to precision {n} needs division by p = {p}; the most is {p}")
    context.kernel.reserve(n)
    return context, data, n
