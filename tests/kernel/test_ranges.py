"""The program loop reduces only where the assembler's bounds tell it to.

`worst_case` reads the finished instructions and works out every range anew, from what the C++
comments promise. The other tests drive real values to those ranges.
"""

import operator
import random
from functools import reduce

import pytest
from moduli import ALL_PRIMES, EDGE_PRIMES, limb_count, randoms

from zkpoly._kernel.native.assembler import assemble
from zkpoly._kernel.native.instructions import Code
from zkpoly._kernel.program import Load, Program

COLUMNS = 4


def total(terms):
    return reduce(operator.add, terms)


def doubled(x, times):
    for _ in range(times):
        x = x + x
    return x


def random_formula(chance, values):
    values = list(values)
    for _ in range(chance.choice([5, 20, 60])):
        # Recent values are preferred, which makes long chains.
        a, b = (chance.choice(values[-chance.choice([1, 3, 99]) :]) for _ in range(2))
        kind = chance.choice("++--**sdcc")
        if kind == "s":
            values.append(a * chance.choice([-1, 2**255 + 1]))
        elif kind == "c":
            values.append(chance.choice([a + -1, a - 2**255, a * 0 + 3 - b]))
        elif kind == "d":
            values.append(doubled(a, chance.randrange(12)))
        else:
            values.append({"+": operator.add, "-": operator.sub, "*": operator.mul}[kind](a, b))
    return values[-1]


FORMULAS = [
    *(lambda a, b, c, d, k=k: doubled(a, k) for k in (3, 4, 5, 10, 11, 13, 70)),
    *(lambda a, b, c, d, k=k: doubled(a - b, k) - doubled(c, k) for k in (2, 3, 4, 9, 10, 12)),
    *(lambda a, b, c, d, k=k: doubled(a * b, k) + doubled(c * -1, k) for k in (1, 2, 6, 7, 9)),
    *(lambda a, b, c, d, k=k: a * b - doubled(c, k) * doubled(d, k) - a for k in (3, 4, 10)),
    *(
        lambda a, b, c, d, k=k, count=count: total(
            doubled(a, k) * doubled(b, k) for _ in range(count)
        )
        for k in (0, 2, 3, 4)
        for count in (2, 4, 5, 8, 9, 30)
    ),
    lambda a, b, c, d: reduce(operator.sub, [b] * 3000, a),
    lambda a, b, c, d: total([a * -1] * 70),
    lambda a, b, c, d: a * b - total([c] * 16),
    lambda a, b, c, d: total([a] * 15),
    lambda a, b, c, d: total([a] * 15) + -1 + b,
    lambda a, b, c, d: a * b + -1 - (c * d + 7) + (a + 5) - (b * c - 9 + d),
    *(lambda *row, seed=seed: random_formula(random.Random(seed), row) for seed in range(40)),
]


def programs_of(formula):
    """A value that only a sum uses takes another path than one that is stored."""
    value = formula(*map(Load, range(COLUMNS)))
    return Program(stores=[value], checks=[value], sums=[value]), Program(sums=[value])


def worst_case(assembly, p):
    """Checks each instruction's conditions. A register has (least, largest, size of a limb)."""
    registers, limbs = {}, limb_count(p)
    R = 2 ** (52 * limbs)
    U = R // 16

    def scaled(largest):
        digits = (limbs - 1) * (2**52 - 1) + (largest >> (52 * (limbs - 1)))
        return (digits * (p - 1) + (2**52 - 1) * p) >> 52

    for code, target, left, right, extra in assembly.instructions:
        a, b = registers.get(left), registers.get(right)
        if code in (Code.LOAD, Code.CONSTANT):
            result = 0, p - 1, 2**52
        elif code in (Code.ADD, Code.SUBTRACT, Code.NEGATE):
            bias = sum(limb << (52 * i) for i, limb in enumerate(assembly.biases[extra]))
            a, b = ((0, 0, 0), a) if code is Code.NEGATE else (a, b)
            b = b if code is Code.ADD else (-b[1], -b[0], b[2])
            result = a[0] + bias + b[0], a[1] + bias + b[1], a[2] + b[2] + 2**52
        elif code is Code.SHRINK:
            result = 0, U - 1 + U // 2 + p - 1, 2**53
        elif code is Code.SCALE:
            result = 0, scaled(a[1]), (2 * limbs + 3) * 2**52
        elif code is Code.PRODUCTS:
            wide = sum(registers[x][1] * registers[y][1] for x, y in assembly.pairs[left:right])
            assert wide < R * R and (right - left) * (2 * limbs - 1) < 2**12
            result = 0, U - 1 + U // 2 + p - 1 + scaled(wide // R), (2 * limbs + 5) * 2**52
        else:
            assert code is not Code.SUM or a[1] + 5 * U // 2 <= R
            assert code is not Code.SUM_PRODUCT or a[1] * b[1] < extra * U * U <= R * R
            continue
        assert result[0] >= 0 and result[1] < R and result[2] <= 2**62, code
        registers[target] = result


@pytest.mark.parametrize("p", ALL_PRIMES.values(), ids=ALL_PRIMES)
def test_no_register_can_leave_its_range(p):
    for formula in FORMULAS:
        for program in programs_of(formula):
            worst_case(assemble(program, p), p)


class Residue(int):
    """An integer whose products stay small."""

    p = None

    def __add__(self, other):
        return Residue(int.__add__(self, other) % self.p)

    def __sub__(self, other):
        return Residue(int.__sub__(self, other) % self.p)

    def __mul__(self, other):
        return Residue(int.__mul__(self, other) % self.p)


EXPECTED = {}


def test_extreme_rows(native):
    p = Residue.p = native.modulus
    full_limbs = 2 ** (p.bit_length() - 1) - 1
    rows = [[(0, p - 1)[i >> j & 1] for j in range(COLUMNS)] for i in range(2**COLUMNS)]
    rows += [[full_limbs] * 4, [0, full_limbs] * 2, *(randoms(p, COLUMNS, i) for i in range(3))]
    columns = [native.pack(column) for column in zip(*rows, strict=True)]
    if p not in EXPECTED:  # Each back end asks for the same values.
        EXPECTED[p] = [[formula(*map(Residue, row)) for row in rows] for formula in FORMULAS]
    for formula, expected in zip(FORMULAS, EXPECTED[p], strict=True):
        both, alone = (native.run(one, columns, len(rows)) for one in programs_of(formula))
        assert native.unpack(both.stored[0]) == expected
        assert both.failed == ([0] if any(expected) else [])
        assert both.sums == alone.sums == [sum(map(int, expected)) % p]


@pytest.mark.parametrize("times", [0, 1, 3, 4])
def test_long_running_sums_of_the_largest_values(native, times):
    """One thread's share of these rows overflows a running sum many times over."""
    p, size, segments = native.modulus, 3 * 2**14, 3
    large, negative = doubled(Load(0), times), Load(1) - doubled(Load(0), times)
    program = Program(sums=[large * large, large, negative * negative, negative])
    columns, x = [native.pack([p - 1]), native.pack([0])], -(2**times)
    for weights, weight in (None, 1), (native.pack([p - 1] * segments), -1):
        sums = native.run(program, columns, size, weights=weights).sums
        assert sums == [weight * size * term % p for term in (x * x, x, x * x, -x)]


def test_long_running_sums_of_products_of_full_limbs(native):
    """Small products are added up longest, and these fill the columns of that sum the fastest."""
    p, size = native.modulus, 2**14
    full = 2 ** (p.bit_length() - 1) - 1
    sums = native.run(Program(sums=[Load(0) * Load(0)]), [native.pack([full])], size).sums
    assert sums == [size * full * full % p]


def test_many_weighted_segments(native):
    """Each thread takes hundreds of them, and its total grows with each."""
    p, segments = native.modulus, 4096
    xs, weights = randoms(p, segments), randoms(p, segments, 1)
    sums = native.run(
        Program(sums=[Load(0)]), [native.pack(xs)], segments, weights=native.pack(weights)
    ).sums
    assert sums == [sum(map(operator.mul, xs, weights)) % p]


def test_a_zero_whose_limbs_are_very_negative_passes_its_check(native):
    """Until its carries are passed on, its top limb alone would make it look larger than it is."""
    p, count = native.modulus, 500
    full_limbs = 2 ** (p.bit_length() - 1) - 1
    columns = [native.pack([count * full_limbs]), native.pack([full_limbs])]
    zero = Load(0) - total([Load(1)] * count)
    assert native.run(Program(checks=[zero, zero + 1]), columns, 1).failed == [1]


def test_bn254_needs_no_shrinking_and_a_sum_of_products_one_reduction():
    a, b, c, d = map(Load, range(COLUMNS))
    program = Program(stores=[(a * b + c * 5 + 7) * (a - d) - (b + c) * d + a * c])
    codes = [row[0] for row in assemble(program, EDGE_PRIMES["two spare bits"]).instructions]
    assert (codes.count(Code.SHRINK), codes.count(Code.PRODUCTS)) == (0, 2)
