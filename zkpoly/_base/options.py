"""The strings that the options of public calls accept, as types that a checker can enforce."""

from typing import Literal

Order = Literal["natural", "bit-reversed"]
"""The order in which a domain lists its points."""

BitOrder = Literal["big", "little"]
"""Whether variable 0 of a multilinear table is the top bit of an index, or the lowest."""

DivisionMethod = Literal["auto", "newton", "long"]
"""The algorithm of `zkpoly.divide`."""

InverseMethod = Literal["auto", "cc11", "halving", "recurrence"]
"""The algorithm of `zkpoly.series.inverse`."""
