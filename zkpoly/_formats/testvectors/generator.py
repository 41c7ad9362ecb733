"""Makes the cases of `zkpoly generate`: random ones, edge cases and refusals."""

import hashlib
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from zkpoly._base.bits import two_adicity
from zkpoly._base.errors import DomainError
from zkpoly._base.version import __version__
from zkpoly._curves.types import Curve
from zkpoly._fields.context import Context
from zkpoly._formats.testvectors.msm_drafts import msm_drafts
from zkpoly._formats.testvectors.operations import OPERATIONS, Kind, Problem, Refusal
from zkpoly._formats.testvectors.points import written
from zkpoly._proofs.tables import BIT_ORDERS
from zkpoly._types.domain import ORDERS, Domain, unwrap_domain
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Vector

EDGE_SIZE = 256  # Edge cases stop growing here, so that a large file holds few large cases.

# A draft is a case's title, the arguments of its domain, and its inputs in the operation's order.
_Draft = tuple[str, dict[str, Any] | None, tuple[Any, ...]]


def generate(
    op: str,
    field: Context,
    size: int,
    seed: int,
    convention: str | None,
    announce: Callable[[str], None],
    curve: Curve | None = None,
) -> dict[str, Any]:
    """The contents of a vector file, for `json.encode` to write.

    Each case is computed only when it is written, just after `announce` is called with its title.
    Only `msm` takes a curve, whose scalars are the field.
    """
    has_domain = (op, True) in OPERATIONS
    _check_size(op, field, size, convention)
    # The file gets the oldest version that can hold it. Version 1 has only power-of-two domains.
    version = 2 if has_domain and size.bit_count() != 1 else OPERATIONS[op, has_domain].since
    drafts = _Drafts(field, size, seed, convention, version, curve)
    field.kernel.reserve(2 * size)
    command = f"generate {op} --field {field.spelling} --size {size} --seed {seed}"
    if convention:
        command += f" --convention {convention}"
    if curve is not None and curve.group != 1:
        command += f" --group {curve.group}"

    def cases() -> Iterator[dict[str, Any]]:
        for title, domain, inputs in getattr(drafts, op)():
            announce(title)
            keys = OPERATIONS[op, domain is not None].inputs
            named = dict(zip(keys, inputs, strict=True))
            yield _case(title, Problem(field, op, domain, named, version))

    source = f"zkpoly {__version__}: {command}"
    return {
        "format": f"zkpoly-vectors/{version}",
        "source": source,
        "field": field.spelling,
        "cases": cases(),
    }


def _check_size(op: str, field: Context, size: int, convention: str | None) -> None:
    """Refuses an impossible size before anything is written."""
    if (op, True) in OPERATIONS:
        Domain(field, size, convention=convention)
    if op == "fold" and size % 2:
        raise DomainError(f"only a domain of even size can be folded, not one of {size}")
    if op.startswith("multilinear") and size.bit_count() != 1:
        raise DomainError(f"the length of a table must be a power of two, not {size}")


def _case(title: str, problem: Problem) -> dict[str, Any]:
    case: dict[str, Any] = {"name": f"{problem.op}: {title}", "op": problem.op}
    if domain := problem.domain:
        case["domain"] = domain | {key: str(domain[key]) for key in ("root", "offset")}
    case["input"] = _written(problem.inputs, problem.operation.inputs)
    results = problem.solve()
    if isinstance(results, Refusal):
        return case | {"output": None}
    if domain and problem.op == "intt":  # A transform gives all n coefficients, zeros included.
        return case | {"output": {"coeffs": results["coeffs"].padded(domain["size"])}}
    return case | {"output": _written(results, problem.operation.outputs)}


def _written(record: dict[str, Any], kinds: dict[str, Kind]) -> dict[str, Any]:
    def part(value: Any, kind: Kind) -> Any:
        if kind is Kind.POLY:
            return value.coeffs
        if kind is Kind.POINTS:
            return map(written, value.tolist())
        if kind is Kind.COORDINATES:
            return written(value)
        return str(value) if kind is Kind.ELEMENT else value

    return {key: part(record[key], kind) for key, kind in kinds.items()}


class _Drafts:
    """Drafts the cases. Each operation has a method of its own name, which yields its drafts.

    The random cases have the size that was asked for, and the edge cases have the size `_edge`.
    """

    def __init__(
        self,
        field: Context,
        size: int,
        seed: int,
        convention: str | None,
        version: int,
        curve: Curve | None,
    ) -> None:
        self._field, self._convention, self._version = field, convention, version
        self._size, self._edge = size, min(size, EDGE_SIZE)
        self._curve = curve
        if version > 1:
            # The edge size must divide the size, so that it has a domain too. If the size is even,
            # so is the edge size, so that it can be folded.
            step = 2 if size % 2 == 0 else 1
            self._edge = max(n for n in range(step, self._edge + 1, step) if size % n == 0)
        # The seed is hashed with a counter, so that neighbouring seeds share no values.
        digests = (hashlib.sha256(f"{seed:x}:{i:x}".encode()).digest() for i in count())
        self._seeds = (int.from_bytes(digest, "big") for digest in digests)
        self._x, self._zero = Poly.x(field), Poly(field, [])

    def _values(self, n: int) -> Vector:
        return Vector.random(self._field, n, seed=next(self._seeds))

    def _element(self) -> int:
        return self._values(1).tolist()[0]

    def _poly(self, length: int) -> Poly:
        return Poly.random(self._field, length - 1, seed=next(self._seeds))

    def _unit(self, length: int) -> Poly:
        """A random polynomial whose constant term is not zero."""
        return self._poly(length).reverse()

    def _largest(self, n: int) -> Vector:
        return Vector.zeros(self._field, n) - 1

    def domain(self, size: int, coset: bool = False, order: str = "natural") -> dict[str, Any]:
        root = unwrap_domain(Domain(self._field, size, convention=self._convention))[1].root
        offset = self._field.generator if coset else 1
        return {"size": size, "root": root, "offset": offset, "order": order}

    def _domains(self, size: int) -> Iterator[tuple[str, dict[str, Any]]]:
        orders = ORDERS if size.bit_count() == 1 else ("natural",)
        for title, coset in [("subgroup", False), ("coset", True)]:
            for order in orders:
                yield f"{title}, {order}", self.domain(size, coset, order)

    def _impossible_domains(self, inputs: Callable[[int], tuple[Any, ...]]) -> Iterator[_Draft]:
        """Drafts whose domains must be refused. inputs(size) makes the inputs for each."""
        good = self.domain(self._edge)
        if self._version == 1:
            size = 3  # This version allows only powers of two.
        else:
            size = next(n for n in count(3) if (self._field.modulus - 1) % n != 0)
        yield f"refused: size {size}", good | {"size": size}, inputs(size)
        yield "refused: offset zero", good | {"offset": 0}, inputs(self._edge)
        root = 0 if self._edge % 2 else pow(good["root"], 2, self._field.modulus)
        yield "refused: root of the wrong order", good | {"root": root}, inputs(self._edge)
        size = 2 << two_adicity(self._field.modulus)
        if size < 2**53:  # Many JSON readers would round a larger number.
            yield "refused: size beyond the field", good | {"size": size}, inputs(1)

    def _transform(self) -> Iterator[_Draft]:
        n, edge = self._edge, self.domain(self._edge)
        for title, domain in self._domains(self._size):
            yield title, domain, (self._values(self._size),)
        yield "all zero", edge, (Vector.zeros(self._field, n),)
        yield "all p - 1", edge, (self._largest(n),)
        yield "only the first is 1", edge, ((self._x**0).padded(n),)
        yield "only the last is 1", edge, ((self._x ** (n - 1)).padded(n),)
        yield "size 1", self.domain(1, coset=True), (self._values(1),)
        yield "refused: one too many", edge, (self._poly(n + 1).coeffs,)
        yield from self._impossible_domains(lambda size: (self._values(size),))

    def ntt(self) -> Iterator[_Draft]:
        yield from self._transform()
        coset = self.domain(self._edge, coset=True)
        yield "short input", coset, (self._values(self._edge // 2),)
        yield "no coefficients", coset, (self._values(0),)

    def intt(self) -> Iterator[_Draft]:
        yield from self._transform()
        yield "refused: one too few", self.domain(self._edge), (self._values(self._edge - 1),)

    def mul(self) -> Iterator[_Draft]:
        n, poly = self._edge, self._poly
        largest = Poly(self._field, self._largest(n))
        yield "equal lengths", None, (poly(self._size), poly(self._size))
        yield "unequal lengths", None, (poly(self._size), poly(3))
        yield "product of length 2n", None, (poly(n), poly(n + 1))
        yield "product of length 2n + 1", None, (poly(n + 1), poly(n + 1))
        yield "all p - 1", None, (largest, largest)
        yield "low terms zero", None, (poly(n) * self._x**n, poly(n) * self._x)
        yield "by a constant", None, (poly(1), poly(n))
        yield "by zero", None, (poly(n), self._zero)
        yield "zero by zero", None, (self._zero, self._zero)

    def divmod(self) -> Iterator[_Draft]:
        n, poly, x = self._edge, self._poly, self._x
        g = poly(n // 2 + 1)
        yield "half-length divisor", None, (poly(self._size), poly(self._size // 2 + 1))
        yield "linear divisor", None, (poly(self._size), poly(2))
        yield "exact", None, (g * poly(n), g)
        yield "quotient with low terms zero", None, (g * poly(n) * x**n + poly(g.degree), g)
        yield "divisor with low terms zero", None, (poly(2 * n), g * x ** (n // 2))
        yield "monomials", None, (x ** (2 * n), x**n)
        yield "equal degrees", None, (poly(n), poly(n))
        yield "longer divisor", None, (poly(n), poly(n + 1))
        yield "constant divisor", None, (poly(n), poly(1))
        yield "zero dividend", None, (self._zero, g)
        yield "refused: zero divisor", None, (poly(n), self._zero)

    def series_inverse(self) -> Iterator[_Draft]:
        n, unit = self._edge, self._unit
        yield "random", None, (unit(self._size), self._size)
        yield "precision below the length", None, (unit(n), n - 1)
        yield "precision above the length", None, (unit(n), n + 1)
        yield "precision 1", None, (unit(n), 1)
        yield "constant", None, (unit(1), n)
        yield "1 + X^2", None, (self._x**2 + 1, n)
        yield "all p - 1", None, (Poly(self._field, self._largest(n)), n)
        yield "refused: constant term zero", None, (unit(n) * self._x, n)
        yield "refused: zero", None, (self._zero, n)

    def vanishing_quotient(self) -> Iterator[_Draft]:
        def multiple(domain: dict[str, Any], length: int) -> Poly:
            return Domain(self._field, **domain).vanishing_polynomial() * self._poly(length)

        n = self._edge
        coset, point = self.domain(n, coset=True), self.domain(1, coset=True)
        for title, domain in self._domains(self._size):
            yield title, domain, (multiple(domain, self._size),)
        # Only a quotient longer than the domain shows whether the offset was ignored.
        yield "long quotient on a coset", coset, (multiple(coset, 2 * n + 1),)
        yield "constant quotient", coset, (multiple(coset, 1),)
        yield "zero", coset, (self._zero,)
        yield "size 1", point, (multiple(point, 3),)
        yield "refused: remainder 1", coset, (multiple(coset, n) + 1,)
        yield "refused: degree below the size", coset, (self._poly(n),)
        yield from self._impossible_domains(lambda _: (self._zero,))

    def opening_quotient(self) -> Iterator[_Draft]:
        n, z = self._edge, self._element()
        yield "coefficients", None, (self._poly(self._size), self._element())
        yield "coefficients, at zero", None, (self._poly(n), 0)
        yield "coefficients, at a root", None, (self._poly(n) * (self._x - z), z)
        yield "constant", None, (self._poly(1), z)
        yield "zero", None, (self._zero, z)
        for title, domain in self._domains(self._size):
            yield title, domain, (self._values(self._size), self._element())
        for title, domain in self._domains(n):
            inside = unwrap_domain(Domain(self._field, **domain))[1].point(n // 2)
            yield f"{title}, at a point of the domain", domain, (self._values(n), inside)
        yield "values, at zero", self.domain(n), (self._values(n), 0)
        yield "size 1", self.domain(1), (self._values(1), z)
        yield "refused: one value too few", self.domain(n), (self._values(n - 1), z)
        yield from self._impossible_domains(lambda size: (self._values(size), z))

    def _tables(self, coordinates: Callable[[int], int]) -> Iterator[_Draft]:
        """Drafts on multilinear tables. coordinates(variables) is the length of a point."""

        def draft(title: str, table: Vector, bitorder: str, count: int | None = None) -> _Draft:
            if count is None:
                count = coordinates(len(table).bit_length() - 1)
            return f"{title}, {bitorder}", None, (table, self._values(count), bitorder)

        n = self._edge
        for bitorder in BIT_ORDERS:
            yield draft("random", self._values(self._size), bitorder)
            yield draft("all p - 1", self._largest(n), bitorder)
            yield draft("one value", self._values(1), bitorder)
            corner = Vector(self._field, [1, 0, 0][: coordinates(3)])
            yield f"at a corner of the cube, {bitorder}", None, (self._values(8), corner, bitorder)
        yield draft("refused: a coordinate too many", self._values(n), "big", n.bit_length())
        yield draft("refused: 6 values", self._values(6), "big")
        yield draft("refused: no values", self._values(0), "big", 0)

    def multilinear_evaluate(self) -> Iterator[_Draft]:
        yield from self._tables(lambda variables: variables)
        yield "refused: a coordinate too few", None, (self._values(4), self._values(1), "big")

    def multilinear_fix(self) -> Iterator[_Draft]:
        yield from self._tables(lambda variables: (variables + 1) // 2)
        yield "no variable", None, (self._values(4), self._values(0), "big")
        yield "every variable", None, (self._values(4), self._values(2), "little")

    def fold(self) -> Iterator[_Draft]:
        n = self._edge
        coset = self.domain(n, coset=True)
        beta = self._element()
        for title, domain in self._domains(self._size):
            yield title, domain, (self._values(self._size), self._element())
        yield "beta zero", coset, (self._values(n), 0)
        yield "all p - 1", coset, (self._largest(n), beta)
        yield "size 2", self.domain(2, coset=True), (self._values(2), beta)
        yield "refused: size 1", self.domain(1), (self._values(1), beta)
        yield "refused: one value too few", coset, (self._values(n - 1), beta)
        yield from self._impossible_domains(lambda size: (self._values(size), beta))

    def msm(self) -> Iterator[_Draft]:
        assert self._curve is not None
        for title, points, scalars in msm_drafts(self._field, self._curve, self._size, self._seeds):
            yield title, None, (self._curve.group, points, scalars)
