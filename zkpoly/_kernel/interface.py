"""What every back end provides.

An array of elements is a NumPy array of shape (length, width), or (rows, length, width) for a
batch. The last axis belongs to the back end; slicing and reshaping the others is free. Elements
are plain residues in [0, p). An array may be written only by the code that made it.
"""

import mmap
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly._kernel.digits import Words
from zkpoly._kernel.program import Program, Results
from zkpoly._kernel.sparse import COLUMN_BYTES, COUNT_BYTES, SparseRows, end_of_row

Array = NDArray[Any]
Bytes = NDArray[np.uint8]
ByteOrder = Literal["little", "big"]

MOST_ELEMENTS = 1 << 44
_FEWEST_PROBED_ELEMENTS = 1 << 20


def check_capacity(elements: int) -> None:
    """Refuses, before any work, a size that no machine holds."""
    if elements > MOST_ELEMENTS:
        raise MemoryError(f"cannot hold 2^{elements.bit_length() - 1} or more field elements")


def probe_memory(size: int) -> None:
    """Raises MemoryError unless the process may have `size` more bytes. No page is touched."""
    try:
        mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
    except OSError:
        raise MemoryError(f"cannot allocate {size} bytes") from None


class Transform(NamedTuple):
    """The map from coefficients to the values at offset * root^i, or its inverse."""

    size: int
    root: int
    offset: int = 1
    bit_reversed: bool = False
    inverse: bool = False


Terms = NDArray[np.uint32]  # Each is twice the index of a point, plus 1 if the point is negated.


class Sums(NamedTuple):
    """Sum i adds up the `lengths[i]` terms from `starts[i]` on."""

    terms: Terms
    starts: NDArray[np.int64]
    lengths: NDArray[np.int64]

    @classmethod
    def of_rows(cls, terms: NDArray[np.integer[Any]]) -> "Sums":
        """One sum for each row of a table of terms."""
        count, length = terms.shape
        flat = np.ascontiguousarray(terms, np.uint32).reshape(-1)
        return cls(flat, np.arange(count) * length, np.full(count, length))


class Kernel(ABC):
    """The inner loops for one prime.

    Elementwise methods repeat an axis of length 1, as NumPy does, and write to `out` if it is
    given. `out` may be one of the operands, but must not overlap one otherwise.

    A few methods also take "unreduced" values, which may be p or more. In a native kernel that is
    any value that fits an element's words, such as an element of another native kernel that has as
    many. Results are always below p.
    """

    name: str
    is_native: bool
    radix: int  # A point's coordinates are kept times this number, modulo p.

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.byte_width = (modulus.bit_length() + 7) // 8
        # A pickled matrix gives each element whole words, and at least four, on every back end.
        self.stored_width = 8 * max((self.byte_width + 7) // 8, 4)
        # In memory a matrix may be wider: a native kernel gives it the width of its own elements.
        self.sparse_width = self.stored_width

    @cached_property
    def one(self) -> Array:
        """The array [1]. All callers share it, so none may write to it."""
        return self.pack([1])

    @abstractmethod
    def empty(self, length: int, rows: int | None = None) -> Array: ...

    def reserve(self, length: int) -> None:
        """Raises MemoryError now if a result of this length could not be held later."""
        check_capacity(length)
        if length >= _FEWEST_PROBED_ELEMENTS:
            probe_memory(length * self.byte_width)

    def zeros(self, length: int, rows: int | None = None) -> Array:
        array = self.empty(length, rows)
        array.fill(0)
        return array

    @abstractmethod
    def pack(self, items: Sequence[Any], coerce: Callable[[Any], int] | None = None) -> Array:
        """Makes an array from a list or tuple.

        `coerce` turns any item that is not an int in [0, p) into such an int. By default, integers
        are reduced modulo p.
        """

    @abstractmethod
    def pack_words(self, words: NDArray[np.uint64]) -> Array:
        """Makes an array from unsigned 64-bit integers, and reduces them modulo p."""

    @abstractmethod
    def unpack(self, array: Array) -> list[int]: ...

    def item(self, array: Array, index: int) -> int:
        return self.unpack(array[index, None])[0]

    @abstractmethod
    def from_bytes(self, data: Bytes, byteorder: ByteOrder) -> Array:
        """Makes an array from contiguous rows of `byte_width` bytes, one for each element.

        The values are not checked against p. `first_unreduced` does that.
        """

    @abstractmethod
    def to_bytes(self, array: Array, byteorder: ByteOrder) -> Bytes:
        """The elements' bytes in one flat, contiguous array, which may be a view of `array`."""

    @abstractmethod
    def first_unreduced(self, array: Array) -> int:
        """The index of the first value that is p or more, or -1 if there is none."""

    @abstractmethod
    def trimmed_length(self, array: Array) -> int:
        """The length without the zeros at the end."""

    @abstractmethod
    def copy(self, a: Array, out: Array | None = None) -> Array: ...

    @abstractmethod
    def add(self, a: Array, b: Array, out: Array | None = None) -> Array: ...

    @abstractmethod
    def subtract(self, a: Array, b: Array, out: Array | None = None) -> Array: ...

    @abstractmethod
    def multiply(self, a: Array, b: Array, out: Array | None = None) -> Array: ...

    @abstractmethod
    def scale(self, a: Array, factor: int, out: Array | None = None) -> Array:
        """a * factor, for any integer factor. `a` may be unreduced."""

    @abstractmethod
    def add_scaled(self, a: Array, b: Array, factor: int, out: Array | None = None) -> Array:
        """a + b * factor, for any integer factor. `a` and `b` may be unreduced."""

    @abstractmethod
    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        """The coefficients [start, stop) of a * b, by the schoolbook method."""

    @abstractmethod
    def eliminate(self, f: Array, g: Array, count: int, length: int) -> Array:
        """Long division from the low end, for g[0] != 0 and count <= length.

        The result has `length` terms. The first `count` are q, the start of the series f / g. The
        others are the terms of f - q g in the same places.
        """

    @abstractmethod
    def transform(
        self, spec: Transform, values: Array, times: Array | None = None, out: Array | None = None
    ) -> Array:
        """Transforms each row of `values`, or of the elementwise product values * times.

        Rows of coefficients that are shorter than `spec.size` are padded with zeros. `out` must
        overlap neither operand. `values` may be unreduced if there is no `times`.
        """

    def cyclic_product(
        self, spec: Transform, coeffs: Array, spectrum: Array, out: Array | None = None
    ) -> Array:
        """The inverse transform of `spectrum` times the transform of `coeffs`, row by row.

        `spec` is a forward transform in bit-reversed order. `out` must overlap neither operand.
        `coeffs` may be unreduced.
        """
        values = self.transform(spec, coeffs)
        return self.transform(spec._replace(inverse=True), values, spectrum, out)

    @abstractmethod
    def run(
        self,
        program: Program,
        columns: Sequence[Array],
        size: int,
        outputs: Sequence[Array] | None = None,
        parameters: Sequence[int] = (),
        weights: Array | None = None,
    ) -> Results:
        """Runs a program on `size` rows, one or more.

        Args:
            program: What to compute.
            columns: The arrays that it loads. The length of each divides `size`, and a short one
                repeats.
            size: The number of rows.
            outputs: An array for each store, in place of new ones. It may be a column that the
                program does not rotate.
            parameters: The values of its `Parameter`s.
            weights: If given, the rows are cut into as many equal segments, and each row counts in
                the sums with the weight of its segment.
        """

    @abstractmethod
    def index_rows(self, data: Bytes, rows: int, columns: int) -> SparseRows:
        """Checks the bytes of a sparse matrix, and finds where its rows start.

        The result stops before the first row that is cut short, or that has a column or an element
        out of range.
        """

    def index_narrow_rows(
        self, data: Bytes, width: int, rows: int, columns: int
    ) -> tuple[SparseRows, int]:
        """Like `index_rows`, for elements of `width` bytes, which is at most `sparse_width`.

        It also gives the number of bytes that the accepted rows take in `data`.
        """
        padding = self.sparse_width - width
        if padding:
            data = self.widen_rows(data, rows, width)
        matrix = self.index_rows(data, rows, columns)
        size = int(matrix.starts[-1])
        terms = (size - COUNT_BYTES * len(matrix.rows)) // (COLUMN_BYTES + self.sparse_width)
        return matrix, size - terms * padding

    def widen_rows(self, data: Bytes, rows: int, width: int) -> Bytes:
        """Copies sparse rows whose elements have `width` bytes, and pads those to `sparse_width`.

        The result stops before the first row that is cut short.
        """
        flat = data.tobytes()
        term_bytes = COLUMN_BYTES + width
        padding = bytes(self.sparse_width - width)
        wide = bytearray()
        at = 0
        for _ in range(rows):
            end = end_of_row(flat, at, width)
            if end > len(flat):
                break
            wide += flat[at : at + COUNT_BYTES]
            for term in range(at + COUNT_BYTES, end, term_bytes):
                wide += flat[term : term + term_bytes] + padding
            at = end
        return np.frombuffer(wide, np.uint8)

    @abstractmethod
    def sparse_product(self, matrix: SparseRows, vector: Array, out: Array) -> None:
        """Sets out[i, j] to row j * len(out) + i of the matrix, times the vector."""

    @abstractmethod
    def transposed_product(self, matrix: SparseRows, vector: Array, columns: int) -> Array:
        """The vector times the matrix, which is the sum of vector[i] times row i."""

    @abstractmethod
    def sum_points(self, points: Array, sums: Sums, doublings: int = 0) -> Array:
        """Computes many sums of points of a curve y^2 = x^3 + b that has no point of order 2.

        A point is a row of a batch: (x, y), or (x0, x1, y0, y1) over the field with u^2 = -1.
        Infinity is all zeros. A sum is doubled `doublings` times before each term is added to it.

        Each sum is one chain of additions, so it takes hundreds of sums to fill a processor.
        """

    @abstractmethod
    def sort_digits(self, scalars: Words, members: Terms, width: int, windows: int) -> Sums:
        """Sorts terms into the buckets of Pippenger's method, by the digits of their scalars.

        Each window, lowest first, has a sum for each size of digit from 1 to 2^(width - 1). It
        holds the members whose digit has that size, negated where the digit is negative.
        """
