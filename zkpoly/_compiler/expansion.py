"""The work that multiplies an expression out into its coefficients."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

from zkpoly._algorithms.multiplication.terms import multiply
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors import arrays, progressions
from zkpoly._base.walk import operands_first
from zkpoly._compiler.batches import Part
from zkpoly._compiler.chains import rebalancing
from zkpoly._compiler.interpret import columns_of, interpret
from zkpoly._compiler.jobs import Evaluation
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum
from zkpoly._kernel import Array


@dataclass(frozen=True)
class Expansion(Evaluation):
    holds_many_columns = False

    def array_of(self, node: Node) -> Array:
        rule = partial(_coefficients, self.domain)
        coeffs: Array = interpret([node], rule, _rewriting(node))[0]
        return coeffs

    def memory_of_totals(self, batches: Sequence[Sequence[Part]]) -> float:
        return max(part.output_degree + 1 for parts in batches for part in parts) / self.domain.size

    def memory_of_batch(self, parts: Sequence[Part]) -> float:
        """Beside the coefficients of each column, there are the transforms of the last product."""
        return len(columns_of(part.node for part in parts)) + 3 * self.memory_of_totals([parts])


def nodes_expanded(root: Node) -> Iterator[Node]:
    """The nodes whose coefficients an expansion of the root would compute."""
    rewritten = cache(_rewriting(root))
    return map(rewritten, operands_first([root], lambda node: rewritten(node).operands))


def _rewriting(root: Node) -> Callable[[Node], Node]:
    rebalanced = rebalancing(root)
    return lambda node: _two_terms_at_a_time(rebalanced(node))


def _coefficients(domain: Coset, node: Node, operands: list[Array]) -> Array:
    kernel = domain.kernel
    match node:
        case Read():
            coeffs = arrays.trimmed(kernel, node.column.coefficients())
            return _rotated(domain, coeffs, node.rows) if node.rows else coeffs
        case Constant():
            return arrays.trimmed(kernel, kernel.pack([node.value]))
        case Rotation():
            return _rotated(domain, operands[0], node.rows)
        case Product():
            return multiply(kernel, operands[0], operands[1])
        case Sum():
            total = kernel.empty(0)
            for term, (_, w) in zip(operands, node.terms, strict=True):
                total = term if w == 1 and not len(total) else arrays.add(kernel, total, term, w)
            return arrays.trimmed(kernel, total)


def _rotated(domain: Coset, coeffs: Array, rows: int) -> Array:
    """The coefficients of f(root^rows X)."""
    ratio = pow(domain.root, rows, domain.kernel.modulus)
    return progressions.times_powers(domain.kernel, coeffs, ratio)


def _two_terms_at_a_time(node: Node) -> Node:
    """A long sum as a chain of short ones, so that its terms need not all be held at once."""
    if not (isinstance(node, Sum) and len(node.terms) > 2):
        return node
    total = Sum(node.terms[:2])
    for term in node.terms[2:]:
        total = Sum([(total, 1), term])
    return total
