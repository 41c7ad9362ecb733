"""Long division: one term of the quotient at a time."""

from zkpoly._algorithms.series.elimination import eliminate
from zkpoly._kernel import Array, Kernel


def long_division(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    """The quotient and the remainder of f divided by g. The last term of g must not be zero."""
    count = len(f) - len(g) + 1
    if count <= 0:
        return f[:0], f
    # On the reversals, elimination leaves the reversed quotient and then the reversed remainder.
    work = eliminate(kernel, f[::-1], g[::-1], count, len(f))
    return work[count - 1 :: -1], work[: count - 1 : -1]
