"""A user's program, which test_user_script.py both type-checks and runs.

To check a type, add `assert_type(expression, Type)` to `types`. It must hold for mypy and at run
time. To plant a mistake, add a line to `mistakes` that ends with `# error:` and mypy's code for it.
"""

from typing import Any, Literal

import galois
import numpy as np
from numpy.typing import NDArray
from typing_extensions import assert_type

from zkpoly import (
    BN254,
    GF,
    Column,
    Divisor,
    Domain,
    Expression,
    Poly,
    SparseMatrix,
    Transcript,
    Vector,
    divide,
    failing_rows,
    multilinear,
    opening_quotient,
    series,
    vanishing_quotient,
)
from zkpoly._fields.galois_types import Element, Elements
from zkpoly.curves import Curve, Point, Points, pairing_check
from zkpoly.sequences import recurrence_term

F = BN254
X = Poly.x(F)
v = Vector(F, [1, 2, 3, 4])
H = Domain(F, 4)
M = SparseMatrix(F, [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
a = Column(H, v)
rows = np.array([1, 2])
E = Curve(F)
G = E.generator
ps = Points(E, [G, (1, 2), None, -G])


def unshaped() -> galois.FieldArray:
    """A value of which a type checker cannot know whether it is a scalar or an array."""
    return F(1)


def types() -> None:
    assert_type(F(3), Element)
    assert_type(F([1, 2]), Elements)
    assert_type(F.Random(), Element)
    assert_type(F.Random(2), Elements)
    assert_type(GF("bn254")(3), Element)
    assert_type(X.field([3]), Elements)
    assert_type(F(3) * F(4) - F(1), Element)
    assert_type(F(3) * F([1, 2]), Elements)
    assert_type(1 - v[0], Element)
    assert_type(v[0] / 2 + 1, Element)
    assert_type(2 * v[0] - np.int64(1), Element)
    assert_type(1 / -v[0], Element)
    assert_type(sum(v), Element | Literal[0])
    assert_type(sum(v, F(0)), Element)
    assert_type(bytes(v[0]), bytes)
    assert_type(F(3) * X, Poly)
    assert_type(F(3) * v, Vector)

    assert_type(X(3), Element)
    assert_type(X(F(3)), Element)
    assert_type(X(H[1] ** 2), Element)
    assert_type(X(np.int64(3)), Element)
    assert_type(X([1, 2]), Vector)
    assert_type(X(F([1, 2])), Vector)
    assert_type(X(rows), Vector)
    assert_type(X(v), Vector)
    assert_type(X(H), Vector)
    assert_type(X(X), Poly)
    assert_type(X(X.to_galois()), Poly)
    assert_type(X(unshaped()), Element | Vector)

    assert_type(X.roots(), Vector)
    assert_type(X.roots(multiplicity=False), Vector)
    assert_type(X.roots(multiplicity=True), tuple[Vector, list[int]])
    assert_type(X.roots(multiplicity=X.degree > 0), Vector | tuple[Vector, list[int]])
    assert_type(Poly.combine([X, X], F(2)), Poly)
    assert_type(Poly.combine([X, X], [1, F(2)]), Poly)
    assert_type(Vector.combine([v, v], v[:2]), Vector)
    assert_type(Vector.combine([v, v], rows), Vector)
    assert_type(SparseMatrix.from_entries(F, rows, [0, 1], v[:2], M.shape), SparseMatrix)

    assert_type(v.index(2), int)
    assert_type(v.index(F(2)), int)
    assert_type(v.index([1, 2]), NDArray[np.intp])
    assert_type(v.index(F([1, 2])), NDArray[np.intp])
    assert_type(v.index(rows), NDArray[np.intp])
    assert_type(v.index(unshaped()), int | NDArray[np.intp])

    assert_type(v[0], Element)
    assert_type(v[np.int64(0)], Element)
    assert_type(v[rows], Vector)
    assert_type(v[v == 2], Vector)
    assert_type(v == 2, NDArray[np.bool_])
    assert_type(v != F(2), NDArray[np.bool_])
    assert_type(v == [1, 2], bool)
    assert_type(v.sum(), Element)
    assert_type(v.to_galois(), Elements)
    assert_type(np.asarray(v), NDArray[Any])
    assert_type(v @ M, Vector)
    assert_type(M @ v, Vector)

    assert_type(H[1], Element)
    assert_type(H[range(3)], Vector)
    assert_type(H[1:], Vector)
    assert_type(H[[True, False, True, False]], Vector)
    assert_type(H[rows], Vector)
    assert_type(H.order, Literal["natural", "bit-reversed"])
    assert_type(H.ntt([1, 2]), Vector)
    assert_type(H.ntt(F([1, 2])), Elements)
    assert_type(H.intt(v), Vector)
    assert_type(H.evaluate(X), Vector)
    assert_type(H.evaluate(a * a), Vector)
    assert_type(Domain(galois.GF(F.order, primitive_element=5, verify=False), 4), Domain)
    assert_type(Domain(F, 4, order="bit-reversed"), Domain)

    assert_type(divide(X, X, method="long"), tuple[Poly, Poly])
    assert_type(Divisor(X).divmod(X), tuple[Poly, Poly])
    assert_type(series.inverse(1 + X, 4, method="cc11"), Poly)
    assert_type(recurrence_term(F, [0, 1], [1, 1], 5), Element)

    assert_type(2 * a * a - X, Expression)
    assert_type(X(a), Expression)
    assert_type(a(3), Element)
    assert_type(vanishing_quotient({"zero": a - a}, H, method="long"), Poly)
    assert_type(failing_rows(a, H), list[int])
    assert_type(failing_rows({"a": a}, H), dict[str, list[int]])
    assert_type(opening_quotient(X, 3).value, Element)
    assert_type(opening_quotient(X, F(3)).quotient, Poly)
    assert_type(opening_quotient(X, [1, 2]).value, Vector)
    assert_type(opening_quotient(X, F([1, 2])).value, Vector)
    assert_type(opening_quotient(v, 3, domain=H).quotient, Vector)
    assert_type(multilinear.opening_quotient(v, [1, 2]).quotient, list[Vector])
    assert_type(multilinear.evaluate(v, [1, 2], bitorder="little"), Element)
    assert_type(Column(H, v, keep=True) * a, Expression)
    assert_type(multilinear.Sumcheck(lambda x: x * x, [v], eq=[1, 2]).round(), Poly)
    assert_type(multilinear.Sumcheck(lambda x: x, [v[:1]]).values(), Vector)
    assert_type(multilinear.to_coefficients(v), Vector)
    assert_type(multilinear.from_coefficients(F([1, 2])), Vector)
    assert_type(Transcript(F, "label").challenge(), Element)
    assert_type(3 * G - G * F(2) + E(1, 2), Point)
    assert_type(F(3) * G, Point)
    assert_type(np.int64(3) * G, Point)
    assert_type(v * G, Points)
    assert_type(F([1, 2]) * G, Points)
    assert_type(G * [1, 2], Points)
    assert_type(v * ps + F(3) * ps - G, Points)
    assert_type(G + ps, Points)
    assert_type(ps.dot(v) + ps.sum() + ps[0], Point)
    assert_type(ps[ps != 0], Points)
    assert_type(ps == ps[::-1], bool)
    assert_type(Point.from_bytes(E, G.to_bytes("gnark"), "gnark"), Point)
    assert_type(pairing_check([(G, Curve(F, group=2).generator)]), bool)


def mistakes() -> None:
    Domain(F, 4, order="reversed")  # error: arg-type
    Domain.at_least(F, 3, order="bitreversed")  # error: arg-type
    Domain(17, 4)  # error: arg-type
    series.inverse(1 + X, 4, method="newton")  # error: arg-type
    v.to_bytes("native")  # error: arg-type
    Vector(F, 5)  # error: arg-type
    Vector(F, [1.5])  # error: list-item
    v[0] + 1.5  # error: call-overload
    X(1.5)  # error: call-overload
    X(3).cumprod().roll(1)  # error: attr-defined
    int(X(F([1, 2])))  # error: call-overload
    v.index(F([1, 2])).bit_length()  # error: attr-defined
    v["0"]  # error: call-overload
    H.evaluate([1, 2])  # error: arg-type
    X + v  # error: operator
    divide(X, X, method="fast")  # error: arg-type
    vanishing_quotient(a - a, H, method="cc11")  # error: arg-type
    vanishing_quotient(a == a, H)  # error: arg-type
    multilinear.fix(v, [1], bitorder="msb")  # error: arg-type
    multilinear.fix(v, 1)  # error: arg-type
    multilinear.to_coefficients(v, bitorder="big")  # error: call-arg
    X.roots(True)  # error: call-overload
    X.roots(multiplicity=True).tolist()  # error: attr-defined
    Poly.combine([X], 1.5)  # error: arg-type
    SparseMatrix.from_entries(F, [0.0], [0], [1], (1, 1))  # error: list-item
    Column(H, 5)  # error: arg-type
    opening_quotient(X, 3).quotient.cumsum()  # error: attr-defined
    multilinear.Sumcheck(lambda x: x, [v]).fix([1])  # error: arg-type
    G * G  # error: operator
    G * 1.5  # error: operator
    ps.dot(3)  # error: arg-type
    G.to_bytes()  # error: call-arg
    Points.random("bn254", 2)  # error: arg-type
    Points.from_bytes(E, b"", "gnark")  # error: call-arg
    pairing_check([G, G])  # error: list-item
