"""The back end on Python integers, for any prime. An element is an object array of one int."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly._base.bits import bit_reversal
from zkpoly._base.number_theory import invert
from zkpoly._base.walk import evaluated
from zkpoly._kernel import affine
from zkpoly._kernel.digits import Words, signed_digits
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
from zkpoly._kernel.program import (
    Add,
    Literal,
    Load,
    Multiply,
    Parameter,
    Program,
    Results,
    Subtract,
    Value,
)
from zkpoly._kernel.sparse import SparseRows, end_of_row, terms_of

_OPERATORS: dict[type[Value], Callable[[Array, Array], Array]] = {
    Add: operator.add,
    Subtract: operator.sub,
    Multiply: operator.mul,
}


class PythonKernel(Kernel):
    name = "python"
    is_native = False
    radix = 1

    def empty(self, length: int, rows: int | None = None) -> Array:
        check_capacity(length * (1 if rows is None else rows))
        return np.zeros((length, 1) if rows is None else (rows, length, 1), dtype=object)

    def pack(self, items: Sequence[Any], coerce: Callable[[Any], int] | None = None) -> Array:
        p = self.modulus
        coerce = coerce or p.__rmod__
        return _column([x if type(x) is int and 0 <= x < p else coerce(x) for x in items])

    def pack_words(self, words: NDArray[np.uint64]) -> Array:
        return self.pack(words.tolist())

    def unpack(self, array: Array) -> list[int]:
        values: list[int] = array[:, 0].tolist()
        return values

    def from_bytes(self, data: Bytes, byteorder: ByteOrder) -> Array:
        flat, width = data.tobytes(), self.byte_width
        starts = range(0, len(flat), width)
        return _column([int.from_bytes(flat[at : at + width], byteorder) for at in starts])

    def to_bytes(self, array: Array, byteorder: ByteOrder) -> Bytes:
        data = b"".join([x.to_bytes(self.byte_width, byteorder) for x in self.unpack(array)])
        return np.frombuffer(data, dtype=np.uint8)

    def first_unreduced(self, array: Array) -> int:
        return next((i for i, x in enumerate(self.unpack(array)) if x >= self.modulus), -1)

    def trimmed_length(self, array: Array) -> int:
        length = len(array)
        while length and not array[length - 1, 0]:
            length -= 1
        return length

    def copy(self, a: Array, out: Array | None = None) -> Array:
        if out is None:
            return a.copy()
        out[...] = a
        return out

    def _reduced(self, values: Array, out: Array | None = None) -> Array:
        # A bare int would be cast to a machine integer if it fits one.
        result: Array = np.remainder(values, _boxed(self.modulus), out=out)
        return result

    def add(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._reduced(a + b, out)

    def subtract(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._reduced(a - b, out)

    def multiply(self, a: Array, b: Array, out: Array | None = None) -> Array:
        return self._reduced(a * b, out)

    def scale(self, a: Array, factor: int, out: Array | None = None) -> Array:
        return self._reduced(a * _boxed(factor), out)

    def add_scaled(self, a: Array, b: Array, factor: int, out: Array | None = None) -> Array:
        return self._reduced(a + b * _boxed(factor), out)

    def convolve(self, a: Array, b: Array, start: int, stop: int) -> Array:
        if len(a) < len(b):
            a, b = b, a
        total = self.zeros(stop - start)
        for j in range(len(b)):
            low, high = max(start - j, 0), min(stop - j, len(a))
            if low < high:
                total[low + j - start : high + j - start] += a[low:high] * b[j]
        return self._reduced(total)

    def eliminate(self, f: Array, g: Array, count: int, length: int) -> Array:
        p, out = self.modulus, self.zeros(length)
        out[: len(f)] = f[:length]
        reciprocal, tail = invert(self.item(g, 0), p), g[1:]
        for k in range(count):
            out[k, 0] = out[k, 0] * reciprocal % p
            window = out[k + 1 : k + len(g)]
            window -= tail[: len(window)] * out[k]
        return self._reduced(out)

    def _powers(self, first: int, ratio: int, length: int) -> Array:
        terms = _column([first])
        while len(terms) < length:
            terms = np.concatenate([terms, self.scale(terms, ratio)])
            ratio = ratio * ratio % self.modulus
        return terms[:length]

    def transform(
        self, spec: Transform, values: Array, times: Array | None = None, out: Array | None = None
    ) -> Array:
        p, size = self.modulus, spec.size
        if times is not None:
            values = self.multiply(values, times)
        length = values.shape[-2]
        work = self.zeros(size, len(values) if values.ndim == 3 else None)
        work[..., :length, :] = values
        if spec.inverse and spec.bit_reversed:
            work = work[..., bit_reversal(size), :]
        if not spec.inverse and spec.offset != 1:
            work = self.multiply(work, self._powers(1, spec.offset, size))
        work = self._butterflies(work, invert(spec.root, p) if spec.inverse else spec.root)
        if spec.inverse or not spec.bit_reversed:
            work = work[..., bit_reversal(size), :]
        if spec.inverse:
            work = work * self._powers(invert(size, p), invert(spec.offset, p), size)
        return self._reduced(work, out)

    def _butterflies(self, values: Array, root: int) -> Array:
        """Transforms values in natural order, by decimation in frequency.

        The result is in bit-reversed order, and is not reduced modulo p.
        """
        shape, half = values.shape, values.shape[-2] // 2
        twiddles = self._powers(1, root, half)
        while half:
            blocks = values.reshape(-1, 2, half, 1)
            low, high = blocks[:, 0], blocks[:, 1]
            values = np.stack([low + high, self.multiply(low - high, twiddles)], axis=1)
            twiddles, half = twiddles[::2], half // 2
        return values.reshape(shape)

    def run(
        self,
        program: Program,
        columns: Sequence[Array],
        size: int,
        outputs: Sequence[Array] | None = None,
        parameters: Sequence[int] = (),
        weights: Array | None = None,
    ) -> Results:
        def compute(value: Value, operands: list[Array]) -> Array:
            match value:
                case Load(column, rows):
                    repeats = size // len(columns[column])
                    return np.tile(np.roll(columns[column], -rows, axis=0), (repeats, 1))
                case Literal(number):
                    return self.pack([number])
                case Parameter(number):
                    return self.pack([parameters[number]])
            return self._reduced(_OPERATORS[type(value)](*operands))

        wanted = [*program.checks, *program.sums, *program.stores]
        results = evaluated(wanted, lambda value: value.operands(), compute)
        arrays = dict(zip(wanted, results, strict=True))
        failed = [i for i, value in enumerate(program.checks) if self.trimmed_length(arrays[value])]
        weights = self.one if weights is None else weights
        sums = []
        for value in program.sums:
            segments = np.broadcast_to(arrays[value], (size, 1)).reshape(len(weights), -1)
            sums.append((segments.sum(axis=1, keepdims=True) * weights).sum() % self.modulus)
        if outputs is None:
            outputs = [self.empty(size) for _ in program.stores]
        for output, value in zip(outputs, program.stores, strict=True):
            output[...] = arrays[value]
        return Results(outputs, failed, sums)

    def index_rows(self, data: Bytes, rows: int, columns: int) -> SparseRows:
        flat, width = data.tobytes(), self.sparse_width
        parsed: list[list[tuple[int, int]]] = []
        starts = [0]
        while len(parsed) < rows:
            at = starts[-1]
            end = end_of_row(flat, at, width)
            if end > len(flat):
                break
            terms = terms_of(flat[at:end], width)
            if any(column >= columns or value >= self.modulus for column, value in terms):
                break
            parsed.append(terms)
            starts.append(end)
        return SparseRows(data, np.array(starts), parsed, range(len(parsed)))

    def sparse_product(self, matrix: SparseRows, vector: Array, out: Array) -> None:
        values = self.unpack(vector)
        sums = [sum(c * values[column] for column, c in matrix.handle[i]) for i in matrix.rows]
        self._reduced(_column(sums).reshape(-1, len(out), 1).swapaxes(0, 1), out)

    def transposed_product(self, matrix: SparseRows, vector: Array, columns: int) -> Array:
        sums = self.zeros(columns)
        for i, weight in zip(matrix.rows, self.unpack(vector), strict=True):
            for column, c in matrix.handle[i]:
                sums[column, 0] += c * weight
        return self._reduced(sums)

    def sum_points(self, points: Array, sums: Sums, doublings: int = 0) -> Array:
        p, parts = self.modulus, points.shape[1]

        def signed_point(term: int) -> affine.Affine:
            point = affine.from_parts(points[term >> 1, :, 0].tolist())
            return affine.negate(point, p) if term & 1 else point

        out = self.empty(parts, len(sums.starts))
        for row in np.flatnonzero(sums.lengths):
            terms = sums.terms[sums.starts[row] :][: sums.lengths[row]].tolist()
            total = affine.horner([signed_point(term) for term in terms], doublings, p)
            out[row, :, 0] = affine.to_parts(total, parts)
        return out

    def sort_digits(self, scalars: Words, members: Terms, width: int, windows: int) -> Sums:
        digits = signed_digits(scalars, width, windows)
        window, member = np.nonzero(digits)
        digits = digits[window, member]
        buckets = (window << (width - 1)) + abs(digits) - 1
        terms = members[member] ^ (digits < 0)
        lengths = np.bincount(buckets, minlength=windows << (width - 1))
        return Sums(terms[np.argsort(buckets, kind="stable")], lengths.cumsum() - lengths, lengths)


def _column(values: list[int]) -> Array:
    return np.fromiter(values, dtype=object, count=len(values)).reshape(-1, 1)


def _boxed(value: int) -> Array:
    return np.array(value, dtype=object)
