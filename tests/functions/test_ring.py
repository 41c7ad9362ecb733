"""zkpoly.ring against schoolbook multiplication and long division."""

import random
from fractions import Fraction

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zkpoly import BN254, ring
from zkpoly._functions import ring as ring_module


class Matrix:
    """2x2 over the integers modulo 12, with + - * and ==. Anything else fails the test."""

    products = 0

    def __init__(self, *entries):
        self.entries = tuple(x % 12 for x in entries)

    def __add__(self, other):
        return Matrix(*(x + y for x, y in zip(self.entries, other.entries, strict=True)))

    def __sub__(self, other):
        return Matrix(*(x - y for x, y in zip(self.entries, other.entries, strict=True)))

    def __mul__(self, other):
        Matrix.products += 1
        (a, b, c, d), (e, f, g, h) = self.entries, other.entries
        return Matrix(a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)

    def __eq__(self, other):
        return self.entries == other.entries

    def __repr__(self):
        return f"Matrix{self.entries}"

    def _forbidden(self, *_):
        raise AssertionError("only + - * and == may be used")

    __iadd__ = __isub__ = __imul__ = __ne__ = __bool__ = __neg__ = __hash__ = _forbidden
    __copy__ = __deepcopy__ = _forbidden


ZERO, ONE = Matrix(0, 0, 0, 0), Matrix(1, 0, 0, 1)

# Each ring's 0, its 1, and a way to make an element from four integers.
RINGS = {
    "integers": (0, 1, lambda a, b, c, d: a),
    "fractions": (Fraction(0), Fraction(1), lambda a, b, c, d: Fraction(a, abs(b) % 3 + 1)),
    "minimal matrices": (ZERO, ONE, Matrix),
    "FLINT matrices": (
        flint.fmpz_mat(2, 2),
        flint.fmpz_mat([[1, 0], [0, 1]]),
        lambda *entries: flint.fmpz_mat(2, 2, entries),
    ),
}
LENGTHS = [0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 18, 33]


@pytest.fixture(params=[ring_module._SCHOOLBOOK_LENGTH, 1])
def cutoff(request, monkeypatch):
    monkeypatch.setattr(ring_module, "_SCHOOLBOOK_LENGTH", request.param)


def sample(make, length, seed):
    rng = random.Random(f"{length} {seed}")
    return [make(*(rng.randint(-9, 9) for _ in range(4))) for _ in range(length)]


def trimmed(f, zero):
    while f and f[-1] == zero:
        f = f[:-1]
    return f


def schoolbook(f, g, zero):
    result = [zero] * (len(f) + len(g))
    for i, x in enumerate(f):
        for j, y in enumerate(g):
            result[i + j] = result[i + j] + x * y
    return trimmed(result, zero)


def long_division(f, g, zero):
    q, r = [], list(f)
    for i in reversed(range(len(f) - len(g) + 1)):
        q.insert(0, r[i + len(g) - 1])
        for j, y in enumerate(g):
            r[i + j] = r[i + j] - q[0] * y
    return trimmed(q, zero), trimmed(r, zero)


@pytest.mark.parametrize("name", RINGS)
def test_multiply_matches_schoolbook(name, cutoff):
    zero, _, make = RINGS[name]
    for m in LENGTHS:
        for n in LENGTHS:
            f, g = sample(make, m, "f"), sample(make, n, "g")
            assert ring.multiply(f, g) == schoolbook(f, g, zero), (m, n)


@pytest.mark.parametrize("name", RINGS)
def test_divide_matches_long_division(name, cutoff):
    zero, one, make = RINGS[name]
    for degree in LENGTHS:
        for length in [0, degree // 2, *(degree + extra for extra in LENGTHS)]:
            f, g = sample(make, length, "f"), [*sample(make, degree, "g"), one]
            assert ring.divide(f, g) == long_division(f, g, zero), (length, degree)


sparse_matrices = st.lists(st.builds(Matrix, *[st.sampled_from([0, 0, 0, 1, 4, 6])] * 4))


@given(f=sparse_matrices, g=sparse_matrices)
def test_zeros_and_zero_divisors_anywhere(f, g, cutoff):
    assert ring.multiply(f, g) == schoolbook(f, g, ZERO)
    assert ring.divide(f, [*g, ONE, ZERO]) == long_division(f, [*g, ONE], ZERO)


def test_large_integer_polynomials_match_flint():
    make = RINGS["integers"][2]
    f, g = sample(make, 500, "f"), [*sample(make, 129, "g"), 1]
    big_f, big_g = flint.fmpz_poly(f), flint.fmpz_poly(g)
    assert ring.multiply(f, g) == (big_f * big_g).coeffs()
    assert ring.divide(f, g) == tuple(part.coeffs() for part in divmod(big_f, big_g))


def test_the_quotient_stands_on_the_left():
    a, b = Matrix(0, 1, 0, 0), Matrix(0, 0, 1, 0)
    assert ring.multiply([a], [b, ONE]) == [Matrix(1, 0, 0, 0), a]
    assert ring.divide([a * b, a], [b, ONE]) == ([a], [])
    assert ring.divide([b * a, a], [b, ONE]) == ([a], [Matrix(-1, 0, 0, 1)])


def test_zero_divisors_leave_no_zero_on_top():
    nilpotent = Matrix(0, 1, 0, 0)
    assert ring.multiply([nilpotent], [nilpotent]) == []
    assert ring.multiply([ONE, nilpotent], [ONE, nilpotent]) == [ONE, Matrix(0, 2, 0, 0)]


def test_low_zero_terms_are_kept():
    assert ring.divide([0] * 60 + [1], [0] * 30 + [1]) == ([0] * 30 + [1], [])


def test_the_integer_one_can_lead_matrices():
    zero, one, make = RINGS["FLINT matrices"]
    f, low = sample(make, 50, "f"), sample(make, 20, "g")
    assert ring.divide(f, [*low, 1]) == long_division(f, [*low, one], zero)


def test_an_idempotent_is_the_one_of_its_corner():
    def corner(*values):
        return [Matrix(x, 0, 0, 0) for x in values]

    assert ring.divide(corner(5, 3, 1), corner(1, 1)) == (corner(2, 1), corner(3))


@pytest.mark.parametrize(
    ("f", "g", "culprit"),
    [
        ([2, 4], [1, 2], r"g\[0\]"),
        ([1, 2], [0, -1], r"g\[1\]"),
        ([], [2], r"g\[0\]"),
        ([ZERO, Matrix(0, 1, 0, 0)], [Matrix(1, 0, 0, 0)], r"f\[1\]"),  # 1 from the left only
        ([ZERO, Matrix(0, 0, 1, 0)], [Matrix(1, 0, 0, 0)], r"f\[1\]"),  # from the right only
    ],
)
def test_a_divisor_that_is_not_monic_is_refused(f, g, culprit):
    with pytest.raises(ValueError, match=f"monic.* does not act as 1 on {culprit}"):
        ring.divide(f, g)


@pytest.mark.parametrize("g", [[], [ZERO], [ZERO, ZERO]])
def test_division_by_zero(g):
    with pytest.raises(ZeroDivisionError, match="zero polynomial"):
        ring.divide([ONE], g)


@pytest.mark.parametrize(("length", "degree"), [(1, 0), (5, 0), (3, 9), (4, 3), (45, 20)])
def test_arguments_are_neither_changed_nor_handed_back(length, degree, cutoff):
    f, g = [*sample(Matrix, length, "f"), ZERO], [*sample(Matrix, degree, "g"), ONE, ZERO]
    before = repr((f, g))
    product, (q, r) = ring.multiply(f, g), ring.divide(f, g)
    assert repr((f, g)) == before
    identities = [id(x) for x in product + q + r]
    assert len(set(identities)) == len(identities)
    assert set(identities).isdisjoint(map(id, f + g))


def test_galois_scalars():
    p = BN254.order
    f, g = BN254([5, p - 1, 7, 1]), [BN254(2), BN254(1)]
    assert [int(x) for x in ring.multiply(f, g)] == [10, 3, 13, 9, 1]
    q, r = ring.divide(f, g)
    assert ([int(x) for x in q], [int(x) for x in r]) == ([p - 11, 5, 1], [27])
    assert {type(x) for x in q + r} == {BN254}


@pytest.mark.parametrize("f", [np.array([2**40]), [np.int64(2**40)], [np.array(2**40)]])
def test_numpy_integers_do_not_wrap(f):
    assert ring.multiply(f, f) == [2**80]


def test_any_iterable_will_do():
    assert ring.multiply(iter([1, 1]), range(3)) == [0, 1, 3, 2]
    assert ring.divide((1, 2, 1), iter([1, 1])) == ([1, 1], [])


@pytest.mark.parametrize("operation", [ring.multiply, ring.divide])
@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ([1, np.eye(2, dtype=int)], r"\[1\] is a NumPy array of shape \(2, 2\)"),
        ([np.array([1])], r"\[0\] is a NumPy array"),
        (np.ones((3, 2, 2), dtype=int), r"\[0\] is a NumPy array"),
        ([BN254([[1, 0], [0, 1]])], r"\[0\] is a NumPy array"),
        ([0.5, 1], r"\[0\] is the float 0.5, which is inexact"),
        (np.ones(2, dtype=np.float32), r"\[0\] is the float"),
        (["2", 1], r"\[0\] must be a ring element"),
        ([[1, 0], 1], r"\[0\] must be a ring element"),
        (b"\x01", " must be a sequence"),
        ({0: 1}, " must be a sequence"),
        ({1}, " must be a sequence"),
        (1, " must be a sequence"),
        (BN254(1), " must be a sequence"),
    ],
)
def test_bad_arguments_are_named(operation, bad, message):
    with pytest.raises(TypeError, match=f"^f{message}"):
        operation(bad, [1])
    with pytest.raises(TypeError, match=f"^g{message}"):
        operation([], bad)


def count_products(operation, f_length, g_length):
    f, g = ([*sample(Matrix, n - 1, "cost"), ONE] for n in (f_length, g_length))
    before = Matrix.products
    operation(f, g)
    return Matrix.products - before


def test_doubling_the_length_triples_the_products():
    assert count_products(ring.multiply, 128, 128) == 9 * count_products(ring.multiply, 32, 32)


@pytest.mark.parametrize("n", [32, 127, 128, 129, 512])
def test_division_costs_a_fixed_number_of_products(n, monkeypatch):
    monkeypatch.setattr(ring_module, "_SCHOOLBOOK_LENGTH", 1)
    # Long division takes n^2, which is 13 M(n) at n = 512.
    assert count_products(ring.divide, 2 * n, n + 1) <= 5 * count_products(ring.multiply, n, n)


@pytest.mark.parametrize("operation", [ring.multiply, ring.divide])
@pytest.mark.parametrize("short", [2, 17])
def test_cost_is_linear_in_a_long_argument(operation, short):
    assert count_products(operation, 1024, short) <= 4.5 * count_products(operation, 256, short)
