"""Sparse matrices."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.vectors.arrays import nonzero_indices
from zkpoly._base.errors import FormatError
from zkpoly._base.text import counted, numeral
from zkpoly._fields import encoding
from zkpoly._fields.arguments import Scalar, at_least, describe, integer, items_of, left_context
from zkpoly._fields.context import AnyField, Context, context_of
from zkpoly._fields.galois_types import FieldClass
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.interface import MOST_ELEMENTS, probe_memory
from zkpoly._kernel.sparse import Integers, SparseRows, laid_out, narrowed, terms_of
from zkpoly._types.indexing import checked_index
from zkpoly._types.packed import Copyable, unwrap, wrap
from zkpoly._types.vector import Values, Vector, array_of_length, to_array

MOST_COLUMNS = 2**32 - 1
_BYTES_PER_ROW = 48  # about the most memory that even an empty row takes while a matrix is built

Row = Values | Mapping[int, Scalar | str]
Indices = Iterable[SupportsIndex]


class SparseMatrix(Copyable):
    """An immutable matrix that stores only its non-zero entries.

    `M @ v` and `v @ M` take any sequence, and give a `Vector`. `M[i]` is row i, as a dict.

    Args:
        field: A galois class of prime order, such as `BN254`.
        rows: A 2-D galois or NumPy integer array, or rows that are each a sequence of scalars or a
            mapping from column to scalar.
        num_columns: The number of columns. By default it is the length of the rows that are
            sequences. If all are mappings, it is one more than their greatest column.

    Raises:
        ValueError: A row's length is not the number of columns, or a column is out of range.
        FieldMismatchError: An entry belongs to another field.

    >>> M = SparseMatrix(GF(17), [[1, 2], {1: -1}])
    >>> (M @ [3, 4]).tolist(), ([3, 4] @ M).tolist(), M[1]
    ([11, 13], [3, 2], {1: 16})
    """

    __module__ = "zkpoly"
    __slots__ = ("_context", "_num_columns", "_rows")
    __array_ufunc__ = None  # This makes NumPy leave `array @ M` to __rmatmul__.

    def __init__(
        self, field: AnyField, rows: Iterable[Row] | SparseMatrix, num_columns: int | None = None
    ) -> None:
        self._context = context_of(field)
        if num_columns is not None:
            num_columns = at_least(0, num_columns, "num_columns")
        self._rows, self._num_columns = read_rows(self._context.kernel, rows, num_columns)

    @classmethod
    def from_entries(
        cls,
        field: AnyField,
        rows: Indices,
        columns: Indices,
        values: Values,
        shape: tuple[int, int],
    ) -> SparseMatrix:
        """The matrix that has values[k] in row rows[k] and column columns[k], and zero elsewhere.

        The entries may come in any order, and those of one cell add up.

        Args:
            field: A galois class of prime order, such as `BN254`.
            rows: A sequence or NumPy array of integers.
            columns: Another, of the same length.
            values: As many scalars, as anything that `Vector` takes.
            shape: The numbers of rows and of columns.

        Raises:
            IndexError: An index is below 0, or outside the shape.
            TypeError: An index is no integer, but a float, a bool or a field element, say.
            ValueError: The three lengths differ.

        >>> list(SparseMatrix.from_entries(GF(17), [1, 0, 1], [2, 0, 2], [5, -1, 6], (2, 3)))
        [{0: 16}, {2: 11}]
        """
        context = context_of(field)
        height, width = _checked_shape(shape)
        row_of, column_of = _indices(rows, height, "row"), _indices(columns, width, "column")

        def error(_: int, given: str) -> ValueError:
            return ValueError(
                "rows, columns and values must have one length, "
                f"not {len(row_of)}, {len(column_of)} and {given}"
            )

        data = array_of_length(context.kernel, values, len(row_of), error)
        if len(column_of) != len(data):
            raise error(len(data), str(len(data)))
        # The kernel adds up the terms of one cell itself, so they need only be grouped by row.
        order = _sorting_order(row_of, height)
        counts = np.bincount(row_of, minlength=height)
        stored = _stored(context.kernel, counts, column_of[order], data.take(order, axis=0), width)
        return wrap_rows(context, stored, width)

    @property
    def field(self) -> FieldClass:
        """The galois class of the entries."""
        return self._context.field

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._rows.rows), self._num_columns

    def __getitem__(self, row: SupportsIndex) -> dict[int, int]:
        """A row's non-zero entries as integers, in a dict whose keys are their columns in order."""
        data = self._rows.row_bytes(checked_index(row, self.shape[0])).tobytes()
        entries: dict[int, int] = {}
        # A row that was read from a file may list a column twice. Its entry is then the sum.
        for column, value in sorted(terms_of(data, self._context.kernel.sparse_width)):
            entries[column] = (entries.get(column, 0) + value) % self._context.modulus
        return {column: value for column, value in entries.items() if value}

    def __iter__(self) -> Iterator[dict[int, int]]:
        return (self[row] for row in range(self.shape[0]))

    def __matmul__(self, vector: Values) -> Vector:
        kernel = self._context.kernel
        values = self._operand(vector, self.shape[1], "columns")
        if not len(values):
            return Vector.zeros(self._context, self.shape[0])
        out = kernel.empty(self.shape[0], 1)
        kernel.sparse_product(self._rows, values, out)
        return wrap(Vector, self._context, out[0])

    def __rmatmul__(self, vector: Values) -> Vector:
        kernel = self._context.kernel
        values = self._operand(vector, self.shape[0], "rows")
        data = kernel.transposed_product(self._rows, values, self._num_columns)
        if isinstance(vector, Vector):
            context, _ = unwrap(vector)
        else:
            context = left_context(vector, self._context)
        return wrap(Vector, context, data)

    def _operand(self, vector: Values, length: int, noun: str) -> Array:
        def error(length: int, given: str) -> ValueError:
            return ValueError(f"the matrix has {length} {noun}, but the vector has {given} values")

        return array_of_length(self._context.kernel, vector, length, error)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseMatrix):
            return NotImplemented
        return self._identity() == other._identity() and all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[int, int, int]:
        return self._context.modulus, *self.shape

    def __bytes__(self) -> bytes:
        raise TypeError("bytes() does not encode a SparseMatrix: use pickle.dumps(M)")

    def __repr__(self) -> str:
        return f"<SparseMatrix of {self.shape[0]} by {self.shape[1]} over {self._context.name}>"

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        kernel = self._context.kernel
        stored = narrowed(self._rows, kernel.sparse_width, kernel.stored_width)
        return encoding.reduction(self, self._context, *self.shape, stored.tobytes())

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._context, (count, self._num_columns, stored) = encoding.open_state(state)
        data, kernel = np.frombuffer(bytes(stored), np.uint8), self._context.kernel
        self._rows, bytes_read = kernel.index_narrow_rows(
            data, kernel.stored_width, count, self._num_columns
        )
        rows_read = len(self._rows.rows)
        if rows_read != count or bytes_read != len(data):
            raise FormatError(f"this pickled matrix is damaged from row {rows_read} on")


def wrap_rows(context: Context, rows: SparseRows, num_columns: int) -> SparseMatrix:
    """Makes a `SparseMatrix` of the kernel's rows, with no check and no copy."""
    matrix = object.__new__(SparseMatrix)
    matrix._context, matrix._rows, matrix._num_columns = context, rows, num_columns
    return matrix


def read_rows(kernel: Kernel, rows: Any, width: int | None) -> tuple[SparseRows, int]:
    """Checks the arguments of `SparseMatrix`. Gives the kernel's rows and the number of columns."""
    if isinstance(rows, np.ndarray) and (rows.ndim == 2 or rows.dtype != object):
        if isinstance(rows, np.matrix):  # Each row of a np.matrix would be 2-D itself.
            rows = np.asarray(rows)
        if rows.ndim != 2:
            raise ValueError(f"expected a 2-D array, not one of shape {rows.shape}")
        if width is not None and width != rows.shape[1]:
            raise _wrong_width(0, width, str(rows.shape[1]))
        width = rows.shape[1]
        to_array(kernel, rows[:0].flatten())  # This checks the type even if there is no row.
    elif isinstance(rows, SparseMatrix):
        check_same_field(kernel.modulus, rows.field.order)
        width = rows.shape[1] if width is None else width
    # The entries of all rows go into one list of columns and one of values. Row i ends at ends[i].
    columns: list[int] = []
    values: list[Any] = []
    ends = []
    for number, row in enumerate(items_of(rows, "rows")):
        if isinstance(row, Mapping):
            columns += (at_least(0, column, "a column") for column in row)
            values += row.values()
        else:
            if width is None:
                dense = to_array(kernel, row)
            else:
                dense = array_of_length(kernel, row, width, partial(_wrong_width, number))
            width = len(dense)
            kept = nonzero_indices(dense)
            columns += kept
            values += kernel.unpack(dense[kept])
        ends.append(len(columns))
    needed = max(columns, default=-1) + 1
    width = needed if width is None else width
    if needed > width:
        row = np.searchsorted(ends, columns.index(needed - 1), side="right")
        raise ValueError(
            f"row {row} has column {numeral(needed - 1)}, but there are only {width} columns"
        )
    _check_width(width)
    return _stored(kernel, np.diff([0, *ends]), columns, to_array(kernel, values), width), width


def _stored(
    kernel: Kernel, counts: Integers, columns: Integers, values: Array, width: int
) -> SparseRows:
    """The kernel's rows, from the terms of all rows in order. Row i has counts[i] of them."""
    elements = kernel.to_bytes(values, "little").reshape(-1, kernel.byte_width)
    data = laid_out(counts, columns, elements, kernel.sparse_width)
    return kernel.index_rows(data, len(counts), width)


def _sorting_order(rows: NDArray[np.intp], height: int) -> NDArray[np.intp]:
    """The positions that sort the rows. Equal rows keep their order, so that results repeat."""
    position_bits = len(rows).bit_length()
    if height << position_bits > np.iinfo(np.intp).max:
        return np.argsort(rows, kind="stable")
    # NumPy sorts plain integers up to ten times as fast, so each row carries its position with it.
    keys = (rows << position_bits) | np.arange(len(rows))
    keys.sort()
    return keys & ((1 << position_bits) - 1)


def _checked_shape(shape: Any) -> tuple[int, int]:
    sizes = items_of(shape, "two sizes")
    if len(sizes) != 2:
        raise ValueError(f"a shape is the numbers of rows and of columns, not {describe(shape)}")
    height = at_least(0, sizes[0], "the number of rows")
    width = at_least(0, sizes[1], "the number of columns")
    _check_width(width)
    if height > MOST_ELEMENTS:
        raise MemoryError(f"cannot hold 2^{height.bit_length() - 1} or more rows")
    if height:
        probe_memory(height * _BYTES_PER_ROW)
    return height, width


def _check_width(width: int) -> None:
    if width > MOST_COLUMNS:
        raise ValueError(f"a matrix has at most {MOST_COLUMNS} columns, not {numeral(width)}")


def _indices(given: Any, bound: int, noun: str) -> NDArray[np.intp]:
    """Checks the rows or the columns of some entries. Each must be an integer in [0, bound)."""
    if type(given) is np.ndarray and given.ndim == 1 and given.dtype.kind in "iu":
        indices = given
    else:
        # NumPy would make floats of some mixed integers, and would drop the mask of an array.
        items = items_of(given, f"{noun} indices")
        numbers = [item if type(item) is int else _index(item, noun) for item in items]
        indices = np.array(numbers, object)
    if len(indices) and not 0 <= int(indices.min()) <= int(indices.max()) < bound:
        entry = next(k for k, index in enumerate(indices.tolist()) if not 0 <= index < bound)
        raise IndexError(
            f"entry {entry} has {noun} {numeral(int(indices[entry]))}, "
            f"but the matrix has {counted(bound, noun)}"
        )
    return indices.astype(np.intp, copy=False)


def _index(item: Any, noun: str) -> int:
    if item is np.ma.masked:
        raise TypeError(f"a {noun} index must be an integer, not a masked entry")
    if isinstance(item, (bool, np.bool_)):
        raise TypeError(f"a {noun} index must be an integer, not a bool; np.nonzero reads a mask")
    return integer(item, f"a {noun} index")


def _wrong_width(row: int, width: int, given: str) -> ValueError:
    return ValueError(f"row {row} has {given} values, but there are {width} columns")
