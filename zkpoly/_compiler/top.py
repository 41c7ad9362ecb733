"""The top few coefficients of a node, from the top few of its columns.

Reversed, a polynomial of degree d is a power series, whose term i is the coefficient of X^(d - i).
The reversal of a product is the product of the reversals, so their first terms are enough. That is
the reversal of the six-step division. Here d is the node's bound on its degree.
"""

from collections.abc import Callable
from functools import partial

from zkpoly._algorithms.multiplication.terms import multiply_low
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.arrays import padded
from zkpoly._algorithms.vectors.progressions import times_powers
from zkpoly._base.number_theory import power
from zkpoly._compiler.columns import BaseColumn
from zkpoly._compiler.interpret import interpret
from zkpoly._compiler.nodes import Constant, Node, Product, Read, Rotation, Sum
from zkpoly._kernel import Array


def top_coefficients(
    domain: Coset, node: Node, count: int, top_of: Callable[[BaseColumn], Array]
) -> Array:
    """The node's top `count` coefficients, lowest first.

    `top_of` gives as many of a column's top coefficients or more, or else all of them.
    """
    kernel = domain.kernel

    def reversal(node: Node, operands: list[Array]) -> Array:
        match node:
            case Read():
                missing = node.degree - node.column.degree  # A lazy column may be below its bound.
                series = padded(kernel, top_of(node.column)[::-1], count, shift=missing)
                return _rotated(domain, node, series)
            case Constant():
                return padded(kernel, kernel.pack([node.value]), count)
            case Rotation():
                return _rotated(domain, node, operands[0])
            case Product():
                return multiply_low(kernel, operands[0], operands[1], count)
            case Sum():
                total = kernel.zeros(count)
                for series, (term, weight) in zip(operands, node.terms, strict=True):
                    reached = total[node.degree - term.degree :]
                    kernel.add_scaled(reached, series[: len(reached)], weight, reached)
                return total

    top: Array = interpret([node], reversal, partial(_without_low_terms, count))[0]
    return top[::-1]


def _without_low_terms(count: int, node: Node) -> Node:
    """The terms of a sum that do not reach its top coefficients need not be computed."""
    if not isinstance(node, Sum):
        return node
    return Sum((t, weight) for t, weight in node.terms if weight and t.degree > node.degree - count)


def _rotated(domain: Coset, node: Read | Rotation, series: Array) -> Array:
    """In f(w X), the coefficient of X^(d - i) gains a factor w^(d - i)."""
    if not node.rows:
        return series
    kernel, p = domain.kernel, domain.kernel.modulus
    first, ratio = power(domain.root, node.rows * node.degree, p), power(domain.root, -node.rows, p)
    return times_powers(kernel, series, ratio, first)
