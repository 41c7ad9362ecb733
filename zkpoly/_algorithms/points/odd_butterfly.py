"""A transform of odd size q, as a program that the kernel runs across q columns."""

from collections.abc import Sequence

from zkpoly._base.number_theory import invert, power
from zkpoly._kernel.program import Code, Program, Step


def butterfly(p: int, w: int, before: Sequence[int], after: Sequence[int]) -> Program:
    """Row k of the output is after[k] times the sum of before[j] x[j] w^(j k), where w^q = 1.

    Terms j and -j give cos(j k) (x[j] + x[-j]) + sin(j k) (x[j] - x[-j]), where cos(t) and sin(t)
    are (w^t + w^-t) / 2 and (w^t - w^-t) / 2. Row -k differs only in the sign of the sines.
    """
    q, half, steps, constants = len(before), invert(2, p), list[Step](), list[int]()
    # Register j holds x[j], and then the sum of pair j. Register q + j holds its difference.
    pairs, cosines, sines, term = range(1, (q + 1) // 2), 2 * q, 2 * q + 1, 2 * q + 2

    def scale(target: int, register: int, factor: int) -> None:
        if factor != 1 or target != register:
            steps.append(Step(Code.SCALE, target, register, len(constants)))
            constants.append(factor % p)

    def store(row: int, code: Code, left: int, right: int) -> None:
        steps.append(Step(code, term, left, right))
        scale(term, term, after[row])
        steps.append(Step(Code.STORE, row, term, term))

    for j in range(q):
        steps.append(Step(Code.LOAD, j, j, 0))
        scale(j, j, before[j])
    for j in pairs:
        steps += Step(Code.SUBTRACT, q + j, j, q - j), Step(Code.ADD, j, j, q - j)
    for k in pairs:
        for j in pairs:
            up, down = power(w, j * k, p), power(w, -j * k, p)
            scale(term, j, (up + down) * half)
            steps.append(Step(Code.ADD, cosines, cosines if j > 1 else 0, term))
            scale(term if j > 1 else sines, q + j, (up - down) * half)
            steps += [Step(Code.ADD, sines, sines, term)] * (j > 1)
        store(k, Code.ADD, cosines, sines)
        store(q - k, Code.SUBTRACT, cosines, sines)
    steps += [Step(Code.ADD, 0, 0, j) for j in pairs[1:]]
    store(0, Code.ADD, 0, 1)
    return Program(steps, constants, term + 1, 1)
