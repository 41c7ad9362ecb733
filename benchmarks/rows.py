"""The rows against peers, with their targets. A target belongs to one back end.

The rows that have no peer are in `guards.py`.
"""

from collections.abc import Iterator

from .model import MIN_TURNS, SECP256K1_ORDER, Beats, Comparison, Job, Row

GNARK, ARKWORKS, NTL = "gnark-crypto", "arkworks", "NTL"
FLINT, PYTHON_FLINT = "FLINT", "python-flint"
VEGA, MIDNIGHT = "vega-prover", "midnight-proofs"
GNARK_PROVERS, MCL, PY_ECC = "gnark", "mcl_rust", "py_ecc"
IFMA, PORTABLE = "avx512ifma", "portable"
BACKENDS = (IFMA, "avx512", "avx2", PORTABLE)
N = 2**16

Targets = tuple[float | None, ...]  # in the order of BACKENDS, as far as they have one


def row(
    group: str,
    operation: str,
    size: int,
    *against: Comparison,
    field: str = "bn254",
    backend: str | None = None,
) -> Row:
    return Row(group, Job(operation, size, field), against, backend)


def on_each_backend(
    group: str,
    operation: str,
    size: int,
    peers: dict[str, Targets],
    field: str = "bn254",
    turns: int = MIN_TURNS,
) -> Iterator[Row]:
    for backend in BACKENDS:
        against = (
            Beats(peer, dict(zip(BACKENDS, targets, strict=False)).get(backend), turns)
            for peer, targets in peers.items()
        )
        yield row(group, operation, size, *against, field=field, backend=backend)


HEADLINE = [
    *on_each_backend(
        "headline", "ntt", 2**20, {GNARK: (7, 4.5, 2.5, 0.6), ARKWORKS: (3, None, None, 1)}
    ),
    *on_each_backend("headline", "bit-reversed-ntt", 2**20, {GNARK: ()}),
    *on_each_backend("headline", "product", N, {NTL: (8, 4, 2.2), FLINT: (), PYTHON_FLINT: (15,)}),
    *on_each_backend("headline", "inverse", N, {NTL: (4,), FLINT: (), PYTHON_FLINT: (15,)}),
    *on_each_backend(
        "headline", "division", N, {NTL: (9, 5, 2.6), FLINT: (), PYTHON_FLINT: (20, None, None, 3)}
    ),
]

_SMALL_POLYNOMIAL_JOBS: dict[tuple[str, int], Targets] = {  # with the targets against python-flint
    ("product", 2**3): (),
    ("product", 2**6): (),
    ("product", 2**10): (),
    ("inverse", 2**3): (0.7, 0.7, 0.7),
    ("inverse", 2**6): (),
    ("inverse", 2**10): (),
    ("division", 2**3): (0.7, 0.7, 0.7),
    ("division", 2**6): (1,),
    ("division", 2**10): (5,),
}
SMALL = [
    *(
        entry
        for size in (2**4, 2**8, 2**12)
        for entry in on_each_backend("small", "ntt", size, {GNARK: (), ARKWORKS: ()})
    ),
    *(
        entry
        for (operation, size), targets in _SMALL_POLYNOMIAL_JOBS.items()
        for entry in on_each_backend(
            "small", operation, size, {PYTHON_FLINT: targets, NTL: (), FLINT: ()}
        )
    ),
]

# These primes lack the roots of unity, so their products are multi-modular.
NO_ROOTS = [
    *(
        entry
        for operation in ("product", "division")
        for field in ("grumpkin", SECP256K1_ORDER)
        for entry in on_each_backend("no-roots", operation, N, {NTL: ()}, field)
    ),
    *on_each_backend("no-roots", "product", N, {PYTHON_FLINT: (1, 1, 1)}, field=str(10**9 + 7)),
]

# This prime has more than 256 bits.
WIDE_PRIME = [
    *on_each_backend("wide-prime", "ntt", 2**18, {GNARK: (2.5, 0.7, 0.7, 0.7)}, field="bw6-761"),
    *on_each_backend("wide-prime", "product", N, {NTL: ()}, field="bw6-761"),
    *on_each_backend("wide-prime", "division", N, {NTL: ()}, field="bw6-761"),
]

# These targets hold over BN254, and within 10% over BLS12-381.
BOTH_FIELDS = [
    *(
        row("transforms", operation, size, Beats(GNARK, 3), Beats(ARKWORKS, 3), backend=IFMA)
        for operation, size in (
            ("ntt", N),
            ("ntt", 2**22),
            ("intt", N),
            ("intt", 2**20),
            ("intt", 2**22),
        )
    ),
    *(
        row("cosets", f"coset-{operation}", size, Beats(GNARK))
        for operation in ("ntt", "intt")
        for size in (2**16, 2**20, 2**22)
    ),
    row("arithmetic", "evaluate", 2**14, Beats(PYTHON_FLINT, 15), backend=IFMA),
]

OTHERS = [
    *on_each_backend("transforms", "galois-ntt", 2**14, {"galois": (100,) * 4}),
    row("arithmetic", "division", 2**20, Beats(FLINT), Beats(NTL, 7), backend=IFMA),
    row(
        "odd-sizes",
        "division-longer-quotient",
        N,
        Beats(PYTHON_FLINT, 20),
        Beats(NTL, 7),
        backend=IFMA,
    ),
    *on_each_backend("composition", "series-compose", 2**13, {PYTHON_FLINT: (3, 3, 3)}),
    *on_each_backend("composition", "roots", 2**10, {PYTHON_FLINT: (3, 3, 3)}),
]

STEPS_OF_PROVERS = [
    *on_each_backend("proofs", "r1cs-quotient", 2**20, {GNARK: (), ARKWORKS: (None, 4, 2.2)}),
    *on_each_backend("proofs", "plonk-quotient-kept", 2**18, {MIDNIGHT: (9, 5.5, 3.6)}),
    *on_each_backend("sumcheck", "sumcheck-prover", 2**20, {VEGA: (2.5, 1.8, 1.2)}),
    *on_each_backend("sumcheck", "multilinear-evaluate", 2**20, {ARKWORKS: (4, 4, 2.2), GNARK: ()}),
    *on_each_backend("proofs", "blob-cells", 2**12, {"ckzg": (3,)}, field="bls12-381"),
    *on_each_backend("proofs", "blob-recovery", 2**12, {"ckzg": (3, 3, 3)}, field="bls12-381"),
]

_MSMS: dict[tuple[str, int, str], dict[str, Targets]] = {
    ("msm", 2**12, "bn254"): {GNARK: (3, 1.8, 1.2, 0.7), ARKWORKS: ()},
    ("msm", N, "bn254"): {GNARK: (4.5, 2.5, 1.5, 0.9), ARKWORKS: ()},
    ("msm", 2**20, "bn254"): {GNARK: (3, 1.8, 1.2, 0.7), ARKWORKS: ()},
    ("msm-g2", N, "bn254"): {GNARK: (3.5, 2, 1.2, 0.7), ARKWORKS: ()},
    ("msm", N, "bls12-381"): {GNARK: (3, 1.1, 1.1, 0.65), ARKWORKS: (), MCL: ()},
}
CURVES = [
    *(
        entry
        for (operation, size, field), peers in _MSMS.items()
        for entry in on_each_backend("msm", operation, size, peers, field, turns=5)
    ),
    row("msm", "msm-mostly-bits", N, Beats(GNARK, turns=5), Beats(ARKWORKS, turns=5)),
    *(
        row("curves", operation, size, Beats(PY_ECC, target), field=field)
        for operation, size, target in (
            ("scalar-times-point", 2**4, 3),
            ("scalar-times-point-g2", 2**4, 3),
            ("pairing-check", 2, 5),
        )
        for field in ("bn254", "bls12-381")
    ),
]

PROVERS = [
    *on_each_backend("provers", "groth16-prover", N, {GNARK_PROVERS: (3.5, 2, 1.2, 0.7)}),
    *on_each_backend("provers", "plonk-prover", N, {GNARK_PROVERS: (5, 3, 1.8, 1)}),
]

# Where the peers are at their best.
WEAK_SPOTS = [
    *(row("weak-spots", "gcd", size, Beats(PYTHON_FLINT)) for size in (2**6, 2**14)),
    *(
        row("weak-spots", "product", N, Beats(PYTHON_FLINT), field=field)
        for field in ("babybear", "goldilocks")
    ),
]

ROWS = [
    *HEADLINE,
    *SMALL,
    *NO_ROOTS,
    *WIDE_PRIME,
    *BOTH_FIELDS,
    *(entry.over_bls12_381() for entry in BOTH_FIELDS),
    *OTHERS,
    *STEPS_OF_PROVERS,
    *CURVES,
    *PROVERS,
    *WEAK_SPOTS,
]
