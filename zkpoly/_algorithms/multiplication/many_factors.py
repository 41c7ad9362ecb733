"""The product of many polynomials.

A product of two short factors costs mostly its call. So factors of one length are first multiplied
in pairs as a batch, in a few calls for all of them, and what remains is multiplied one by one.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from typing import cast

import numpy as np

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.multiplication.cyclic import cyclic_ring
from zkpoly._algorithms.multiplication.terms import multiply
from zkpoly._algorithms.vectors.arrays import as_rows
from zkpoly._base.bits import ceil_power_of_two
from zkpoly._kernel import Array, Kernel


def product_of_many(kernel: Kernel, factors: Sequence[Array]) -> Array:
    """The product of one or more polynomials."""
    remaining: list[Array] = []
    for length, group in groupby(sorted(factors, key=len), len):
        if length == 0:
            return kernel.empty(0)
        remaining += _fewer_factors(kernel, list(group))
    return _shortest_first(kernel, remaining)


def _fewer_factors(kernel: Kernel, factors: list[Array]) -> Iterator[Array]:
    """Polynomials with the same product as these, which all have one length."""
    count, length = len(factors), len(factors[0])
    if not _batch_pays(count, length):
        yield from factors
        return
    rows = as_rows(_joined(kernel, factors), length)
    while _batch_pays(len(rows), rows.shape[1]):
        if len(rows) % 2:
            yield kernel.copy(rows[-1])  # A view would keep the whole batch alive.
            rows = rows[:-1]
        rows = _paired_products(kernel, rows)
    yield from rows


def _joined(kernel: Kernel, factors: list[Array]) -> Array:
    """Many short arrays of one length, end to end. The result must not be written."""
    if kernel.is_native:
        # Joining their bytes is a few times as fast, but is refused if one is not contiguous.
        with suppress(TypeError):
            words = np.frombuffer(b"".join(cast("list[bytes]", factors)), factors[0].dtype)
            return words.reshape(-1, factors[0].shape[1])
    return np.concatenate(factors, out=kernel.empty(len(factors) * len(factors[0])))


def _batch_pays(count: int, length: int) -> bool:
    return count >= cutoffs.BATCH_FACTORS and length <= cutoffs.BATCH_FACTOR_LENGTH


def _paired_products(kernel: Kernel, rows: Array) -> Array:
    """Multiplies each even row of a batch by the next row."""
    degree = 2 * (rows.shape[1] - 1)
    if degree == 0:
        return kernel.multiply(rows[0::2], rows[1::2])
    ring = cyclic_ring(kernel, ceil_power_of_two(degree), rows=len(rows) // 2)
    spectra = ring.spectrum(rows)
    products = kernel.empty(ring.size + 1, len(rows) // 2)
    ring.product(spectra[0::2], spectra[1::2], products[:, :-1])
    if degree == ring.size:
        # The top term has wrapped round onto the constant one. It is the product of the top terms.
        top = kernel.multiply(rows[0::2, -1], rows[1::2, -1], products[:, -1])
        kernel.subtract(products[:, 0], top, products[:, 0])
    return products[:, : degree + 1]


def _shortest_first(kernel: Kernel, factors: Iterable[Array]) -> Array:
    """Always multiplies the two shortest factors, which keeps the products balanced."""
    # The rank breaks ties between equal lengths, so that the heap never compares two arrays.
    heap = sorted((len(factor), rank, factor) for rank, factor in enumerate(factors))
    while len(heap) > 1:
        _, _, a = heapq.heappop(heap)
        _, rank, b = heapq.heappop(heap)
        both = multiply(kernel, a, b)
        heapq.heappush(heap, (len(both), rank, both))
    _, _, product = heap[0]
    return product
