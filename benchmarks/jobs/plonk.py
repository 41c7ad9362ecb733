"""The quotient of vanilla PLONK over 12 columns, from values to coefficients."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from zkpoly import Column, Domain, Poly, Vector, vanishing_quotient

from ..identities import dot, horner, lagrange_basis, random_point, root_of_unity, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task

_PUBLIC = 200
_SHIFTS = {"a": 1, "b": 2, "c": 3}  # Wire w of the row at x has the label _SHIFTS[w] * x.

# The formulas below serve vectors, expressions and plain integers alike.
Columns = Mapping[str, Any]


def _gate_without_constant(v: Columns) -> Any:
    return v["qm"] * v["a"] * v["b"] + v["ql"] * v["a"] + v["qr"] * v["b"] + v["qo"] * v["c"]


def _copy_products(v: Columns, x: Any, beta: int, gamma: int) -> tuple[Any, Any]:
    a, b, c = (v[wire] + x * (beta * shift) + gamma for wire, shift in _SHIFTS.items())
    moved_a, moved_b, moved_c = (v[wire] + v[f"s{wire}"] * beta + gamma for wire in _SHIFTS)
    return a * b * c, moved_a * moved_b * moved_c


def _constraints(
    v: Columns, x: Any, z_next: Any, first_row: Any, beta: int, gamma: int
) -> dict[str, Any]:
    labelled, moved = _copy_products(v, x, beta, gamma)
    return {
        "gate": _gate_without_constant(v) + v["qc"],
        "copy": v["z"] * labelled - z_next * moved,
        "start": first_row * (v["z"] - 1),
    }


def _satisfying_columns(field: Field, n: int, beta: int, gamma: int) -> dict[str, Vector]:
    """Random gates, where each b is a copy of some a."""
    names = ("a", "c", "qm", "ql", "qr", "qo")
    v = {name: random_vector(field, n, seed) for seed, name in enumerate(names, 10)}
    source = np.random.default_rng(1).permutation(n)
    x = Vector.powers(field, Domain(field, n).root, n)
    v["b"] = v["a"][source]
    v["sa"] = x[np.argsort(source)] * _SHIFTS["b"]
    v["sb"] = x[source] * _SHIFTS["a"]
    v["sc"] = x * _SHIFTS["c"]
    v["qc"] = -_gate_without_constant(v)
    labelled, moved = _copy_products(v, x, beta, gamma)
    v["z"] = (labelled / moved).cumprod().roll(1)  # The whole product is 1.
    return v


def quotient(field: Field, n: int, public_as: str | None = None) -> Task:
    """With `public_as`, the first rows of qc are public inputs: a "column", or "lagrange" terms."""
    alpha, beta, gamma = (random_integer(field, seed) for seed in (1, 2, 3))
    domain, values = Domain(field, n), _satisfying_columns(field, n, beta, gamma)

    public = values["qc"][:_PUBLIC]
    private = Vector.concat([[0] * _PUBLIC, values["qc"][_PUBLIC:]]) if public_as else public
    padded = values["qc"] - private if public_as else public

    def run() -> Poly:
        # New columns at each call, so that none brings its coefficients from the last one.
        v: dict[str, Any] = {name: Column(domain, column) for name, column in values.items()}
        if public_as == "column":
            v["qc"] = Column(domain, private) + Column(domain, padded)
        elif public_as == "lagrange":
            terms = (x * Column.lagrange(domain, i) for i, x in enumerate(public.tolist()))
            v["qc"] = Column(domain, private) + sum(terms)
        first_row = Column.lagrange(domain, 0)
        constraints = _constraints(v, Poly.x(field), v["z"].rotate(1), first_row, beta, gamma)
        return vanishing_quotient(constraints, domain, challenge=alpha)

    def check(t: Poly) -> bool:
        p, x = field.order, random_point(field)
        basis = lagrange_basis(root_of_unity(int(field.primitive_element), n, p), n, x, p)
        v = {name: dot(column.tolist(), basis, p) for name, column in values.items()}
        z_next = dot(values["z"].tolist(), [basis[-1], *basis[:-1]], p)
        constraints = _constraints(v, x, z_next, basis[0], beta, gamma)
        numerator = horner(list(constraints.values()), alpha, p)
        return bool(numerator == value_at(t, x) * (pow(x, n, p) - 1) % p)

    return Task(run, check, unit_bytes=len(values) * n * ELEMENT_BYTES)


OPERATIONS: dict[str, Builder] = {
    "plonk-quotient": quotient,
    "plonk-public-column": partial(quotient, public_as="column"),
    "plonk-public-lagrange": partial(quotient, public_as="lagrange"),
}
