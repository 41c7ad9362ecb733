"""Long division: one term of the quotient at a time."""

from .._kernel import Array, Kernel
from . import cutoffs
from .arrays import padded


def long_division(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    """(q, r), where the last term of g is not zero."""
    count = len(f) - len(g) + 1
    if count <= 0:
        return f[:0], f
    work = eliminate(kernel, f[::-1], g[::-1], count, len(f))
    return work[count - 1 :: -1], work[: count - 1 : -1]


def eliminate(kernel: Kernel, f: Array, g: Array, count: int, length: int) -> Array:
    """`Kernel.eliminate`, in calls that are short enough for Ctrl-C and that share the threads."""
    if count * len(g) <= cutoffs.ELIMINATION_PAIRS:
        return kernel.eliminate(f, g, count, length)
    work, block = padded(kernel, f, length), max(cutoffs.ELIMINATION_PAIRS // len(g), 32)
    for start in range(0, count, block):
        size = min(block, count - start)
        q, rest = work[start : start + size], work[start + size : start + size + len(g) - 1]
        kernel.copy(kernel.eliminate(q, g, size, size), q)
        kernel.subtract(rest, kernel.convolve(g, q, size, size + len(rest)), rest)
    return work
