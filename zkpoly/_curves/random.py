"""Points with no known relation. The stream of a seed is fixed for good: see docs/formats.md."""

import hashlib
from math import isqrt

from zkpoly._algorithms.curves.equation import has_large_y, is_on_curve, negate_where, with_some_y
from zkpoly._algorithms.curves.group import Group
from zkpoly._algorithms.curves.multiples import times_integer
from zkpoly._algorithms.curves.sums import slices_of
from zkpoly._fields.random import sample
from zkpoly._kernel import Array

_CANDIDATES_AT_ONCE = 1 << 14  # Their square roots then stay in cache.


def random_points(group: Group, n: int, seed: int | None) -> Array:
    group.kernel.reserve(n * group.parts)
    if seed is not None:
        # With the seed itself, these x would be the elements of a `Vector` of the same seed.
        name = f"zkpoly-points/1:{group.name}:{group.degree}:{seed:x}"
        seed = int.from_bytes(hashlib.shake_256(name.encode()).digest(64), "big")
    # Half of all x have a y. The margin of four deviations is enough nearly every time.
    candidates = 2 * n + 6 * isqrt(n) + 8
    while len(points := _on_curve(group, candidates, seed)) < n:
        candidates *= 2
    return points[:n] if group.cofactor == 1 else times_integer(group, points[:n], group.cofactor)


def _on_curve(group: Group, candidates: int, seed: int | None) -> Array:
    """The points among the stream's first candidates. Each is an x, and a number for y's sign."""
    length = group.degree + 1
    rows = sample(group.kernel, candidates * length, seed).reshape(candidates, length, -1)
    found = []
    for part in slices_of(candidates, _CANDIDATES_AT_ONCE):
        plain = with_some_y(group, rows[part, :-1])
        negate_where(group, has_large_y(group, plain) != (rows[part, -1, 0] & 1), plain)
        found.append(group.from_plain(plain[is_on_curve(group, plain)]))
    return group.concatenate(found)
