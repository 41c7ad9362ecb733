"""Power series. A series is a `Poly`, and every result is cut to its first n terms.

The conditions on the series are checked at every precision, 0 included.
"""

from zkpoly._types.series.arithmetic import divide, exp, inverse, log, multiply
from zkpoly._types.series.composition import compose, revert
from zkpoly._types.series.newton import newton
from zkpoly._types.series.powers import power, root, sqrt
from zkpoly._types.series.trigonometry import (
    asin,
    asinh,
    atan,
    atanh,
    cos,
    cosh,
    sin,
    sinh,
    tan,
    tanh,
)

__all__ = [
    "asin",
    "asinh",
    "atan",
    "atanh",
    "compose",
    "cos",
    "cosh",
    "divide",
    "exp",
    "inverse",
    "log",
    "multiply",
    "newton",
    "power",
    "revert",
    "root",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
]
