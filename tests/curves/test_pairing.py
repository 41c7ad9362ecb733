import pytest
from plain_curves import BLS_G1, BN_G1
from py_ecc import optimized_bls12_381, optimized_bn128

from zkpoly import FieldMismatchError
from zkpoly._algorithms.curves import pairing
from zkpoly.curves import Curve, pairing_check

A, B = 3**150, 5**100


@pytest.fixture(params=["bn254", "bls12-381"])
def generators(request):
    return Curve(request.param).generator, Curve(request.param, 2).generator


@pytest.mark.parametrize(
    "logs",
    [
        [],
        [(1, 1)],
        [(0, 1), (2, 3), (-6, 1)],
        [(0, 1), (1, 1)],
        [(1, 0), (0, 0)],
        [(1, 1), (1, 1)],
        [(1, 1), (1, -1)],
        [(A, B), (-A * B, 1)],
        [(A, B), (1 - A * B, 1)],
        [(A, 2), (B, 3), (5, 7), (-1, 2 * A + 3 * B + 35)],
    ],
)
def test_a_product_is_one_just_if_its_exponents_cancel(generators, logs):
    G, H = generators
    result = pairing_check((a * G, b * H) for a, b in logs)
    assert result is (sum(a * b for a, b in logs) == 0)


@pytest.mark.parametrize(
    ("plain", "library"), [(BN_G1, optimized_bn128), (BLS_G1, optimized_bls12_381)]
)
def test_the_value_is_py_eccs(plain, library):
    G, H = 5 * plain.curve.generator, 7 * Curve(plain.name, 2).generator
    ours = library.FQ12(
        [int(c) for c in pairing._miller_loop(H.curve._group, [(G._value, H._value)])]
    )
    theirs = library.pairing(library.multiply(library.G2, 7), library.multiply(library.G1, 5))
    assert library.final_exponentiate(ours) == theirs


def test_wrong_pairs(generators):
    G, H = generators
    other = "bn254" if G.curve.name != "bn254" else "bls12-381"
    for pair in (H, G), (G, G), (H, H), (0 * H, 0 * G):
        with pytest.raises(ValueError, match="pair 1 must be a point of G1 and then one of G2"):
            pairing_check([(G, H), pair])
    for pairs in [(Curve(other).generator, H)], [(G, H), (Curve(other).zero, Curve(other, 2).zero)]:
        with pytest.raises(FieldMismatchError):
            pairing_check(pairs)
    for P in Curve(other).generator, Curve("pallas").generator:
        with pytest.raises(FieldMismatchError, match="pair 0 mixes"):
            pairing_check([(G, P)])
    with pytest.raises(ValueError, match="pallas has no pairing"):
        pairing_check([(Curve("pallas").generator,) * 2])
    for pairs in [G, H], [(G, H, H)], [(G.xy, H.xy)], G:
        with pytest.raises(TypeError):
            pairing_check(pairs)
