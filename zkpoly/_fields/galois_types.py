"""galois's types, without its import, which takes over a second.

No value can be one of galois's until somebody has imported it. So these stand-ins answer
`isinstance` from the module if it is loaded, and otherwise say no.
"""

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from galois import FieldArray as Element
    from galois import Poly as GaloisPoly
else:

    class _StandIn(type):
        def __instancecheck__(cls, value: Any) -> bool:
            return isinstance(value, getattr(sys.modules.get("galois"), cls.stands_for, ()))

        def __subclasscheck__(cls, kind: type) -> bool:
            return issubclass(kind, getattr(sys.modules.get("galois"), cls.stands_for, ()))

    class Element(metaclass=_StandIn):
        stands_for = "FieldArray"

    class GaloisPoly(metaclass=_StandIn):
        stands_for = "Poly"


Field = type[Element]

__all__ = ["Element", "Field", "GaloisPoly"]
