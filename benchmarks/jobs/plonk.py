"""The quotient of vanilla PLONK over 12 columns, from values or blinded polynomials."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly import Column, Domain, Poly, Vector, vanishing_quotient

from ..identities import dot, horner, lagrange_basis, random_point, root_of_unity, value_at
from ..inputs import ELEMENT_BYTES, random_integer, random_poly, random_vector
from ..model import Builder, Field, Task

_PUBLIC = 200
_SHIFTS = {"a": 1, "b": 2, "c": 3}  # Wire w of the row at x has the label _SHIFTS[w] * x.
_FIXED = ("qm", "ql", "qr", "qo", "qc", "sa", "sb", "sc")
_BLINDING_TERMS = {"a": 2, "b": 2, "c": 2, "z": 3}  # Its keys are all the other columns.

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


def _satisfying_columns(
    field: Field, source: NDArray[np.int64], beta: int, gamma: int
) -> dict[str, Vector]:
    """Random gates, where row i of b is a copy of row source[i] of a."""
    n = len(source)
    names = ("a", "c", "qm", "ql", "qr", "qo")
    v = {name: random_vector(field, n, seed) for seed, name in enumerate(names, 10)}
    x = Vector.powers(field, Domain(field, n).root, n)
    v["b"] = v["a"][source]
    v["sa"] = x[np.argsort(source)] * _SHIFTS["b"]
    v["sb"] = x[source] * _SHIFTS["a"]
    v["sc"] = x * _SHIFTS["c"]
    v["qc"] = -_gate_without_constant(v)
    labelled, moved = _copy_products(v, x, beta, gamma)
    v["z"] = (labelled / moved).cumprod().roll(1)  # The whole product is 1.
    return v


class _Instance:
    """A satisfied circuit and its challenges."""

    def __init__(self, field: Field, n: int) -> None:
        self.field, self.domain = field, Domain(field, n)
        self.alpha, self.beta, self.gamma = (random_integer(field, seed) for seed in (1, 2, 3))
        self.source = np.random.default_rng(1).permutation(n)
        self.values = _satisfying_columns(field, self.source, self.beta, self.gamma)

    def columns(self, names: Iterable[str], keep: bool = False) -> dict[str, Column]:
        return {name: Column(self.domain, self.values[name], keep=keep) for name in names}

    def fixed_columns(self, kept: bool) -> Callable[[], Columns]:
        """What gives a call its fixed columns: new ones, or those that an earlier call has used."""
        if not kept:
            return partial(self.columns, _FIXED)
        proving_key = self.columns(_FIXED, keep=True)
        self.quotient({**proving_key, **self.columns(_BLINDING_TERMS)})
        return lambda: proving_key

    def quotient(self, v: Columns) -> Poly:
        x, first_row = Poly.x(self.field), Column.lagrange(self.domain, 0)
        constraints = _constraints(v, x, v["z"].rotate(1), first_row, self.beta, self.gamma)
        return vanishing_quotient(constraints, self.domain, challenge=self.alpha)

    def is_quotient(self, t: Poly, masks: Mapping[str, Poly] | None = None) -> bool:
        """The identity at a random point. A column with a mask has mask * (X^n - 1) added."""
        p, n, x = self.field.order, self.domain.size, random_point(self.field)
        root, vanishing = root_of_unity(int(self.field.primitive_element), n, p), pow(x, n, p) - 1
        basis = lagrange_basis(root, n, x, p)
        v = {name: dot(column.tolist(), basis, p) for name, column in self.values.items()}
        z_next = dot(self.values["z"].tolist(), [basis[-1], *basis[:-1]], p)
        if masks:
            v |= {name: v[name] + value_at(mask, x) * vanishing for name, mask in masks.items()}
            z_next += value_at(masks["z"], root * x) * vanishing
        constraints = _constraints(v, x, z_next, basis[0], self.beta, self.gamma)
        numerator = horner(list(constraints.values()), self.alpha, p)
        return bool(numerator == value_at(t, x) * vanishing % p)


def from_values(field: Field, n: int, kept: bool = False) -> Task:
    """A column that is not `kept` is new at each call, so it brings nothing from the last one."""
    plonk = _Instance(field, n)
    fixed = plonk.fixed_columns(kept)
    return Task(
        lambda: plonk.quotient({**fixed(), **plonk.columns(_BLINDING_TERMS)}),
        plonk.is_quotient,
        "plonk-quotient",
        tuple(plonk.values[name] for name in ("a", "b", "c", "qm", "ql", "qr", "qo", "qc")),
        raw_input=plonk.source.astype("<u4").tobytes(),
        unit_bytes=len(plonk.values) * n * ELEMENT_BYTES,
    )


def from_polys(field: Field, n: int, blinded: bool = False, kept: bool = False) -> Task:
    """The wires and z are given as polynomials, which is the only form that blinded ones have."""
    plonk = _Instance(field, n)
    domain, fixed = plonk.domain, plonk.fixed_columns(kept)
    polys = {name: domain.interpolate(plonk.values[name]) for name in _BLINDING_TERMS}
    masks = {}
    if blinded:
        for seed, (name, terms) in enumerate(_BLINDING_TERMS.items(), 20):
            masks[name] = random_poly(field, terms, seed)
            polys[name] += masks[name] * domain.vanishing_polynomial()

    def run() -> Poly:
        witness = {name: Column(domain, Poly(field, f.coeffs)) for name, f in polys.items()}
        return plonk.quotient({**fixed(), **witness})

    return Task(run, partial(plonk.is_quotient, masks=masks))


def with_public_inputs(field: Field, n: int, as_lagrange_terms: bool = False) -> Task:
    """The first rows of qc are public inputs, in a column of their own or as Lagrange terms."""
    plonk = _Instance(field, n)
    domain, qc = plonk.domain, plonk.values["qc"]
    private = Vector.concat([[0] * _PUBLIC, qc[_PUBLIC:]])
    public = qc - private

    def run() -> Poly:
        v: dict[str, Any] = plonk.columns(plonk.values)
        if as_lagrange_terms:
            inputs = enumerate(public[:_PUBLIC].tolist())
            terms = (x * Column.lagrange(domain, i) for i, x in inputs)
            v["qc"] = Column(domain, private) + sum(terms)
        else:
            v["qc"] = Column(domain, private) + Column(domain, public)
        return plonk.quotient(v)

    return Task(run, plonk.is_quotient)


OPERATIONS: dict[str, Builder] = {
    "plonk-quotient": from_values,
    "plonk-quotient-kept": partial(from_values, kept=True),
    "plonk-unblinded": from_polys,
    "plonk-unblinded-kept": partial(from_polys, kept=True),
    "plonk-blinded": partial(from_polys, blinded=True),
    "plonk-blinded-kept": partial(from_polys, blinded=True, kept=True),
    "plonk-public-column": with_public_inputs,
    "plonk-public-lagrange": partial(with_public_inputs, as_lagrange_terms=True),
}
