"""Chooses on how many cosets each term of a numerator is computed. That number is its level.

The plain choice gives every term the level of its constraint: as many cosets as the constraint's
quotient has pieces. Two changes can save transforms, and both leave the quotient as it is.

- A constraint may be raised to the top level. Its own level then needs no inverse transforms. That
  pays if its columns are on the further cosets anyway, or have kept their values there.
- A term of low degree may be lowered to the level that its own degree needs, so that its columns
  skip some cosets. The sums of the two levels then no longer vanish on the domain. So their
  remainders must be found too, from the values of the lowered terms on the domain.

Vanilla PLONK's gate is raised and its linear terms are lowered, which saves 5 of 50 transforms.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from zkpoly._algorithms import cutoffs
from zkpoly._compiler.batches import Part, ReadMasks
from zkpoly._compiler.columns import KeptColumn
from zkpoly._compiler.nodes import Node, terms_of

# A pass over the rows costs about this many transforms for each column that it reads.
_COST_OF_A_READ = 0.15

# Only terms that need at most this many cosets are lowered. Others would make levels of their own.
_HIGHEST_LOWERED = 1
_LOWER_NONE = -1

# Raising is tried from each of this many of the highest levels.
_MOST_RAISED = 3


class Placed(NamedTuple):
    """A weighted node to be computed at `level`. The nodes of one `home` vanish together."""

    node: Node
    weight: int
    home: int
    level: int


def pieces_for(degree: int, size: int) -> int:
    """How many pieces of a quotient come from cosets. A short last one does not."""
    pieces, left_over = divmod(max(degree + 1 - size, 0), size)
    return pieces if left_over * cutoffs.SHORT_PIECE_RATIO <= size else pieces + 1


def placed(parts: Sequence[Part], size: int) -> list[Placed]:
    """The cheapest of a few ways to place the parts. On a short domain it is the plain one."""
    homes = sorted({pieces_for(part.degree, size) for part in parts})
    if size <= cutoffs.SHORT_DOMAIN:
        return _placed(parts, size, homes[-1], homes[-1], _LOWER_NONE)
    masks = ReadMasks([part.node for part in parts])
    # The plain way comes first, to win ties.
    choices = product(homes[::-1][:_MOST_RAISED], range(_LOWER_NONE, _HIGHEST_LOWERED + 1))
    ways = (_placed(parts, size, homes[-1], raised, lowered) for raised, lowered in choices)
    return min(ways, key=lambda way: _cost(way, masks))


def _placed(parts: Sequence[Part], size: int, top: int, raised: int, lowered: int) -> list[Placed]:
    """Raises the constraints from level `raised` on, and lowers the terms up to level `lowered`."""
    result = []
    for part in parts:
        home = pieces_for(part.degree, size)
        if home >= raised and part.is_whole:  # The parts of a split constraint must share a home.
            home = top
        terms = [
            (node, w * part.weight, pieces_for(node.degree, size))
            for node, w in terms_of(part.node)
        ]
        if any(needed <= lowered and needed < home for _, _, needed in terms):
            result += [
                Placed(node, w, home, needed if needed <= lowered else home)
                for node, w, needed in terms
            ]
        else:  # The terms stay together, and share one product by the weight.
            result.append(Placed(part.node, part.weight, home, home))
    return result


def _cost(way: Sequence[Placed], masks: ReadMasks) -> float:
    """An estimate, in transforms."""
    on_cosets: dict[int, int] = defaultdict(int)  # These are the columns that each level reads.
    on_domain: dict[tuple[int, int], int] = defaultdict(int)
    for node, _, home, level in way:
        on_cosets[level] |= masks.of[node]
        if level != home:
            on_domain[home, level] |= masks.of[node]
    remainders = {level for levels in on_domain for level in levels if level}
    cost = len(remainders) + _COST_OF_A_READ * sum(
        mask.bit_count() + 1 for mask in on_domain.values()
    )
    # These columns need no transform, or have been counted at a higher level.
    counted = sum(bit for column, bit in masks.bits.items() if isinstance(column, KeptColumn))
    for level, mask in sorted(on_cosets.items(), reverse=True):
        if level:
            # A column is transformed to its coefficients, and from those onto each coset.
            cost += (1 + level) * (mask & ~counted).bit_count()
            cost += level * (1 + _COST_OF_A_READ * (mask.bit_count() + 1))
            counted |= mask
    return cost
