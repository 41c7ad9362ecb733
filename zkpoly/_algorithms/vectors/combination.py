"""A linear combination of arrays, in one pass over them."""

from collections.abc import Sequence

from zkpoly._kernel import Array, Kernel
from zkpoly._kernel.program import Code, Program, Step


def linear_combination(
    kernel: Kernel, arrays: Sequence[Array], weights: Sequence[int], out: Array | None = None
) -> Array:
    """Of one or more arrays of one length. `out` may be one of them."""
    if not len(arrays[0]):
        return arrays[0]
    steps = []
    for i, weight in enumerate(weights):
        register = min(i, 1)
        steps.append(Step(Code.LOAD, register, i, 0))
        steps += [Step(Code.SCALE, register, register, i)] * (weight != 1)
        steps += [Step(Code.ADD, 0, 0, 1)] * register
    program = Program([*steps, Step(Code.STORE, 0, 0, 0)], list(weights), 2, 1)
    return kernel.run(program, arrays, len(arrays[0]), out).stored
