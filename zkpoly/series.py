"""Power series. A series is a `Poly`, and every result is cut to its first n terms.

A function checks its conditions, such as f(0) = 0 for `exp`, whatever n is: even for n = 0.
"""

from zkpoly._functions.series.arithmetic import divide, exp, inverse, log, multiply
from zkpoly._functions.series.composition import compose, revert
from zkpoly._functions.series.newton import newton
from zkpoly._functions.series.powers import power, root, sqrt
from zkpoly._functions.series.trigonometry import (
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
