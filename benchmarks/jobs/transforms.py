"""NTTs, in natural order on both sides unless the name says otherwise."""

import secrets
from functools import partial

from zkpoly import Domain, Vector

from ..identities import dot, horner, lagrange_basis, random_point, root_of_unity
from ..inputs import ELEMENT_BYTES, random_integer, random_vector
from ..model import Builder, Field, Task


def _are_values(coeffs: Vector, values: Vector, offset: int = 1) -> bool:
    """Whether both describe the same polynomial, at a random point."""
    field, n = coeffs.field, len(coeffs)
    p, z = field.order, random_point(field)
    basis = lagrange_basis(root_of_unity(int(field.primitive_element), n, p), n, z, p)
    return dot(values.tolist(), basis, p) == horner(coeffs.tolist(), offset * z % p, p)


def transform(call: str, field: Field, n: int) -> Task:
    offset = int(field.primitive_element) if call.startswith("coset") else 1
    domain, data = Domain(field, n, offset=offset), random_vector(field, n, 1)
    if call.endswith("intt"):
        return Task(
            lambda: domain.intt(data), lambda c: _are_values(c, data, offset), call, (data,)
        )
    return Task(lambda: domain.ntt(data), lambda v: _are_values(data, v, offset), call, (data,))


def bit_reversed_ntt(field: Field, n: int) -> Task:
    domain, data = Domain(field, n, order="bit-reversed"), random_vector(field, n, 1)

    def check(values: Vector) -> bool:
        natural = [int(f"{i:0{n.bit_length() - 1}b}"[::-1], 2) for i in range(n)]
        return _are_values(data, values[natural])

    return Task(lambda: domain.ntt(data), check, "bit-reversed-ntt", (data,))


def galois_ntt(field: Field, n: int) -> Task:
    domain, data = Domain(field, n), random_vector(field, n, 1)
    array = data.to_galois()
    return Task(
        lambda: domain.ntt(array), lambda v: _are_values(data, Vector(field, v)), "ntt", (data,)
    )


def geometric_ntt(field: Field, n: int) -> Task:
    """An NTT whose result can be checked at any size: the sum of (b x)^j has a closed form."""
    p, base = field.order, random_integer(field, 1)
    domain, data = Domain(field, n), Vector.powers(field, base, n)
    root = root_of_unity(int(field.primitive_element), n, p)

    def check(values: Vector) -> bool:
        return all(
            int(values[i]) * (base * pow(root, i, p) - 1) % p == pow(base, n, p) - 1
            for i in (secrets.randbelow(n) for _ in range(1000))
        )

    return Task(lambda: domain.ntt(data), check, unit_bytes=n * ELEMENT_BYTES)


OPERATIONS: dict[str, Builder] = {
    **{call: partial(transform, call) for call in ("ntt", "intt", "coset-ntt", "coset-intt")},
    "bit-reversed-ntt": bit_reversed_ntt,
    "galois-ntt": galois_ntt,
    "geometric-ntt": geometric_ntt,
}
