"""Some back ends multiply in double precision. The caller's floats neither matter nor change."""

import ctypes
import ctypes.util
import gc
import platform
from contextlib import contextmanager

import pytest
from moduli import EDGE_PRIMES, randoms, reference_transform, spec_of

from zkpoly._kernel.native.kernel import NativeKernel
from zkpoly._kernel.program import Load, Program

P = EDGE_PRIMES["just below 2^256"]
LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
MODE_SHIFT = 10 if platform.machine() == "x86_64" else 22
INEXACT = 0x20 if platform.machine() == "x86_64" else 0x10


def environment():
    """The rounding mode and the flags. On x86 that includes the whole vector control register."""
    state = ctypes.create_string_buffer(64)
    LIBM.fegetenv(state)
    return LIBM.fegetround(), LIBM.fetestexcept(0x3F), state.raw[28:32]


@contextmanager
def must_keep_the_environment(mode, inexact):
    """The garbage collector is off, as its callbacks and finalizers may compute with floats."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        assert LIBM.fesetround(mode << MODE_SHIFT) == 0
        LIBM.feclearexcept(0x3F)
        LIBM.feraiseexcept(INEXACT * inexact)
        before = environment()
        yield
        after = environment()
    finally:
        LIBM.fesetround(0)
        if was_collecting:
            gc.enable()
    assert after == before, "the floating-point environment has changed"


@pytest.fixture
def collections_use_floats():
    """Collects all the time, with a callback that sets a flag, as hypothesis's own does."""
    threshold, callback = gc.get_threshold(), lambda phase, info: len(phase) / 7
    gc.callbacks.append(callback)
    gc.set_threshold(20)
    yield
    gc.set_threshold(*threshold)
    gc.callbacks.remove(callback)


@pytest.mark.parametrize("change", [lambda x: x / 7, lambda x: LIBM.fesetround(x << MODE_SHIFT)])
def test_a_changed_flag_or_mode_is_noticed(change):
    with pytest.raises(AssertionError, match="has changed"), must_keep_the_environment(0, False):
        change(3)


@pytest.mark.parametrize("inexact", [False, True])
@pytest.mark.parametrize("mode", range(4))
def test_every_loop_under_every_rounding_mode(backend, collections_use_floats, mode, inexact):
    if backend == "python":
        pytest.skip("about the native loops")
    size = 4096  # enough for the other threads to join in
    xs, spec = randoms(P, size), spec_of(P, size, bit_reversed=True)
    squares = [x * x % P for x in xs]
    row = memoryview(b"\1\0\0\0\0\0\0\0" + xs[0].to_bytes(32, "little"))
    with must_keep_the_environment(mode, inexact):
        kernel = NativeKernel(P, backend)  # a new one, so that its tables are made in this mode
        a, sums = kernel.pack(xs), kernel.empty(1, 1)
        values = kernel.transform(spec, a)
        kernel.sparse_product(kernel.index_rows(row, 1, 1), a, sums)
        results = [
            values,
            kernel.cyclic_product(spec, kernel.pack([0, 1]), values),
            kernel.multiply(a, a),
            kernel.run(Program(stores=[Load(0) * Load(0)]), [a], size).stored[0],
            kernel.scale(a, xs[0]),
            kernel.convolve(a, a[:1], 0, size),
            kernel.eliminate(a, kernel.pack([pow(xs[0], -1, P)]), size, size),
            sums[0],
        ]
    scaled = [x * xs[0] % P for x in xs]
    assert list(map(kernel.unpack, results)) == [
        reference_transform(P, spec, xs),
        xs[-1:] + xs[:-1],
        *[squares] * 2,
        *[scaled] * 3,
        squares[:1],
    ]
