"""Which roots of unity other libraries use.

Each takes g^((p - 1) / n) as the root of order n, but they differ in the generator g.
"""

from zkpoly._base.errors import DomainError
from zkpoly._base.number_theory import least_non_residue
from zkpoly._fields.named import name_of

_GENERATORS = {
    "arkworks": {
        "bn254": 5,
        "bls12-381": 7,
        "bls12-377": 22,
        "pallas": 5,
        "vesta": 5,
        "bw6-761": 15,
    },
    "gnark": {
        "bn254": 5,
        "bls12-381": 7,
        "bls12-377": 22,
        "bw6-761": 15,
        "goldilocks": 7,
        "babybear": 31,
        "koalabear": 3,
    },
    "ethereum": {"bls12-381": 7},
    "halo2": {"bn254": 7, "bls12-381": 7, "pallas": 5, "vesta": 5},
}
CONVENTIONS = (*_GENERATORS, "snarkjs")


def check_convention(convention: str) -> None:
    if convention not in CONVENTIONS:
        raise DomainError(
            f"unknown convention {convention!r}; choose from {', '.join(CONVENTIONS)}"
        )


def generator_of(convention: str, p: int) -> int:
    """The g that this library uses modulo p. snarkjs has a rule, and the others have a list."""
    check_convention(convention)
    if convention == "snarkjs":
        return least_non_residue(p)
    generators = _GENERATORS[convention]
    if name_of(p) not in generators:
        raise DomainError(
            f"the {convention} convention is established for {', '.join(generators)}, "
            f"not for {name_of(p)}; give the root instead"
        )
    return generators[name_of(p)]
