import pytest
from plain_curves import GROUPS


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
