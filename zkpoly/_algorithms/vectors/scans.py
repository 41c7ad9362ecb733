"""Running sums and products: linear work in a logarithmic number of kernel calls."""

from collections.abc import Callable

from zkpoly._base.number_theory import power
from zkpoly._kernel import Array, Kernel


def _scan(out: Array, absorb: Callable[[Array, Array, int], object], span: int = 1) -> Array:
    """Replaces each entry by the combination of all entries up to it, by Brent and Kung's scan.

    absorb(later, earlier, span) combines each entry of `earlier` into the matching one of `later`,
    which so far stands for `span` inputs. The entries at odd indices absorb their neighbours and
    are scanned in turn. Then each entry at an even index absorbs the finished one before it.
    """
    if len(out) > 1:
        absorb(out[1::2], out[:-1:2], span)
        _scan(out[1::2], absorb, 2 * span)
        absorb(out[2::2], out[1:-1:2], span)
    return out


def running_sums(kernel: Kernel, values: Array, weight: int = 1) -> Array:
    """The sums y[i] = values[i] + weight * y[i - 1]. An entry is an element or a whole row."""

    def absorb(later: Array, earlier: Array, span: int) -> None:
        kernel.add_scaled(later, earlier, power(weight, span, kernel.modulus), later)

    return _scan(kernel.copy(values), absorb)


def running_products(kernel: Kernel, values: Array) -> Array:
    return _scan(kernel.copy(values), lambda a, b, _: kernel.multiply(a, b, a))
