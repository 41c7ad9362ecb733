"""A linear combination of arrays, in one pass over them."""

import operator
from collections.abc import Sequence
from functools import lru_cache, reduce

from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Load, Parameter, Program


def linear_combination(
    kernel: Kernel, arrays: Sequence[Array], weights: Sequence[int], out: Array | None = None
) -> Array:
    """The sum of weights[i] * arrays[i], for one or more arrays of one length.

    `out` may be one of the arrays.
    """
    if not len(arrays[0]):
        return arrays[0]
    program = _program(tuple(weight == 1 for weight in weights))
    return kernel.run(
        program, arrays, len(arrays[0]), None if out is None else [out], weights
    ).stored[0]


@lru_cache(maxsize=32)
def _program(weight_is_one: tuple[bool, ...]) -> Program:
    terms = (
        Load(i) if is_one else Load(i) * Parameter(i) for i, is_one in enumerate(weight_is_one)
    )
    return Program(stores=[reduce(operator.add, terms)])
