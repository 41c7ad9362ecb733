"""The curve's equation on plain points: checking it, and solving it for y."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from zkpoly._algorithms.curves.group import Booleans, Group
from zkpoly._algorithms.vectors.arrays import equal_rows
from zkpoly._algorithms.vectors.square_roots import quadratic_square_roots, square_roots
from zkpoly._kernel import Array
from zkpoly._kernel.affine import Quadratic
from zkpoly._kernel.program import Load, Program


def _coordinate(parts: Sequence[Any]) -> Any:
    return parts[0] if len(parts) == 1 else Quadratic(*parts)


@cache
def _excess(group: Group) -> Program:
    """Stores x^3 + b - y^2."""
    loads = [Load(part) for part in range(group.parts)]
    x, y = _coordinate(loads[: group.degree]), _coordinate(loads[group.degree :])
    excess = x * x * x + _coordinate(group.b) - y * y
    return Program(stores=[excess] if group.degree == 1 else [excess.c0, excess.c1])


def _excesses(group: Group, plain: Array) -> Sequence[Array]:
    return group.kernel.run(_excess(group), list(plain.swapaxes(0, 1)), len(plain)).stored


def is_on_curve(group: Group, plain: Array) -> Booleans:
    """For one point or more. It is false for the row of zeros."""
    zero = group.kernel.zeros(1)
    mask: Booleans = np.all([equal_rows(part, zero) for part in _excesses(group, plain)], axis=0)
    return mask


def with_some_y(group: Group, x: Array) -> Array:
    """Plain points with these x, one or more. Where an x has no y, the point is off the curve."""
    plain = group.kernel.zeros(group.parts, len(x))
    plain[:, : group.degree] = x
    squares = _excesses(group, plain)
    if group.degree == 1:
        plain[:, 1] = square_roots(group.kernel, *squares)
    else:
        plain[:, 2], plain[:, 3] = quadratic_square_roots(group.kernel, *squares)
    return plain


def has_odd_y(group: Group, plain: Array) -> Booleans:
    """In G2 it looks at y0 alone."""
    return _is_odd(plain[:, group.degree])


def has_large_y(group: Group, plain: Array) -> Booleans:
    """Whether y is above q - y. In G2 it compares y1, or y0 if y1 is 0."""
    y = plain[:, -1]
    if group.degree == 2:
        y = np.where(equal_rows(y, group.kernel.zeros(1))[:, None], plain[:, -2], y)
    return _is_odd(group.kernel.add(y, y))  # q is odd, and is subtracted from 2 y if y is large.


def negate_where(group: Group, mask: Booleans, out: Array) -> None:
    rows = np.flatnonzero(mask)
    for part in range(group.degree, group.parts):
        out[rows, part] = group.kernel.scale(out[rows, part], -1)


def _is_odd(values: Array) -> Booleans:
    return (values[:, 0] & 1).astype(bool)
