"""Wrong calls to the extension itself raise, and touch no memory that is not theirs.

`tools/sanitize.sh` runs these where any stray access is fatal.
"""

import contextlib
import struct
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from backends import NATIVE_BACKENDS, WIDE_BACKENDS, runnable
from hypothesis import given, settings
from hypothesis import strategies as st
from moduli import ALL_PRIMES

from zkpoly._kernel import _native
from zkpoly._kernel.native.instructions import Code
from zkpoly._kernel.native.modulus import modulus_constants

P, WIDE_P = ALL_PRIMES["two spare bits"], ALL_PRIMES["wide, 377 bits"]
HUGE = [2**31, 2**44, 2**44 + 1, 2**62, 2**63 - 1]
CASES = [*product(NATIVE_BACKENDS, ["bn254"]), *product(WIDE_BACKENDS, ["wide"])]

# The field of the running test's loops. The helpers below make their arrays for it.
field = SimpleNamespace(p=P, words=4)


@pytest.fixture(params=CASES, ids="-".join)
def loops(request, monkeypatch):
    name, kind = request.param
    if kind == "wide":
        monkeypatch.setattr(field, "p", WIDE_P)
        monkeypatch.setattr(field, "words", 6)
    return _native.new_kernel(modulus_constants(field.p), runnable(name, request.config))


def elements(*shape):
    return np.ones((*shape, field.words), np.uint64)


def term(column, value):
    return struct.pack("<I", column) + value.to_bytes(8 * field.words, "little")


def read_only(array):
    array.flags.writeable = False
    return array


def plan(loops, rows=8, columns=8, reversed_in=False, lengths=(8, 0, 0, 8, 8)):
    return loops.plan(rows, columns, *map(elements, lengths), reversed_in, False)


def there_and_back(loops, values=None, times=None, back=None, out=None):
    forward = loops.plan(8, 8, *map(elements, (8, 0, 0, 8, 8)), False, True)
    values, times = (elements(64) if array is None else array for array in (values, times))
    return forward.run_and_back(values, times, back or plan(loops, reversed_in=True), out)


def run(loops, step, column=8, out=8, sums=1, weights=1, rows=(8, 0, 8), pairs=()):
    """Runs one instruction with one column, and with the constant and output that it may need."""
    program = _native.new_program([(*step, 0)[:5]], pairs, [[0] * 5])
    outputs = [elements(out)] if step[0] == Code.STORE else []
    constants = elements(int(step[0] in (Code.CONSTANT, Code.SCALE)))
    arrays = [elements(column)], outputs, constants, elements(weights), elements(sums)
    return loops.run(program, *arrays, *rows)


def copying():
    return _native.new_program([(Code.LOAD, 0, 0, 3, 0), (Code.STORE, 0, 0, 0, 0)], [], [])


def sparse(loops, data=bytes(4), rows=1):
    return loops.index_rows(np.frombuffer(data, np.uint8), rows, 5)


WRONG_LAYOUTS = {
    "32 bits": lambda words: np.ones((8, words), np.int32),
    "big-endian": lambda words: np.ones((8, words), ">u8"),
    "objects": lambda words: np.ones((8, words), object),
    "a word short": lambda words: np.ones((8, words - 1), np.uint64),
    "the other width": lambda words: np.ones((8, {4: 6, 6: 4}[words]), np.uint64),
    "words apart": lambda words: np.ones((8, 2 * words), np.uint64)[:, ::2],
    "words reversed": lambda words: np.ones((8, words), np.uint64)[:, ::-1],
    "transposed": lambda words: np.ones((words, 8), np.uint64).T,
    "one axis": lambda words: np.ones(words, np.uint64),
    "no axis": lambda words: np.ones((), np.uint64),
    "four axes": lambda words: np.ones((1, 1, 8, words), np.uint64),
}


@pytest.mark.parametrize("layout", WRONG_LAYOUTS)
def test_arrays_of_the_wrong_layout(loops, layout):
    array, good = WRONG_LAYOUTS[layout](field.words), elements(8)
    for call in [
        lambda: loops.unpack(array),
        lambda: loops.trimmed_length(array),
        lambda: loops.first_unreduced(array),
        lambda: loops.add(good, array, None),
        lambda: loops.scale(good, 1, array),
        lambda: loops.convolve(array, good, 0, 1),
        lambda: loops.eliminate(good, array, 1, 1, 1),
        lambda: plan(loops).run(array, None, None),
        lambda: loops.run(copying(), [array], [good], good[:0], good, good, 8, 0, 8),
        lambda: loops.run(copying(), [good], [array], good[:0], good, good, 8, 0, 8),
        lambda: loops.run(copying(), [good], [good], good[:0], array, good, 8, 0, 8),
        lambda: loops.sparse_product(sparse(loops), 0, 1, array, elements(1)),
    ]:
        with pytest.raises(ValueError, match="expected"):
            call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda k: _native.new_kernel([1, 2], "portable"), "number of constants"),
        (lambda k: _native.new_array(True, -1, 1, 4), "negative"),
        (lambda k: _native.new_array(True, 1, 1, 5), "this many words"),
        (lambda k: _native.new_program([], [], [[0] * 9]), "too many limbs"),
        (lambda k: _native.new_kernel(modulus_constants(WIDE_P), "avx512"), "no such back end"),
        (lambda k: k.scale(elements(1), 2 ** (64 * field.words), None), r"in \[0, p\)"),
        (lambda k: k.pack(iter([1]), int), "list"),
        (lambda k: k.pack([field.p], int), r"in \[0, p\)"),
        (lambda k: k.scale(elements(1), -1, None), r"in \[0, p\)"),
        (lambda k: k.add(elements(8), elements(9), None), "differ in shape"),
        (lambda k: k.add(elements(2, 8), elements(3, 8), None), "differ in shape"),
        (lambda k: k.copy(elements(8), elements(7)), "differ in shape"),
        (lambda k: k.copy(elements(0), elements(7)), "differ in shape"),
        (lambda k: k.copy(elements(8), read_only(elements(8))), "read-only"),
        (lambda k: k.convolve(elements(8), elements(8), -1, 4), "impossible"),
        (lambda k: k.convolve(elements(8), elements(8), 5, 4), "impossible"),
        (lambda k: k.convolve(elements(8), elements(8), 2**63 - 2, 2**63 - 1), "impossible"),
        (lambda k: _native.new_kernel(modulus_constants(P), "gpu"), "no such back end"),
        (lambda k: k.eliminate(elements(8), elements(8), 1, 9, 8), "impossible"),
        (lambda k: k.eliminate(elements(8), elements(8), 1, -1, 8), "impossible"),
        (lambda k: there_and_back(k, back=plan(k)), "do not join"),
        (lambda k: there_and_back(k, back=plan(k, 16, 8, True, (16, 0, 0, 8, 8))), "do not join"),
        (lambda k: there_and_back(k, elements(65)), "does not fit"),
        (lambda k: there_and_back(k, times=elements(63)), "differ in shape"),
        (lambda k: plan(k, rows=0), "shape"),
        (lambda k: plan(k, rows=12), "shape"),
        (lambda k: plan(k, columns=4), "shape"),
        (lambda k: plan(k, rows=4), "shape"),
        (lambda k: plan(k, rows=2**62, columns=2**62), "shape"),
        *(
            (
                lambda k, i=i: plan(
                    k, lengths=[3 if j == i else n for j, n in enumerate((8, 0, 0, 8, 8))]
                ),
                "wrong length",
            )
            for i in range(5)
        ),
        (lambda k: plan(k).run(elements(65), None, None), "does not fit"),
        (lambda k: plan(k).run(elements(63), elements(64), None), "does not fit"),
        (lambda k: plan(k, reversed_in=True).run(elements(63), None, None), "does not fit"),
        (lambda k: plan(k).run(elements(64), elements(63), None), "differ in shape"),
        (lambda k: plan(k).run(elements(64), None, elements(63)), "wrong shape"),
        (lambda k: plan(k).run(elements(2, 64), None, elements(64)), "wrong shape"),
        (lambda k: run(k, (len(Code), 0, 0, 0)), "unknown"),
        (lambda k: run(k, (-1, 0, 0, 0)), "unknown"),
        (lambda k: run(k, (Code.SCALE, 0, 0, 1)), "other arrays"),
        (lambda k: run(k, (Code.CONSTANT, 0, 1, 0)), "other arrays"),
        (lambda k: run(k, (Code.SUM, 1, 0, 0)), "other arrays"),
        (lambda k: run(k, (Code.SUM_PRODUCT, 0, 0, 0), sums=0), "other arrays"),
        (lambda k: run(k, (Code.STORE, 1, 0, 0)), "other arrays"),
        (lambda k: run(k, (Code.LOAD, 0, 1, 0)), "other arrays"),
        (lambda k: run(k, (Code.STORE, 0, 0, 0), out=7), "wrong shape"),
        (lambda k: run(k, (Code.LOAD, 0, 0, -1)), "out of range"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 2**62)), "out of range"),
        (lambda k: run(k, (Code.ADD, 0, 0, -1)), "out of range"),
        (lambda k: run(k, (Code.CHECK, -1, 0, 0)), "out of range"),
        (lambda k: run(k, (Code.SUBTRACT, 0, 0, 0, 1)), "out of range"),
        (lambda k: run(k, (Code.NEGATE, 0, 0, 0, -1)), "out of range"),
        (lambda k: run(k, (Code.SUM_PRODUCT, 0, 0, 0, 257)), "out of range"),
        (lambda k: run(k, (Code.PRODUCTS, 0, 0, 1)), "out of range"),
        (lambda k: run(k, (Code.PRODUCTS, 0, 0, 2), pairs=[(0, 0)]), "out of range"),
        (lambda k: run(k, (Code.PRODUCTS, 0, 0, 1), pairs=[(0, -1)]), "out of range"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), column=7), "differ in shape"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), column=0), "differ in shape"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), weights=3), "uneven"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), weights=0), "uneven"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), rows=(8, 0, 9)), "impossible"),
        (lambda k: run(k, (Code.LOAD, 0, 0, 0), rows=(8, -1, 8)), "impossible"),
        (lambda k: run(k, (Code.LOAD, 2**62, 0, 0)), "out of range"),
        (lambda k: k.sparse_product(sparse(k), 1, 1, elements(5), elements(1)), "too few rows"),
        (lambda k: k.sparse_product(sparse(k), 0, 0, elements(5), elements(1)), "too few rows"),
        (
            lambda k: k.transposed_product(sparse(k), -1, 1, elements(1), elements(5)),
            "too few rows",
        ),
        (
            lambda k: k.transposed_product(sparse(k), 0, 2**62, elements(3), elements(5)),
            "too few rows",
        ),
        (lambda k: k.transposed_product(sparse(k), 0, 1, elements(1), elements(0)), "wrong shape"),
        (lambda k: sparse(k).starts().fill(9), "read-only"),
        (lambda k: k.widen_rows(np.zeros(8, np.uint8), 1, 8 * field.words + 1), "impossible"),
        (lambda k: k.index_rows(np.zeros(8, np.uint8)[::2], 1, 1), "contiguous"),
        (lambda k: k.sparse_product(sparse(k), 0, 1, elements(0), elements(1)), "empty"),
        (lambda k: k.sparse_product(sparse(k), 0, 1, elements(5), elements(2)), "too few rows"),
        (
            lambda k: k.sparse_product(sparse(k), 0, 1, elements(5), read_only(elements(1))),
            "read-only",
        ),
    ],
)
def test_impossible_arguments(loops, call, message):
    with pytest.raises(ValueError, match=message):
        call(loops)


def test_plans_of_two_back_ends_do_not_join(request):
    first, second = (
        _native.new_kernel(modulus_constants(P), runnable(name, request.config))
        for name in NATIVE_BACKENDS[-2:]
    )
    with pytest.raises(ValueError, match="do not join"):
        there_and_back(first, back=plan(second, reversed_in=True))


def test_plans_and_matrices_of_two_widths_do_not_mix(monkeypatch):
    narrow, wide = (_native.new_kernel(modulus_constants(p), "portable") for p in (P, WIDE_P))
    back, matrix = plan(narrow, reversed_in=True), sparse(narrow)
    monkeypatch.setattr(field, "words", 6)
    with pytest.raises(ValueError, match="do not join"):
        there_and_back(wide, back=back)
    for multiply in wide.sparse_product, wide.transposed_product:
        with pytest.raises(ValueError, match="another size"):
            multiply(matrix, 0, 1, elements(1), elements(1))


@pytest.mark.parametrize("size", HUGE[1:])
def test_sizes_that_would_overflow(size):
    with pytest.raises(MemoryError):
        _native.new_array(True, size, size, 6)


def test_objects_that_were_never_built(loops):
    with pytest.raises(TypeError):
        _native.Kernel.first_unreduced(None, elements(1))
    with pytest.raises(TypeError):
        loops.sparse_product(None, 0, 1, elements(1), elements(1))
    for kind in _native.Kernel, _native.Transform, _native.Sparse:
        with pytest.raises(TypeError):
            kind.__new__(kind)


def test_a_list_that_shrinks_while_it_is_read(loops):
    items = ["x"] * 1000

    def coerce(item):
        items.clear()
        return 0

    with pytest.raises(ValueError, match="changed its size"):
        loops.pack(items, coerce)


def test_sparse_rows_stop_at_the_first_bad_one(loops):
    def row(column, value, count=1):
        return struct.pack("<I", count) + term(column, value)

    good = row(4, field.p - 1)
    for bad in row(5, 1), row(0, field.p), row(0, 1, count=2**32 - 1), good[:-1], good[:3], b"":
        for rows in 2, *HUGE:
            assert sparse(loops, good + bad, rows).starts().tolist() == [0, len(good)]


def test_sparse_bytes_that_change_after_the_check(loops):
    data = bytearray(struct.pack("<I", 1) + term(4, 1))
    matrix, out = sparse(loops, data), elements(1)
    data[:8] = b"\xff" * 8
    loops.sparse_product(matrix, 0, 1, loops.pack([7, 9], int), out)
    assert loops.unpack(out) == [9]
    loops.transposed_product(matrix, 0, 1, loops.pack([7], int), out)
    assert loops.unpack(out) == [7]


def sum_points(loops, points=None, terms=(0, 2), start=0, length=2, doublings=0, out=None):
    points = elements(2, 2) if points is None else points
    out = elements(1, points.shape[-2]) if out is None else out
    sums = np.array(terms, np.uint32), np.array([start]), np.array([length])
    loops.sum_points(points, *sums, doublings, out)
    return out


def test_impossible_sums_of_points(loops):
    for wrong in [
        {"points": elements(0, 2)},
        {"points": elements(2, 3)},
        {"points": elements(2, 4)[:, ::2]},
        {"out": elements(2, 2)},
        {"out": elements(1, 4)},
        {"out": elements(1, 4)[:, ::2]},
        {"out": read_only(elements(1, 2))},
        *({"start": start} for start in (-1, 1, *HUGE)),
        *({"length": length} for length in (-1, 3, *HUGE)),
        *({"doublings": doublings} for doublings in (-1, 65)),
    ]:
        with pytest.raises(ValueError):
            sum_points(loops, **wrong)


@pytest.mark.parametrize("parts", [2, 4])
def test_terms_out_of_range_take_the_last_point(loops, parts):
    points = np.arange(2 * parts * field.words, dtype=np.uint64).reshape(2, parts, -1)
    assert (sum_points(loops, points, terms=[2**32 - 2], length=1) == points[1]).all()


@pytest.mark.parametrize("parts", [2, 4])
@pytest.mark.parametrize("word", [0, 1, 2**64 - 1])
def test_numbers_that_are_no_points_give_some_result(loops, parts, word):
    """A run of zero, or a value above p, must not keep the inversion from ending."""
    points = elements(3, parts) * np.uint64(word)
    points[0, parts // 2 :] = loops.pack([field.p - 1], int) + np.eye(1, field.words, dtype="u8")
    out = sum_points(loops, points, terms=[0, 0, 2, 3, 4], length=5, doublings=1)
    assert out.shape == (1, parts, field.words)


def test_impossible_digits():
    scalars, members = np.ones((3, 4), np.uint64), np.zeros(3, np.uint32)
    for arguments in [
        (scalars[:, :3], members, 4, 1),
        (scalars, members[:2], 4, 1),
        *((scalars, members, width, 1) for width in (-1, 0, 25, *HUGE)),
        *((scalars, members, 4, windows) for windows in (-1, 0, 66, *HUGE)),
    ]:
        with pytest.raises(ValueError):
            _native.sort_digits(*arguments)


@st.composite
def views(draw):
    """Misaligned, strided or repeated views of exact allocations, full of values above p."""
    rows, length = draw(st.integers(0, 9)), draw(st.sampled_from([0, 1, 7, 8, 9, 63, 64]))
    step, skew = draw(st.sampled_from([1, 2, -1, -3])), draw(st.sampled_from([0, 1]))
    memory = np.full(skew + rows * length * abs(step) * 8 * field.words, 0xFF, np.uint8)
    array = memory[skew:].view(np.uint64).reshape(rows, length * abs(step), field.words)[:, ::step]
    if draw(st.booleans()):
        return array[0] if rows else array
    return np.broadcast_to(array[:1], array.shape) if draw(st.booleans()) else array


def copy_by_program(loops, column, weights, out, begin):
    size = out.shape[-2]
    loops.run(copying(), [column], [out], elements(0), weights, elements(0), size, begin % 9, size)
    return out


@settings(max_examples=300)
@given(views(), views(), views(), st.integers(-1, 130))
def test_any_views_give_an_array_of_the_right_shape_or_an_error(loops, a, b, out, number):
    for call, length in [
        (lambda: loops.multiply(a, b, None), None),
        (lambda: loops.add_scaled(a, b, 2, out), out.shape[-2]),
        (lambda: loops.copy(a, a[::-1]), a.shape[-2]),
        (lambda: loops.convolve(a, b, number, 130), 130 - number),
        (lambda: loops.eliminate(a, b, 2, number, 130), 130),
        (lambda: there_and_back(loops, a, b, out=out), 64),
        (lambda: copy_by_program(loops, a, b, out, number), out.shape[-2]),
        (lambda: plan(loops).run(a, None, None), 64),
        (lambda: plan(loops, reversed_in=True).run(a, b, out), 64),
        (lambda: plan(loops, 64, 1, lengths=(1, 64, 64, 0, 0)).run(a, None, a), 64),
    ]:
        with contextlib.suppress(ValueError):
            assert call().shape[-2] in (
                [length] if length is not None else [a.shape[-2], b.shape[-2]]
            )
