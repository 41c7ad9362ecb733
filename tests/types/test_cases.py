"""Small worked examples, each of a kind of fault that a round trip would not reveal."""

import galois
import numpy as np
import pytest
from oracles import BN, field, ints, poly

from zkpoly import (
    BN254,
    Domain,
    DomainError,
    FieldMismatchError,
    FormatError,
    NotDivisibleError,
    Vector,
    divide,
    opening_quotient,
    series,
    vanishing_quotient,
)

pytestmark = pytest.mark.usefixtures("backend", "both_cutoffs")

CUBIC = [1, 2, 3, 4]
ON_SUBGROUP, ON_COSET = [10, 6, 15, 7], [6, 8, 16, 8]


def domain(size=4, **options):
    return Domain(field(17), size, **options)


def divided(f, g, p=17):
    """(q, r), on which all the methods must agree."""
    first, *others = (divide(poly(p, f), poly(p, g), method=m) for m in ("auto", "newton", "long"))
    assert others == [first, first]
    return tuple(map(ints, first))


def test_a_coset_is_not_its_subgroup():
    H, C = domain(), domain(offset=3)
    assert (H.points.tolist(), C.points.tolist()) == ([1, 13, 16, 4], [3, 5, 14, 12])
    assert (H.ntt(CUBIC).tolist(), C.ntt(CUBIC).tolist()) == (ON_SUBGROUP, ON_COSET)
    assert list(map(ints, C.divide_by_vanishing(poly(17, [4, 4, 0, 0, 1, 1])))) == [[1, 1], []]
    assert H.evaluate(poly(17, [*CUBIC, 5])).tolist() == [15, 11, 3, 12]
    assert C.evaluate(poly(17, [*CUBIC, 5])).tolist() == [3, 5, 13, 5]


def test_points_where_a_formula_would_divide_by_zero():
    H, C = domain(), domain(offset=3)
    assert C.lagrange_at(5).tolist() == [0, 1, 0, 0]
    assert C.lagrange_at(1).tolist() == [1, 15, 9, 10]
    assert H.lagrange_at(2).tolist() == [8, 6, 3, 1]
    assert [int(C.evaluate_at(ON_COSET, z)) for z in (14, 0)] == [16, 1]
    value, quotient = opening_quotient(ON_SUBGROUP, 16, domain=H)
    assert (int(value), quotient.tolist()) == (15, [6, 3, 8, 12])
    value, quotient = opening_quotient(poly(17, CUBIC), 0)
    assert (int(value), ints(quotient)) == (1, [2, 3, 4])
    value, quotient = opening_quotient(poly(17, CUBIC), [1, 2])
    assert (value.tolist(), ints(quotient)) == ([10, 15], [15, 4])


def test_lengths_are_padded_but_never_cut():
    assert domain(8).ntt(CUBIC).tolist() == [10, 16, 6, 11, 15, 13, 7, 15]
    assert domain().intt([5] * 4).tolist() == [5, 0, 0, 0]
    with pytest.raises(DomainError, match="5 coefficients"):
        domain().ntt([*CUBIC, 5])
    with pytest.raises(DomainError, match="not 3"):
        domain().intt(CUBIC[:3])


def test_domains_that_do_not_exist():
    square = galois.GF(BN, primitive_element=4, verify=False)
    for attempt, cause in [
        (lambda: domain(32), "16 points"),
        (lambda: Domain(BN254, 2**29), r"2\^28"),
        (lambda: domain(6), "4 and 8"),
        (lambda: domain(root=16), "order 4"),
        (lambda: domain(offset=0), "offset"),
        (lambda: Domain(square, 8), "primitive element 4"),
    ]:
        with pytest.raises(DomainError, match=cause):
            attempt()


def test_the_smallest_shapes():
    assert domain(1).ntt([5]).tolist() == [5]
    assert list(map(ints, domain(1).divide_by_vanishing(poly(17, CUBIC)))) == [[9, 7, 4], [10]]
    total = poly(17, [1, 2, 3]) + poly(17, [0, 0, 14])
    assert (ints(total), total.degree) == ([1, 2], 1)
    assert divided(CUBIC, [1, 1, 0, 0]) == ([3, 16, 4], [15])
    assert divided(CUBIC, [3]) == ([6, 12, 1, 7], [])
    assert divided([], CUBIC) == ([], [])
    assert divided([1, 2], CUBIC) == ([], [1, 2])
    with pytest.raises(ZeroDivisionError):
        divided(CUBIC, [0])


def test_reversal_keeps_the_zeros_of_a_monomial():
    assert divided([0] * 600 + [1], [0] * 300 + [1], BN) == ([0] * 300 + [1], [])
    assert divided([0, 0, 0, 0, 0, 2, 5, 3], [0, 0, 1, 1], BN) == ([0, 0, 0, 2, 3], [])


@pytest.mark.parametrize("method", ["auto", "cc11", "halving", "recurrence"])
def test_series_inverses(method):
    for p, f, n, expected in [
        (17, [3], 4, [6]),
        (17, [2, 1], 3, [9, 4, 15]),
        (17, [1, 0, 1], 8, [1, 0, 16, 0, 1, 0, 16]),
        (7, [1, 2, 3, 2], 10, [1, 5, 1, 2, 4, 5, 2, 1, 3, 1]),
    ]:
        assert ints(series.inverse(poly(p, f), n, method=method)) == expected
    with pytest.raises(ZeroDivisionError):
        series.inverse(poly(17, [0, 1]), 4, method=method)


def test_failures_say_where():
    with pytest.raises(NotDivisibleError, match="row 2") as caught:
        vanishing_quotient(poly(17, [12, 4, 13, 4, 1]), domain())
    assert caught.value.rows == [2]
    with pytest.raises(ZeroDivisionError, match="index 1"):
        Vector(field(17), [2, 0, 3]).inverse()


def test_root_and_order_permute_the_values():
    assert domain(root=4).ntt(CUBIC).tolist() == [10, 7, 15, 6]
    H = domain(order="bit-reversed")
    assert (H.points.tolist(), H.ntt(CUBIC).tolist()) == ([1, 16, 13, 4], [10, 15, 6, 7])


def test_numbers_lose_no_digits():
    word, holder = np.int64(2**40), np.empty(1, object)
    holder[0] = word
    for source in ([word], np.array([word]), holder):
        assert (Vector(BN254, source) ** 2).tolist() == [2**80]
        assert ints(poly(BN, source) * word) == [2**80]
    assert Vector(field(17), [-1, -5]).tolist() == [16, 12]
    with pytest.raises(FormatError, match="is 17"):
        Vector.from_bytes(field(17), bytes([17]), "big")


def test_galois_scalars_are_mutable_and_know_their_field():
    H = domain()
    root = H.root
    root *= root
    assert (int(root), int(H.root)) == (16, 13)
    total = field(17)(0)
    total += poly(17, CUBIC)
    assert ints(total) == CUBIC
    with pytest.raises(FieldMismatchError, match=r"GF\(17\) and GF\(7\)"):
        Vector(field(17), [1, field(7)(2)])
