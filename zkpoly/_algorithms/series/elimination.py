"""The quotient of two series a term at a time, which is long division from the low end."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._kernel import Array, Kernel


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
