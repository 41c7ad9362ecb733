"""FRI's fold: from the values of e(X^2) + X o(X^2) to those of e + beta o."""

from zkpoly._algorithms.points.coset import Coset
from zkpoly._algorithms.vectors.multilinear import halves
from zkpoly._algorithms.vectors.progressions import powers
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array
from zkpoly._kernel.program import Load, Parameter, Program

_A, _B, _WEIGHT, _HALF = Load(0), Load(1), Load(2), Parameter(0)
_FOLD = Program(stores=[(_A + _B) * _HALF + (_A - _B) * _WEIGHT])


def fold_values(coset: Coset, values: Array, beta: int) -> Array:
    """The values of e + beta o on the squares of the coset's points.

    With a = f(x) and b = f(-x), e(x^2) is (a + b) / 2 and o(x^2) is (a - b) / (2 x). So the weight
    of a - b is beta / (2 x).
    """
    kernel, p, pairs = coset.kernel, coset.kernel.modulus, coset.size // 2
    first = beta * invert(2 * coset.offset, p)
    weights = powers(kernel, invert(coset.root, p), pairs, first, coset.bit_reversed)
    columns = [*halves(values, big=not coset.bit_reversed), weights]
    return kernel.run(_FOLD, columns, pairs, [weights], [invert(2, p)]).stored[0]
