"""Stand-ins for galois's classes, so that zkpoly can name them without importing galois.

That import takes over a second, and no value can belong to galois until somebody has made it. So
the stand-ins answer `isinstance` from galois if it is loaded, and otherwise say no.

Type checkers read galois_types.pyi in place of this file.
"""

import sys
from typing import Any


class _StandIn(type):
    def __instancecheck__(cls, value: Any) -> bool:
        return isinstance(value, getattr(sys.modules.get("galois"), cls.stands_for, ()))

    def __subclasscheck__(cls, kind: type) -> bool:
        return issubclass(kind, getattr(sys.modules.get("galois"), cls.stands_for, ()))


class GaloisArray(metaclass=_StandIn):
    stands_for = "FieldArray"


class GaloisPoly(metaclass=_StandIn):
    stands_for = "Poly"


# Only a type checker tells these two apart. At run time, `ndim` does.
Element = Elements = GaloisArray
Field = FieldClass = type[GaloisArray]
