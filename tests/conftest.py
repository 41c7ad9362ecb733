"""Fixtures that run a test on every back end, and on both sides of every cutoff."""

import os

import pytest
from hypothesis import HealthCheck, settings

from zkpoly import _kernel
from zkpoly._algorithms import cutoffs

# A plain import: without the native kernel, the suite fails rather than falls back.
from zkpoly._kernel import _native

settings.register_profile(
    "zkpoly",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("zkpoly")

LOW_CUTOFFS = {
    "SCHOOLBOOK_LENGTH": 1,
    "SCHOOLBOOK_PAIRS": 1,
    "SCHOOLBOOK_LENGTH_IN_PYTHON": 1,
    "UNBALANCED_RATIO": 5,
    "DOT_PRODUCT_LENGTH": 12,
    "SCALAR_LENGTH": 1,
    "RECURRENCE_PRECISION": 1,
    "LONG_DIVISION_QUOTIENT": 0,
    "DIVISION_BLOCK": 2,
    "FEW_POINTS": 0,
    "FEW_COEFFICIENTS": 0,
    "EUCLID_DEGREE": 1,
    "POWER_BY_SQUARING_BITS": 1,
    "MOST_COSETS": 2,
    "GMP_SLOTS": 9,
    "GMP_BITS": 30000,
}


def _forget_kernels():
    _kernel.preferred_backend.cache_clear()
    _kernel.kernel_for.cache_clear()


@pytest.fixture(params=_kernel.BACKENDS)
def backend(request, monkeypatch):
    """Objects made during the test use this back end, and so do child processes."""
    if request.param == "avx512ifma" and not _native.has_ifma():
        pytest.skip("this processor has no AVX-512 IFMA")
    monkeypatch.setitem(os.environ, "ZKPOLY_BACKEND", request.param)
    _forget_kernels()
    yield request.param
    _forget_kernels()


@pytest.fixture(params=["measured cutoffs", "low cutoffs"])
def both_cutoffs(request, monkeypatch):
    """Runs the test a second time with cutoffs so low that tiny inputs take the fast paths."""
    assert set(LOW_CUTOFFS) == {name for name in vars(cutoffs) if name.isupper()}
    if request.param == "low cutoffs":
        for name, value in LOW_CUTOFFS.items():
            monkeypatch.setattr(cutoffs, name, value)
