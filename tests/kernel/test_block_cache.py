"""Large arrays borrow their memory from a cache. `tools/sanitize.sh` watches the loans."""

import ctypes
import random

import pytest

from zkpoly._kernel import _native

# In elements: both sides of the smallest block, and of the first that gets its own mapping.
LENGTHS = [2047, 2048, 2049, 5000, 2**16 - 1, 2**16, 2**16 + 1, 3 * 2**16 + 5]
LENGTHS += [2**17, 3 * 2**16]  # whole huge pages, which are cut and joined


def test_no_two_live_arrays_share_memory():
    chance, live = random.Random(1), {}
    for mark in range(1200):
        live[mark] = _native.new_array(False, 1, chance.choice(LENGTHS), 4)
        live[mark].fill(mark)
        while len(live) > chance.choice([3, 30, 30, 30]):
            old = chance.choice(list(live))
            assert (live.pop(old) == old).all()


def test_a_view_keeps_its_block_and_a_freed_block_is_lent_again():
    view = _native.new_array(False, 1, 5000, 4)[1:]
    address = view.base.ctypes.data
    other = _native.new_array(False, 1, 5000, 4)
    assert other.ctypes.data != address
    del other, view
    assert _native.new_array(False, 1, 5001, 4).ctypes.data == address


def test_a_large_freed_block_serves_smaller_arrays_and_is_whole_again():
    _native.limit_idle_memory(0)
    _native.limit_idle_memory(2**29)
    start = _native.new_array(False, 1, 2**18, 4).ctypes.data
    parts = [_native.new_array(False, 1, 2**16, 4) for _ in range(4)]
    assert [part.ctypes.data - start for part in parts] == [i * 2**21 for i in range(4)]
    for i in 0, 2, 3, 1:
        parts[i] = None
    assert _native.new_array(False, 1, 2**18, 4).ctypes.data == start
    _native.limit_idle_memory(2**21)
    _native.limit_idle_memory(2**29)
    (kept := _native.new_array(False, 1, 2**16, 4)).fill(1)
    assert kept.ctypes.data == start + 3 * 2**21


def test_more_freed_blocks_than_the_cache_keeps():
    for mark in range(3):
        arrays = [_native.new_array(False, 1, 2048 + 7 * i, 4) for i in range(600)]
        for i, array in enumerate(arrays):
            array.fill(i + mark)
        assert [int(array.max()) for array in arrays] == list(range(mark, mark + 600))


@pytest.mark.parametrize("length", [2049, 2**16 + 1])
def test_the_sanitizer_sees_the_edges_of_a_loan(length):
    is_poisoned = getattr(ctypes.CDLL(None), "__asan_address_is_poisoned", None)
    if is_poisoned is None:
        pytest.skip("needs tools/sanitize.sh address")
    is_poisoned.argtypes = [ctypes.c_void_p]
    array = _native.new_array(False, 1, length, 4)
    start, end = array.ctypes.data, array.ctypes.data + array.nbytes
    assert [is_poisoned(address) for address in (start, end - 1, end)] == [0, 0, 1]
    del array
    assert is_poisoned(start)
