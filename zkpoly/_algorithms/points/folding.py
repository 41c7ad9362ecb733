"""FRI's fold: from the values of e(X^2) + X o(X^2) to those of e + beta o."""

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.multilinear import halves
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array
from zkpoly._kernel.program import Code, Program, Step

# (a + b) / 2 + weight (a - b), in the registers a, b, weight and one more.
_STEPS = [
    *(Step(Code.LOAD, i, i, 0) for i in range(3)),
    Step(Code.SUBTRACT, 3, 0, 1),
    Step(Code.MULTIPLY, 3, 3, 2),
    Step(Code.ADD, 0, 0, 1),
    Step(Code.SCALE, 0, 0, 0),
    Step(Code.ADD, 0, 0, 3),
    Step(Code.STORE, 0, 0, 0),
]


def fold_values(coset: Coset, values: Array, beta: int) -> Array:
    """With a = f(x) and b = f(-x), e(x^2) is (a + b) / 2 and o(x^2) is (a - b) / (2 x)."""
    kernel, p, pairs = coset.kernel, coset.kernel.modulus, coset.size // 2
    first = beta * invert(2 * coset.offset, p)
    weights = powers(kernel, invert(coset.root, p), pairs, first, coset.bit_reversed)
    columns = [*halves(values, big=not coset.bit_reversed), weights]
    return kernel.run(Program(_STEPS, [invert(2, p)], 4, 1), columns, pairs, weights).stored
