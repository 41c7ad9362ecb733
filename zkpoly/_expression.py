"""Constraints over columns, written as they stand in the paper."""

from __future__ import annotations

from typing import Any, NoReturn

import galois

from ._circuit import Circuit, Node
from ._domain import Domain, check_domain
from ._errors import DomainError
from ._fields import Element, check_same_field
from ._kernel.program import Code
from ._number_theory import power
from ._poly import Operand, Poly, claims, coefficients_of
from ._scalars import Scalar, at_least, describe, integer, is_scalar, residue
from ._sources import Coefficients, Lagrange, Samples, Source
from ._vector import ARRAY_PRIORITY, Values, checked_index


def _refuse_comparison(*_: object) -> NoReturn:
    raise TypeError("a constraint is an Expression that must be zero: write a - b, not a == b")


class _Comparison:
    """What == gives on expressions: true or false by identity, but not a number. A plain False
    would count as 0, and make `selector * (a == b)` a constraint that always holds."""

    def __init__(self, truth: bool) -> None:
        self._truth = truth

    def __bool__(self) -> bool:
        return self._truth

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse_comparison


class Expression:
    """A polynomial that is built lazily from `Column`s, scalars and `Poly`s, by + - * and **.

    Its results take the field class of its domain.

    >>> a = Column(Domain(GF(17), 4), [1, 2, 4, 8])
    >>> failing_rows(a.rotate(1) - 2 * a, Domain(GF(17), 4))
    [3]
    """

    __module__ = "zkpoly"
    __slots__ = ("_domain", "_node")
    __array_priority__ = ARRAY_PRIORITY

    _domain: Domain
    _node: Node

    def __init__(self) -> None:
        raise TypeError("an Expression is made by arithmetic on Columns")

    def _with(self, node: Node) -> Expression:
        return _expression(self._domain, node)

    @property
    def degree(self) -> int:
        """An upper bound on the degree."""
        return self._node.degree

    def rotate(self, k: int) -> Expression:
        """f(root^k X): at each point, the value k points further on in the natural order."""
        return self._with(self._node.rotated(integer(k, "k")))

    def to_poly(self) -> Poly:
        """The expression, multiplied out."""
        domain = self._domain
        domain._kernel.reserve(max(self.degree, 0))

        def load(source: Source, rotation: int) -> Poly:
            poly = domain._poly(source.coefficients())
            return poly.scale(self._root_power(rotation)) if rotation else poly

        def lift(value: Poly | int) -> Poly:
            return value if isinstance(value, Poly) else Poly(domain.field, [value])

        return Circuit(domain, [self._node]).evaluate(load, lift)

    def __call__(self, z: Scalar) -> Element:
        """The value at a point, without multiplying out."""
        p = self._domain._kernel.modulus
        point = residue(p, z)

        def load(source: Source, rotation: int) -> int:
            return source.at(point * self._root_power(rotation) % p)

        return self._domain.field(Circuit(self._domain, [self._node]).evaluate(load, p.__rmod__))

    def _root_power(self, exponent: int) -> int:
        return power(self._domain._spec.root, exponent, self._domain._kernel.modulus)

    def _operate(self, code: Code, other: Any, reflected: bool = False) -> Expression:
        if not (isinstance(other, Expression) or claims(other)):
            return NotImplemented  # type: ignore[no-any-return]
        left, right = self._node, node_of(self._domain, other)
        return self._with(right.combined(code, left) if reflected else left.combined(code, right))

    def __add__(self, other: Expression | Operand) -> Expression:
        return self._operate(Code.ADD, other)

    def __radd__(self, other: Operand) -> Expression:
        return self._operate(Code.ADD, other, reflected=True)

    def __sub__(self, other: Expression | Operand) -> Expression:
        return self._operate(Code.SUBTRACT, other)

    def __rsub__(self, other: Operand) -> Expression:
        return self._operate(Code.SUBTRACT, other, reflected=True)

    def __mul__(self, other: Expression | Operand) -> Expression:
        return self._operate(Code.MULTIPLY, other)

    def __rmul__(self, other: Operand) -> Expression:
        return self._operate(Code.MULTIPLY, other, reflected=True)

    def __neg__(self) -> Expression:
        return 0 - self

    def __pow__(self, exponent: int) -> Expression:
        k = at_least(0, exponent, "the exponent")
        result = self._node if k else Node.constant(1)
        for bit in bin(k)[3:]:
            result = result.combined(Code.MULTIPLY, result)
            if bit == "1":
                result = result.combined(Code.MULTIPLY, self._node)
        return self._with(result)

    def __eq__(self, other: object) -> Any:
        return _Comparison(self is other)

    def __ne__(self, other: object) -> Any:
        return _Comparison(self is not other)

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degree at most {self.degree} on {self._domain!r}>"

    def __copy__(self) -> Expression:
        return self

    def __deepcopy__(self, memo: object) -> Expression:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Expression has no stored form: pickle its domain, values and Polys")


class Column(Expression):
    """The polynomial with the given values on a domain, or a given `Poly` of any degree."""

    __module__ = "zkpoly"
    __slots__ = ()

    def __init__(self, domain: Domain, values: Values | Poly | galois.Poly) -> None:
        self._domain = check_domain(domain)
        if isinstance(values, (Poly, galois.Poly)):
            self._node = node_of(domain, values)
        else:
            self._node = Node.leaf(Samples(domain, domain._checked_values(values)))

    @classmethod
    def lagrange(cls, domain: Domain, row: int) -> Column:
        """1 at this row and 0 at the others. A negative row counts from the end."""
        column = object.__new__(cls)
        column._domain = check_domain(domain)
        column._node = Node.leaf(Lagrange(domain, checked_index(row, domain.size)))
        return column


def _expression(domain: Domain, node: Node) -> Expression:
    expression = object.__new__(Expression)
    expression._domain, expression._node = domain, node
    return expression


def node_of(domain: Domain, value: Any) -> Node:
    """An expression on this domain, a polynomial or a scalar."""
    kernel = domain._kernel
    if isinstance(value, Expression):
        if value._domain != domain:
            check_same_field(kernel.modulus, value._domain._kernel.modulus)
            raise DomainError(f"cannot mix different domains: {domain!r} and {value._domain!r}")
        return value._node
    if isinstance(value, (Poly, galois.Poly)):
        return Node.leaf(Coefficients(domain, coefficients_of(kernel, value)))
    if isinstance(value, (bool, _Comparison)):
        _refuse_comparison()
    if is_scalar(value):
        return Node.constant(residue(kernel.modulus, value))
    raise TypeError(f"expected an Expression or a Poly, not {describe(value)}")
