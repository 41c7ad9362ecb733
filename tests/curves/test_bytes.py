"""Points as bytes, against an encoder written from docs/conventions.md, and their refusals."""

import hashlib
import pickle
from itertools import count, islice

import numpy as np
import pytest
from oracles import seeded_stream
from plain_curves import BLS_G1, BLS_G2, BN_G1, BN_G2, GROUPS, add, multiply, negate
from py_arkworks_bls12381 import G1Point, G2Point, Scalar

from zkpoly import BN254, GF, FormatError, Transcript
from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.curves import equation, subgroup
from zkpoly._algorithms.vectors.square_roots import quadratic_square_roots
from zkpoly._kernel import kernel_for
from zkpoly.curves import Curve, Point, Points

CONVENTIONS = {
    "bn254": ["arkworks", "gnark", "halo2", "ethereum"],
    "bls12-381": ["arkworks", "gnark", "ethereum"],
    "grumpkin": ["arkworks", "gnark", "halo2"],
    "pallas": ["arkworks", "halo2"],
    "vesta": ["arkworks", "halo2"],
}


def forms(plain):
    every = [(name, form) for name in CONVENTIONS[plain.name] for form in (True, False)]
    return [form for form in every if (plain.name, *form) != ("bn254", "ethereum", True)]


def from_the_docs(plain, point, convention, compressed):
    is_bls, is_pasta = plain.name == "bls12-381", plain.name in ("pallas", "vesta")
    numbers = plain.numbers(point)[: plain.group if compressed else None]
    if is_bls and convention == "ethereum" and not compressed:
        return b"".join(number.to_bytes(64, "big") for number in numbers)
    is_big = is_bls or convention in ("gnark", "ethereum")
    if is_big and plain.group == 2:
        numbers = [numbers[i ^ 1] for i in range(len(numbers))]
    data = bytearray().join(n.to_bytes(plain.width, "big" if is_big else "little") for n in numbers)
    is_large = point is not None and plain.is_large(point[1])
    if is_bls:
        data[0] |= 0x40 * (point is None) | (0x80 | 0x20 * is_large) * compressed
    elif convention == "arkworks":
        data += bytes(is_pasta)
        data[-1] |= 0x40 * (point is None) | 0x80 * is_large
    elif convention == "gnark" and compressed:
        data[0] |= 0x40 if point is None else 0xC0 if is_large else 0x80
    elif compressed:
        is_odd = plain.numbers(point)[plain.group] % 2
        data[-1] |= 0x80 * is_odd | 0x40 * (point is None and not is_pasta)
    return bytes(data)


def read(plain, points, form):
    data = b"".join(from_the_docs(plain, point, *form) for point in points)
    return Points.from_bytes(plain.curve, data, form[0], compressed=form[1])


def test_every_form(native_or_python, plain):
    points = [plain.at(k) for k in (1, 0, -1, 2, 3, -3, 4, 5, 6)]
    ps = Points(plain.curve, points)
    for convention, compressed in forms(plain):
        each = [from_the_docs(plain, point, convention, compressed) for point in points]
        assert ps.to_bytes(convention, compressed=compressed) == b"".join(each)
        assert ps[::-2].to_bytes(convention, compressed=compressed) == b"".join(each[::-2])
        assert ps[:0].to_bytes(convention, compressed=compressed) == b""
        assert read(plain, points, (convention, compressed)).tolist() == points
        assert read(plain, [], (convention, compressed)).tolist() == []


def test_compressed_points_on_every_back_end(backend, some_plain):
    points = [some_plain.at(k) for k in (1, 0, -1, 2)]
    assert read(some_plain, points, ("arkworks", True)).tolist() == points


def test_one_point_is_compressed_where_it_can_be(plain):
    for convention in CONVENTIONS[plain.name]:
        data = from_the_docs(plain, plain.at(7), convention, (convention, True) in forms(plain))
        assert (7 * plain.curve.generator).to_bytes(convention) == data
        assert Point.from_bytes(plain.curve, bytearray(data), convention).xy == plain.at(7)


@pytest.mark.parametrize(("plain", "theirs"), [(BLS_G1, G1Point), (BLS_G2, G2Point)])
def test_against_arkworks(plain, theirs):
    for k in range(6):
        data = bytes((theirs() * Scalar(k)).to_compressed_bytes())
        assert (k * plain.curve.generator).to_bytes("ethereum") == data
        assert Point.from_bytes(plain.curve, data, "ethereum").xy == plain.at(k)


def test_each_point_has_one_encoding(plain):
    """Bytes with a changed bit are refused, or are what another point is written as."""
    for convention, compressed in forms(plain):
        for point in None, plain.at(3):
            data = from_the_docs(plain, point, convention, compressed)
            places = [(at, bit) for at in (0, -1) for bit in (0, 5, 6, 7)] + [(31, 7), (15, 0)]
            for at, bit in places:
                changed = bytearray(data)
                changed[at] ^= 1 << bit
                try:
                    other = Point.from_bytes(
                        plain.curve, changed, convention, compressed=compressed
                    )
                except FormatError:
                    continue
                assert other.xy != point
                assert from_the_docs(plain, other.xy, convention, compressed) == changed


def with_x(plain, x):
    return x if plain.group == 1 else (x, 1)


def test_bad_points_are_named_with_their_cause(native_or_python, plain):
    G = plain.generator
    no_y = next(x for x in count(1) if plain.lift(with_x(plain, x)) is None)
    bad = {"out of range": (with_x(plain, plain.q), G[1]), "not on": (with_x(plain, no_y), G[1])}
    if plain.cofactor > 1:
        bad["outside the subgroup"] = add(G, plain.outsider(), plain.q)
    for cause, point in bad.items():
        points = [G, None, point, *bad.values()]  # The later ones fail the other checks.
        with pytest.raises(ValueError, match=f"point 2 .*{cause}") as raised:
            Points(plain.curve, points)
        assert raised.type is ValueError
        for form in forms(plain)[:2]:
            with pytest.raises(FormatError, match=f"point 2 .*{cause}"):
                read(plain, points, form)


def test_zeros_are_no_coordinates(plain):
    zero = 0 if plain.group == 1 else (0, 0)
    with pytest.raises(ValueError, match="not on"):
        plain.curve(zero, zero)


def test_wrong_lengths_and_options():
    E, data = BN_G1.curve, from_the_docs(BN_G1, (1, 2), "gnark", False)
    for wrong in b"", data, data[:31]:
        with pytest.raises(FormatError, match=f"takes 32 bytes, not {len(wrong)}"):
            Point.from_bytes(E, wrong, "gnark")
    with pytest.raises(FormatError, match="each takes 64"):
        Points.from_bytes(E, data + data[:32], "gnark", compressed=False)
    with pytest.raises(TypeError, match="compressed"):
        Points.from_bytes(E, data, "gnark")
    with pytest.raises(TypeError, match="compressed"):
        E.generator.to_bytes("gnark", compressed="no")
    with pytest.raises(ValueError, match="no compressed form"):
        E.generator.to_bytes("ethereum", compressed=True)
    for name, convention in ("pallas", "gnark"), ("bls12-381", "halo2"), ("bn254", None):
        with pytest.raises(ValueError, match="choose from arkworks"):
            Curve(name).generator.to_bytes(convention)


@pytest.mark.parametrize("length", [128, 129, pytest.param(2**16, marks=pytest.mark.slow)])
def test_one_point_of_order_three_among_many(length):
    good = (BLS_G1.curve.generator * range(length)).to_bytes("gnark", compressed=False)
    shifted = add(BLS_G1.generator, (0, 2), BLS_G1.q)
    for wrong in [
        {length - 1: (0, 2)},
        {0: shifted},
        {length // 3: shifted, length // 2: add(BLS_G1.generator, (0, BLS_G1.q - 2), BLS_G1.q)},
    ]:
        data = bytearray(good)
        for index, point in wrong.items():
            data[96 * index : 96 * index + 96] = from_the_docs(BLS_G1, point, "gnark", False)
        with pytest.raises(FormatError, match=f"point {min(wrong)} .* outside the subgroup"):
            Points.from_bytes(BLS_G1.curve, data, "gnark", compressed=False)


def test_errors_that_cancel(native_or_python, monkeypatch, with_cofactor):
    monkeypatch.setattr(cutoffs, "DIRECTLY_CHECKED_POINTS", 9)
    monkeypatch.setattr(cutoffs, "MSM_SLICE", 16)
    plain, error = with_cofactor, with_cofactor.outsider()
    points = [plain.at(k % 3) for k in range(19)]
    assert Points(plain.curve, points).tolist() == points
    points[17:] = error, negate(error, plain.q)
    with pytest.raises(ValueError, match="point 17 "):
        Points(plain.curve, points)


@pytest.mark.parametrize("length", [2, 300, 20000])
def test_a_point_is_in_half_of_the_subsets(length):
    """The bounds are over seven deviations from the mean, and two runs agree once in 2^128."""
    group = BLS_G1.curve._group
    points = group.pack([None] * length)
    points[:] = group.pack([BLS_G1.curve.generator._value])
    points[-1] = group.pack([(0, 2)])[0]
    runs = [subgroup.subset_sums(group, points) for _ in range(8)]
    assert min(map(len, runs)) >= 128
    spoiled = [tuple(subgroup._outside(group, sums[:128])) for sums in runs]
    assert len(set(spoiled)) == 8 and 392 < sum(map(len, spoiled)) < 632


def test_roots_and_signs_where_a_part_is_zero(backend):
    q, kernel = BN_G2.q, kernel_for(BN_G2.q)
    roots = [(3, 0), (0, 3), (q - 5, 0), (0, q - 5), (2, 2), (7, q - 7), (0, 0)]
    squares = [((a * a - b * b) % q, 2 * a * b % q) for a, b in roots]
    found = quadratic_square_roots(
        kernel, *(kernel.pack(part) for part in zip(*squares, strict=True))
    )
    for (a, b), root in zip(roots, zip(*map(kernel.unpack, found), strict=True), strict=True):
        assert root in [(a, b), (-a % q, -b % q)]
    group = BN_G2.curve._group
    plain = group.batch(kernel.pack([number for y in roots for number in (1, 1, *y)]))
    assert equation.has_large_y(group, plain).tolist() == [BN_G2.is_large(y) for y in roots]


def documented_points(plain, seed):
    text = f"zkpoly-points/1:{plain.name}:{plain.group}:{seed:x}"
    stream = seeded_stream(
        plain.q, int.from_bytes(hashlib.shake_256(text.encode()).digest(64), "big")
    )
    while True:
        *x, sign = islice(stream, plain.group + 1)
        if point := plain.lift(x[0] if plain.group == 1 else tuple(x)):
            point = point if plain.is_large(point[1]) == sign % 2 else negate(point, plain.q)
            yield multiply(point, plain.cofactor, plain.q)


def test_the_stream_of_random_points(native_or_python, plain):
    expected = list(islice(documented_points(plain, -26), 6))
    for n in 0, 1, 6, 40:
        assert Points.random(plain.curve, n, seed=-26)[:6].tolist() == expected[:n]
    assert Points.random(plain.curve, 2) != Points.random(plain.curve, 2)


def test_a_stream_goes_on_when_its_first_candidates_are_too_few(monkeypatch):
    monkeypatch.setattr("zkpoly._curves.random.isqrt", lambda n: -n // 4)
    monkeypatch.setattr("zkpoly._curves.random._CANDIDATES_AT_ONCE", 7)
    expected = list(islice(documented_points(BN_G1, 1), 40))
    assert Points.random(BN_G1.curve, 40, seed=1).tolist() == expected


def numbers_of(plain, points, order):
    return b"".join(
        n.to_bytes(plain.width, order) for point in points for n in plain.numbers(point)
    )


@pytest.mark.parametrize("protocol", [2, 5])
def test_pickles_are_as_documented(native_or_python, plain, protocol):
    E, points = plain.curve, [plain.at(5), None]
    head = (1, plain.r, int(E.field.primitive_element), plain.group)
    ps = Points(E, points)
    for value, held in (E, None), (ps[0], points[:1]), (ps[1], [None]), (ps, points), (ps[:0], []):
        state = value.__reduce_ex__(protocol)[2]
        data = [] if held is None else [numbers_of(plain, held, "little")]
        assert (state[:4], list(map(bytes, state[4:]))) == (head, data)
        stored = pickle.dumps(value, protocol)
        assert b"zkpoly._" not in stored and pickle.loads(stored) == value


def test_a_pickle_keeps_its_field():
    F = GF("bn254", primitive_element=7)
    assert pickle.loads(pickle.dumps(Curve(F).generator)).curve.field is F


def test_a_damaged_pickle_is_refused():
    E, good = BLS_G1.curve, numbers_of(BLS_G1, [BLS_G1.generator], "little")
    for value in E.generator, Points(E, [E.generator]):
        stored = pickle.dumps(value, 4).replace(good, numbers_of(BLS_G1, [(0, 2)], "little"))
        with pytest.raises(FormatError, match="outside the subgroup"):
            pickle.loads(stored)
    for state in (1, 17, 3, 1), (1, GROUPS["vesta"].r, 5, 2), (2, BN_G1.r, 5, 1):
        with pytest.raises(FormatError):
            object.__new__(Curve).__setstate__(state)


def test_frames_of_the_transcript(native_or_python, plain):
    def frame(letter, payload):
        return letter + len(payload).to_bytes(8, "big") + payload

    points, title = [plain.at(2), None], f"{plain.name}:{plain.group}:".encode()
    stream = b"zkpoly-transcript/1" + frame(b"F", BN_G1.r.to_bytes(32, "big")) + frame(b"B", b"")
    for letter, held in (b"G", points[:1]), (b"G", [None]), (b"H", points), (b"H", []):
        stream += frame(letter, title + numbers_of(plain, held, "big"))
    stream += frame(b"C", (1).to_bytes(8, "big"))
    seed = int.from_bytes(hashlib.shake_256(stream).digest(64), "big")
    transcript, ps = Transcript(BN254, b""), Points(plain.curve, points)
    transcript.absorb(*ps, ps, ps[:0])
    assert transcript.challenge() == next(seeded_stream(BN_G1.r, seed))


def test_a_transcript_takes_no_list_of_points():
    G = BN_G1.curve.generator
    for message in [G, G], (1, G), np.array([G]), iter([G]):
        with pytest.raises(TypeError, match="Points"):
            Transcript(BN254, "").absorb(message)
