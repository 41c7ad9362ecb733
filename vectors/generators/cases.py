"""Seeded inputs. Nothing here computes an output: the peers fill those in."""

import hashlib
from typing import Any

Json = dict[str, Any]

MODULI = {
    "17": 17,
    "bn254": 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001,
    "bls12-381": 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001,
    "bls12-377": 0x12AB655E9A2CA55660B44D1E5C37B00159AA76FED00000010A11800000000001,
    "pallas": 0x40000000000000000000000000000000224698FC0994A8DD8C46EB2100000001,
    "vesta": 0x40000000000000000000000000000000224698FC094CF91B992D30ED00000001,
    "grumpkin": 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47,
    "bw6-761": (
        0x1AE3A4617C510EAC63B05C06CA1493B1A22D9F300F5138F << 192
        | 0x1EF3622FBA094800170B5D44300000008508C00000000001
    ),
    "stark252": 2**251 + 17 * 2**192 + 1,
    "goldilocks": 2**64 - 2**32 + 1,
    "babybear": 15 * 2**27 + 1,
    "koalabear": 127 * 2**24 + 1,
}
NATURAL, REVERSED = "natural", "bit-reversed"
_VERBATIM = ("n", "bitorder", "group", "points")  # These inputs are not elements.


class Cases:
    """The cases of one file, on the roots g^((p - 1) / n).

    A case that must be refused starts with `"output": None`; the others start with no output.
    """

    def __init__(self, field: str, g: int, seed: str) -> None:
        self.field, self.p, self.g = field, MODULI[field], g
        self.cases: list[Json] = []
        self.topic = ""  # ends the file's name; a file with one needs version 2 or later
        self._seed, self._drawn = seed, 0

    def random(self, count: int, below: int | None = None) -> list[int]:
        """Non-zero elements, so that a list of n has degree n - 1."""
        self._drawn += 1
        stream = hashlib.shake_256(f"{self._seed}/{self._drawn}".encode()).digest(64 * count)
        draws = (int.from_bytes(stream[64 * i : 64 * i + 64], "little") for i in range(count))
        return [1 + draw % ((below or self.p) - 1) for draw in draws]

    def scalar(self) -> int:
        return self.random(1)[0]

    def root(self, size: int) -> int:
        return pow(self.g, (self.p - 1) // size, self.p)

    def domain(
        self, size: int, offset: int = 1, order: str = NATURAL, root: int | None = None
    ) -> Json:
        root = self.root(size) if root is None else root
        return {"size": size, "root": str(root), "offset": str(offset), "order": order}

    def add(self, name: str, op: str, domain: Json | None = None, **inputs: Any) -> None:
        case: Json = {"name": f"{op}: {name}", "op": op}
        if domain:
            case["domain"] = domain
        case["input"] = {key: v if key in _VERBATIM else self._text(v) for key, v in inputs.items()}
        self.cases.append(case)

    def refuse(self, name: str, op: str, domain: Json | None = None, **inputs: Any) -> None:
        self.add(name, op, domain, **inputs)
        self.cases[-1]["output"] = None

    def _text(self, value: int | list[int]) -> str | list[str]:
        return [str(x % self.p) for x in value] if isinstance(value, list) else str(value % self.p)


def describe(domain: Json) -> str:
    kind = "subgroup" if domain["offset"] == "1" else "coset"
    return f"{kind} of {domain['size']}, {domain['order']}"


def variants(c: Cases, size: int, orders: tuple[str, ...] = (NATURAL, REVERSED)) -> list[Json]:
    return [c.domain(size, offset, order) for offset in (1, c.g) for order in orders]


def transforms(c: Cases, orders: tuple[str, ...] = (NATURAL, REVERSED)) -> None:
    small = 4 if c.p == 17 else 8
    for domain in variants(c, small, orders):
        counting = list(range(1, small + 1))
        c.add(describe(domain), "ntt", domain, coeffs=counting)
        c.add(describe(domain), "intt", domain, values=counting)
    for size in (1, 2):
        domain = c.domain(size, c.g)
        c.add(describe(domain), "ntt", domain, coeffs=c.random(size))
        c.add(describe(domain), "intt", domain, values=c.random(size))
    c.add("no coefficients", "ntt", c.domain(4), coeffs=[])
    c.add("X gives the points", "ntt", c.domain(16, c.g, orders[-1]), coeffs=[0, 1])
    c.add("every coefficient is p - 1", "ntt", c.domain(8), coeffs=[-1] * 8)
    c.add("zero values", "intt", c.domain(4), values=[0] * 4)
    c.add("constant values", "intt", c.domain(4, c.g), values=[5] * 4)
    if c.p == 17:
        return
    for domain in (c.domain(64), c.domain(64, c.g, orders[-1])):
        c.add(describe(domain), "ntt", domain, coeffs=c.random(64))
    for domain in (c.domain(64, order=orders[-1]), c.domain(64, c.scalar())):
        c.add(describe(domain), "intt", domain, values=c.random(domain["size"]))
    c.add("17 coefficients on a coset of 128", "ntt", c.domain(128, c.g), coeffs=c.random(17))


def sample_transforms(c: Cases) -> None:
    """Just enough to pin down the root on a further field."""
    c.add("5 coefficients on a subgroup of 128", "ntt", c.domain(128), coeffs=c.random(5))
    domain = c.domain(8, c.g)
    c.add(describe(domain), "intt", domain, values=c.random(8))


def other_roots(c: Cases) -> None:
    for power in (3, -1):
        domain = c.domain(8, c.g, root=pow(c.root(8), power, c.p))
        c.add(f"the usual root to the power {power}", "ntt", domain, coeffs=c.random(8))
        c.add(f"the usual root to the power {power}", "intt", domain, values=c.random(8))


def products(c: Cases, shapes: list[tuple[int, int]]) -> None:
    c.add("by zero", "mul", f=[1, 2, 3], g=[])
    c.add("zero by zero", "mul", f=[], g=[])
    c.add("constants", "mul", f=[-1], g=[-1])
    c.add("zeros on top", "mul", f=[1, 2, 0, 0], g=[3, 4, 0])
    c.add("zeros below", "mul", f=[0, 0, 1, 2], g=[0, 3])
    c.add("every coefficient is p - 1", "mul", f=[-1] * 8, g=[-1] * 8)
    for m, n in shapes:
        c.add(f"{m} by {n} terms", "mul", f=c.random(m), g=c.random(n))


def divisions(c: Cases, shapes: list[tuple[int, int]]) -> None:
    c.add("zero dividend", "divmod", f=[], g=[1, 2])
    c.add("dividend of lower degree", "divmod", f=[1, 2], g=[1, 2, 3, 4])
    c.add("equal degrees", "divmod", f=[5, 6, 7], g=[1, 2, 3])
    c.add("constant divisor", "divmod", f=[1, 2, 3, 4], g=[3])
    c.add("zeros on top", "divmod", f=[1, 2, 3, 4, 0], g=[1, 1, 0, 0])
    c.add("exact", "divmod", f=[-1, 0, 0, 1], g=[-1, 1])
    c.add("zeros below in the quotient", "divmod", f=[5, 0, 0, 1, 2, 1], g=[1, 1])
    c.add("by X^4 - 3", "divmod", f=c.random(11), g=[-3, 0, 0, 0, 1])
    for m, n in shapes:
        c.add(f"{m} by {n} terms", "divmod", f=c.random(m), g=c.random(n))
    c.refuse("zero divisor", "divmod", f=[1, 2], g=[])
    c.refuse("zero divisor, written out", "divmod", f=[1, 2], g=[0, 0])


def series_inverses(c: Cases, shapes: list[tuple[int, int]]) -> None:
    c.add("constant", "series_inverse", f=[3], n=4)
    c.add("one term", "series_inverse", f=[2, 5, 7], n=1)
    c.add("Fibonacci numbers", "series_inverse", f=[1, -1, -1], n=10)
    c.add("even series", "series_inverse", f=[1, 0, 1], n=8)
    for terms, n in shapes:
        c.add(f"{terms} terms modulo X^{n}", "series_inverse", f=c.random(terms), n=n)
    c.refuse("no constant term", "series_inverse", f=[0, 1], n=4)


def vanishing_quotients(c: Cases, shapes: list[tuple[int, int]]) -> None:
    def multiple(domain: Json, terms: int) -> list[int]:
        q, padding = c.random(terms), [0] * domain["size"]
        constant = pow(int(domain["offset"]), domain["size"], c.p)
        return [high - constant * low for high, low in zip(padding + q, q + padding, strict=True)]

    op, subgroup, coset = "vanishing_quotient", c.domain(4), c.domain(4, c.g)
    c.add("zero", op, subgroup, f=[])
    c.add("the vanishing polynomial itself", op, coset, f=[-(c.g**4), 0, 0, 0, 1])
    for domain in [c.domain(1, c.g), *variants(c, 4)]:
        # A quotient longer than the domain, or the subgroup's formula would pass on a coset.
        c.add(describe(domain), op, domain, f=multiple(domain, 6))
    for size, terms in shapes:
        for domain in variants(c, size, (NATURAL,)):
            c.add(describe(domain), op, domain, f=multiple(domain, terms))
    exact = multiple(subgroup, 3)
    c.refuse("remainder 1", op, subgroup, f=[exact[0] + 1, *exact[1:]])
    c.refuse("degree below the size", op, subgroup, f=[1, 2])
    c.refuse("vanishes on the subgroup, not the coset", op, coset, f=[-1, 0, 0, 0, 1])


def openings(c: Cases, size: int) -> None:
    op = "opening_quotient"
    c.add("zero polynomial", op, f=[], z=2)
    c.add("constant", op, f=[7], z=2)
    c.add("at zero", op, f=[1, 2, 3, 4], z=0)
    c.add("at a root", op, f=[6, -5, 1], z=3)
    c.add(f"{size + 1} terms", op, f=c.random(size + 1), z=c.scalar())
    c.add("one value, outside", op, c.domain(1), values=[5], z=2)
    c.add("one value, inside", op, c.domain(1), values=[5], z=1)
    c.add("values, at zero", op, c.domain(4, c.g), values=c.random(4), z=0)
    for domain in variants(c, 4):
        inside = int(domain["offset"]) * c.root(4)
        c.add(f"{describe(domain)}, outside", op, domain, values=c.random(4), z=2)
        c.add(f"{describe(domain)}, inside", op, domain, values=c.random(4), z=inside)
    domain = c.domain(size, c.g, REVERSED)
    inside = c.g * c.root(size) ** 3
    c.add(f"{describe(domain)}, inside", op, domain, values=c.random(size), z=inside)


def multilinear(c: Cases, bitorder: str) -> None:
    def add(name: str, op: str, table: list[int], point: list[int]) -> None:
        c.add(name, f"multilinear_{op}", table=table, point=point, bitorder=bitorder)

    add("at a corner of the cube", "evaluate", list(range(8)), [1, 1, 0])
    add("one variable to 1", "fix", list(range(8)), [1])
    for variables in (1, 2, 6):
        add(f"2^{variables} values", "evaluate", c.random(2**variables), c.random(variables))
    for fixed in (0, 1, 3, 5):
        add(f"{fixed} of 5 variables", "fix", c.random(32), c.random(fixed))


def folds(c: Cases) -> None:
    for size in (2, 4, 64):
        for domain in variants(c, size, (REVERSED,)):
            c.add(describe(domain), "fold", domain, values=c.random(size), beta=c.scalar())


def mixed_transforms(c: Cases, sizes: list[int]) -> None:
    for size in sizes:
        for domain in variants(c, size, (NATURAL,)):
            c.add(describe(domain), "ntt", domain, coeffs=c.random(size))
            c.add(describe(domain), "intt", domain, values=c.random(size))


def refusals_by_rule(c: Cases) -> None:
    """What the format forbids, though most peers round, cut or never look."""
    impossible = {
        "size 6": c.domain(6, root=c.root(8 if (c.p - 1) % 6 else 6)),
        "root of too low an order": c.domain(4, root=c.p - 1),
        "root of too high an order": c.domain(4, root=c.root(8)),
        "root 1": c.domain(4, root=1),
        "zero offset": c.domain(4, 0),
    }
    for name, domain in impossible.items():
        values = list(range(1, domain["size"] + 1))
        c.refuse(name, "ntt", domain, coeffs=values)
        c.refuse(name, "intt", domain, values=values)
        c.refuse(name, "vanishing_quotient", domain, f=[])
        c.refuse(name, "opening_quotient", domain, values=values, z=2)
    wrong_lengths(c)
    c.refuse("too few values", "opening_quotient", c.domain(4), values=[1, 2, 3], z=2)
    c.refuse("zero series", "series_inverse", f=[], n=4)


def wrong_lengths(c: Cases) -> None:
    c.refuse("too many coefficients", "ntt", c.domain(4), coeffs=[1, 2, 3, 4, 5])
    c.refuse("too few values", "intt", c.domain(4), values=[1, 2, 3])
    c.refuse("too many values", "intt", c.domain(4), values=[1, 2, 3, 4, 5])
