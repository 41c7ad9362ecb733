"""An expression as text, in the notation in which it was written.

It shows the user's tree, since a graph has merged equal columns. A tree may have any depth, and
exponentially many paths, so the text leaves out whatever does not fit a few lines.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from typing import TypeVar

from zkpoly._base.text import clipped, joined_terms
from zkpoly._base.walk import operands_first
from zkpoly._compiler.columns import LagrangeSum, StoredColumn, Variable
from zkpoly._compiler.interpret import in_order
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum, Term
from zkpoly._proofs.numerals import brief, simplest

# Once the names and numbers have taken this many characters, each open bracket ends in "...".
_ROOM = 240
_DEEPEST = 10

# A longer sum or product shows this many operands, and its last, which tends to be the result.
_FIRST_OPERANDS = 8

_PLAIN_BELOW = 1 << 16  # A small field's elements read best as they are, with no sign.
_LEFT_OUT = "..."

_Operand = TypeVar("_Operand")


def is_leaf(node: Node) -> bool:
    """A short polynomial is arithmetic on X, but if a `Column` was made of it, it shows as one."""
    return node.name is not None or isinstance(node, Read)


def identity_of(leaf: Node) -> Hashable:
    """Each use of X, of one `Poly` or of one row's Lagrange polynomial is a new node for it."""
    if isinstance(leaf, Read) and isinstance(leaf.column, (Variable, LagrangeSum)):
        return leaf.column.key(), leaf.rows
    if isinstance(leaf, Read) and isinstance(leaf.column, StoredColumn) and leaf.name is None:
        return id(leaf.column.data)
    return leaf


def readable(value: int, p: int) -> Fraction:
    value %= p
    return Fraction(value) if value < _PLAIN_BELOW else simplest(value, p)


def count_text(number: int) -> str:
    """An exponent, a degree or a rotation, any of which can have thousands of digits."""
    return str(number) if number < 2**64 else _python(number)


class Notation:
    """`formula` is the text of a tree. Columns without a name are numbered as they first appear."""

    def __init__(self, tree: Node, p: int) -> None:
        self._p, self._room = p, _ROOM
        taken = {node.name for node in in_order([tree])}
        self._unused_names = (name for i in count(1) if (name := f"column{i}") not in taken)
        self._placeholders: dict[Hashable, str] = {}
        self.formula = self._sum(tree, 0)

    def name_of(self, leaf: Node) -> str:
        if leaf.name:
            return clipped(leaf.name)
        if isinstance(leaf, Read) and isinstance(leaf.column, Variable):
            return "X"
        key = identity_of(leaf)
        if key not in self._placeholders:
            self._placeholders[key] = next(self._unused_names)
        return self._placeholders[key]

    def _sum(self, node: Node, depth: int) -> str:
        if depth > _DEEPEST:
            return _LEFT_OUT
        terms = list(islice(_terms(node, self._p), _FIRST_OPERANDS + 2))
        terms[-1] = next(_terms(node, self._p, from_the_end=True))
        texts = self._fitted(terms, lambda term: self._term(*term, depth), f"+ {_LEFT_OUT}")
        return joined_terms(texts)

    def _fitted(
        self, operands: Sequence[_Operand], text_of: Callable[[_Operand], str], gap: str
    ) -> list[str]:
        """The texts of the first operands and of the last, as far as there is room."""
        texts: list[str] = []
        is_long = len(operands) > _FIRST_OPERANDS + 1
        for operand in operands[:_FIRST_OPERANDS] if is_long else operands:
            if texts and self._room < 0:
                return [*texts, gap]
            texts.append(text_of(operand))
        if is_long:
            texts += [gap, text_of(operands[-1])] if self._room >= 0 else [gap]
        return texts

    def _term(self, node: Node, weight: int, depth: int) -> str:
        """The text of a term, after its sign."""
        powers = _powers(node)
        first, exponent = powers[0]
        if exponent == 1 and (term := _only_term(first)):  # Python reads 2 * a * b as (2 * a) * b.
            powers[:1], weight = _powers(term[0]), weight * term[1]
        elif exponent == 1 and isinstance(first, Constant) and len(powers) > 1:  # f(a) starts so.
            powers, weight = powers[1:], weight * first.value
        scalar = readable(abs(weight) * (node.value if isinstance(node, Constant) else 1), self._p)
        sign, size = "+" if (scalar < 0) == (weight < 0) else "-", abs(scalar)
        if isinstance(node, Constant):
            return f"{sign} {self._spent(_python(size))}"
        times = "" if size.numerator == 1 else self._spent(f"{_python(size.numerator)} * ")
        over = "" if size.denominator == 1 else self._spent(f" / {_python(size.denominator)}")
        factors = self._fitted(powers, lambda power: self._power(*power, depth), _LEFT_OUT)
        return f"{sign} {times}{' * '.join(factors)}{over}"

    def _power(self, base: Node, exponent: int, depth: int) -> str:
        text = self._factor(base, depth)
        return text if exponent == 1 else text + self._spent(f"**{count_text(exponent)}")

    def _factor(self, node: Node, depth: int) -> str:
        """Text that binds tighter than any operator."""
        rows = 0
        while isinstance(node, Rotation):
            rows, node = rows + node.rows, node.operands[0]
        rotation = self._spent(rotation_text(rows))
        if is_leaf(node):
            return self._spent(self.name_of(node)) + rotation
        return f"({self._sum(node, depth + 1)}){rotation}"

    def _spent(self, text: str) -> str:
        self._room -= len(text) + 2 * bool(text)  # An operator comes with nearly every word.
        return text


def rotation_text(rows: int) -> str:
    return f".rotate({'-' * (rows < 0)}{count_text(abs(rows))})" if rows else ""


def _python(number: Fraction | int) -> str:
    return brief(Fraction(number)).replace("^", "**")


def _terms(root: Node, p: int, from_the_end: bool = False) -> Iterator[Term]:
    """The terms of a run of + and -, without the 0 with which `sum` and a minus sign start."""
    waiting = [(root, 1)]
    while waiting:
        node, weight = waiting.pop()
        if isinstance(node, Sum) and not is_leaf(node) and (weight == 1 or len(node.terms) == 1):
            terms = [(inner, _small(w * weight, p)) for inner, w in node.terms]
            terms = [term for term in terms if not _is_zero(term[0])] or terms[:1]
            waiting += terms if from_the_end else terms[::-1]
        else:
            yield node, weight


def _small(weight: int, p: int) -> int:
    """The weight modulo p, but with its sign, which is that of a subtraction."""
    return weight % p if weight >= 0 else -(-weight % p)


def _only_term(node: Node) -> Term | None:
    """The term of a sum such as 2 * a or a - 0, which may need no brackets."""
    if isinstance(node, Sum) and not is_leaf(node):
        terms = [term for term in node.terms if not _is_zero(term[0])]
        if len(terms) == 1:
            return terms[0]
    return None


def _is_zero(node: Node) -> bool:
    return isinstance(node, Constant) and not node.value


def _powers(root: Node) -> list[tuple[Node, int]]:
    """The distinct factors of a run of * and **, each with its exponent."""

    def factors_of(node: Node) -> tuple[Node, ...]:
        if (term := _only_term(node)) and term[1] == 1:
            return (term[0],)
        return node.operands if isinstance(node, Product) else ()

    nodes, exponents = list(operands_first([root], factors_of)), Counter({root: 1})
    for node in reversed(nodes):
        for factor in factors_of(node):
            exponents[factor] += exponents[node]
    return [(node, exponents[node]) for node in nodes if not factors_of(node)]
