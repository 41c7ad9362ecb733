"""The kernel's sums of points and sorted digits, against plain integers.

The formulas of the group law never use b. So any two pairs of numbers have a "sum", and the tests
can solve for pairs whose limbs lie on the edges.
"""

import random
from itertools import product

import numpy as np
import pytest
from backends import MODELS, NATIVE_BACKENDS, WIDE_BACKENDS, WIDE_MODELS
from plain_curves import BLS_G1, BN_G1, add, minus, negate, times
from test_carries import edge_values

from zkpoly._kernel import kernel_for
from zkpoly._kernel.digits import signed_digits
from zkpoly._kernel.interface import Sums
from zkpoly._kernel.native import kernel as native_kernel

# Each is 3 modulo 4, as G2 needs. The loop takes no prime above 2^255, or 2^383 in six words.
PRIMES = {"bn254": BN_G1.q, "below 2^255": 2**255 - 765}
WIDE_PRIMES = {"wide, bls12-381": BLS_G1.q, "wide, below 2^383": 2**383 - 421}
CASES = [
    *product([*NATIVE_BACKENDS, "python"], PRIMES),
    *product(WIDE_BACKENDS, WIDE_PRIMES),
    *product(MODELS, ["below 2^255"]),
    *product(WIDE_MODELS, ["wide, below 2^383"]),
]


@pytest.fixture(params=CASES, ids="-".join)
def kernel(request, force_backend):
    name, prime = request.param
    name = force_backend(name)
    made = kernel_for((PRIMES | WIDE_PRIMES)[prime])
    assert made.name == name
    return made


@pytest.fixture(params=[1, 2], ids=["G1", "G2"])
def degree(request):
    return request.param


def run(kernel, degree, points, sums, doublings=0):
    """`sums` has a list of terms for each sum."""
    p, parts = kernel.modulus, 2 * degree
    rows = [np.array(point or [0] * parts, object).reshape(-1) for point in points]
    packed = kernel.pack([number * kernel.radix for row in rows for number in row])
    lengths = np.array([len(terms) for terms in sums])
    terms = np.array([term for terms in sums for term in terms], np.uint32)
    job = Sums(terms, lengths.cumsum() - lengths, lengths)
    out = kernel.sum_points(packed.reshape(len(points), parts, -1), job, doublings)
    stored = kernel.unpack(out.reshape(-1, out.shape[-1]))
    assert max(stored) < p
    over_radix = pow(kernel.radix, -1, p)
    rows = zip(*[iter(number * over_radix % p for number in stored)] * parts, strict=True)
    return [None if not any(r) else r if degree == 1 else (r[:2], r[2:]) for r in rows]


def expected(p, points, sums, doublings=0):
    results = []
    for terms in sums:
        total = None
        for term in terms:
            for _ in range(doublings):
                total = add(total, total, p)
            total = add(total, negate(points[term // 2], p) if term % 2 else points[term // 2], p)
        results.append(total)
    return results


def drawer(kernel, degree, values):
    """Draws coordinates whose stored numbers are among the values."""
    chance, over_radix = random.Random(1), pow(kernel.radix, -1, kernel.modulus)

    def draw():
        parts = tuple(chance.choice(values) * over_radix % kernel.modulus for _ in range(degree))
        return parts if degree == 2 else parts[0]

    return draw


def small_multiples(p, degree):
    """Infinity and the multiples 1 to 4 of some point, so that sums of them keep colliding."""
    point = (5, 7) if degree == 1 else ((5, 11), (7, 13))
    points = [None, point]
    while len(points) < 5:
        points.append(add(points[-1], point, p))
    return points


def is_nonzero(number):
    return number not in (0, (0, 0))


def test_operands_on_the_edges(kernel, degree):
    p = kernel.modulus
    draw = drawer(kernel, degree, edge_values(p) + [0, 1, p - 1, p - 2] * 100)
    points = [(draw(), y) for y in (draw() for _ in range(600)) if is_nonzero(y)]
    sums = [
        [2 * i + sign, 2 * j + i % 2]
        for i, j in zip(range(1, len(points)), range(len(points)), strict=False)
        for sign in (0, 1)
        if points[i][0] != points[j][0]
    ]
    doubles = [[term, term] for term in range(2 * len(points))]
    for terms in sums, doubles:
        assert run(kernel, degree, points, terms) == expected(p, points, terms)


def test_results_on_the_edges(kernel, degree):
    p = kernel.modulus
    draw, points = drawer(kernel, degree, edge_values(p) + [1, p - 1] * 100), []
    while len(points) < 800:
        slope, x1, x3, y3 = draw(), draw(), draw(), draw()
        x2 = minus(minus(times(slope, slope, p), x1, p), x3, p)
        y1, y2 = (minus(times(slope, minus(x, x3, p), p), y3, p) for x in (x1, x2))
        if all(map(is_nonzero, [y1, y2, y3, minus(x1, x2, p)])):
            points += [(x1, y1), (x2, y2)] if degree == 2 else [(x1, y1[0]), (x2[0], y2[0])]
    sums = [[term, term + 2] for term in range(0, 2 * len(points), 4)]
    assert run(kernel, degree, points, sums) == expected(p, points, sums)


def test_each_run_on_the_edges_is_inverted_alone(kernel):
    p = kernel.modulus
    over_radix = pow(kernel.radix, -1, p)
    chance = random.Random(3)
    for stored in [*edge_values(p)[1::9], *(chance.randrange(p) for _ in range(100))]:
        points = [(0, 1), (stored * over_radix % p, 2)]
        assert run(kernel, 1, points, [[0, 2]]) == [add(*points, p)]


def test_one_special_pair_in_each_lane(kernel, degree):
    points = small_multiples(kernel.modulus, degree)
    specials = [[2, 2], [3, 3], [2, 3], [3, 2], [0, 2], [3, 0], [1, 3], [0, 0]]
    ordinary, *results = expected(kernel.modulus, points, [[4, 6], *specials])
    for lane, (special, result) in product(range(33), zip(specials, results, strict=True)):
        before, after = lane, 32 - lane
        sums = [[4, 6]] * before + [special] + [[4, 6]] * after
        assert (
            run(kernel, degree, points, sums) == [ordinary] * before + [result] + [ordinary] * after
        )


def test_coordinates_that_agree_in_one_part_only(kernel):
    points = [((1, 2), (3, 0)), ((1, 5), (0, 4)), ((6, 2), (3, 4))]
    sums = [[a, b] for a, b in product(range(6), repeat=2)]
    assert run(kernel, 2, points, sums) == expected(kernel.modulus, points, sums)


@pytest.mark.parametrize(("count", "doublings"), [(1, 0), (31, 4), (33, 1), (129, 2), (2500, 0)])
def test_uneven_sums_that_keep_colliding(kernel, degree, count, doublings):
    points, chance = small_multiples(kernel.modulus, degree), random.Random(count)
    kinds = [chance.choices(range(10), k=(length + 5) % 9) for length in range(min(count, 90))]
    results = expected(kernel.modulus, points, kinds, doublings)
    picks = [i % len(kinds) for i in range(count)]
    found = run(kernel, degree, points, [kinds[i] for i in picks], doublings)
    assert found == [results[i] for i in picks]


def test_a_long_job_is_cut_into_calls(kernel, monkeypatch):
    monkeypatch.setattr(native_kernel, "_POINT_WORK_PER_THREAD", 1 << 15)
    points, chance = small_multiples(kernel.modulus, 1), random.Random(2)
    sums = [chance.choices(range(10), k=length) for length in [0, 90, *[3] * 50, 0, 70]]
    assert run(kernel, 1, points, sums) == expected(kernel.modulus, points, sums)


def test_the_calls_of_a_long_job_have_even_shares():
    runs = native_kernel._runs(np.full(1000, 7), limit=700)
    assert [row for run in runs for row in range(1000)[run]] == list(range(1000))
    assert len(runs) == 10 and all(99 <= run.stop - run.start <= 101 for run in runs)


SCALARS = [0, 1, 2**255 - 1, 2**254, 2**64, 2**64 - 1, 2**256 // 3, BN_G1.r - 1]


def words_of(scalars):
    return np.array([[k >> 64 * i & 2**64 - 1 for i in range(4)] for k in scalars], np.uint64)


@pytest.mark.parametrize("width", range(1, 25))
def test_digits_add_up_to_their_scalar(width):
    scalars = [*SCALARS, 2 ** (width - 1)]
    digits = signed_digits(words_of(scalars), width, 255 // width + 1).T.tolist()
    assert [sum(d << width * i for i, d in enumerate(row)) for row in digits] == scalars
    assert max(abs(d) for row in digits for d in row) == 2 ** (width - 1)


@pytest.mark.parametrize("name", [NATIVE_BACKENDS[-1], "python"])
@pytest.mark.parametrize("width", range(1, 18))
def test_sorted_digits_add_up_to_their_scalar(force_backend, name, width):
    force_backend(name)
    chance = random.Random(width)
    scalars = SCALARS + [chance.getrandbits(255) for _ in range(300)]
    members = np.array([2 * i + i % 2 for i in range(len(scalars))], np.uint32)
    windows = 255 // width + 1
    terms, starts, lengths = kernel_for(BN_G1.q).sort_digits(
        words_of(scalars), members, width, windows
    )
    assert len(starts) == windows << width - 1
    totals = [0] * len(scalars)
    for bucket in np.flatnonzero(lengths).tolist():
        window, size = divmod(bucket, 1 << width - 1)
        for term in terms[starts[bucket] :][: lengths[bucket]].tolist():
            totals[term // 2] += (-1) ** term * (size + 1 << width * window)
    assert totals == [(-1) ** i * k for i, k in enumerate(scalars)]
