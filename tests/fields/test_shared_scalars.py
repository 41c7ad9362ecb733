"""The warning for `w *= g` on a scalar that something else holds.

Each case is source text, run both as a module and as a function's body, since the interpreter
counts references differently in the two. These tests need only zkpoly's own dependencies.
"""

import sys
import textwrap
import warnings

import galois
import numpy as np
import pytest

from zkpoly import BN254, GF, Vector

PRELUDE = """
import functools, operator, types
import numpy as np
from zkpoly import Column, Domain, Poly, Transcript, Vector

def double(z):
    z *= 2  # doubles
    return z

def step(total, x):
    total += x
    return total

def powers(w, g):
    while True:
        yield w
        w *= g  # advances

def logged(function):
    return lambda *arguments: function(*arguments)

class Doubler:
    def __call__(self, z):
        z *= 2

    def __add__(self, z):
        z *= 2

class Point:
    def __init__(self, z):
        z *= 2  # constructs
        self.z = z

    def add(self, z):
        self.z += z  # adds
"""
BORROWS_LOCALS = sys.version_info >= (3, 14)
in_both_scopes = pytest.mark.parametrize("scope", ["module", "function"])
in_both_layouts = pytest.mark.parametrize("F", [BN254, GF(257)], ids=["bn254", "257"])


def run(body, scope, F, times=1):
    """The value of `result` after the lines, and for each warning its line and its message."""
    lines = textwrap.dedent(body).strip().replace("; ", "\n")
    lines = f"result = None\ng = F(3)\n{lines}"
    if scope == "function":
        lines = f"def case():\n{textwrap.indent(lines, '    ')}\n    return result\nresult = case()"
    source, namespace = PRELUDE + lines, {"F": F, "__name__": "prover"}
    code = compile(source, "prover.py", "exec")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", RuntimeWarning)  # An install with no kernel gives one.
        for _ in range(times):
            exec(code, namespace)
    assert {(w.category, w.filename) for w in caught} <= {(UserWarning, "prover.py")}
    places = [(source.split("\n")[w.lineno - 1].strip(), str(w.message)) for w in caught]
    return namespace["result"], places


# Each has the statement that must warn, and the value that the other holder then has.
SHARED = [
    ("w = F(5); result = w; w *= g", "w *= g", 15),
    ("w = F(5); result = w; w *= w", "w *= w", 25),
    ("w = F(5); result = w; w *= g if g else 1", "w *= g if g else 1", 15),
    ("w = F(5); result = w; w *= np.array(3)", "w *= np.array(3)", 15),
    ("w = F(5); out = [w]; w *= g; result = out[0]", "w *= g", 15),
    ("r = [F(0)] * 2; r[0] += 1; result = r[1]", "r[0] += 1", 1),
    ("d = dict.fromkeys('ab', F(4)); d['a'] -= g; result = d['b']", "d['a'] -= g", 1),
    ("s = types.SimpleNamespace(w=g); s.w /= 3; result = g", "s.w /= 3", 1),
    ("s = Point(F(1)); result = s.z; s.add(1)", "self.z += z  # adds", 3),
    ("r = [F(5)]; double(r[0]); result = r[0]", "z *= 2  # doubles", 10),
    ("r = [F(5)]; Point(r[0]); result = r[0]", "z *= 2  # constructs", 10),
    ("r = [F(5)]\nfor x in r:\n    x *= g\nresult = r[0]", "x *= g", 15),
    ("r = [F(5)]\nfor i, x in enumerate(r):\n    x *= g\nresult = r[0]", "x *= g", 15),
    ("r = [(1, F(5))]\nfor i, x in r:\n    x *= g\nresult = r[0][1]", "x *= g", 15),
    ("result = w = F(5); f = lambda: w; w *= g", "w *= g", 15),
    ("r = [F(5)]; list(map(int, r)); double(r[0]); result = r[0]", "z *= 2  # doubles", 10),
    ("result = z = g - g\ntry:\n    1 / z\nexcept Exception:\n    pass\nz += 1", "z += 1", 1),
    ("s = powers(F(5), g); result = next(s); next(s)", "w *= g  # advances", 15),
]
LONE = [
    "total = F(0)\nfor x in Vector(F, range(5)):\n    total += x",
    "total = F(0); total += g if g else 1; total += g or 1; total += sum(x for x in [g])",
    "total = F(0); total += total * g; total **= 2; total //= g; total *= np.array(3)",
    "w = F(5); w *= w; w *= {}.get(1, w); w *= w if w else g",
    "w = F(5); f = lambda: w; w *= g; w *= w",
    "if g:\n    w = F(5)\nw *= g",
    "w = F(5)\ntry:\n    w *= g\nfinally:\n    w *= g",
    "r = [F(0), F(0)]; r[0] += 1; r[1] *= r[1]; r[0] -= r[1]",
    "a = F([1, 2]); a[0] += g; a[1, ...] *= g; b = a; b *= g",
    "a = np.empty(1, object); a[0] = g * g; a += 1",
    "s = Point(F(1)); s.add(g); s.z *= s.z",
    "double(F(5)); double(g * g); double(z=F(5)); w = double(double(F(5))); w *= g",
    "for x in Vector(F, [1, 2]):\n    x *= g",
    "for x in F([1, 2]):\n    x *= g",
    "for i, (x, y) in enumerate(zip(Vector(F, [1, 2]), Domain(F, 2))):\n    x *= y\n    y *= y",
    "H = Domain(F, 4); w = H.root; w *= g; w = H[1]; w *= g; w = F.primitive_element; w *= g",
    "w = F(5); str(w), repr(w), f'{w:x}', bytes(w), w == 5, F([w]), F([1]) * w; w *= g",
    "w = F(5); f = Poly(F, [w, 1]) * w; v = Vector(F, [w]) + w; f(w); w *= g",
    "w = F(5); H = Domain(F, 2, offset=w); c = Column(H, [w, w]) * w; c(w); w *= g",
    "w = F(5); t = Transcript(F, ''); t.absorb(w, [w]); w *= g; w = t.challenge(); w *= g",
    "functools.reduce(operator.iadd, [g, g], F(0)); w = F(1); w.__imul__(g)",
    "functools.reduce(step, [g, g, g], F(0)); list(map(double, Vector(F, [1, 2])))",
    "functools.partial(double)(F(5)); functools.partial(step, x=g)(total=F(5))",
    "f = functools.partial(step, x=g); f(F(5)); f(total=F(5)); m = map(double, F([1])); list(m)",
    "Point(z=F(5)); Doubler()(F(5)); Doubler()(z=F(5)); Doubler() + F(5); logged(double)(F(5))",
    "list(map(Point, F([1, 2]))); double(*[F(5)]); double(**{'z': F(5)}); Point(*(F(5),))",
    "total = F(0); '{total}'.format(**locals()); total += g",
    "total = F(0); dir(); total += g",
    "z = F(0)\ntry:\n    1 / z\nexcept ZeroDivisionError:\n    z += 1",
    "def sums(total):\n    while True:\n        total += yield\ns = sums(F(0)); next(s); s.send(g)",
]


@in_both_layouts
@in_both_scopes
@pytest.mark.parametrize(("body", "statement", "value"), SHARED)
def test_a_shared_scalar_changes_with_a_warning(body, statement, value, scope, F):
    result, places = run(body, scope, F)
    assert int(result) == value
    assert [line for line, _ in places] == [statement]


@in_both_scopes
def test_an_argument_that_a_variable_holds(scope):
    result, places = run("result = F(5); double(result)", scope, BN254)
    assert int(result) == 10
    is_known_miss = BORROWS_LOCALS and scope == "function"  # docs/traps.md says so.
    assert len(places) == (0 if is_known_miss else 1)


@in_both_layouts
@in_both_scopes
@pytest.mark.parametrize("body", LONE)
def test_a_lone_scalar_draws_no_warning(body, scope, F):
    # The interpreter rewrites code that runs often, and may then count differently.
    assert run(body, scope, F, times=80)[1] == []


@in_both_scopes
def test_a_hot_loop_warns_every_time(scope):
    body = "w = F(1); result = []\nfor _ in range(200):\n    result.append(w)\n    w *= g"
    result, places = run(body, scope, BN254)
    assert list(map(int, result)) == [pow(3, k + 1, BN254.order) for k in range(200)]
    assert len(places) == 200


@in_both_scopes
@pytest.mark.parametrize("symbol", ["+", "-", "*", "/", "//", "%", "**", "<<", ">>", "&", "|", "^"])
def test_every_operator_names_its_plain_form(symbol, scope):
    right = "g" if symbol in ("//", "%") else "3"
    for holder, count in ("None", 0), ("w", 1):
        _, places = run(f"w = F(6); result = {holder}; w {symbol}= {right}", scope, BN254)
        assert sum(f"write w = w {symbol} g" in message for _, message in places) == count


@pytest.mark.skipif(sys.version_info[:2] not in [(3, 11), (3, 12)], reason="others cannot tell")
def test_an_argument_of_a_function_with_another_name():
    assert len(run("f = double; w = F(5); f(w); f(F(5))", "function", BN254)[1]) == 1


def test_a_function_with_many_variables():
    body = "".join(f"w{i} = F(5); " for i in range(300)) + "w298 *= g; result = w299; w299 *= g"
    assert [line for line, _ in run(body, "function", BN254)[1]] == ["w299 *= g"]


@pytest.mark.filterwarnings("error")
def test_an_operator_that_fails_draws_no_warning():
    w = other = BN254(5)
    with pytest.raises(ZeroDivisionError):
        w /= 0
    with pytest.raises(TypeError):
        w *= 1.5
    assert other == 5


@pytest.mark.parametrize("install", [sys.settrace, sys.setprofile])
def test_a_debugger_causes_no_warning(install):
    def debugger(frame, event, argument):
        assert frame.f_locals is not None
        return debugger

    before = sys.gettrace() if install is sys.settrace else sys.getprofile()
    install(debugger)
    try:
        _, places = run("total = F(0); total += g; total *= total", "function", BN254)
    finally:
        install(before)
    assert places == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("module", ["galois._polys._poly", "numpy.polynomial"])
def test_the_lines_of_galois_and_numpy_draw_no_warning(module):
    z = BN254(5)
    exec("w *= 2; w ^ 2", {"__name__": module, "w": z})
    assert z == 10


@pytest.mark.filterwarnings("error")
def test_the_functions_of_galois_and_numpy_draw_no_warning():
    F = BN254
    x, A = F(3), F([[2, 1, 0], [1, 5, 4], [0, 5, 3]])
    f = galois.Poly.Roots([x, x, F(2)], field=F)
    assert f(x) == 0 and np.linalg.det(A) == -F(13) and np.polyval([1, 2], x) == 5
    assert galois.berlekamp_massey(F([1, 1, 2, 3, 5, 8])).degree == 2
    assert Vector(F, galois.lagrange_poly(F([1, 2]), F([3, 5])).coeffs) == [2, 1]
