"""The quotient of constraints whose degree is many times the size of the domain.

Such constraints are summed first, since each distinct degree would hold running sums of its own.
Neither way to divide the sum is always the faster. On k cosets of n rows, each node costs k n
products, each column k transforms, and the interpolation k^2 n products. An expansion costs about
20 products for each coefficient of each node, but most nodes may have far fewer than k n.
"""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.division import fastest
from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.points.coset_quotient import count_other_cosets
from zkpoly._algorithms.vectors.arrays import nonzero_indices
from zkpoly._base.options import DivisionMethod
from zkpoly._compiler.check import changed_between_jobs
from zkpoly._compiler.expansion import Expansion, nodes_expanded
from zkpoly._compiler.interpret import columns_of, in_order
from zkpoly._compiler.jobs import RESULT, Executor, Output, job_of
from zkpoly._compiler.nodes import Node, Product
from zkpoly._compiler.quotient import Quotient
from zkpoly._kernel import Array

# Costs for each row or coefficient, where a product of two elements costs 1.
_TERM, _TRANSFORM, _POLYNOMIAL_PRODUCT = 0.5, 6, 20

# The Python around the calls for one coset takes as long as this many more rows would.
_OVERHEAD_ROWS = 256


def most_pieces(domain: Coset, method: DivisionMethod | None) -> int:
    """A constraint with more pieces has a high degree. All do if the user names a method."""
    if method != "auto":
        return -1
    is_short = domain.size <= cutoffs.SHORT_DOMAIN
    most = cutoffs.MOST_COSETS_IF_SHORT if is_short else cutoffs.MOST_COSETS
    return min(most, count_other_cosets(domain))


def quotient_of(domain: Coset, total: Output, execute: Executor, method: DivisionMethod) -> Array:
    """The quotient of a sum, with weight 1, of constraints that have passed their check."""
    kernel, node, columns = domain.kernel, total.node, columns_of([total.node])
    kernel.reserve(max(node.degree, 0))
    pieces = node.degree // domain.size
    if method == "auto" and pieces <= count_other_cosets(domain) and _cosets_pay(domain, node):
        work = Quotient(domain, first_only=True, most_pieces=pieces)
        totals = execute(job_of(work, [total], columns))
        if totals.failures:
            raise changed_between_jobs(totals.failures[0].tolist())
        return totals.sums[RESULT]
    numerator = execute(job_of(Expansion(domain), [total], columns)).sums[RESULT]
    quotient, remainder = fastest.METHODS[method](kernel, numerator, domain.vanishing_polynomial())
    if kernel.trimmed_length(remainder):
        raise changed_between_jobs(nonzero_indices(domain.values(remainder)))
    return quotient


def _cosets_pay(domain: Coset, total: Node) -> bool:
    pieces = total.degree // domain.size
    per_row = sum(_cost(node, product=1) for node in in_order([total]))
    per_row += _TRANSFORM * (len(columns_of([total])) + 1) + _TERM * pieces
    expansion = sum(
        node.degree * _cost(node, min(_POLYNOMIAL_PRODUCT, _shortest_operand(node)))
        for node in nodes_expanded(total)
    )
    return pieces * (domain.size + _OVERHEAD_ROWS) * per_row < expansion


def _cost(node: Node, product: float) -> float:
    return product if isinstance(node, Product) else _TERM * len(node.operands)


def _shortest_operand(node: Node) -> int:
    """A short factor is multiplied term by term, at one product for each of its coefficients."""
    return min((operand.degree + 1 for operand in node.operands), default=0)
