"""Some back ends multiply in double precision. The caller's floats neither matter nor change."""

import ctypes
import ctypes.util
import platform

import pytest
from moduli import EDGE_PRIMES, randoms, reference_transform, spec_of

from zkpoly._kernel.native.kernel import NativeKernel
from zkpoly._kernel.program import Code, Program, Step

P = EDGE_PRIMES["just below 2^256"]
LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
MODE_SHIFT = 10 if platform.machine() == "x86_64" else 22
INEXACT = 0x20 if platform.machine() == "x86_64" else 0x10


def environment():
    """The rounding mode and the flags. On x86 that includes the whole vector control register."""
    state = ctypes.create_string_buffer(64)
    LIBM.fegetenv(state)
    return LIBM.fegetround(), LIBM.fetestexcept(0x3F), state.raw[28:32]


@pytest.mark.parametrize("inexact", [False, True])
@pytest.mark.parametrize("mode", range(4))
def test_every_loop_under_every_rounding_mode(backend, mode, inexact):
    if backend == "python":
        pytest.skip("about the native loops")
    size = 4096  # enough for the other threads to join in
    xs, spec = randoms(P, size), spec_of(P, size, bit_reversed=True)
    squares = [x * x % P for x in xs]
    steps = [Step(Code.LOAD, 0, 0, 0), Step(Code.MULTIPLY, 0, 0, 0), Step(Code.STORE, 0, 0, 0)]
    row = memoryview(b"\1\0\0\0\0\0\0\0" + xs[0].to_bytes(32, "little"))
    try:
        assert LIBM.fesetround(mode << MODE_SHIFT) == 0
        LIBM.feclearexcept(0x3F)
        LIBM.feraiseexcept(INEXACT * inexact)
        before = environment()
        kernel = NativeKernel(P, backend)  # a new one, so that its tables are made in this mode
        a, sums = kernel.pack(xs), kernel.empty(1, 1)
        values = kernel.transform(spec, a)
        kernel.sparse_product(kernel.index_rows(row, 1, 1), a, sums)
        results = [
            values,
            kernel.cyclic_product(spec, kernel.pack([0, 1]), values),
            kernel.multiply(a, a),
            kernel.run(Program(steps, [], 1, 0), [a], size)[0],
            kernel.scale(a, xs[0]),
            kernel.convolve(a, a[:1], 0, size),
            kernel.eliminate(a, kernel.pack([pow(xs[0], -1, P)]), size, size),
            sums[0],
        ]
        after = environment()
    finally:
        LIBM.fesetround(0)
    assert after == before
    scaled = [x * xs[0] % P for x in xs]
    assert list(map(kernel.unpack, results)) == [
        reference_transform(P, spec, xs),
        xs[-1:] + xs[:-1],
        *[squares] * 2,
        *[scaled] * 3,
        squares[:1],
    ]
