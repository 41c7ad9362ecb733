import pytest
from backends import MODELS, NATIVE_BACKENDS, RUNS_HERE, WIDE_MODELS
from moduli import ALL_PRIMES, EDGE_PRIMES, WIDE_PRIMES

import zkpoly
from zkpoly._kernel import kernel_for

# Six words are slow without IFMA. There the tests take the hardest prime on each path of the loops.
HARDEST_WIDE = ["below 2^384", "below 2^380", "above 2^372", "above 2^364", "below 2^364"]

# A model takes the whole suite where it stands in for a back end. Elsewhere it takes a few primes,
# which show that it still works.
SPARE_MODELS = [name for name in MODELS if RUNS_HERE[name.removesuffix("-model")]]
KERNELS = [
    *((name, prime) for name in [*NATIVE_BACKENDS, "python"] for prime in EDGE_PRIMES),
    *((name, prime) for name in SPARE_MODELS for prime in ("just below 2^256", "one word")),
    *(("avx512ifma", prime) for prime in WIDE_PRIMES),
    *((name, f"wide, just {place}") for name in ("avx2", "portable") for place in HARDEST_WIDE),
    *((name, "wide, 377 bits") for name in WIDE_MODELS if name in SPARE_MODELS),
]


@pytest.fixture(params=KERNELS, ids="-".join)
def kernel(request, force_backend):
    name, prime = request.param
    name = force_backend(name)
    made = kernel_for(ALL_PRIMES[prime])
    assert made.name == name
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
