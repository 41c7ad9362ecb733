"""Chooses the back end for a prime, and holds the thread count."""

import copyreg
import importlib
import operator
import os
import platform
import re
import warnings
from collections.abc import Callable
from functools import cache, lru_cache
from types import ModuleType

from zkpoly._base.text import abbreviated
from zkpoly._kernel.interface import Kernel
from zkpoly._kernel.missing import how_to_get_the_kernel
from zkpoly._kernel.native.modulus import MOST_BITS, sizes_for
from zkpoly._kernel.python import PythonKernel
from zkpoly._kernel.quota import cpu_quota

MOST_THREADS = 1024
# A worker keeps little freed memory for reuse, since Dask would mistake it for a leak.
_IDLE_BYTES_OF_A_WORKER = 1 << 26

_threads: int | None = None


@cache
def _extension() -> ModuleType | ImportError:
    try:
        return importlib.import_module("zkpoly._kernel._native")
    except ImportError as error:
        return error


@cache
def preferred_backend() -> str:
    """The name of the back end for odd primes below 2^256. Each process chooses it once.

    A larger prime takes the first back end from this one on that has loops for it.
    """
    forced = os.environ.get("ZKPOLY_BACKEND", "").strip().lower()
    if forced == "python":
        return forced
    extension = _extension()
    if isinstance(extension, ImportError):
        problem = f"zkpoly's native kernel is missing ({extension})"
        advice = how_to_get_the_kernel()
        if forced:
            raise ValueError(f"ZKPOLY_BACKEND is {forced!r}, but {problem}. {advice}")
        warnings.warn(
            f"{problem}, so it runs on Python integers, far more slowly. {advice} "
            "Or set ZKPOLY_BACKEND=python to silence this.",
            RuntimeWarning,
            stacklevel=2,
        )
        return "python"
    backends: list[tuple[str, str, bool]] = extension.backends()  # fastest first
    if _may_lose_mask_registers():
        if forced.startswith("avx512"):
            raise ValueError(f"ZKPOLY_BACKEND is {forced!r}, which is unsafe before macOS 12.2")
        backends = [entry for entry in backends if not entry[0].startswith("avx512")]
    for name, needs, runs_here in backends:
        if name == forced and not runs_here:
            raise ValueError(f"ZKPOLY_BACKEND is {forced!r}, but this processor has no {needs}")
        if runs_here and forced in ("", name):
            return name
    names = ", ".join(name for name, _, _ in backends)
    raise ValueError(f"ZKPOLY_BACKEND is {forced!r}; choose from {names}, python")


def _may_lose_mask_registers() -> bool:
    """Before macOS 12.2, which is Darwin 21.3, a signal can clear AVX-512's masks in a thread.

    It asks for Darwin's version, as macOS tells a program built for older systems that it is 10.16.
    """
    if platform.system() != "Darwin":
        return False
    return [int(number) for number in re.findall(r"\d+", platform.release())] < [21, 3]


@lru_cache(maxsize=64)
def kernel_for(p: int) -> Kernel:
    kernel = _new_kernel(p)
    copyreg.pickle(type(kernel), _pickled)
    return kernel


def _pickled(kernel: Kernel) -> tuple[Callable[[int], Kernel], tuple[int]]:
    """In another process, a kernel becomes that process's own kernel for the prime."""
    return kernel_for, (kernel.modulus,)


def _new_kernel(p: int) -> Kernel:
    name = preferred_backend()
    if name == "python" or p == 2 or p.bit_length() > MOST_BITS:
        return PythonKernel(p)
    from zkpoly._kernel.native.kernel import NativeKernel  # This import needs the extension.

    get_threads()  # The first call passes the default thread count to the extension.
    return NativeKernel(p, _first_with_loops(name, sizes_for(p).words))


def _first_with_loops(name: str, words: int) -> str:
    """This back end, or else the next one that runs here and has loops for so many words."""
    from zkpoly._kernel import _native  # This import needs the extension.

    names = [name for name, _, _ in _native.backends()]
    able = {name for name, _, runs_here in _native.backends(words) if runs_here}
    # Only the tests' models are listed after the portable back end, which takes every prime.
    return next((later for later in names[names.index(name) :] if later in able), "portable")


def set_threads(n: int) -> None:
    """Sets how many threads one computation may use.

    Raises ValueError unless `n` is from 1 to 1,024.

    >>> before = get_threads()
    >>> set_threads(1)
    >>> get_threads()
    1
    >>> set_threads(before)
    """
    global _threads
    n = operator.index(n)
    if not 1 <= n <= MOST_THREADS:
        raise ValueError(
            f"the number of threads must be from 1 to {MOST_THREADS}, not {abbreviated(n)}"
        )
    extension = _extension()
    if not isinstance(extension, ImportError):
        extension.set_threads(n)
    _threads = n


def get_threads() -> int:
    """Returns how many threads one computation may use.

    Until `set_threads` is called, that is the environment variable `ZKPOLY_THREADS`, or else the
    number of cores that this process may run on, or its container's CPU quota if that is less.
    """
    if _threads is None:
        set_threads(_default_threads())
    assert _threads is not None
    return _threads


def share_the_machine(on_cores: int, on_host: int, memory: float) -> None:
    """Limits the threads and the idle memory of a worker that may take `memory` bytes.

    `on_cores` tasks run at once on the cores that this process may use. `on_host` tasks run on its
    whole machine or container, and share any CPU quota.
    """
    set_threads(_default_threads(on_cores, on_host))
    extension = _extension()
    if not isinstance(extension, ImportError):
        # Dask would pause a small worker for good, if idle memory filled most of it.
        extension.limit_idle_memory(int(min(_IDLE_BYTES_OF_A_WORKER, memory / 16)))


def _default_threads(on_cores: int = 1, on_host: int = 1) -> int:
    text = os.environ.get("ZKPOLY_THREADS", "").strip()
    if not text:
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
        share = (usable or os.cpu_count() or 1) // on_cores
        if quota := cpu_quota():
            share = min(share, quota // on_host)
        return min(max(share, 1), MOST_THREADS)
    # The length is checked first, since int() has an error of its own for thousands of digits.
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= MOST_THREADS):
        raise ValueError(f"ZKPOLY_THREADS must be a number from 1 to {MOST_THREADS}, not {text!r}")
    return int(text)
