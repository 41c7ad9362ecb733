"""How `explain` writes numbers, names and long sums."""

import random
import re
from fractions import Fraction
from math import isqrt

import pytest
from test_circom import GOLDILOCKS, P, r1cs

from zkpoly.circom import read_r1cs


def element(number, p=P):
    fraction = Fraction(number)
    return fraction.numerator * pow(fraction.denominator, -1, p) % p


def shown_values(save, values, p):
    circuit = read_r1cs(save(r1cs([([], [], [(1, 1)])], 2, p=p)))
    return [re.search(r"\n  w1 = (.*)", circuit.explain(0, [1, x]))[1] for x in values]


def test_fractions_as_weights_values_and_in_the_verdict(save):
    constraint = [(1, element("-1/8"))], [(0, element("2/3")), (2, 2**200)], [(2, element("1/7"))]
    assert read_r1cs(save(r1cs([constraint], 3))).explain(0, [1, element("1/5"), 0]) == (
        "constraint 0: (-w1/8) * (2/3 + 2^200*w2) = w2/7\n"
        "  w1 = 1/5\n"
        "  w2 = 0\n"
        "  it fails: -1/40 * 2/3 is -1/60, not 0"
    )


@pytest.mark.parametrize("p", [P, GOLDILOCKS])
def test_fractions_end_at_the_bound(save, p):
    bound, rng = isqrt(p) >> 20, random.Random(p)
    within = [Fraction(rng.randint(-bound, bound), rng.randint(1, bound)) for _ in range(99)]
    within += [Fraction(-bound, bound - 1), Fraction(bound - 1, bound), Fraction(0), Fraction(-1)]
    assert shown_values(save, [element(x, p) for x in within], p) == list(map(str, within))
    beyond = [element(x, p) for x in (Fraction(1, bound + 1), Fraction(bound + 1, bound))]
    beyond += [rng.randrange(p) for _ in range(99)]
    assert [int(text) % p for text in shown_values(save, beyond, p)] == beyond


@pytest.mark.parametrize("p", [2, 17, 257, 2013265921])
def test_a_small_field_has_only_integers(save, p):
    values = [*range(min(p, 257)), (p + 1) // 2, p - 1]
    assert [int(text) % p for text in shown_values(save, values, p)] == values


def test_a_verdict_never_hides_the_difference(save):
    circuit = read_r1cs(save(r1cs([([(0, 1)], [(1, 1)], [(2, 1)])], 3)))
    x = 3**80
    assert circuit.explain(0, [1, x, x + 1]).endswith("is 147808...7601, not 147808...7602")
    assert circuit.explain(0, [1, x, x + 10**15]).endswith(f"is {x}, not {x + 10**15}")


def test_names_are_in_natural_order(save):
    names = ["a[2][9]", "a[2][10]", "a[10][0]", "b", "b2", "b10"]
    sym = "".join(f"{i},{i},0,{name}\n" for i, name in enumerate(reversed(names), 1))
    path = save(r1cs([([], [], [(wire, 1) for wire in range(1, 7)])], 7))
    lines = read_r1cs(path, sym=save(sym.encode(), "sym")).explain(0, [1] * 7).splitlines()
    assert lines[0] == "constraint 0: 0 = " + " + ".join(names)
    assert lines[1:-1] == [f"  {name} = 1" for name in names]


def test_long_sums_get_letters_and_equal_ones_share_one(save):
    low, high = ([(wire, 1000) for wire in wires] for wires in (range(1, 17), range(17, 34)))
    constraints = [([(0, P - 1), *low], low, high), ([(1, 1)], high, [(0, 4), *low])]
    circuit = read_r1cs(save(r1cs(constraints, 34)))
    text = circuit.explain(0, [1] * 34)
    assert max(map(len, text.splitlines())) <= 100
    assert " ".join(text.split()).startswith(
        "constraint 0: (-1 + S) * (S) = T "
        f"where S is {' + '.join(f'1000*w{wire}' for wire in range(1, 17))} "
        f"where T is {' + '.join(f'1000*w{wire}' for wire in range(17, 21))} + (9 more terms) "
        f"+ {' + '.join(f'1000*w{wire}' for wire in range(30, 34))} w1 = 1 w2 = 1"
    )
    assert text.splitlines()[-3:] == [
        "  so S is 16000",
        "  so T is 17000",
        "  it fails: 15999 * 16000 is 255984000, not 17000",
    ]
    assert circuit.explain(1).startswith("constraint 1: (w1) * (S) = 4 + T\n")
