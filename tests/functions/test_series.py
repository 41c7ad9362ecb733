"""Power series against FLINT and against their Taylor coefficients."""

from itertools import product as pairs
from math import comb, factorial, gcd

import pytest
from oracles import (
    BLS,
    BN,
    SOME_PRIMES,
    Inputs,
    add,
    around,
    field,
    flinty,
    ints,
    inverse,
    on,
    poly,
    product,
    trim,
)

from zkpoly import GF, Poly, series
from zkpoly._algorithms import cutoffs

ANALYTIC = ["exp", "sin", "cos", "tan", "asin", "atan", "sinh", "cosh", "tanh", "asinh", "atanh"]


def taylor(name, p, n):
    """The first n coefficients of a function at 0; for the logarithm, at 1."""
    if name in ("tan", "tanh"):
        sine, cosine = (taylor(part + name[3:], p, n) for part in ("sin", "cos"))
        return product(p, sine, inverse(p, cosine, n))[:n] if n else []

    def fraction(k):
        sign, odd = (-1) ** (k // 2), k % 2
        if name in ("asin", "asinh"):
            top = odd * comb(k - odd, k // 2) * (sign if name == "asinh" else 1)
            return top, 2 ** (k - odd) * k
        return {
            "exp": (1, factorial(k)),
            "log": ((-1) ** (k + 1) if k else 0, k),
            "sin": (odd * sign, factorial(k)),
            "cos": ((1 - odd) * sign, factorial(k)),
            "sinh": (odd, factorial(k)),
            "cosh": (1 - odd, factorial(k)),
            "atan": (odd * sign, k),
            "atanh": (odd, k),
        }[name]

    return [top and top * pow(bottom, -1, p) % p for top, bottom in map(fraction, range(n))]


def substituted(p, outer, f, n):
    total, inner = flinty(p, []), flinty(p, f)
    for coefficient in reversed(outer):
        total = total.mul_low(inner, n) + coefficient
    return ints(total)


def powered(p, f, k, n):
    if k < 0:
        return powered(p, inverse(p, f, n), -k, n)
    result, base = flinty(p, [1]), flinty(p, f)
    for bit in bin(k)[2:]:
        result = result.mul_low(result, n)
        result = result.mul_low(base, n) if bit == "1" else result
    return ints(result)


def derivative(p, f):
    return trim(k * c % p for k, c in enumerate(f))[1:]


@on(*SOME_PRIMES)
def test_functions_have_their_taylor_series(backend, both_cutoffs, p):
    draw = Inputs(p)
    for name, n in pairs([*ANALYTIC, "log"], (0, 1, 2, 3, 4, 7, 17)):
        if n > p:
            continue
        for tail in ([], draw.units(1), draw.units(n + 2)):
            f = poly(p, [int(name == "log"), *tail])
            expected = substituted(p, taylor(name, p, n), [0, *tail], n)
            assert ints(getattr(series, name)(f, n)) == expected, (name, n, tail)


@on(BN)
def test_functions_above_the_cutoffs(backend, p):
    f, n = [0, *Inputs(p).units(150)], 131
    for name in ANALYTIC:
        expected = substituted(p, taylor(name, p, n), f, n)
        assert ints(getattr(series, name)(poly(p, f), n)) == expected, name


@on(10**9 + 7, BN)
def test_exp_log_and_sqrt_at_every_precision(backend, both_cutoffs, p):
    draw = Inputs(p)
    for n in [*range(1, 27), *around(128, 192), 2 * cutoffs.DOT_PRODUCT_LENGTH + 1]:
        f = [0, *draw.elements(n + 1)]
        g = ints(series.exp(poly(p, f), n))
        assert g[0] == 1
        assert len(g) <= n
        assert derivative(p, g) == trim(product(p, g, derivative(p, f))[: n - 1]), n
        assert ints(series.log(poly(p, g), n)) == trim(f[:n]), n
        assert ints(series.sqrt(poly(p, product(p, g, g)), n)) == g, n


@on(*SOME_PRIMES)
def test_powers(backend, both_cutoffs, p):
    draw, edge = Inputs(p), 2**cutoffs.POWER_BY_SQUARING_BITS
    small = [0, 1, 2, 3, -1, -2, edge - 1, edge, 1 - edge, -edge]
    for k, n in [*pairs(small, (0, 1, 2, 7, 19)), *pairs([p, -p, p + 1, p * p, 10**30], (1, 11))]:
        shapes = [[draw.unit()], [draw.unit(), *draw.elements(n + 1)]]
        if k >= 0:
            shapes += [[], [0, 0, *draw.units(3)]]
        for f in shapes:
            assert ints(series.power(poly(p, f), k, n)) == powered(p, f, k, n), (f, k, n)


@on(*SOME_PRIMES)
def test_roots_of_powers(backend, both_cutoffs, p):
    draw = Inputs(p)
    for k, zeros in pairs((1, 2, 3, 4, 6, 7, 9, 14, 16), (0, 2)):
        g = [0] * zeros + draw.units(4)
        f = ints(flinty(p, g) ** k)
        count = gcd(k, p - 1)
        unities = {pow(x, (p - 1) // count, p) for x in range(1, min(p, 60))}
        unities = {pow(u, i, p) for u in unities for i in range(count)}
        assert len(unities) == count
        unity = min(unities, key=lambda u: u * g[zeros] % p)
        for n in (0, 1, 3, 12):
            expected = trim(unity * c % p for c in g[:n])
            assert ints(series.root(poly(p, f), k, n)) == expected, (g, k, n)


@on(3, 7, BLS, BN)
def test_roots_that_never_end(backend, both_cutoffs, p):
    draw = Inputs(p)
    for k, n in pairs((2, 5, 8, 10**20 + 3), (1, 2, 10, 50)):
        f = [1, *draw.elements(n)]
        g = ints(series.root(poly(p, f), k, n))
        assert (g[0], powered(p, g, k, n)) == (1, trim(f[:n]))
        assert len(g) <= n


@on(2, 7, 17)
def test_every_root_of_every_constant(backend, p):
    for k, c in pairs(range(1, 2 * p), range(1, p)):
        roots = [x for x in range(p) if pow(x, k, p) == c]
        if roots:
            assert ints(series.root(poly(p, [c]), k, 2)) == roots[:1]
        else:
            with pytest.raises(ValueError, match="lowest coefficient"):
                series.root(poly(p, [c]), k, 2)


@pytest.mark.parametrize(("p", "k"), [(998244353, 2**20), (BN, 2**17), (BN, 2**28), (BN, BN - 1)])
def test_the_least_of_very_many_roots(p, k):
    assert ints(series.root(poly(p, [1]), k, 1)) == [1]
    if k <= 2**17:
        x, unity = 7**90 % p, pow(5, (p - 1) // k, p)
        f, least = poly(p, [pow(x, k, p)]), x
        for _ in range(k):
            x = x * unity % p
            least = min(least, x)
    elif p < 2**32:
        f = poly(p, [pow(123456789, k, p)])
        least = next(x for x in range(p) if [pow(x, k, p)] == ints(f))
    else:
        f, least = poly(p, [pow(2, k, p)]), 1 if k == p - 1 else 2
    assert ints(series.root(f, k, 1)) == [least]


@pytest.mark.parametrize("n", [0, 1, 3, 9])
def test_roots_belong_to_the_exact_series(backend, n):
    assert not series.sqrt(poly(BN, []), n)
    for p, f, k, cause in [
        (BN, [0, 0, 0, 0, 0, 1], 2, "lowest degree, 5"),
        (BN, [0] * 20 + [5], 2, "lowest coefficient, 5"),
        (7, [1, *[0] * 19, 1], 7, "p = 7"),
        (2, [1, 0, 1, 0, 1], 4, "p = 2"),
        (BN, [1], 0, "k must be"),
    ]:
        with pytest.raises(ValueError, match=cause):
            series.root(poly(p, f), k, n)


@on(2, 7, 10**9 + 7, BN)
def test_newton_solves_a_cubic(backend, both_cutoffs, p):
    draw = Inputs(p)
    X = Poly.x(field(p))
    for n in (0, 1, 2, 3, 8, 9, 37):
        y = trim(draw.elements(n + 1))
        constant = poly(p, add(p, y, [0, *ints(flinty(p, y) ** 3)]))
        solution = series.newton(
            field(p),
            lambda y, m, constant=constant: y + X * y**3 - constant + X**m,  # junk from X^m on
            lambda y, m: 1 + 3 * X * y**2 + X**m,
            y[0] if y else 0,
            n,
        )
        assert ints(solution) == trim(y[:n])


def test_newton_refusals():
    F = field(BN)
    X = Poly.x(F)
    with pytest.raises(ValueError, match="no simple root: phi"):
        series.newton(F, lambda y, m: y * y - 1 - X, lambda y, m: 2 * y, 2, 5)
    with pytest.raises(ValueError, match="no simple root: dphi"):
        series.newton(F, lambda y, m: y * y - X, lambda y, m: 2 * y, 0, 5)
    for n in (2, 5):
        with pytest.raises(ValueError, match="not the derivative"):
            series.newton(F, lambda y, m: y * y - 1 - X, lambda y, m: 3 * y, 1, n)


@pytest.mark.parametrize("name", [*ANALYTIC, "log"])
def test_function_refusals(name):
    function, constant = getattr(series, name), int(name == "log")
    for wrong, n in pairs(([2, 1], [1 - constant]), (0, 4)):
        with pytest.raises(ValueError, match=f"{name} needs the constant term {constant}"):
            function(poly(BN, wrong), n)
    with pytest.raises(ValueError, match="division by p"):
        function(poly(7, [constant, 1]), 8)
    with pytest.raises(ValueError, match="precision"):
        function(poly(BN, [constant, 1]), -1)
    with pytest.raises(TypeError, match="precision"):
        function(poly(BN, [constant, 1]), 2.0)
    with pytest.raises(TypeError, match="must be a Poly"):
        function([constant, 1], 2)


@pytest.mark.parametrize("f", [[], [0, 1]])
@pytest.mark.parametrize("n", [0, 1, 4])
def test_no_inverse_without_a_constant_term(f, n):
    f = poly(BN, f)
    for attempt in [
        lambda: series.inverse(f, n),
        lambda: series.inverse(f, n, method="recurrence"),
        lambda: series.divide(f, f, n),
        lambda: series.power(f, -1, n),
    ]:
        with pytest.raises(ZeroDivisionError, match="constant term 0"):
            attempt()


def test_too_many_roots_to_compare_are_refused():
    F, k = GF("stark252"), 2**40
    with pytest.raises(ValueError, match="too many"):
        series.root(Poly(F, [pow(7**80, k, F.order)]), k, 1)
