"""Points of elliptic curves: multi-scalar multiplication, other libraries' bytes, and pairings."""

from zkpoly._curves.pairing import pairing_check
from zkpoly._curves.types import Curve, Point, Points

__all__ = ["Curve", "Point", "Points", "pairing_check"]
