"""The functions of `zkpoly.sequences`."""

from __future__ import annotations

from zkpoly._algorithms.points import consecutive
from zkpoly._algorithms.series import recurrence
from zkpoly._fields.arguments import Scalar, at_least, residue
from zkpoly._fields.context import context_of
from zkpoly._fields.galois_types import Element, Field
from zkpoly._types.packed import wrap
from zkpoly._types.vector import Values, Vector, array_of_length, to_array


def recurrence_term(field: Field, initial: Values, coefficients: Values, k: int) -> Element:
    """The term a_k of the sequence with a_i = c_1 a_(i - 1) + ... + c_d a_(i - d).

    Args:
        field: A galois class of prime order, such as `BN254`.
        initial: The first terms, a_0 to a_(d - 1).
        coefficients: The factors c_1 to c_d.
        k: The index of the term. It may be huge, as the time grows with its logarithm.

    Raises:
        ValueError: `initial` and `coefficients` differ in length.

    >>> int(sequences.recurrence_term(BN254, [0, 1], [1, 1], 50))
    12586269025
    """
    context = context_of(field)
    kernel = context.kernel
    k = at_least(0, k, "k")
    weights = to_array(kernel, coefficients)
    start = array_of_length(kernel, initial, len(weights), _wrong_number_of_terms)
    if not len(start):
        return context.scalar(0)
    return context.scalar(recurrence.recurrence_term(kernel, start, weights, k))


def _wrong_number_of_terms(order: int, given: str) -> ValueError:
    return ValueError(f"a recurrence of order {order} needs that many initial terms, not {given}")


def shift_samples(field: Field, values: Values, start: Scalar, count: int) -> Vector:
    """The values f(start), ..., f(start + count - 1) of a polynomial, from f(0), ..., f(n - 1).

    Args:
        field: A galois class of prime order, such as `BN254`.
        values: The n values f(0) to f(n - 1). They define the polynomial f of degree below n.
        start: The first point at which to evaluate f.
        count: The number of consecutive points.

    Raises:
        ValueError: There are more values than the field has points.

    >>> sequences.shift_samples(BN254, [0, 1, 4], 10, 3).tolist()
    [100, 121, 144]
    """
    context = context_of(field)
    count = at_least(0, count, "count")
    kernel, p = context.kernel, context.modulus
    data = to_array(kernel, values)
    first = residue(p, start)
    kernel.reserve(count)
    if len(data) > p:
        raise ValueError(f"{len(data)} samples repeat a point, as the field has only {p}")
    if not len(data):
        return Vector.zeros(field, count)
    return wrap(Vector, context, consecutive.shift_samples(kernel, data, first, count))
