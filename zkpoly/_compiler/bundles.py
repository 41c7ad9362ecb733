"""Sums constraints that concern different rows, such as L_0 (a - 1) and L_1 (a - 2), into bundles.

A bundle vanishes only if each of its members does. In it, `lagrange` can merge their Lagrange
polynomials, so that hundreds of boundary constraints cost about as much as one.
"""

from collections import defaultdict
from collections.abc import Sequence

from zkpoly._compiler.graph import Graph
from zkpoly._compiler.jobs import Output
from zkpoly._compiler.lagrange import taken_apart
from zkpoly._compiler.nodes import terms_of


def bundled(graph: Graph, constraints: Sequence[Output]) -> list[Output]:
    """Outputs with the same weighted sum. If there are as many, they are the same, in order."""
    bundles = sorted(_on_different_rows(constraints, graph.domain.size))
    members = ([constraints[number] for number in bundle] for bundle in bundles)
    return [summed(graph, some) if len(some) > 1 else some[0] for some in members]


def _on_different_rows(constraints: Sequence[Output], size: int) -> list[list[int]]:
    """The numbers of the constraints in each bundle.

    Constraints whose quotients differ in their number of pieces stay apart, or the shorter's
    columns would be moved onto more cosets. One of weight 0 stays alone, lest a sum hide it.
    """
    alone: list[list[int]] = []
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    first_free_bundle: dict[tuple[int, int], int] = {}
    for number, (node, weight, _) in enumerate(constraints):
        rows_of_terms = [taken_apart(term)[0] for term, _ in terms_of(node)]
        if weight and all(rows_of_terms):
            pieces = node.degree // size
            places = [(pieces, row) for rows in rows_of_terms for row in rows]
            bundle = max(first_free_bundle.get(place, 0) for place in places)
            first_free_bundle.update(dict.fromkeys(places, bundle + 1))
            bundles[pieces, bundle].append(number)
        else:
            alone.append([number])
    return alone + list(bundles.values())


def summed(graph: Graph, members: Sequence[Output]) -> Output:
    """Their weighted sum as one output, with the label of the member of highest degree."""
    terms = [(inner, w * one.weight) for one in members for inner, w in terms_of(one.node)]
    return Output(graph.sum(terms), label=max(members, key=lambda one: one.node.degree).label)
