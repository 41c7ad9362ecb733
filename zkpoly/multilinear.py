"""Multilinear polynomials, as tables of their 2^n values on {0, 1}^n, and the sumcheck.

With bitorder="big", variable 0 is the top bit of an index. With "little" it is the lowest.
"""

from zkpoly._proofs.multilinear import (
    eq_table,
    evaluate,
    fix,
    from_coefficients,
    opening_quotient,
    to_coefficients,
)
from zkpoly._proofs.sumcheck import Sumcheck, sumcheck_round

__all__ = [
    "Sumcheck",
    "eq_table",
    "evaluate",
    "fix",
    "from_coefficients",
    "opening_quotient",
    "sumcheck_round",
    "to_coefficients",
]
