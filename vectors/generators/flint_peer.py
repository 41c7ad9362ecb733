"""Outputs from python-flint. It has no domains, so a transform is a many-point evaluation."""

from importlib.metadata import version
from typing import Any

import flint
from cases import REVERSED, Cases, Json
from flint.utils.flint_exceptions import DomainError
from peers import Peer

NAME = f"python-flint {version('python-flint')}"


def text(elements: Any) -> list[str]:
    return [str(int(element)) for element in elements]


def reorder(domain: Json, items: list[Any]) -> list[Any]:
    if domain["order"] != REVERSED:
        return items
    width = len(items).bit_length() - 1
    return [items[int(f"{i:0{width}b}"[::-1], 2)] for i in range(len(items))]


class Flint:
    def __init__(self, p: int) -> None:
        self.field: Any = flint.fmpz_mod_ctx(p)
        self.ring: Any = flint.fmpz_mod_poly_ctx(p)

    def scalar(self, decimal: str) -> Any:
        return self.field(int(decimal))

    def poly(self, decimals: list[str]) -> Any:
        return self.ring([int(decimal) for decimal in decimals])

    def evaluate(self, domain: Json, f: Any) -> list[str]:
        root, offset = self.scalar(domain["root"]), self.scalar(domain["offset"])
        points = [offset * root**i for i in range(domain["size"])]
        return text(f.multipoint_evaluate(reorder(domain, points)))

    def interpolate(self, domain: Json, values: list[str]) -> Any:
        # With V = sum of values[j] X^j, coefficient i is V(root^-i) / (size * offset^i).
        root, offset = self.scalar(domain["root"]), self.scalar(domain["offset"])
        size = domain["size"]
        points = [root.inverse() ** i for i in range(size)]
        sums = self.poly(reorder(domain, values)).multipoint_evaluate(points)
        return self.ring([total / (size * offset**i) for i, total in enumerate(sums)])

    def compute(self, case: Json) -> Json:
        given, domain = case["input"], case.get("domain")
        if "values" in given:
            f = self.interpolate(case["domain"], given["values"])
        else:
            f = self.poly(given["coeffs" if case["op"] == "ntt" else "f"])
        match case["op"]:
            case "ntt":
                return {"values": self.evaluate(case["domain"], f)}
            case "intt":
                return {"coeffs": text(f[i] for i in range(case["domain"]["size"]))}
            case "mul":
                return {"product": text((f * self.poly(given["g"])).coeffs())}
            case "divmod":
                q, r = divmod(f, self.poly(given["g"]))
                return {"q": text(q.coeffs()), "r": text(r.coeffs())}
            case "series_inverse":
                return {"inverse": text(f.inverse_series_trunc(given["n"]).coeffs())}
            case "vanishing_quotient":
                size, offset = case["domain"]["size"], self.scalar(case["domain"]["offset"])
                q = f.exact_division(self.ring.gen() ** size - offset**size)
                return {"q": text(q.coeffs())}
            case "opening_quotient":
                z = self.scalar(given["z"])
                q = (f - f(z)).exact_division(self.ring.gen() - z)
                quotient = self.evaluate(domain, q) if domain else text(q.coeffs())
                return {"value": str(int(f(z))), "quotient": quotient}
        raise NotImplementedError(case["op"])

    def answer(self, case: Json) -> Json | None:
        try:
            return self.compute(case)
        except (ZeroDivisionError, ValueError, DomainError):
            return None

    def breaks_a_rule(self, case: Json) -> bool:
        given = case["input"]
        if case["op"] == "series_inverse":
            return bool(self.poly(given["f"])[0] == 0)
        size, root = case["domain"]["size"], self.scalar(case["domain"]["root"])
        return bool(
            size.bit_count() != 1
            or [k for k in range(1, size + 1) if root**k == 1] != [size]
            or self.scalar(case["domain"]["offset"]) == 0
            or len(given.get("coeffs", [])) > size
            or ("values" in given and len(given["values"]) != size)
        )


def answer(c: Cases) -> list[Json | None]:
    return list(map(Flint(c.p).answer, c.cases))


def answer_by_rule(c: Cases) -> list[Json | None]:
    library = Flint(c.p)
    return [None if library.breaks_a_rule(case) else library.compute(case) for case in c.cases]


FLINT = Peer("flint", f"{NAME}: fmpz_mod_poly, with transforms by multipoint_evaluate", answer)
RULES = Peer(
    "rules",
    f"No library's refusals: each input breaks a rule of the format, as tested with {NAME}",
    answer_by_rule,
)
