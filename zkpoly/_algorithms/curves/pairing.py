"""Whether a product of optimal ate pairings is 1, on GMP's integers.

All pairs share one Miller loop and one final exponentiation, whose exponent (q^12 - 1) / r is

    (q^6 - 1) (q^2 + 1) (q^4 - q^2 + 1) / r.
"""

from collections.abc import Sequence
from functools import cache

from zkpoly._algorithms.curves.group import Group
from zkpoly._algorithms.curves.twelfth_degree import Element, TwelfthDegree
from zkpoly._kernel.affine import Coordinate, add_with_slope

Finite = tuple[Coordinate, Coordinate]


@cache
def _field_of(g2: Group) -> TwelfthDegree:
    assert g2.twist is not None
    return TwelfthDegree(g2.q, g2.twist.xi)


def product_is_one(g2: Group, pairs: Sequence[tuple[Finite, Finite]]) -> bool:
    """Each pair is a point of G1 and one of G2. Neither is infinity."""
    field, q = _field_of(g2), g2.q
    f = _miller_loop(g2, pairs)
    f = field.multiply(field.frobenius(field.frobenius(f)), f)
    f = field.power(f, (q**4 - q**2 + 1) // g2.r)
    # The power by q^6 - 1 is 1 just if f is in Fq6, which is where it has no odd power of w.
    return not any(f[1::2])


def _miller_loop(g2: Group, pairs: Sequence[tuple[Finite, Finite]]) -> Element:
    """The product of all lines that add up `loop` times each Q, each at its P.

    It leaves out factors that lie in a subfield, such as vertical lines, since the final power
    makes them 1. A negative loop would only invert the product.
    """
    field, q, twist = _field_of(g2), g2.q, g2.twist
    assert twist is not None
    # G2 maps into the curve over Fq12 by (x w^2, y w^3), or by (x / w^2, y / w^3). So the line
    # through (x, y) is y_P - slope x_P + (slope x - y), with these powers of w for its terms.
    places = (0, 1, 3) if twist.divides_b else (3, 2, 0)
    sums = [point for _, point in pairs]

    def with_lines(f: Element, terms: Sequence[Finite]) -> Element:
        for i, (((x_p, y_p), _), (x, y)) in enumerate(zip(pairs, terms, strict=True)):
            sums[i], slope = add_with_slope(sums[i], (x, y), q)
            line = field.sparse(places, y_p, -x_p * slope, slope * x - y)
            f = field.multiply(f, line)
        return f

    f = field.one
    for bit in f"{twist.loop:b}"[1:]:
        f = with_lines(field.multiply(f, f), list(sums))
        if bit == "1":
            f = with_lines(f, [point for _, point in pairs])
    if twist.ends_with_frobenius:
        w = field.w_to_q_less_one

        def frobenius(point: Finite) -> Finite:
            return point[0].conjugate() * w * w % q, point[1].conjugate() * w * w * w % q

        images = [frobenius(point) for _, point in pairs]
        f = with_lines(f, images)
        f = with_lines(f, [(x, -y % q) for x, y in map(frobenius, images)])
    return f
