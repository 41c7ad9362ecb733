"""Traces the function of a sumcheck: calls it once on stand-ins, and records what it computes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from zkpoly._compiler.nodes import Constant, Node, Read
from zkpoly._compiler.rounds import Argument
from zkpoly._fields.arguments import describe, is_scalar, residue
from zkpoly._fields.context import Context
from zkpoly._fields.foreign import advice_for
from zkpoly._proofs.formula import Formula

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

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __bool__ = __int__ = __mod__ = __floordiv__ = __divmod__ = _refuse
    __rtruediv__ = __rmod__ = __rfloordiv__ = __rdivmod__ = __rpow__ = _refuse
    __hash__ = _refuse  # Otherwise a test for membership of a set would quietly fail.


class Trace:
    """One call of the function: the `tree` that it computes, and the `scalars` that it uses."""

    def __init__(self, context: Context, combine: Callable[..., Any], tables: int) -> None:
        self.kernel = context.kernel
        self.scalars: list[int] = []
        arguments = [Traced(self, Read(Argument(self.kernel, i, degree=1))) for i in range(tables)]
        self.tree = tree = self.node_of(combine(*arguments))
        if tree.degree >= context.modulus:
            raise ValueError(
                f"the function has degree {tree.degree}, and a sumcheck of it needs "
                f"{tree.degree + 1} points, but {context.name} has only {context.modulus}"
            )
        # A program takes a few hundred elements' worth of memory for each point.
        self.kernel.reserve(256 * max(tree.degree, 0))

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
        self.scalars.append(scalar)
        return Read(Argument(self.kernel, len(self.scalars) - 1, degree=0))
