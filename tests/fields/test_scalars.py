"""What zkpoly adds to galois's classes, against plain integers and against an untouched galois."""

import copy
import hashlib
import io
import json
import operator
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import flint
import galois
import gmpy2
import numpy as np
import pandas as pd
import pytest
from oracles import BN, GOLDILOCKS, M521
from py_ecc import bn128

from zkpoly import (
    BN254,
    GF,
    Column,
    Domain,
    Poly,
    SparseMatrix,
    Transcript,
    Vector,
    multilinear,
    opening_quotient,
    sequences,
    vanishing_quotient,
)

BABYBEAR = 15 * 2**27 + 1
in_every_field = pytest.mark.parametrize("p", [2, 17, 257, BABYBEAR, GOLDILOCKS, BN], ids=hex)
in_large_fields = pytest.mark.parametrize("p", [GOLDILOCKS, BN], ids=hex)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def run_python(*arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def outcomes():
    script = Path(__file__).with_name("galois_outcomes.py")
    with ThreadPoolExecutor() as pool:
        texts = pool.map(lambda mode: run_python(script, mode), ["untouched", "extended"])
        return [json.loads(text) for text in texts]


def may_begin_to_work(case):
    """Whether the case is + - * / or ** between a scalar and an integer."""
    name, *operands = case.split(" | ")
    return (
        name.removeprefix("i") in ("add", "sub", "mul", "truediv", "pow", "np.add", "np.multiply")
        and any(operand.startswith("integer") for operand in operands)
        and not any(operand.startswith("array") for operand in operands)
    )


def test_galois_gives_what_it_gave(outcomes):
    before, after = outcomes
    assert list(before) == ["bn254", "17", "257", "babybear"]
    for field, cases in before.items():
        working = [case for case, outcome in cases.items() if "gives" in outcome]
        assert len(working) > 1500
        assert [case for case in cases if case.startswith("function") and case not in working] == []
        changed = {
            case: (outcome, after[field][case])
            for case, outcome in cases.items()
            if outcome != after[field][case] and ("gives" in outcome or not may_begin_to_work(case))
        }
        assert changed == {}, field


class Index:
    def __index__(self):
        return 5


@in_every_field
def test_arithmetic_with_integers(p):
    F = GF(p)
    integers = [1, -1, 3 * p + 1, -(2**300) - 1, True, np.uint8(255), np.int64(-3)]
    integers += [np.uint64(2**64 - 3), gmpy2.mpz(-7), flint.fmpz(7), Index()]
    for dtype in F.dtypes[0], F.dtypes[-1]:
        for x in {1, p - 1, p // 3 or 1}:
            for integer in integers:
                n = operator.index(integer)
                expected = {"add": (x + n, x + n), "sub": (x - n, n - x), "mul": (x * n, x * n)}
                if n % p:
                    expected["truediv"] = (x * pow(n, -1, p), n * pow(x, -1, p))
                for name, (forward, reflected) in expected.items():
                    z, target = F(x, dtype), F(x, dtype)
                    results = [
                        getattr(operator, name)(z, integer),
                        getattr(operator, name)(integer, z),
                        getattr(operator, f"i{name}")(target, integer),
                        target,
                        z,
                    ]
                    values = [forward, reflected, forward, forward, x]
                    assert [int(result) for result in results] == [value % p for value in values]
                    kinds = {(type(result), result.dtype, result.ndim) for result in results}
                    assert kinds == {(F, np.dtype(dtype), 0)}


@in_every_field
def test_sums_negatives_and_powers(p):
    v = Vector(GF(p), [-1, -1, 1, -1])
    assert (int(sum(v)), int(1 - v[0]), int(-v[0])) == (-2 % p, 2 % p, 1)
    z = v[0] * 3
    for k in 0, 1, 2, -1, -5, p, 2**300:
        assert int(z**k) == pow(-3, k, p)


@in_every_field
def test_exponents_of_any_type(p):
    exponents = [np.int64(-(2**63)), np.int8(-128), np.uint64(2**64 - 1), gmpy2.mpz(-3), Index()]
    for k in [*exponents, np.array(-(2**63))]:
        z, target = GF(p)(5 % p), GF(p)(5 % p)
        target **= k
        powers = [z**k, np.power(z, k), pow(z, k, p), target]
        assert list(map(int, powers)) == [pow(5, operator.index(k), p)] * 4


def test_pow_takes_no_other_modulus():
    for base, modulus in (BN254(2), 7), (BN254(2), 2 * BN), (BN254(2), 1.0), (BN254([2]), BN):
        with pytest.raises(TypeError, match=r"pow\(int\(z\), n, m\)"):
            pow(base, -1, modulus)


@pytest.mark.parametrize("F", [BN254, GF(17)], ids=["bn254", "17"])
def test_a_caret_warns_and_stays_an_exclusive_or(F):
    for left, right in (F(3), 2), (F(3), F(2)), (3, F(2)), (F([3]), 2), (F(3), np.int64(2)):
        with pytest.warns(UserWarning, match=r"z \*\* n") as caught:
            assert np.all(left ^ right == 1)
        assert [warning.filename for warning in caught] == [__file__]
    assert np.bitwise_xor(F(3), 2) == 1 and GF(2)(1) ^ GF(2)(1) == 0


@in_every_field
def test_a_scalar_is_formatted_as_its_integer(p):
    for spec in "", "064x", "#X", "b", "d", "90d", " d", ">90", "+,", "_":
        assert format(GF(p)(p - 1), spec) == format(p - 1, spec)


def test_pandas_passes_on_formats_and_hands_out_no_address():
    assert pd.Series(list(BN254([255]))).map("{:04x}".format).tolist() == ["00ff"]
    assert pd.Series(list(BN254([255]))).map("{:4d}".format).tolist() == [" 255"]
    for read in hashlib.sha256, bytearray:
        with pytest.raises(TypeError, match="Transcript"):
            pd.Series(list(BN254([255]))).map(read)


@in_every_field
def test_what_still_raises(p):
    F = GF(p)
    for call in lambda: F(1) / p, lambda: 1 / F(0), lambda: F(1) / F(0), lambda: F(0) ** -1:
        with pytest.raises(ZeroDivisionError):
            call()
    for divide in operator.floordiv, operator.mod, divmod, operator.ifloordiv, operator.imod:
        for n in 1, np.int64(1), gmpy2.mpz(1):
            for operands in (F(1), n), (n, F(1)):
                with pytest.raises(TypeError, match=r"int\(z\)"):
                    divide(*operands)
    for call in lambda: F([1]) + 1, lambda: F(1) + 1.0, lambda: F(1) + np.array([1]):
        with pytest.raises(TypeError):
            call()
    with pytest.raises(TypeError, match="unhashable"):
        hash(F(1))


def test_a_curve_library_fails_loudly():
    with pytest.raises(TypeError, match=r"int\(z\)"):
        bn128.multiply(bn128.G1, BN254(5))


@in_every_field
def test_comparing_with_an_unreduced_integer_warns(p):
    z = GF(p)(p - 1)
    for n in -1, p, 2 * p - 1, np.int64(-1), gmpy2.mpz(-1):
        for compare in operator.eq, operator.ne:
            for operands in (z, n), (n, z):
                with pytest.warns(UserWarning, match="do not reduce") as caught:
                    assert compare(*operands) == (compare is operator.ne)
                assert [warning.filename for warning in caught] == [__file__]
    assert z == p - 1 and z != 0 and z + 1 == 0 and z != None  # noqa: E711
    assert (GF(p)([1, 0]) == -1).tolist() == [False, False]


@in_every_field
def test_the_bytes_of_a_scalar(p):
    F, width = GF(p), (p.bit_length() + 7) // 8
    for x in 0, 1, p - 1:
        assert bytes(F(x)) == Vector(F, [x]).to_bytes("big") == x.to_bytes(width, "big")


def test_different_scalars_have_different_digests():
    v = Vector.random(BN254, 100, seed=1)
    assert len({hashlib.sha256(bytes(v[i])).digest() for i in range(100)}) == 100


@in_large_fields
def test_no_address_passes_for_data(p):
    F = GF(p)
    A = F([[1, 2], [3, p - 1]])

    def encoded(*values):
        return Vector(F, values).to_bytes("big")

    assert bytes(A) == A.tobytes() == A.T.tobytes("F") == A.T.tobytes("A") == encoded(1, 2, 3, -1)
    assert bytes(A.T) == A.T.tobytes(order="K") == A.tobytes("F") == encoded(1, 3, 2, -1)
    assert A[1, 1].tobytes() == encoded(-1) and bytes(A[:0]) == b""
    readers = [hashlib.sha256, memoryview, bytearray, io.BytesIO().write, lambda x: x.data]
    for value in A, A[0], A[0, 0], A[0, 0] + 1, Vector(F, [1])[0]:
        for read in readers:
            with pytest.raises(TypeError, match="Transcript"):
                read(value)


def test_every_call_gives_a_new_scalar_of_the_usual_dtype():
    for F in BN254, GF(17), GF(BABYBEAR):
        v, f, H = Vector(F, [1, 2, 3, 4]), Poly(F, [1, 2]), Domain(F, 4)
        scalars = [v[0], v[-1], v[np.int8(1)], *v, v.sum(), v.prod(), v.dot(v), f(2), *H, H[1]]
        scalars += [H.root, H.offset, H.vanishing_at(2), H.evaluate_at(v, 2), Column(H, v)(2)]
        scalars += [multilinear.evaluate(v, [2, 3]), opening_quotient(f, 2).value]
        scalars += [Transcript(F, "").challenge(), sequences.recurrence_term(F, [0, 1], [1, 1], 9)]
        assert {(type(z), z.dtype, z.shape) for z in scalars} == {(F, F(0).dtype, ())}
        first = v[0]
        first *= 5
        assert (v[0], first) == (1, 5)


def test_which_classes_are_extended():
    """Each generator has a class of its own, so these are new to the process."""
    generators = (pow(3, k, M521) for k in (101, 103, 107))
    passed, asked_for, pickled = (
        galois.GF(M521, 1, primitive_element=g, verify=False) for g in generators
    )
    data = pickle.dumps(Vector(pickled, [3]))
    assert Vector(passed, [3])[0] * passed(2) == Poly(passed, [0, 2])(3) == 6
    for F in passed, asked_for, pickled:
        with pytest.raises(TypeError):
            F(3) + 1
    assert GF(M521, primitive_element=asked_for.primitive_element) is asked_for
    loaded = pickle.loads(data)
    assert asked_for(3) + 1 == 4 and pickled(3) + 1 == 4
    assert loaded.field is pickled
    assert "__add__" not in vars(passed)


def test_numpy_finds_no_scalars_close():
    K = GF(257)
    for function in np.isclose, np.allclose:
        for pair in (K(201), K(200)), (BN254(1), 1), (1, BN254(1)):
            with pytest.raises(TypeError, match="use =="):
                function(*pair)


def test_an_install_with_no_kernel():
    code = """
import sys
sys.modules["zkpoly._kernel._native"] = None
from zkpoly import BN254 as F
print(bytes(1 - F(0)).hex())
"""
    assert run_python("-c", code).strip() == "00" * 31 + "01"


def test_bytes_of_a_sequence_names_the_right_call():
    K = GF(257)
    for value, call in [
        (Vector(BN254, [1, 300]), "v.to_bytes"),
        (Vector(K, [1, 256]), "v.to_bytes"),
        (Domain(BN254, 2**28), "H.points.to_bytes"),
        (Domain(K, 2), "H.points.to_bytes"),
        (Poly(K, [1]), "f.coeffs.to_bytes"),
        (SparseMatrix(K, [[1]]), "pickle"),
    ]:
        with pytest.raises(TypeError, match=f"{type(value).__name__}: use {call}"):
            bytes(value)
    assert bytes(Vector(K, [1, 255])) == b"\x01\xff" and bytes(Vector(BN254, [])) == b""
    assert bytes(Domain(GF(17), 2)) == b"\x01\x10"


def test_a_matrix_is_no_sequence_of_scalars():
    M = SparseMatrix(BN254, [[1, 2]])
    for call in lambda: Vector(BN254, M), lambda: Poly.x(BN254)(M), lambda: Domain(BN254, 2).ntt(M):
        with pytest.raises(TypeError, match="sequence of scalars, not <SparseMatrix"):
            call()


def test_a_foreign_polynomial_is_no_sequence_of_points():
    X = Poly.x(BN254)
    for theirs in flint.fmpz_poly([0, 2]), np.polynomial.Polynomial(np.array([0, 2], object)):
        for call in [
            X * X,
            lambda g: Poly.from_roots(BN254, g),
            lambda g: vanishing_quotient(X, g),
            lambda g: opening_quotient(X, g),
            lambda g: Poly.interpolate(BN254, g, [1, 2]),
            Vector(BN254, [0, 2]).index,
            lambda g: Poly.combine([X, X], g),
            lambda g: multilinear.eq_table(BN254, g),
            lambda g: multilinear.evaluate(Vector(BN254, range(4)), g),
        ]:
            with pytest.raises(TypeError, match="give Poly its coefficients"):
                call(theirs)
        assert (X * X)(Poly(BN254, theirs)) == 4 * X * X


def test_a_copy_leaves_a_class_alone_that_was_only_passed_in():
    # No other test may give this prime to `GF`, which would extend the class for good.
    K = galois.GF(2**107 - 1, primitive_element=3, verify=False)
    for original in Vector(K, [1, 2]), Poly(K, [1, 2]), Domain(K, 2), SparseMatrix(K, [[1]]):
        for twin in copy.copy(original), copy.deepcopy(original):
            assert twin == original and twin is not original and twin.field is K
    with pytest.raises(TypeError):
        1 - K(2)
