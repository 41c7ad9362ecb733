"""The private paths that pickles of release c473be1 name, kept importable for them."""

import sys
from types import ModuleType

from zkpoly._formats.testvectors.checker import Failure, Report
from zkpoly._proofs.openings import Opening
from zkpoly._types.vector import Vector


def _opening_at_one_point(value: Vector, quotient: object) -> Opening:
    return Opening(value[0], quotient)


_MODULES: dict[str, dict[str, object]] = {
    "zkpoly._quotients": {"Opening": Opening, "_opening_at_one_point": _opening_at_one_point},
    "zkpoly._vectorfiles": {},
    "zkpoly._vectorfiles.checker": {"Failure": Failure, "Report": Report},
}


def register() -> None:
    for name, members in _MODULES.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)
