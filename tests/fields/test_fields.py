"""Named fields, fields of other primes, and the errors."""

import math
import platform
import sys

import flint
import galois
import numpy as np
import pytest
from backends import forget_kernels
from oracles import BLS, BN, BW6, FULL_WITH_ROOTS, GOLDILOCKS, GRUMPKIN, M521, field

import zkpoly
from zkpoly import BLS12_381, BN254, GF, Domain, DomainError, FieldMismatchError, Poly, Vector
from zkpoly._kernel import _native, preferred_backend

# The modulus, the generator and the 2-adicity.
NAMED = {
    "bn254": (BN, 5, 28),
    "bls12-381": (BLS, 7, 32),
    "bls12-377": (
        8444461749428370424248824938781546531375899335154063827935233455917409239041,
        22,
        47,
    ),
    "pallas": (
        28948022309329048855892746252171976963363056481941647379679742748393362948097,
        5,
        32,
    ),
    "vesta": (28948022309329048855892746252171976963363056481941560715954676764349967630337, 5, 32),
    "grumpkin": (GRUMPKIN, 3, 1),
    "bw6-761": (BW6, 15, 46),
    "stark252": (2**251 + 17 * 2**192 + 1, 3, 192),
    "goldilocks": (GOLDILOCKS, 7, 32),
    "babybear": (15 * 2**27 + 1, 31, 27),
    "koalabear": (127 * 2**24 + 1, 3, 24),
}


@pytest.mark.parametrize("name", NAMED)
def test_named_fields(name):
    (p, generator, adicity), F = NAMED[name], GF(name)
    assert issubclass(F, galois.FieldArray)
    assert (F.order, int(F.primitive_element)) == (p, generator)
    for spelling in (p, name.upper(), name.replace("-", "_"), name.replace("-", "").title()):
        assert GF(spelling) is F
    assert int(Domain(F, 2**adicity).root) == pow(generator, (p - 1) >> adicity, p)
    with pytest.raises(DomainError, match=rf"2\^{adicity} "):
        Domain(F, 2 ** (adicity + 1))


def test_the_generator_of_bw6_761_is_its_least():
    primes = [2, 3, 7, 13, 53, 409, 499, 2557, 6633514200929891813]
    primes.append((BW6 - 1) // (2**45 * math.prod(primes)))
    assert all(flint.fmpz(r).is_probable_prime() and (BW6 - 1) % r == 0 for r in primes)
    generators = [g for g in range(1, 16) if all(pow(g, (BW6 - 1) // r, BW6) != 1 for r in primes)]
    assert generators == [int(GF("bw6-761").primitive_element)]


def test_a_base_field_is_a_mistake_unless_it_has_a_name():
    with pytest.raises(DomainError, match=r"^grumpkin .*need no domain.*if you meant") as error:
        Domain(GF("grumpkin"), 4)
    assert "belong" not in str(error.value)
    seed = -0xD201000000010000  # of BLS12-381
    base = (seed - 1) ** 2 * BLS // 3 + seed
    with pytest.raises(DomainError, match=r'belong in its scalar field, GF\("bls12-381"\)'):
        Domain(GF(base, primitive_element=2), 4)


def test_aliases():
    assert BN254 is GF("bn254") is GF("bn128") is GF("alt_bn128") is GF("Alt-BN128")
    assert BLS12_381 is GF("bls12-381")
    assert GF(np.uint64(GOLDILOCKS)) is GF("goldilocks")


@pytest.mark.parametrize("p", [2, 3, 7, 17, 998244353, 10**9 + 7, 2**89 - 1, 2**127 - 1])
def test_other_primes_get_their_least_primitive_root(p):
    primes = [int(r) for r, _ in flint.fmpz(p - 1).factor()]
    least = next(g for g in range(1, p) if all(pow(g, (p - 1) // r, p) != 1 for r in primes))
    assert (GF(p).order, int(GF(p).primitive_element)) == (p, least)


def test_a_hard_prime_needs_its_generator():
    hard = 2 * (2**107 - 1) * (2**127 - 1)
    p = next(hard * k + 1 for k in range(1, 999) if flint.fmpz(hard * k + 1).is_probable_prime())
    least = next(g for g in range(2, p) if pow(g, (p - 1) // 2, p) != 1)
    with pytest.raises(ValueError, match=rf"power of two.*primitive_element={least}$"):
        GF(p)
    assert int(Domain(GF(p, primitive_element=least), 2).root) == p - 1


def test_a_given_generator():
    for generator in (7, 7 - BN, np.int8(7), BN254(7)):
        assert int(GF("bn254", primitive_element=generator).primitive_element) == 7
    assert int(BN254.primitive_element) == 5
    with pytest.raises(FieldMismatchError):
        GF("bn254", primitive_element=GF(17)(7))
    for p, square in [(BN, 4), (BN, 0), (BN, 1), (17, 2), (2, 0)]:
        with pytest.raises(ValueError, match="square"):
            GF(p, primitive_element=square)
    with pytest.raises(ValueError, match="does not generate"):
        GF(7, primitive_element=6)


@pytest.mark.parametrize("n", [-7, 0, 1, 4, 561, 3215031751, BN * BLS, 2**256])
def test_composites(n):
    with pytest.raises(ValueError, match="not a prime"):
        GF(n)
    with pytest.raises(ValueError, match="not a prime"):
        GF(n, primitive_element=3)


def test_what_is_no_field():
    with pytest.raises(ValueError, match=r"unknown field 'bn255'.*bn254"):
        GF("bn255")
    with pytest.raises(TypeError, match="float"):
        GF(17.0)
    for wrong in (17, "bn254", None, int, BN254(1), galois.FieldArray):
        for make in (Vector.zeros, Poly.random, Domain):
            with pytest.raises(TypeError, match="galois class"):
                make(wrong, 1)


def test_backend_names(backend):
    for p in (3, BN, FULL_WITH_ROOTS):
        assert zkpoly.backend(field(p)) == backend
    assert zkpoly.backend(field(2)) == zkpoly.backend(field(M521)) == "python"


def test_a_back_end_that_lacks_a_prime_gives_the_next_that_has_it(backend):
    expected = {"avx512": "avx2", "avx512-model": "avx2-model"}.get(backend, backend)
    for p in 2**256 + 297, 2**384 - 317:  # These are the first and the last prime of six words.
        assert zkpoly.backend(field(p)) == expected
    assert zkpoly.backend(field(2**384 + 231)) == "python"


@pytest.mark.parametrize(
    ("system", "release", "is_safe"),
    [
        ("Darwin", "19.6.0", False),
        ("Darwin", "21.2.0", False),
        ("Darwin", "21.3.0", True),
        ("Darwin", "21.10.0", True),
        ("Linux", "5.15.0-91-generic", True),
    ],
)
def test_avx512_is_left_out_where_a_signal_can_clear_its_masks(
    monkeypatch, request, system, release, is_safe
):
    offered = [(name, "", True) for name in ("avx512ifma", "avx512", "avx2", "portable")]
    monkeypatch.setattr(_native, "backends", lambda: offered)
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "release", lambda: release)
    request.addfinalizer(forget_kernels)
    monkeypatch.delenv("ZKPOLY_BACKEND", raising=False)
    forget_kernels()
    assert preferred_backend() == ("avx512ifma" if is_safe else "avx2")
    monkeypatch.setenv("ZKPOLY_BACKEND", "avx512")
    forget_kernels()
    if is_safe:
        assert preferred_backend() == "avx512"
    else:
        with pytest.raises(ValueError, match=r"unsafe before macOS 12\.2"):
            preferred_backend()


def test_error_classes():
    assert issubclass(zkpoly.ZkpolyError, Exception)
    for error, builtin in [
        (zkpoly.FieldMismatchError, TypeError),
        (zkpoly.DomainError, ValueError),
        (zkpoly.NotDivisibleError, ValueError),
        (zkpoly.FormatError, ValueError),
    ]:
        assert issubclass(error, zkpoly.ZkpolyError)
        assert issubclass(error, builtin)


def test_extension_fields_are_refused():
    G = galois.GF(4, irreducible_poly=7, primitive_element=2, verify=False)
    with pytest.raises(ValueError, match="only prime fields"):
        Vector(G, [1])
    with pytest.raises(FieldMismatchError):
        Vector(field(2), [G(1)])


def test_a_large_square_in_the_group_order():
    r = 2**61 - 1
    p = next(k * r * r + 1 for k in range(2, 999) if flint.fmpz(k * r * r + 1).is_probable_prime())
    primes = [r, *(int(s) for s, _ in flint.fmpz((p - 1) // r**2).factor())]
    least = next(g for g in range(2, p) if all(pow(g, (p - 1) // s, p) != 1 for s in primes))
    assert int(GF(p).primitive_element) == least


def test_a_number_too_long_for_str():
    for number in 10**5000 + 1, "1" + "0" * 4999 + "1", -(10**5000) - 1:
        with pytest.raises(ValueError, match=r"^-?10+\.\.\.0+1 is not a prime"):
            GF(number)
    with pytest.raises(ValueError, match=r"at least 0, not -10+\.\.\.0+$"):
        zkpoly.Vector.zeros(GF(17), -(10**5000))
    with pytest.raises(zkpoly.DomainError, match=r"no domain of size 100000\.\.\.0000"):
        zkpoly.Domain(GF(17), 10**5000)
    with pytest.warns(UserWarning, match=r"equals 100000\.\.\.0000"):
        assert GF(17)(1) != 10**5000


@pytest.mark.skipif(not hasattr(sys, "set_int_max_str_digits"), reason="there is no limit")
def test_a_prime_too_long_for_str():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        with pytest.raises(ValueError, match=r"the prime \d+\.\.\.\d+ is too long"):
            GF(2**2203 - 1)
    finally:
        sys.set_int_max_str_digits(limit)
