"""Polynomial products, whole or in part. `product_terms` chooses the method."""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication import kronecker
from zkpoly._algorithms.multiplication.cyclic import (
    CyclicRing,
    cyclic_ring,
    has_transform,
    primes_per_product,
)
from zkpoly._algorithms.vectors.arrays import as_rows, fitted, flattened, padded
from zkpoly._algorithms.vectors.sums import dot
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel

_MOST_DOT_PRODUCTS = 4  # Up to this many terms of a long product are computed one by one.
_SIZE_NEAR_SCHOOLBOOK = 256  # The shortest products that take transforms have about this size.


class Factor:
    """A polynomial that takes part in several products, and remembers its two latest spectra."""

    __slots__ = ("_spectra", "coeffs")

    def __init__(self, coeffs: Array) -> None:
        self.coeffs = coeffs
        self._spectra: tuple[tuple[tuple[CyclicRing, int], Array], ...] = ()

    def spectrum(self, ring: CyclicRing, length: int) -> Array:
        """The spectrum, in `ring`, of the polynomial's first `length` terms."""
        key = (ring, length)
        for known, spectrum in self._spectra:
            if known == key:
                return spectrum
        spectrum = ring.spectrum(self.coeffs[:length])
        # With a single assignment, other threads never see the record half updated.
        self._spectra = ((key, spectrum), *self._spectra[:1])
        return spectrum


def multiply(kernel: Kernel, a: Array, b: Array) -> Array:
    length = len(a) + len(b) - 1 if len(a) and len(b) else 0
    return product_terms(kernel, a, b, 0, length)


def multiply_low(kernel: Kernel, a: Array, b: Array | Factor, n: int) -> Array:
    """The n terms of a * b modulo X^n."""
    return product_terms(kernel, a, b, 0, n)


def product_terms(kernel: Kernel, a: Array, b: Array | Factor, start: int, stop: int) -> Array:
    """The terms [start, stop) of a * b."""
    factor = b if isinstance(b, Factor) else Factor(b)
    is_square = a is factor.coeffs
    a, b = a[:stop], factor.coeffs[:stop]
    unused = start - max(len(b) - 1, 0)  # This many low terms of a cannot reach degree `start`.
    if unused > 0:
        a = a[unused:]
        start -= unused
        stop -= unused
        is_square = False
    if is_square:
        a = b
    short, long = (a, b) if len(a) < len(b) else (b, a)

    if is_schoolbook(kernel, len(short), len(long)):
        return kernel.convolve(long, short, start, stop)
    if stop - start <= _MOST_DOT_PRODUCTS and len(short) >= cutoffs.DOT_PRODUCT_LENGTH:
        return kernel.pack([_one_term(kernel, a, b, k) for k in range(start, stop)])
    if stop - start < len(long) and is_schoolbook(kernel, stop - start, len(short)):
        return kernel.convolve(long, short, start, stop)

    length = len(a) + len(b) - 1
    # Terms that wrap round do no harm if they land below `start`.
    size = ceil_power_of_two(max(min(stop, length), length - start))
    block_size = ceil_power_of_two(4 * len(short))
    is_unbalanced = len(long) >= cutoffs.UNBALANCED_RATIO * len(short)
    if is_unbalanced and (has_transform(kernel, block_size) or has_transform(kernel, size)):
        terms = _in_blocks(kernel, long, short, block_size)
    elif has_transform(kernel, size):
        smaller = wrap_size(length)
        ring = cyclic_ring(kernel, min(size, smaller))
        spectrum = factor.spectrum(ring, len(b))
        terms = ring.product(spectrum, spectrum) if is_square else ring.times(a, spectrum)
        if smaller < size:
            terms = undo_wrap(kernel, terms, multiply_low(kernel, a, b, length - smaller))
    else:
        terms = kronecker.multiply(kernel, a, b)
    return fitted(kernel, terms[start:], stop - start)


def is_schoolbook(kernel: Kernel, m: int, n: int) -> bool:
    """Whether m * n products of elements beat the fast methods."""
    if not kernel.is_native:
        return min(m, n) <= cutoffs.SCHOOLBOOK_LENGTH_IN_PYTHON
    shorter, pairs = min(m, n), m * n
    if shorter <= cutoffs.SCHOOLBOOK_LENGTH or pairs <= cutoffs.SCHOOLBOOK_PAIRS:
        return True
    # Transforms modulo several primes cost that many times as much, so they pay later.
    cost = primes_per_product(kernel, _SIZE_NEAR_SCHOOLBOOK)
    return shorter <= cost * cutoffs.SCHOOLBOOK_LENGTH or pairs <= cost * cutoffs.SCHOOLBOOK_PAIRS


def wrap_size(length: int) -> int:
    """The power of two to use as the size of a cyclic product whose result has `length` terms.

    The length may exceed that size by up to a quarter, since `undo_wrap` can recover so few terms
    more cheaply than a product of twice the size.
    """
    size = ceil_power_of_two(length)
    return size // 2 if 8 * length <= 5 * size else size


def undo_wrap(kernel: Kernel, wrapped: Array, low: Array) -> Array:
    """Recovers a polynomial of len(wrapped) + len(low) terms from its residue modulo X^size - 1.

    In the residue, `wrapped`, the terms from X^size on were added onto the lowest ones. `low` has
    the true values of those lowest terms, so a subtraction gives the highest.
    """
    size, excess = len(wrapped), len(low)
    result = kernel.empty(size + excess)
    kernel.copy(low, result[:excess])
    kernel.copy(wrapped[excess:], result[excess:size])
    kernel.subtract(wrapped[:excess], low, result[size:])
    return result


def _one_term(kernel: Kernel, a: Array, b: Array, degree: int) -> int:
    low, high = max(degree - len(b) + 1, 0), min(degree + 1, len(a))
    return dot(kernel, a[low:high], b[degree - high + 1 : degree - low + 1][::-1])


def _in_blocks(kernel: Kernel, long: Array, short: Array, size: int) -> Array:
    """Multiplies by the overlap-add method, with cyclic products of `size` terms.

    `long` is cut into blocks. The product of a block and `short` is longer than the block, and its
    top is added to the next block's product.
    """
    step = size - len(short) + 1
    length = len(long) + len(short) - 1
    count = (length + step - 1) // step
    ring = cyclic_ring(kernel, size, rows=count)
    blocks = as_rows(padded(kernel, long, count * step), step)
    products = ring.times(blocks, ring.spectrum(short))
    kernel.copy(products[:, :step], blocks)
    overlap = blocks[1:, : size - step]
    kernel.add(overlap, products[:-1, step:], overlap)
    return flattened(blocks)


def power_low(kernel: Kernel, f: Array, exponent: int, n: int) -> Array:
    """f^exponent modulo X^n by repeated squaring, in at most n terms, for an exponent above 0."""
    f = f[:n]
    result = f
    for bit in f"{exponent:b}"[1:]:  # The leading bit gave the first f.
        result = multiply_low(kernel, result, result, min(2 * len(result) - 1, n))
        if bit == "1":
            result = multiply_low(kernel, result, f, min(len(result) + len(f) - 1, n))
    return result
