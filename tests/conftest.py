"""Fixtures that run a test on every back end, and on both sides of every cutoff."""

import os
import random

import pytest
from backends import NATIVE_BACKENDS, OWN_BACKEND, RUNS_HERE, forget_kernels, runnable
from hypothesis import HealthCheck, settings

from zkpoly._algorithms import cutoffs
from zkpoly._compiler import levels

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
    "FEW_ROWS": 1,
    "FEW_TERMS": 2,
    "FEW_TERMS_BY_BACKEND": {},
    "UNBALANCED_RATIO": 5,
    "BATCH_FACTORS": 2,
    "BATCH_FACTOR_LENGTH": 9,
    "DOT_PRODUCT_LENGTH": 12,
    "LARGEST_RADIX": 13,
    "MIXED_RADIX_LENGTH": 1,
    "SCALAR_LENGTH": 1,
    "RECURRENCE_PRECISION": 1,
    "LONG_DIVISION_QUOTIENT": 0,
    "LONG_DIVISION_TERMS": 0,
    "LONG_DIVISION_PAIRS": 0,
    "ELIMINATION_PAIRS": 3,
    "DIVISION_BLOCK": 2,
    "FEW_POINTS": 0,
    "FEW_COEFFICIENTS": 0,
    "EUCLID_DEGREE": 1,
    "POWER_BY_SQUARING_BITS": 1,
    "COMPOSITION_LEVEL_PRODUCTS": 0,
    "SCANNED_VALUES": 0,
    "LOOKUP_RATIO": 1,
    "MOST_COSETS": 2,
    "SHORT_DOMAIN": 1,
    "MOST_COSETS_IF_SHORT": 1,
    "SHORT_PIECE_RATIO": 2,
    "INNER_EQ_VARIABLES": 1,
    "PASS_POINTS": 2,
    "PASS_NODES": 0,
    "BATCH_COLUMNS": 1,
    "BATCH_ELEMENTS": 0,
    "GMP_SLOTS": 9,
    "GMP_BITS": 30000,
    "SUMS_PER_THREAD": 1,
    "SHORTEST_PIECE": 2,
    "LONGEST_PIECE": 3,
    "WIDEST_WINDOW": 5,
    "ADDITIONS_PER_BUCKET": 0,
    "WIDEST_TABLE": 3,
    "MSM_SLICE": 16,
    "MULTIPLES_SLICE": 4,
    "SINGLY_CHECKED_POINTS": 0,
    "DIRECTLY_CHECKED_POINTS": 1,
}


def pytest_addoption(parser):
    parser.addoption(
        "--every-backend",
        action="store_true",
        help="fail, and do not skip, where neither a back end nor its model can run",
    )


@pytest.hookimpl(tryfirst=True)  # The marks must be there before `-m` reads them.
def pytest_collection_modifyitems(items):
    """`make test` takes only the back end that this processor gets, so the others count as slow."""
    others = {*RUNS_HERE, "python"} - {OWN_BACKEND}
    for item in items:
        for value in item.callspec.params.values() if hasattr(item, "callspec") else ():
            name = value[0] if isinstance(value, tuple) and value else value
            if isinstance(name, str) and name in others:
                item.add_marker(pytest.mark.slow)


@pytest.fixture
def force_backend(request, monkeypatch):
    def force(name):
        name = runnable(name, request.config)
        monkeypatch.setitem(os.environ, "ZKPOLY_BACKEND", name)
        forget_kernels()
        return name

    yield force
    forget_kernels()


@pytest.fixture(params=[*NATIVE_BACKENDS, "python"])
def backend(request, force_backend):
    """Objects made during the test use this back end, and so do child processes."""
    return force_backend(request.param)


@pytest.fixture(params=["measured cutoffs", "low cutoffs"])
def both_cutoffs(request, monkeypatch):
    """Runs the test a second time with cutoffs so low that tiny inputs take the fast paths."""
    assert set(LOW_CUTOFFS) == {name for name in vars(cutoffs) if name.isupper()}
    if request.param == "low cutoffs":
        for name, value in LOW_CUTOFFS.items():
            monkeypatch.setattr(cutoffs, name, value)


@pytest.fixture
def batches_on_any_domain(monkeypatch):
    """Cuts wide circuits into batches even where their columns are short."""
    monkeypatch.setattr(cutoffs, "BATCH_ELEMENTS", 0)


@pytest.fixture
def any_levels(monkeypatch):
    """Has quotients take any of the ways to place their terms on cosets, and not the cheapest."""
    chance = random.Random(1)
    monkeypatch.setattr(levels, "_cost", lambda *_: chance.random())
    monkeypatch.setattr(cutoffs, "SHORT_DOMAIN", 0)


@pytest.fixture
def save(tmp_path):
    def write(data, name="file"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write
