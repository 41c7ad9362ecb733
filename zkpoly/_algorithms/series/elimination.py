"""The quotient of two series a term at a time, which is long division from the low end."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._kernel import Array, Kernel

_SHORTEST_BLOCK = 32


def eliminate(kernel: Kernel, f: Array, g: Array, count: int, length: int) -> Array:
    """Computes what `Kernel.eliminate` does, one block of the quotient at a time.

    Python can then see Ctrl-C between blocks. Most of the work also moves into `Kernel.convolve`,
    which uses all threads.
    """
    if count * len(g) <= cutoffs.ELIMINATION_PAIRS:
        return kernel.eliminate(f, g, count, length)
    work = padded(kernel, f, length)
    block = max(cutoffs.ELIMINATION_PAIRS // len(g), _SHORTEST_BLOCK)
    for start in range(0, count, block):
        size = min(block, count - start)
        q = work[start : start + size]
        rest = work[start + size : start + size + len(g) - 1]
        kernel.copy(kernel.eliminate(q, g, size, size), q)
        kernel.subtract(rest, kernel.convolve(g, q, size, size + len(rest)), rest)
    return work
