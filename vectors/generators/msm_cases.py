"""Inputs for the multi-scalar multiplication. The points are multiples of the peer's generator."""

from collections.abc import Iterator
from itertools import count

from cases import Cases
from peers import Peer


def _drafts(c: Cases) -> Iterator[tuple[str, list[int], list[int]]]:
    """Each has a title, the logarithms of its points, and its scalars."""
    r, s = c.p, c.scalar()
    cube_root = next(root for base in count(2) if (root := pow(base, (r - 1) // 3, r)) != 1)
    all_ones = 2 ** (r.bit_length() - 1) - 1
    edges = [r - 1, all_ones, cube_root, -cube_root, 2**128, (r - 1) // 2, (r + 1) // 2]
    halves = [int("1".ljust(width, "0") * 128, 2) & all_ones for width in (2, 3, 4, 5, 8, 13, 16)]
    yield "the generator", [1], [1]
    yield "random", c.random(9), c.random(9)
    yield "no points", [], []
    yield "only zero scalars", [1, 2], [0, 0]
    yield "equal points", [3] * 5, [s] * 5
    yield "opposite points", [3, -3], [s, s]
    yield "a partial sum meets the next point", [1, 2, 3, -6, 4], [s] * 5
    yield "points with the same y", [1, cube_root], [s, s]
    yield "infinity among the points", [0, 7, 0, 9], [s, 2, 1, 3]
    yield "edge scalars", c.random(len(edges)), edges
    yield "digits at half their window", c.random(len(halves)), halves
    yield "3 scalars for 2 points", [1, 2], [1, 2, 3]


def sums(c: Cases, peer: Peer, group: int) -> None:
    drafts, wanted = list(_drafts(c)), Cases(c.field, c.g, seed="")
    for title, logarithms, _ in drafts:
        wanted.add(title, "multiples", group=group, scalars=logarithms)
    for (title, logarithms, scalars), answer in zip(drafts, peer.answer(wanted), strict=True):
        assert answer is not None
        add = c.add if len(logarithms) == len(scalars) else c.refuse
        add(f"G{group}, {title}", "msm", group=group, points=answer["points"], scalars=scalars)
