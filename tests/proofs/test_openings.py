"""Lagrange bases and opening quotients, at every kind of point."""

from itertools import product as pairs

import pytest
from oracles import (
    BLS,
    BN,
    M521,
    Inputs,
    division,
    domain_points,
    field,
    interpolation,
    ints,
    on,
    poly,
    value,
    values,
    vanishing,
)

from zkpoly import BN254, Domain, DomainError, Vector, opening_quotient


@on(2, 17, BN)
def test_openings_of_coefficients(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n in (0, 1, 2, 3, 16, 41):
        f = draw.coeffs(n)
        for z in (0, 1, -1, draw.unit()):
            opening = opening_quotient(poly(p, f), z)
            assert (type(opening.value), int(opening.value)) == (field(p), value(p, f, z))
            assert ints(opening.quotient) == division(p, f, [-z, 1])[0]
        for count in (0, 1, 2, min(p, 5), min(p, 35)):
            points = draw.distinct(count)
            ys, quotient = opening_quotient(poly(p, f), iter(points))
            assert (type(ys), ys.tolist()) == (Vector, values(p, f, points))
            assert ints(quotient) == division(p, f, vanishing(p, points))[0]


@on(2, 17, BLS, M521, BN)
def test_openings_of_values(backend, p):
    draw = Inputs(p)
    for size, order, offset in pairs((1, 2, 4, 16, 64), ("natural", "bit-reversed"), (1, 3)):
        if (p - 1) % size:
            continue
        H = Domain(field(p), size, offset=offset, order=order)
        points, f = domain_points(p, size, offset, order), draw.coeffs(size)
        ys = values(p, f, points)
        for z in range(p) if p < 20 else [0, 1, draw.unit(), *points[:3], points[-1]]:
            y, quotient = opening_quotient(ys, z, domain=H)
            assert int(y) == int(H.evaluate_at(ys, z)) == value(p, f, z), (H, z)
            assert quotient.tolist() == values(p, division(p, f, [-z, 1])[0], points), (H, z)
        several = [0, points[-1]]
        y, quotient = opening_quotient(ys, several, domain=H)
        assert y.tolist() == values(p, f, several)
        assert quotient.tolist() == values(p, division(p, f, vanishing(p, several))[0], points)


@on(17, BN)
def test_lagrange_basis(backend, p):
    for size, order, offset in pairs((1, 2, 8), ("natural", "bit-reversed"), (1, 3)):
        H = Domain(field(p), size, offset=offset, order=order)
        points = domain_points(p, size, offset, order)
        basis = [interpolation(p, points, [int(x == y) for x in points]) for y in points]
        for z in [*range(7), *points]:
            assert H.lagrange_at(z).tolist() == [value(p, f, z) for f in basis], (H, z)


def test_refusals():
    f, H = poly(BN, [1, 2]), Domain(BN254, 2)
    with pytest.raises(ValueError, match=r"point 3 .*repeated"):
        opening_quotient(f, [3, 4, 3])
    with pytest.raises(DomainError, match="not 3"):
        opening_quotient([1, 2, 3], 5, domain=H)
    with pytest.raises(TypeError, match="without a domain"):
        opening_quotient(f.coeffs, 5)
    with pytest.raises(TypeError, match="sequence"):
        opening_quotient(f, 5, domain=H)
    with pytest.raises(TypeError, match="must be a Domain"):
        opening_quotient([1, 2], 5, domain=[1, -1])
