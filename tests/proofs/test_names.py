"""Formulas as text, and the cells in the error of a constraint that fails."""

import pickle
import re
from math import prod

import dask
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import BN, Inputs, domain_points, spy, value

from zkpoly import BN254 as F
from zkpoly import GF, Column, Domain, NotDivisibleError, Poly, Vector, vanishing_quotient
from zkpoly._proofs import cells, notation

H, X = Domain(F, 8), Poly.x(F)


def named(names, domain=H):
    return [Column(domain, Vector.random(F, domain.size, seed=ord(n)), name=n) for n in names]


def error_of(numerator, domain=H, **options):
    with pytest.raises(NotDivisibleError) as caught:
        vanishing_quotient(numerator, domain, **options)
    return caught.value


def cells_of(error):
    return dict(re.findall(r"^ +(\S+) = (\S+)$", str(error), re.MULTILINE))


@pytest.mark.parametrize("method", ["auto", "long"])
def test_the_whole_message(backend, method):
    a = Column(H, [1, 2, 3, 5, 6, 7, 8, 9], name="a")
    step = Column(H, [1] * 7 + [0], name="q") * (a.rotate(1) - a - 1)
    error = error_of({"fine": a - a, "step": step}, challenge=2, method=method)
    assert str(error).splitlines() == [
        "the constraint 'step' is not zero at row 2",
        "  q * (a.rotate(1) - a - 1)",
        "  at row 2:",
        "    q = 1",
        "    a.rotate(1) = 5",
        "    a = 3",
    ]
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.rows, copy.constraint) == (str(error), [2], "step")


@pytest.mark.parametrize(
    "text",
    [
        "a * b - c",
        "-a * b + 1",
        "a - (b - c)",
        "3 * (a + b)**2 * c / 2",
        "(a - 1) * (b + 5 * X).rotate(-2)",
        "a**5 - 2**64 * b.rotate(1)",
    ],
)
def test_a_formula_reads_as_it_was_written(text):
    e = eval(text, dict(zip("abc", named("abc"), strict=True)), {"X": X})
    assert str(e) == text and text in repr(e)


@pytest.mark.parametrize(
    ("top", "start"), [(4, "4 * a"), (1, "a"), (-1, "-a"), (-4, "-4 * a"), (F(2) ** -1, "a / 2")]
)
def test_a_poly_of_a_column_starts_with_a_plain_coefficient(top, start):
    assert str(Poly(F, [1, 2, top])(*named("a"))) == f"({start} + 2) * a + 1"


SOURCES = st.recursive(
    st.sampled_from(["a", "b", "(a * X)", "(b - 0)", "(a + -3)", "(b * 0)", "(a**0)"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds(
            str.format,
            st.sampled_from(["(-{})", "({}**3)", "{}.rotate(-1)", "({} / 3)", "(-7 * {})"]),
            inner,
        )
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(source=SOURCES, K=st.sampled_from([F, GF(17)]))
def test_a_formula_is_python_for_the_same_polynomial(source, K):
    domain = Domain(K, 4)
    scope = {n: Column(domain, Vector.random(K, 4, seed=ord(n)), name=n) for n in "ab"}
    e = eval(source, scope, {"X": Poly.x(K)})
    # A bare number has no `rotate`, and Python would divide two integers as floats.
    if not re.search(r"\.\.\.|[\d)]/\d|\([^a-zX]*\)(\.| /)", str(e)):
        again = eval(str(e), scope, {"X": Column(domain, Poly.x(K))})
        assert (e - again).to_poly() == 0


@pytest.mark.parametrize(
    "shape", [{"size": 8}, {"size": 8, "offset": 3, "order": "bit-reversed"}, {"size": 6}]
)
def test_the_cells_of_every_kind_of_column(backend, shape):
    domain, draw = Domain(F, **shape), Inputs(BN)
    points = domain_points(BN, domain.size, shape.get("offset", 1), domain.order)
    blinded, low = draw.coeffs(11), draw.coeffs(domain.size)
    values = [value(BN, low, x) for x in points]
    columns = {
        "values": (low, Column(domain, values, name="values")),
        "kept": (low, Column(domain, values, name="kept", keep=True)),
        "blinded": (blinded, Column(domain, Poly(F, blinded), name="blinded")),
        "line": ([4, 5], Column(domain, 4 + 5 * X, name="line")),
        "seven": ([7], Column(domain, Poly(F, [7]), name="seven")),
    }
    product = prod(c * c.rotate(1).rotate(-3) for _, c in columns.values()) * X
    row = 3
    expected = {"L_3": 1, "X": points[row]}
    for name, (coeffs, _) in columns.items():
        before = points[row] * pow(int(domain.root), -2, BN)
        expected[name] = value(BN, coeffs, points[row])
        expected[f"{name}.rotate(-2)"] = value(BN, coeffs, before)
    shown = cells_of(error_of(Column.lagrange(domain, row) * product, domain))
    assert {name: int(text) % BN for name, text in shown.items()} == expected


def test_equal_columns_keep_their_own_names_and_others_get_placeholders():
    a, b, taken = (Column(H, range(1, 9), name=name) for name in ("a", "b", "column1"))
    f, short = X**5 + 1, Column(H, X + 1)
    error = error_of(a * b * f + taken * Column(H, [9] * 8) + short * f)
    assert "  a * b * column2 + column1 * column3 + column4 * column2\n" in str(error)
    assert list(cells_of(error).values()) == ["1", "1", "2", "1", "9", "2"]


def test_a_bundled_constraint_shows_its_own_formula():
    a = Column(H, [0, 1, 2, 3, 4, -1, 6, 7], name="a")
    error = error_of({i: Column.lagrange(H, i) * (a - i) for i in range(8)}, challenge=3)
    assert "L_5 * (a - 5)" in str(error) and cells_of(error) == {"L_5": "1", "a": "-1"}


def test_a_lazy_column_is_not_loaded_again_for_its_cell():
    loads = []
    lazy = Column(H, dask.delayed(lambda: loads.append(1) or [1] * 8)(), name="lazy")
    with dask.config.set(scheduler="synchronous"):
        error = error_of(lazy - Column(H, range(8), name="local"))
    assert "lazy - local" in str(error) and cells_of(error) == {"local": "0"} and loads == [1]


def repeated(step, times):
    def build(a):
        e = a
        for i in range(times):
            e = step(e, a, i)
        return e

    return build


HUGE = {
    "a long sum": lambda a: sum(Column(H, [i + 1] * 8) for i in range(1500)) - a,
    "a long product": lambda a: prod(a - i for i in range(1500)),
    "Horner's rule": repeated(lambda e, a, i: e * a + i, 1500),
    "doublings": repeated(lambda e, a, i: e + e, 200),
    "squarings": repeated(lambda e, a, i: e * e, 15000),
    "rotations": repeated(lambda e, a, i: e * e + e.rotate(3**i), 200),
    "long names": lambda a: sum(Column(H, [1] * 8, name="n" * 999 + str(i)) for i in range(99)),
}


@pytest.mark.parametrize("build", HUGE.values(), ids=HUGE)
def test_a_huge_expression_stays_short(build):
    e = build(*named("a"))
    assert len(repr(e)) < 700
    lines = str(error_of(e)).splitlines()
    assert len(lines) < 32 and max(map(len, lines)) < 120


def test_the_search_for_cells_ends_on_a_domain_with_many_rows(monkeypatch):
    monkeypatch.setattr(cells, "_MOST_VISITED", 500)
    domain = Domain(F, 1024)
    e = repeated(lambda e, a, i: e + e.rotate(2**i), 10)(*named("a", domain))
    assert str(error_of(e, domain)).endswith("\n    ...")


def test_a_name_changes_no_result_and_no_text_is_made_while_constraints_hold(monkeypatch):
    made = spy(monkeypatch, notation.Notation, "__init__")
    v = Vector.random(F, 8, seed=1)
    a, b, c = Column(H, v, name="x"), Column(H, v + 1, name="x"), Column(H, v * v + v, name="c")
    f = H.interpolate(v)
    assert vanishing_quotient(a * b - c, H) == f * f // H.vanishing_polynomial()
    assert not made


def test_a_name_must_be_text_and_cannot_forge_a_line():
    with pytest.raises(TypeError, match="name must be a string"):
        Column(H, range(8), name=5)
    assert len(str(error_of(Column(H, [1] * 8, name="a\n    b = 2"))).splitlines()) == 4


def test_a_poly_in_a_mapping_has_no_formula():
    assert str(error_of({"f": H.vanishing_polynomial() / (X - 1)})).endswith("at row 0")
