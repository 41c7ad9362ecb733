"""Division by X^k - c, in linear time."""

from zkpoly._algorithms.vectors.arrays import add, as_rows, fitted, flattened
from zkpoly._algorithms.vectors.scans import running_sums
from zkpoly._kernel import Array, Kernel


def divide_by_binomial(kernel: Kernel, f: Array, degree: int, constant: int) -> tuple[Array, Array]:
    """The quotient q and the remainder of f divided by X^degree - constant.

    From the top down, q[i] = f[i + degree] + constant * q[i + degree]. That is a running sum over
    blocks of `degree` terms. For degree 0, the divisor is taken to be 1.
    """
    count = len(f) - degree
    if degree == 0:
        return f, f[:0]
    if count <= 0:
        return f[:0], f
    q = f[degree:]
    if count > degree and constant % kernel.modulus:
        padding = -count % degree
        blocks = as_rows(fitted(kernel, q[::-1], count + padding), degree)
        q = flattened(running_sums(kernel, blocks, constant))[:count][::-1]
    return q, add(kernel, f[:degree], q[:degree], constant)
