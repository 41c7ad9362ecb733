"""Linear recurrences and shifted samples."""

from zkpoly import Vector, sequences

from ..identities import extrapolate, horner, random_point
from ..inputs import random_integer, random_vector
from ..model import Builder, Field, Task

_INDEX = 10**18


def recurrence_term(field: Field, n: int) -> Task:
    """A dense recurrence of order n, whose last coefficient is chosen so that a_i = b^i."""
    p, base = field.order, random_integer(field, 1)
    leading = random_vector(field, n - 1, 2).tolist()
    last = pow(base, n, p) - base * horner(leading[::-1], base, p)
    initial, coefficients = Vector.powers(field, base, n), Vector(field, [*leading, last])
    return Task(
        lambda: sequences.recurrence_term(field, initial, coefficients, _INDEX),
        lambda term: int(term) == pow(base, _INDEX, p),
    )


def shift_samples(field: Field, n: int) -> Task:
    p, values, start = field.order, random_vector(field, n, 1), random_integer(field, 2)

    def check(shifted: Vector) -> bool:
        z = random_point(field)
        return extrapolate(shifted.tolist(), z - start, p) == extrapolate(values.tolist(), z, p)

    return Task(lambda: sequences.shift_samples(field, values, start, n), check)


OPERATIONS: dict[str, Builder] = {
    "recurrence-term": recurrence_term,
    "shift-samples": shift_samples,
}
