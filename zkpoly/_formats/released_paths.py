"""The names by which pickles find classes that have no public name. They must never change."""

import sys
from types import ModuleType

from zkpoly._formats.testvectors.checker import Failure, Report
from zkpoly._functions import ring, sequences
from zkpoly._functions.series import arithmetic, composition, newton, powers, trigonometry
from zkpoly._proofs import multilinear
from zkpoly._proofs.openings import Opening, opening_quotient
from zkpoly._proofs.sumcheck import sumcheck_round
from zkpoly._types.vector import Vector


def _opening_at_one_point(value: Vector, quotient: object) -> Opening[object, object]:
    return Opening(value[0], quotient)


# Earlier pickles name these private modules, which no longer exist.
_MODULES: dict[str, dict[str, object]] = {
    "zkpoly._quotients": {"Opening": Opening, "_opening_at_one_point": _opening_at_one_point},
    "zkpoly._vectorfiles": {},
    "zkpoly._vectorfiles.checker": {"Failure": Failure, "Report": Report},
    # A pickled function, as in a `functools.partial`, is stored as the name of its module.
    "zkpoly._types.ring": vars(ring),
    "zkpoly._types.sequences": vars(sequences),
    "zkpoly._types.series": {},
    "zkpoly._types.series.arithmetic": vars(arithmetic),
    "zkpoly._types.series.composition": vars(composition),
    "zkpoly._types.series.newton": vars(newton),
    "zkpoly._types.series.powers": vars(powers),
    "zkpoly._types.series.trigonometry": vars(trigonometry),
}


def register() -> None:
    # Earlier pickles look for this function in the module that it has since left.
    vars(multilinear)["sumcheck_round"] = sumcheck_round
    # Today's pickles reach `Opening` as an attribute of the public function that returns it.
    Opening.__module__, Opening.__qualname__ = "zkpoly", "opening_quotient.Opening"
    opening_quotient.__module__ = "zkpoly"
    vars(opening_quotient)["Opening"] = Opening
    for name, members in _MODULES.items():
        public = {key: value for key, value in members.items() if not key.startswith("__")}
        vars(sys.modules.setdefault(name, ModuleType(name))).update(public)
