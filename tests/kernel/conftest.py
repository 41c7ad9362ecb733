import pytest
from moduli import EDGE_PRIMES

import zkpoly
from zkpoly._kernel import kernel_for


@pytest.fixture(params=EDGE_PRIMES)
def kernel(request, backend):
    made = kernel_for(EDGE_PRIMES[request.param])
    assert made.name == backend
    return made


@pytest.fixture
def native(kernel):
    if not kernel.is_native:
        pytest.skip("about the native loops")
    return kernel


@pytest.fixture(autouse=True)
def four_threads():
    """More threads than most machines that run this have cores, to shake the hand-offs."""
    before = zkpoly.get_threads()
    zkpoly.set_threads(4)
    yield
    zkpoly.set_threads(before)
