"""Chooses the fastest way to f(g) modulo X^n. Costs are counted in products of n terms."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.composition import compose, taylor_shift
from zkpoly._algorithms.series import horner
from zkpoly._algorithms.series.kinoshita_li import kinoshita_li
from zkpoly._algorithms.vectors.arrays import fitted, padded, trimmed, valuation
from zkpoly._algorithms.vectors.sums import evaluate
from zkpoly._kernel import Array, Kernel


def compose_series(kernel: Kernel, f: Array, g: Array, n: int) -> Array:
    """The n terms of f(g), for n >= 1. The result may be a view, so it must not be written."""
    kernel.reserve(n)
    return fitted(kernel, _fastest(kernel, f, trimmed(kernel, g[:n]), n), n)


def _fastest(kernel: Kernel, f: Array, g: Array, n: int) -> Array:
    """A polynomial of any length that is f(g) modulo X^n, for a trimmed g of at most n terms."""
    if len(g) <= 1:
        return kernel.pack([evaluate(kernel, f, kernel.item(g, 0) if len(g) else 0)])
    zeros = valuation(kernel, g)
    if zeros:  # Then g^i vanishes modulo X^n once i * zeros reaches n.
        f = f[: (n + zeros - 1) // zeros]
    f = trimmed(kernel, f)
    if len(f) <= 1:
        return f
    if zeros == len(g) - 1:  # For g = a X^k, `compose` takes linear time.
        return compose(kernel, f, g)

    general_cost = cutoffs.COMPOSITION_LEVEL_PRODUCTS * n.bit_length()
    is_binomial = not kernel.trimmed_length(g[1:-1])
    if is_binomial:  # For g = c + a X^k, a Taylor shift is all the work.
        expansion_cost = 2 * len(f) / n
    else:  # Each level of `compose` is about half a product as long as the whole of f(g).
        expansion_cost = (len(f) - 1).bit_length() * (len(f) - 1) * (len(g) - 1) / (2 * n)
    if block := horner.best_block(f, budget=min(general_cost, expansion_cost)):
        return horner.compose_in_blocks(kernel, f, g, n, block)
    if not is_binomial and expansion_cost < general_cost:
        return compose(kernel, f, g)
    if zeros:
        return kinoshita_li(kernel, f, g, n)
    # The other methods need g(0) = 0, so the constant moves from g into f.
    shifted = taylor_shift(kernel, f, kernel.item(g, 0))
    return _fastest(kernel, shifted, padded(kernel, g[1:], len(g), shift=1), n)
