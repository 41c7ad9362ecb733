"""Questions about the code that called zkpoly."""

import inspect


def is_called_from(module_name: str) -> bool:
    """Whether a function of this module is on the call stack."""
    frame = inspect.currentframe()
    while frame is not None:
        # Unlike __name__, the spec keeps a module's name when it is run by `python -m`.
        spec = frame.f_globals.get("__spec__")
        if spec is not None and spec.name == module_name:
            return True
        frame = frame.f_back
    return False


def calling_package() -> str:
    """The package of the nearest caller outside zkpoly, such as "galois". Else it is ""."""
    frame = inspect.currentframe()
    while frame is not None:
        if (package := str(frame.f_globals.get("__name__")).partition(".")[0]) != "zkpoly":
            return package
        frame = frame.f_back
    return ""
