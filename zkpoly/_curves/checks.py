"""Checking points that come from outside, and naming the first that is bad."""

from collections.abc import Callable

from zkpoly._algorithms.curves.equation import is_on_curve
from zkpoly._algorithms.curves.group import Booleans, Group
from zkpoly._algorithms.curves.subgroup import first_outside
from zkpoly._curves.named import title_of
from zkpoly._kernel import Array


class BadPointError(Exception):
    """Never leaves zkpoly: `read_in_order` turns it into the error that its caller names."""

    def __init__(self, index: int, cause: str) -> None:
        self.index, self.cause = index, cause


def refuse_any(is_bad: Booleans, cause: str) -> None:
    if is_bad.any():
        raise BadPointError(int(is_bad.argmax()), cause)


def read_in_order(
    group: Group, read: Callable[[int], Array], count: int, error: type[Exception]
) -> Array:
    """Runs `read(count)`, which checks and packs that many points, or names the first bad one.

    `read` makes each check on all points before it makes the next. So after a failure it reads the
    earlier points again, in case one of those fails a later check.
    """
    first_bad = None
    while True:
        try:
            points = read(count) if count else group.kernel.empty(group.parts, 0)
        except BadPointError as bad:
            first_bad, count = bad, bad.index
        else:
            break
    if first_bad is not None:
        raise error(f"point {first_bad.index} {first_bad.cause}")
    return points


def out_of_range(group: Group, index: int) -> BadPointError:
    return BadPointError(
        index, f"has a coordinate out of range: it must be in [0, q) for the q of {group.name}"
    )


def check_on_curve(group: Group, plain: Array, is_infinite: Booleans, hint: str = "") -> None:
    refuse_any(~(is_on_curve(group, plain) | is_infinite), f"is not on {_curve_of(group)}{hint}")


def _curve_of(group: Group) -> str:
    return f"the curve {group.name}" if group.degree == 1 else f"the curve of {title_of(group)}"


def packed_in_group(group: Group, plain: Array) -> Array:
    """Packs points of the curve, after a check of the subgroup."""
    points = group.from_plain(plain)
    if (index := first_outside(group, points)) >= 0:
        raise BadPointError(index, f"is on the curve, but outside the subgroup {title_of(group)}")
    return points
