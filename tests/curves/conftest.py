import pytest
from backends import OWN_BACKEND
from plain_curves import GROUPS


@pytest.fixture(params=[OWN_BACKEND, "python"])
def native_or_python(request, force_backend):
    """For tests of the algorithms. tests/kernel/test_points.py has the loops of every back end."""
    return force_backend(request.param)


@pytest.fixture(params=GROUPS)
def plain(request):
    """Each group in turn, on plain integers."""
    return GROUPS[request.param]


@pytest.fixture(params=["bn254 G2", "bls12-381", "pallas"])
def some_plain(request):
    """One group of each kind: with two parts in a coordinate, with six words, and the simplest."""
    return GROUPS[request.param]


@pytest.fixture(params=["bn254 G2", "bls12-381", "bls12-381 G2"])
def with_cofactor(request):
    return GROUPS[request.param]
