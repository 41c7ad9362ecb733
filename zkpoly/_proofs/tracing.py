"""Traces the function of a sumcheck: calls it once on stand-ins, and records what it computes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from zkpoly._compiler.nodes import Constant, Node, Read
from zkpoly._compiler.sumcheck.summand import Argument, summand_of
from zkpoly._fields.arguments import describe, is_scalar, residue
from zkpoly._fields.context import Context
from zkpoly._fields.foreign import advice_for
from zkpoly._proofs.formula import Formula

# For each of its points, a round may take as much memory as this many elements, to interpolate.
_ELEMENTS_PER_POINT = 256

_REFUSAL = (
    "the function of a sumcheck is traced once for all rows, so it cannot branch on a value, "
    "compare it, convert it or divide by it: use only + - *, ** int and scalars"
)


def _refuse(*_: object) -> NoReturn:
    raise TypeError(_REFUSAL)


class Traced(Formula["Traced"]):
    """What the function gets in place of a table's value."""

    __slots__ = ("_trace",)
    _DIVISION_REFUSAL = _REFUSAL

    def __init__(self, trace: Trace, node: Node) -> None:
        self._trace, self._node, self._modulus = trace, node, trace.kernel.modulus

    def _with(self, node: Node) -> Traced:
        return Traced(self._trace, node)

    def _node_of(self, operand: Any) -> Node:
        return self._trace.node_of(operand)

    def _claims(self, operand: Any) -> bool:
        return True  # No other type would know what to do with a stand-in.

    def __pow__(self, exponent: int) -> Traced:
        return _refuse() if isinstance(exponent, Traced) else super().__pow__(exponent)

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __bool__ = __int__ = __abs__ = __pos__ = __mod__ = __floordiv__ = __divmod__ = _refuse
    __rtruediv__ = __rmod__ = __rfloordiv__ = __rdivmod__ = __rpow__ = _refuse
    __hash__ = _refuse  # Otherwise a test for membership of a set would quietly fail.


class Trace:
    """One call of the function: the `summand` that it computes, and the `scalars` that it uses."""

    def __init__(
        self, context: Context, combine: Callable[..., Any], tables: int, with_eq: bool
    ) -> None:
        self.kernel = context.kernel
        self.scalars: list[int] = []
        self._parameters: dict[int, Node] = {}
        arguments = [Traced(self, Read(Argument(self.kernel, i, degree=1))) for i in range(tables)]
        tree = self.node_of(combine(*arguments))
        degree = tree.degree + 1 if with_eq else tree.degree
        if degree >= context.modulus:
            subject = "the function times eq" if with_eq else "the function"
            raise ValueError(
                f"{subject} has degree {degree}, and a sumcheck of it needs {degree + 1} points, "
                f"but {context.name} has only {context.modulus}"
            )
        self.kernel.reserve(_ELEMENTS_PER_POINT * max(degree, 0))
        self.summand = summand_of(self.kernel, tree, tables)

    def node_of(self, value: Any) -> Node:
        if isinstance(value, Traced):
            if value._trace is not self:  # noqa: SLF001
                raise TypeError("this value was kept from another call of a sumcheck's function")
            return value._node  # noqa: SLF001
        if not is_scalar(value):
            raise TypeError(
                "the function of a sumcheck must combine its arguments and scalars into one "
                f"value, but has {describe(value)}{advice_for(value)}"
            )
        scalar = residue(self.kernel.modulus, value)
        if scalar in (0, 1, self.kernel.modulus - 1):  # These need no product.
            return Constant(scalar)
        # Any other scalar is a parameter, so that a new challenge needs no new program.
        if scalar not in self._parameters:
            self._parameters[scalar] = Read(Argument(self.kernel, len(self.scalars), degree=0))
            self.scalars.append(scalar)
        return self._parameters[scalar]
