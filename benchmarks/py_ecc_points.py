"""Points in py_ecc's optimised modules, which are both a peer and the check of other results."""

from importlib import import_module
from typing import Any

from zkpoly.curves import Curve, Point

_MODULES = {"bn254": "py_ecc.optimized_bn128", "bls12-381": "py_ecc.optimized_bls12_381"}


def module_for(curve: Curve) -> Any:
    return import_module(_MODULES[curve.name])


def to_py_ecc(point: Point) -> Any:
    ecc = module_for(point.curve)
    kind = ecc.FQ if point.curve.group == 1 else ecc.FQ2
    assert point.xy is not None
    return (*map(kind, point.xy), kind.one())


def from_py_ecc(curve: Curve, projective: Any) -> Point:
    x, y = module_for(curve).normalize(projective)
    return curve(int(x), int(y)) if curve.group == 1 else curve(x.coeffs, y.coeffs)


def is_multiple(point: Point, k: int) -> bool:
    """Whether the point is k times the generator."""
    ecc = module_for(point.curve)
    generator = ecc.G1 if point.curve.group == 1 else ecc.G2
    return point.xy == from_py_ecc(point.curve, ecc.multiply(generator, k % ecc.curve_order)).xy
