"""Commitments and openings. With a seed tau is known, so plain integers give every point."""

import copy
import pickle

import pytest
from plain_curves import BLS_G1, BLS_G2, BN_G1, BN_G2

from zkpoly import BLS12_381, BN254, GF, FieldMismatchError, FormatError, Poly, Transcript, Vector
from zkpoly.curves import Curve, Points
from zkpoly.kzg import Setup

COEFFS = [3, -1, 2**200, 0, 5, 7]


def tau_of(field, seed):
    return int(Transcript(field, f"zkpoly-throwaway/1:{seed:x}").challenge())


def at(coeffs, z):
    return sum(c * z**i for i, c in enumerate(coeffs))


@pytest.fixture
def setup():
    return Setup.throwaway(BN254, 6, g2_size=4, seed=26)


@pytest.mark.parametrize(("g1", "g2"), [(BN_G1, BN_G2), (BLS_G1, BLS_G2)], ids=["bn", "bls"])
def test_against_plain_integers(backend, g1, g2):
    F, r = g1.curve.field, g1.r
    setup, tau, f = Setup.throwaway(F, 7, g2_size=3, seed=-26), tau_of(F, -26), Poly(F, COEFFS)
    assert setup.field is F
    assert setup.g1.tolist() == [g1.at(tau**i) for i in range(7)]
    assert setup.g2.tolist() == [g2.at(tau**i) for i in range(3)]
    commitment = setup.commit(f)
    assert commitment.xy == g1.at(at(COEFFS, tau))

    value, proof = setup.open(f, -4)
    slope = (at(COEFFS, tau) - at(COEFFS, -4)) * pow(tau + 4, -1, r)
    assert (type(value), int(value), proof.xy) == (F, at(COEFFS, -4) % r, g1.at(slope))
    assert setup.verify(commitment, -4, value, proof) is True
    assert setup.verify(commitment, -4, value + 1, proof) is False

    values, proof = setup.open(f, [0, 1])
    line = COEFFS[0] + sum(COEFFS[1:]) * tau
    assert values == [COEFFS[0], sum(COEFFS)]
    assert proof.xy == g1.at((at(COEFFS, tau) - line) * pow(tau * (tau - 1), -1, r))
    assert setup.verify(commitment, [0, 1], values, proof)


@pytest.mark.parametrize("z", [5, [5], [5, 6, 7]])
def test_each_false_claim_fails(setup, z):
    f, G = Poly(BN254, COEFFS), setup.g1[0]
    commitment, (value, proof) = setup.commit(f), setup.open(f, z)
    shift, moved = (1, 4) if z == 5 else ([0] * (len(z) - 1) + [1], [4, *z[1:]])
    assert setup.verify(commitment, z, value, proof)
    for claim in [
        (commitment + G, z, value, proof),
        (commitment, moved, value, proof),
        (commitment, z, value + shift, proof),
        (commitment, z, value, -proof),
        (0 * G, z, value, 0 * G),
    ]:
        assert not setup.verify(*claim)


@pytest.mark.parametrize("constant", [7, 0])
def test_constants(setup, constant):
    f = Poly(BN254, [constant])
    assert setup.commit(f).xy == BN_G1.at(constant)
    for z in 0, 9, [1, 2], tau_of(BN254, 26):
        opening = setup.open(f, z)
        assert opening.value == constant and opening.proof == 0
        assert setup.verify(setup.commit(f), z, *opening)


def test_what_cannot_be_committed(setup):
    assert setup.commit(Poly(BN254, COEFFS).to_galois()) == setup.commit(Poly(BN254, COEFFS))
    for call in setup.commit, lambda f: setup.open(f, 1), lambda f: setup.open(f, [1, 2, 3]):
        with pytest.raises(ValueError, match=r"degree 6 needs a set-up of size 7, but .* has 6"):
            call(Poly(BN254, [*COEFFS, 1]))
        with pytest.raises(FieldMismatchError):
            call(Poly(BLS12_381, []))
        for other in [1, 2], Vector(BN254, [1, 2]), 7, BN254(7):
            with pytest.raises(TypeError, match="must be a Poly"):
                call(other)


def test_what_cannot_be_verified(setup):
    G = setup.g1[0]
    for z, message in [
        ([], "no points"),
        ([1, 1], "repeat"),
        (range(4), "set-up's g2_size from 4 to 5$"),
        (range(7), "size from 6 to 7 and its g2_size from 4 to 8"),
    ]:
        with pytest.raises(ValueError, match=message):
            setup.verify(G, z, z, G)
    with pytest.raises(ValueError):
        setup.verify(G, [1, 2], [1], G)
    for claim in (G, 1, [1], G), (G, [1], 1, G), (G.xy, 1, 1, G), (G, 1, 1, 0), (G, 1.0, 1, G):
        with pytest.raises(TypeError):
            setup.verify(*claim)
    for claim in (setup.g2[0], 1, 1, G), (G, 1, 1, BLS_G1.curve.zero), (G, BLS12_381(1), 1, G):
        with pytest.raises(FieldMismatchError):
            setup.verify(*claim)


def test_throwaway_sizes_and_seeds():
    for size in -1, 0, 1, 2:
        small = Setup.throwaway(BN254, size, g2_size=size, seed=1)
        assert (len(small.g1), len(small.g2)) == (2, 2)
    assert small.g1[1] != Vector.random(BN254, 1, seed=1)[0] * small.g1[0]
    assert Setup.throwaway(BN254, 2) != Setup.throwaway(BN254, 2)
    for field in GF("pallas"), GF("bls12-377"):
        with pytest.raises(ValueError, match="bn254 and bls12-381"):
            Setup.throwaway(field, 2)


def replaced(points, index, point):
    return Points.concat([points[:index], [point], points[index + 1 :]])


def test_powers_that_are_refused(setup):
    g1, g2, G, H = setup.g1, setup.g2, setup.g1[0], setup.g2[0]
    assert Setup(g1, g2) == setup
    pallas = Curve("pallas").generator * [1, 2]
    for powers, message in [
        ((g2, g1), "g1 must be in G1"),
        ((g1, g1), "g2 must be in G2"),
        ((pallas, pallas), "not in pallas"),
        ((g1[:1], g2), "two powers or more in G1"),
        ((g1, g2[:0]), "two powers or more in G2"),
        ((g1[1:], g2), "G1 do not start at its generator.*Lagrange"),
        ((g1, 2 * g2), "G2 do not start"),
        ((G * [1, 0, 0], H * [1, 0]), "tau is 0"),
        ((G * [1, 1, 1], H * [1, 1]), "tau is 1"),
        ((g1, H * [1, 2]), "not of one tau"),
        ((g1[[0, 1, 3, 2]], g2), "in G1 are not the powers"),
        *(((replaced(g1, i, 0 * G), g2), "in G1 are not the powers") for i in (2, 5)),
        *(((g1, replaced(g2, i, -g2[i])), "in G2 are not the powers") for i in (2, 3)),
        # With the same weights in both groups, these two faults would cancel.
        ((G * [1, 2, 5], H * [1, 2, 3]), "are not the powers"),
    ]:
        with pytest.raises(ValueError, match=message):
            Setup(*powers)
    with pytest.raises(TypeError, match="must be a Points"):
        Setup(list(g1), g2)
    with pytest.raises(FieldMismatchError):
        Setup(g1, BLS_G2.curve.generator * [1, 2])


def test_a_value(setup):
    assert copy.deepcopy(setup) == setup != Setup(setup.g1[:5], setup.g2)
    assert setup != Setup(setup.g1, setup.g2[:3])
    with pytest.raises(AttributeError):
        setup.g1 = setup.g1[:2]


@pytest.mark.parametrize("protocol", [2, 5])
def test_pickles(setup, protocol):
    assert setup.__reduce_ex__(protocol)[2] == (1, BN_G1.r, 5, setup.g1, setup.g2)
    f = Poly(BN254, COEFFS)
    for value in setup, setup.open(f, 3), setup.open(f, [3, 4]):
        stored = pickle.dumps(value, protocol)
        assert b"zkpoly._" not in stored and b"galois" not in stored
        loaded = pickle.loads(stored)
        assert type(loaded) is type(value) and loaded == value


def test_loading_checks_the_powers_again(setup):
    third, fourth = (point.to_bytes("halo2", compressed=False) for point in setup.g1[2:4])
    with pytest.raises(FormatError, match="not the powers of one tau"):
        pickle.loads(pickle.dumps(setup, 4).replace(third, fourth))
