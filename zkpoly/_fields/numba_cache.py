"""Imports galois, and explains why that fails for a user who may write nowhere."""

from types import ModuleType


def import_galois() -> ModuleType:
    """Imports galois, which has numba compile some functions and store them on disk.

    A temporary folder is no good default for those: each process would spend seconds to fill one
    of its own, and a shared one would let other users plant code.
    """
    try:
        import galois
    except RuntimeError as error:
        if "cannot cache function" not in str(error):
            raise
        raise RuntimeError(
            "galois cannot be imported, because numba has no folder for its cache. Before Python "
            "starts, set the environment variable NUMBA_CACHE_DIR to a folder that you can write."
        ) from error
    return galois
