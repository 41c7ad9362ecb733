"""A transform of odd size q, as a program that the kernel runs across q columns."""

import operator
from functools import lru_cache, reduce
from typing import Literal

from zkpoly._base.number_theory import invert, power
from zkpoly._kernel.program import Load, Parameter, Program, Value


@lru_cache(maxsize=64)
def butterfly(p: int, q: int, w: int, scaled: Literal["inputs", "outputs"] | None) -> Program:
    """Output k is the sum of x[j] w^(j k), where w has order q.

    Each of the inputs, or each of the outputs, may be scaled by the parameter of its number.

    Terms j and -j give cos(j k) (x[j] + x[-j]) + sin(j k) (x[j] - x[-j]), where cos(t) and sin(t)
    are (w^t + w^-t) / 2 and (w^t - w^-t) / 2. Output -k differs only in the sign of the sines.
    """
    half = invert(2, p)
    x = [Load(j) * (Parameter(j) if scaled == "inputs" else 1) for j in range(q)]
    pairs = range(1, (q + 1) // 2)
    sums = {j: x[j] + x[-j] for j in pairs}
    differences = {j: x[j] - x[-j] for j in pairs}
    outputs = {0: reduce(operator.add, sums.values(), x[0])}
    for k in pairs:
        cosines: list[Value] = [x[0]]
        sines: list[Value] = []
        for j in pairs:
            up, down = power(w, j * k, p), power(w, -j * k, p)
            cosines.append(sums[j] * ((up + down) * half % p))
            sines.append(differences[j] * ((up - down) * half % p))
        even, odd = reduce(operator.add, cosines), reduce(operator.add, sines)
        outputs[k], outputs[q - k] = even + odd, even - odd
    return Program(
        stores=[outputs[k] * (Parameter(k) if scaled == "outputs" else 1) for k in range(q)]
    )
