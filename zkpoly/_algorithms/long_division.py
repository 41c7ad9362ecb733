"""Long division: one term of the quotient at a time."""

from .._kernel import Array, Kernel
from .._number_theory import invert


def long_division(kernel: Kernel, f: Array, g: Array) -> tuple[Array, Array]:
    """(q, r), where the last term of g is not zero."""
    count = max(len(f) - len(g) + 1, 0)
    work = kernel.copy(f)
    eliminate(kernel, g[::-1], count, out=work[::-1])
    return work[len(f) - count :], work[: len(f) - count]


def eliminate(kernel: Kernel, g: Array, count: int, out: Array) -> None:
    """Divides `out` by g from the low end: its first `count` terms become the quotient's, and the
    others what is left over."""
    scale, tail = invert(kernel.item(g, 0), kernel.modulus), g[1:]
    for k in range(count):
        window = out[k + 1 : k + len(g)]
        kernel.add_scaled(window, tail[: len(window)], -kernel.item(out, k) * scale, window)
    kernel.scale(out[:count], scale, out[:count])
