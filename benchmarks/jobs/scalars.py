"""Single elements, and the same work on py_ecc's, which most Python provers start from.

One operation is too quick to time alone, so each job repeats it on n different operands.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from zkpoly import Transcript

from ..inputs import random_vector
from ..model import Builder, Field, Task


def _py_ecc_class(field: Field) -> Any:
    base = import_module("py_ecc.fields.field_elements").FQ
    return type("Scalar", (base,), {"field_modulus": field.order})


def _triples(field: Field, n: int) -> list[tuple[int, ...]]:
    return list(zip(*(random_vector(field, n, seed).tolist() for seed in (1, 2, 3)), strict=True))


def _gives(field: Field, values: list[int]) -> Callable[[list[Any]], bool]:
    return lambda results: list(map(int, results)) == [value % field.order for value in values]


def multiply_add(class_for: Callable[[Field], Any], field: Field, n: int) -> Task:
    kind, triples = class_for(field), _triples(field, n)
    elements = [tuple(map(kind, triple)) for triple in triples]
    return Task(
        lambda: [a * b + c for a, b, c in elements],
        _gives(field, [a * b + c for a, b, c in triples]),
    )


def running_sum(class_for: Callable[[Field], Any], field: Field, n: int) -> Task:
    kind, values = class_for(field), random_vector(field, n, 1).tolist()
    elements = list(map(kind, values))

    def run() -> list[Any]:
        total = kind(0)
        for x in elements:
            total += x
        return [total]

    return Task(run, _gives(field, [sum(values)]))


def py_ecc_product(field: Field, n: int) -> Task:
    kind, triples = _py_ecc_class(field), _triples(field, n)
    elements = [(kind(a), kind(b)) for a, b, _ in triples]
    return Task(lambda: [a * b for a, b in elements], _gives(field, [a * b for a, b, _ in triples]))


def element_at(field: Field, n: int) -> Task:
    v = random_vector(field, n, 1)
    return Task(lambda: [v[i] for i in range(n)], _gives(field, v.tolist()))


def challenge(field: Field, n: int) -> Task:
    def run() -> list[Any]:
        transcript = Transcript(field, "benchmark")
        return [transcript.challenge() for _ in range(n)]

    twin = Transcript(field, "benchmark")
    return Task(run, _gives(field, [twin.challenges(1).tolist()[0] for _ in range(n)]))


OPERATIONS: dict[str, Builder] = {
    "scalar-multiply-add": partial(multiply_add, lambda field: field),
    "py-ecc-multiply-add": partial(multiply_add, _py_ecc_class),
    "scalar-running-sum": partial(running_sum, lambda field: field),
    "py-ecc-running-sum": partial(running_sum, _py_ecc_class),
    "py-ecc-product": py_ecc_product,
    "element-at": element_at,
    "challenge": challenge,
}
