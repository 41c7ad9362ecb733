"""Chooses on how many cosets each term of a batch is computed. That number is its level.

A polynomial of degree below (k + 1) n has a quotient of k pieces, and so needs k cosets. A column
costs one transform to its coefficients, and one for each coset of the highest term that reads it.
A level of k costs k inverse transforms, however many terms it has.

The plain choice computes each constraint whole, on the cosets that it needs. Two changes can save
transforms, and neither changes the quotient. `placed` tries both, and takes the least `_cost`.

- A constraint may be raised: its home becomes the highest in the batch. The level that it leaves
  then needs no inverse transforms, but its columns must be on the further cosets.
- A term that needs one coset or none may be lowered to that level, so that its columns skip some
  cosets. It does not vanish by itself, so it must also be computed on the domain, and its level
  and its home each take one more inverse transform (`cosets` says why). Level 0 takes none.

PLONK has three constraints. Each column has degree below n, so a product of d needs d - 1 cosets.

    constraint  term              needs  home  level  why
    copy        all               3      3     3      its terms are products of four columns
    gate        qm a b            2      3     3      raised: a and b are on coset 2 for the copy
    gate        ql a, qr b, qo c  1      3     1      lowered: ql, qr and qo skip cosets 1 and 2
    gate        qc, pi            0      3     0      lowered: they need no transform at all
    start       L_0 (z - 1)       1      1     1      it stays, as level 1 is there anyway

Without pi, the plain choice takes 50 transforms. Lowering saves 6 and costs 2. Raising then costs
1, for qm, and saves the 2 of level 2. That leaves 45.

`examples/plonk.py` differs in two ways. Its selectors are kept columns, which cost no transform, so
ql a, qr b and qo c stay at level 3. Only qc and pi are lowered, for the sake of pi. And blinding
lifts each quotient above its whole pieces: the copy's by 6 coefficients, the others' by 2. That
changes no level from 384 rows on (`pieces_for`). Below that, level 3 becomes level 4.

Up to 64 rows (`SHORT_DOMAIN`), nothing is raised or lowered. The copy, the gate and the start then
have the levels 3, 2 and 1, or with blinding 4, 3 and 2.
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

# Only terms that need at most this many cosets are lowered. Lowering any other would add a level,
# whose transforms cost more than it saves.
_HIGHEST_LOWERED = 1
_LOWER_NONE = -1

# Raising is tried from each of this many of the highest levels.
_MOST_RAISED = 3


class Placed(NamedTuple):
    """A term to compute on `level` cosets. The terms of one `home` add up to 0 on the domain."""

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
    homes = sorted({pieces_for(part.output_degree, size) for part in parts})
    if size <= cutoffs.SHORT_DOMAIN:
        return _placed(parts, size, homes[-1], homes[-1], _LOWER_NONE)
    masks = ReadMasks([part.node for part in parts])
    # The plain way comes first, to win ties.
    choices = product(homes[::-1][:_MOST_RAISED], range(_LOWER_NONE, _HIGHEST_LOWERED + 1))
    ways = (_placed(parts, size, homes[-1], *choice) for choice in choices)
    return min(ways, key=lambda way: _cost(way, masks))


def _placed(
    parts: Sequence[Part], size: int, top: int, raise_from: int, lower_up_to: int
) -> list[Placed]:
    """Constraints that need `raise_from` cosets or more get the home `top`.

    Terms that need `lower_up_to` cosets or fewer get the level that they need.
    """
    result = []
    for part in parts:
        home = pieces_for(part.output_degree, size)
        # The parts of a split constraint are in several batches, yet must share a home.
        if home >= raise_from and part.is_whole:
            home = top
        terms = [
            (node, w * part.weight, pieces_for(node.degree, size))
            for node, w in terms_of(part.node)
        ]
        if any(needed <= lower_up_to and needed < home for _, _, needed in terms):
            result += [
                Placed(node, w, home, needed if needed <= lower_up_to else home)
                for node, w, needed in terms
            ]
        else:  # The terms stay together, and share one product by the weight.
            result.append(Placed(part.node, part.weight, home, home))
    return result


def _cost(way: Sequence[Placed], masks: ReadMasks) -> float:
    """An estimate, in transforms."""
    reads_by_level: dict[int, int] = defaultdict(int)
    reads_on_domain: dict[tuple[int, int], int] = defaultdict(int)
    for node, _, home, level in way:
        reads_by_level[level] |= masks.of[node]
        if level != home:
            reads_on_domain[home, level] |= masks.of[node]
    remainders = {level for levels in reads_on_domain for level in levels if level}
    reads = sum(mask.bit_count() + 1 for mask in reads_on_domain.values())
    cost = len(remainders) + _COST_OF_A_READ * reads
    # A column pays once, at the highest level that reads it. A kept one has paid before.
    paid = sum(bit for column, bit in masks.bits.items() if isinstance(column, KeptColumn))
    for level, mask in sorted(reads_by_level.items(), reverse=True):
        if level:
            # A column is transformed to its coefficients, and from those onto each coset.
            cost += (1 + level) * (mask & ~paid).bit_count()
            # Each coset takes a pass over the rows, which stores one sum, and an inverse transform.
            cost += level * (1 + _COST_OF_A_READ * (mask.bit_count() + 1))
            paid |= mask
    return cost
