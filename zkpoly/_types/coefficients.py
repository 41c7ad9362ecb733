"""What `Poly` does to bare arrays of coefficients: trimming them, and its kinds of division."""

from zkpoly._algorithms.division import fastest
from zkpoly._base.errors import NotDivisibleError
from zkpoly._kernel import Array, Kernel

# A view is copied if the array under it has more than this many times its bytes, plus the slack.
_MOST_WASTE = 4
_SLACK_BYTES = 4096


def without_top_zeros(kernel: Kernel, data: Array) -> Array:
    """The coefficients up to the highest that is not zero, which is how a `Poly` stores them."""
    length = kernel.trimmed_length(data)
    if length < len(data):
        data = data[:length]
    if data.base is None:
        return data
    # A short view would keep the whole of a long array alive.
    is_wasteful = getattr(data.base, "nbytes", 0) > _MOST_WASTE * data.nbytes + _SLACK_BYTES
    return kernel.copy(data) if is_wasteful else data


def constant_term(kernel: Kernel, f: Array) -> int:
    return kernel.item(f, 0) if len(f) else 0


def check_divisor(g: Array) -> Array:
    """The coefficients of a divisor, after a check that it is not zero."""
    if not len(g):
        raise ZeroDivisionError("division by the zero polynomial")
    return g


def quotient_and_remainder(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    return fastest.divide(kernel, f, check_divisor(g))


def quotient(kernel: Kernel, f: Array, g: Array) -> Array:
    return fastest.quotient(kernel, f, check_divisor(g))


def remainder(kernel: Kernel, f: Array, g: Array) -> Array:
    return quotient_and_remainder(kernel, f, g)[1]


def exact_quotient(kernel: Kernel, f: Array, g: Array) -> Array:
    q, r = quotient_and_remainder(kernel, f, g)
    if length := kernel.trimmed_length(r):
        raise NotDivisibleError(f"the division leaves a remainder of degree {length - 1}")
    return q
