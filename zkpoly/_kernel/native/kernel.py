"""The C++ back ends, for odd primes below 2^384. An element is four or six uint64 words."""

import time
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from zkpoly._base.number_theory import invert
from zkpoly._kernel import _native
from zkpoly._kernel.digits import Words
from zkpoly._kernel.interface import (
    Array,
    ByteOrder,
    Bytes,
    Kernel,
    Sums,
    Terms,
    Transform,
    check_capacity,
)
from zkpoly._kernel.native import plans
from zkpoly._kernel.native.assembler import assemble
from zkpoly._kernel.native.instructions import Scalar
from zkpoly._kernel.native.modulus import modulus_constants, sizes_for
from zkpoly._kernel.program import Literal, Program, Results
from zkpoly._kernel.sparse import COLUMN_BYTES, SparseRows

# The interpreter sees Ctrl-C only between calls, so a long program is run in pieces.
_STEPS_PER_CALL = 1 << 23
# Likewise for sums of points. An addition's work is the square of the bytes of a point.
_POINT_WORK_PER_THREAD = 1 << 33
_FEWEST_TERMS_PER_THREAD = 4096


class _Compiled(NamedTuple):
    program: _native.Program
    scalars: list[Scalar]
    steps_per_row: int


class NativeKernel(Kernel):
    is_native = True

    def __init__(self, modulus: int, name: str) -> None:
        super().__init__(modulus)
        self.name = name
        self._words = sizes_for(modulus).words
        self.radix = sizes_for(modulus).radix
        self.sparse_width = 8 * self._words
        self._loops = _native.new_kernel(modulus_constants(modulus), name)
        self._programs: WeakKeyDictionary[Program, _Compiled] = WeakKeyDictionary()

    def empty(self, length: int, rows: int | None = None) -> Array:
        count = 1 if rows is None else rows
        check_capacity(length * count)
        try:
            return _native.new_array(rows is not None, count, length, self._words)
        except MemoryError:  # C++ says only "std::bad_alloc".
            raise MemoryError(f"cannot allocate {length * count} field elements") from None

    def pack(self, items: Sequence[Any], coerce: Callable[[Any], int] | None = None) -> Array:
        return self._loops.pack(items, coerce or self.modulus.__rmod__)

    def pack_words(self, words: NDArray[np.uint64]) -> Array:
        array = self.zeros(len(words))
        is_reduced = self.modulus.bit_length() > 64
        array[:, 0] = words if is_reduced else words % np.uint64(self.modulus)
        return array

    def unpack(self, array: Array) -> list[int]:
        return self._loops.unpack(array)

    def from_bytes(self, data: Bytes, byteorder: ByteOrder) -> Array:
        if self.byte_width < 8 * self._words:
            array = self.zeros(len(data))
            array.view(np.uint8)[:, : self.byte_width] = data[:, :: _direction(byteorder)]
            return array
        words = data.reshape(-1).view("<u8" if byteorder == "little" else ">u8")
        array = self.empty(len(data))
        # Big-endian elements need their words reversed. NumPy reverses one long row far faster
        # than many short ones, so all words are reversed, and a view puts the elements in order.
        array.reshape(-1)[:] = words[:: _direction(byteorder)]
        return array[:: _direction(byteorder)]

    def to_bytes(self, array: Array, byteorder: ByteOrder) -> Bytes:
        if self.byte_width == 8 * self._words and byteorder == "big":
            # Reversing the elements and then all words reverses the words within each element.
            words = self._contiguous(array[::-1]).reshape(-1)[::-1]
            return words.astype(">u8").view(np.uint8)
        rows = self._contiguous(array).view(np.uint8)[:, : self.byte_width]
        return np.ascontiguousarray(rows[:, :: _direction(byteorder)]).reshape(-1)

    def _contiguous(self, array: Array) -> Array:
        return array if array.flags.c_contiguous else self.copy(array)

    def first_unreduced(self, array: Array) -> int:
        return self._loops.first_unreduced(array)

    def trimmed_length(self, array: Array) -> int:
        return self._loops.trimmed_length(array)

    def copy(self, a: Array, out: Array | None = None) -> Array:
        return self._loops.copy(a, out)

    def add(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._loops.add(a, b, out)

    def subtract(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._loops.subtract(a, b, out)

    def multiply(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._loops.multiply(a, b, out)

    def scale(self, a: Array, factor: int, out: Array | None = None) -> Array:
        return self._loops.scale(a, factor % self.modulus, out)

    def add_scaled(self, a: Array, b: Array, factor: int, out: Array | None = None) -> Array:
        return self._loops.add_scaled(a, b, factor % self.modulus, out)

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        return self._loops.convolve(a, b, start, stop)

    def eliminate(self, f: Array, g: Array, count: int, length: int) -> Array:
        reciprocal = invert(self._loops.unpack(g[:1])[0], self.modulus)
        return self._loops.eliminate(f, g, reciprocal, count, length)

    def transform(
        self, spec: Transform, values: Array, times: Array | None = None, out: Array | None = None
    ) -> Array:
        if out is None and times is None and values.ndim == 2:
            out = self.empty(spec.size)  # An impossible size fails here, before tables are built.
        split = plans.is_split(spec.size, len(values) if values.ndim == 3 else 1)
        plan = plans.plan(self._loops, self.modulus, spec, split, times is not None)
        return plan.run(values, times, out)

    def cyclic_product(
        self, spec: Transform, coeffs: Array, spectrum: Array, out: Array | None = None
    ) -> Array:
        batch = max(len(rows) if rows.ndim == 3 else 1 for rows in (coeffs, spectrum))
        if not plans.is_split(spec.size, batch):
            return super().cyclic_product(spec, coeffs, spectrum, out)
        forward, inverse = plans.there_and_back(self._loops, self.modulus, spec)
        return forward.run_and_back(coeffs, spectrum, inverse, out)

    def run(
        self,
        program: Program,
        columns: Sequence[Array],
        size: int,
        outputs: Sequence[Array] | None = None,
        parameters: Sequence[int] = (),
        weights: Array | None = None,
    ) -> Results:
        compiled, scalars, steps_per_row = self._compiled(program)
        constants = self.pack(
            [s.value if isinstance(s, Literal) else parameters[s.number] for s in scalars]
        )
        if outputs is None:
            outputs = [self.empty(size) for _ in program.stores]
        sums = self.zeros(len(program.sums))
        arrays = columns, outputs, constants, self.one if weights is None else weights, sums
        rows = max(_STEPS_PER_CALL // steps_per_row // 256, 1) * 256
        failed: set[int] = set()
        for begin in range(0, size, rows):
            flags = self._loops.run(compiled, *arrays, size, begin, min(begin + rows, size))
            failed.update(check for check, flag in enumerate(flags) if flag)
        return Results(outputs, sorted(failed), self.unpack(sums))

    def _compiled(self, program: Program) -> _Compiled:
        if (compiled := self._programs.get(program)) is None:
            instructions, pairs, biases, scalars, _ = assemble(program, self.modulus)
            checked = _native.new_program(instructions, pairs, biases)
            compiled = self._programs[program] = _Compiled(checked, scalars, len(instructions) + 1)
        return compiled

    def index_rows(self, data: Bytes, rows: int, columns: int) -> SparseRows:
        handle = self._loops.index_rows(data, rows, columns)
        starts = handle.starts()
        return SparseRows(data, starts, handle, range(len(starts) - 1))

    def widen_rows(self, data: Bytes, rows: int, width: int) -> Bytes:
        return self._loops.widen_rows(data, rows, width)

    def sparse_product(self, matrix: SparseRows, vector: Array, out: Array) -> None:
        self._loops.sparse_product(matrix.handle, matrix.rows.start, matrix.rows.step, vector, out)

    def transposed_product(self, matrix: SparseRows, vector: Array, columns: int) -> Array:
        if not (len(vector) and columns):
            return self.zeros(columns)
        # Each thread adds its rows into a vector of its own, and those vectors are added up here.
        # So a thread pays only if it gets more terms than there are columns.
        terms = len(matrix.data) // (COLUMN_BYTES + self.sparse_width) // matrix.rows.step
        useful_threads = terms // max(columns, _FEWEST_TERMS_PER_THREAD)
        parts = max(1, min(_native.get_threads(), useful_threads))
        sums = self.empty(columns, parts)
        self._loops.transposed_product(
            matrix.handle, matrix.rows.start, matrix.rows.step, vector, sums
        )
        total: Array = sums[0]
        for part in range(1, parts):
            total = self.add(total, sums[part], None if part == 1 else total)
        return total

    def sum_points(self, points: Array, sums: Sums, doublings: int = 0) -> Array:
        terms, starts, lengths = sums
        if not len(points):
            return self.zeros(points.shape[1], len(starts))
        out = self.empty(points.shape[1], len(starts))
        additions = _POINT_WORK_PER_THREAD * _native.get_threads() // points[0].nbytes ** 2
        for part in _runs(lengths, additions // (doublings + 1)):
            self._loops.sum_points(points, terms, starts[part], lengths[part], doublings, out[part])
        return out

    def sort_digits(self, scalars: Words, members: Terms, width: int, windows: int) -> Sums:
        return Sums(*_native.sort_digits(scalars, members, width, windows))

    def multiplication_time(self) -> float:
        """Seconds per Montgomery product, in cache and on one core."""
        count = 1 << 20
        started = time.perf_counter()
        self._loops.multiply_in_cache(count)
        return (time.perf_counter() - started) / count


def _runs(lengths: NDArray[np.int64], limit: int) -> list[slice]:
    """Cuts a list of lengths into runs that each add up to about `limit`, or less."""
    total = int(lengths.sum())
    if total <= limit:
        return [slice(None)]
    count = -(-total // limit)
    cuts = np.searchsorted(lengths.cumsum(), np.arange(1, count) * (total / count)).tolist()
    return [slice(start, stop) for start, stop in pairwise([0, *cuts, len(lengths)])]


def _direction(byteorder: ByteOrder) -> int:
    """The step of a slice that puts the parts of a number into little-endian order."""
    return 1 if byteorder == "little" else -1
