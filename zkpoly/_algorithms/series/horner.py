"""f(g) modulo X^n for a short or sparse f, by Horner's rule on blocks of its terms.

With g^0, ..., g^(k - 1) at hand, a block of k terms of f needs no product of series: it is a linear
combination of those powers. Horner's rule in g^k then joins the blocks, and jumps over any that are
zero by repeated squaring. So m dense terms take about 2 sqrt(m) products, as Paterson and
Stockmeyer showed, and with k = 1 a few terms of any degree take a few powers.
"""

from collections.abc import Iterable
from itertools import pairwise

from zkpoly._algorithms.multiplication.terms import Factor, multiply_low, power_low
from zkpoly._algorithms.vectors.arrays import add, fitted, nonzero_indices
from zkpoly._algorithms.vectors.combination import linear_combination
from zkpoly._kernel import Array, Kernel

_BLOCKS = (1, 2, 3, 4, 6, 8, 12, 16, 24)  # A block of k terms keeps k series in memory.
_TERMS_PER_PRODUCT = 32  # This many terms of a linear combination cost about as much as a product.


def best_block(f: Array, budget: float) -> int | None:
    """The length of block that costs least, or None unless it takes under `budget` products."""
    degrees = nonzero_indices(f)
    budget -= len(degrees) / _TERMS_PER_PRODUCT
    if budget <= 0:
        return None
    products, block = min((_products(degrees, block), block) for block in _BLOCKS)
    return block if products < budget else None


def _products(degrees: list[int], block: int) -> int:
    """How many products `compose_in_blocks` takes, if f has terms of these degrees."""
    jumps = [high - low for high, low in pairwise(_visited_blocks(degrees, block))]
    # A power takes a square for each bit of the jump and a product for each set bit, but neither
    # for the leading bit. Each jump then takes one product more.
    powers = sum(jump.bit_length() + jump.bit_count() - 2 for jump in set(jumps))
    products = block - 1 + powers + len(jumps)
    # If the top block is only a constant, the first jump is a mere scaling.
    return products - 1 if jumps and degrees[-1] % block == 0 else products


def _visited_blocks(degrees: Iterable[int], block: int) -> list[int]:
    """The numbers of the blocks that have a term, from the top down. The last is always 0."""
    return sorted({0, *(degree // block for degree in degrees)}, reverse=True)


def compose_in_blocks(kernel: Kernel, f: Array, g: Array, n: int, block: int) -> Array:
    """At most n terms of f(g) modulo X^n, for a non-zero f and a g of 1 to n terms."""

    def times(a: Array, b: Factor) -> Array:
        return multiply_low(kernel, a, b, min(len(a) + len(b.coeffs) - 1, n))

    powers, inner = [kernel.one, g], Factor(g)
    while len(powers) <= block:
        powers.append(times(powers[-1], inner))
    g_to_the_block = powers.pop()
    powers = [fitted(kernel, power, len(powers[-1])) for power in powers]

    def value_of_block(number: int) -> Array:
        weights = kernel.unpack(fitted(kernel, f[number * block :], block))
        return linear_combination(kernel, powers, weights)

    numbers = _visited_blocks(nonzero_indices(f), block)
    total = value_of_block(numbers[0])
    jumps: dict[int, Factor] = {}
    for high, low in pairwise(numbers):
        if high - low not in jumps:
            jumps[high - low] = Factor(power_low(kernel, g_to_the_block, high - low, n))
        total = add(kernel, times(total, jumps[high - low]), value_of_block(low))
    return total
