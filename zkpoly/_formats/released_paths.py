"""The names by which pickles find classes that have no public name. They must never change."""

import sys
from types import ModuleType

from zkpoly._formats.testvectors.checker import Failure, Report
from zkpoly._proofs.openings import Opening, opening_quotient
from zkpoly._types.vector import Vector


def _opening_at_one_point(value: Vector, quotient: object) -> Opening[object, object]:
    return Opening(value[0], quotient)


# The earliest pickles name these private modules, which no longer exist.
_MODULES: dict[str, dict[str, object]] = {
    "zkpoly._quotients": {"Opening": Opening, "_opening_at_one_point": _opening_at_one_point},
    "zkpoly._vectorfiles": {},
    "zkpoly._vectorfiles.checker": {"Failure": Failure, "Report": Report},
}


def register() -> None:
    # Today's pickles reach `Opening` as an attribute of the public function that returns it.
    Opening.__module__, Opening.__qualname__ = "zkpoly", "opening_quotient.Opening"
    opening_quotient.__module__ = "zkpoly"
    vars(opening_quotient)["Opening"] = Opening
    for name, members in _MODULES.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)
