"""Division by X^k - c, in linear time."""

from zkpoly._algorithms.vectors.arrays import add, as_rows, fitted, flattened
from zkpoly._algorithms.vectors.scans import running_sums
from zkpoly._kernel import Array, Kernel


def divide_by_binomial(kernel: Kernel, f: Array, degree: int, constant: int) -> tuple[Array, Array]:
    """The quotient and the remainder of f divided by X^degree - constant, or by 1 for degree 0."""
    q = binomial_quotient(kernel, f, degree, constant)
    if not (degree and len(q)):
        return q, f[:degree]
    return q, add(kernel, f[:degree], q[:degree], constant)


def binomial_quotient(kernel: Kernel, f: Array, degree: int, constant: int) -> Array:
    """The quotient q alone.

    From the top down, q[i] = f[i + degree] + constant * q[i + degree]. That is a running sum over
    blocks of `degree` terms.
    """
    q = f[degree:]
    count = len(q)
    if count > degree > 0 and constant % kernel.modulus:
        padding = -count % degree
        blocks = as_rows(fitted(kernel, q[::-1], count + padding), degree)
        q = flattened(running_sums(kernel, blocks, constant))[:count][::-1]
    return q
