"""The native back ends, and the models that stand in where the processor cannot run one."""

import pytest

from zkpoly._fields import context

# A plain import: without the native kernel, the suite fails rather than falls back.
from zkpoly._kernel import _native, kernel_for, preferred_backend

RUNS_HERE = {name: runs for name, _, runs in _native.backends()}
OWN_BACKEND = next(name for name, runs_here in RUNS_HERE.items() if runs_here)
MODELS = [name for name in RUNS_HERE if name.endswith("-model")]
NATIVE_BACKENDS = [name for name in RUNS_HERE if name not in MODELS]
# These have loops for "wide" primes, from 2^256 to 2^384. The others pass such a prime on.
WIDE_BACKENDS = [name for name, _, _ in _native.backends(6) if name not in MODELS]
WIDE_MODELS = [name for name, _, _ in _native.backends(6) if name in MODELS]


def runnable(name, config):
    """The name to force in order to test this back end."""
    if name == "python" or RUNS_HERE[name]:
        return name
    if f"{name}-model" in MODELS:
        return f"{name}-model"
    leave = pytest.fail if config.getoption("every_backend") else pytest.skip
    leave(f"this processor cannot run {name}; build with ZKPOLY_MODELS=1 to test it on a model")


def forget_kernels():
    preferred_backend.cache_clear()
    kernel_for.cache_clear()
    context._context_of_class.cache_clear()
