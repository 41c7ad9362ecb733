"""Every row of the suite, with its targets.

A target against a peer belongs to one back end. Rows that only compare zkpoly with itself take the
processor's fastest, unless they name one.
"""

from collections.abc import Iterator

from .model import (
    MIN_TURNS,
    SECP256K1_ORDER,
    Beats,
    Comparison,
    Costs,
    Counts,
    Job,
    Peaks,
    PerButterfly,
    Row,
)

GNARK, ARKWORKS, NTL = "gnark-crypto", "arkworks", "NTL"
FLINT, PYTHON_FLINT = "FLINT", "python-flint"
VEGA, MIDNIGHT = "vega-prover", "midnight-proofs"
MCL, PY_ECC = "mcl_rust", "py_ecc"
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

# The most that a job may cost in another field, over its time in BN254.
OTHER_FIELDS = {"bls12-381": 1.1, "goldilocks": 1, "babybear": 1, str(2**224 - 2**96 + 1): None}
FIELDS = [
    row("fields", operation, size, Costs(Job(operation, size), most), field=field, backend=backend)
    for operation, size in (("ntt", 2**20), ("product", N), ("division", N))
    for field, most in OTHER_FIELDS.items()
    for backend in BACKENDS
]

# These primes lack the roots of unity, so their products are multi-modular.
NO_ROOTS = [
    *(
        row(
            "no-roots",
            operation,
            N,
            Costs(Job(operation, N), None if backend == PORTABLE else 4.5),
            Beats(NTL),
            field=field,
            backend=backend,
        )
        for operation in ("product", "division")
        for field in ("grumpkin", SECP256K1_ORDER)
        for backend in BACKENDS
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
        row("cosets", f"coset-{operation}", size, Costs(Job(operation, size), 1.15), Beats(GNARK))
        for operation in ("ntt", "intt")
        for size in (2**16, 2**20, 2**22)
    ),
    row("arithmetic", "evaluate", 2**14, Beats(PYTHON_FLINT, 15), backend=IFMA),
    row("odd-sizes", "product", N + 1, Costs(Job("product", N), 1.3)),
    row("odd-sizes", "inverse", N + 1, Costs(Job("inverse", N), 1.3)),
    row("conversion", "from-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    row("conversion", "to-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    row("proofs", "r1cs-quotient", 2**20, Costs(Job("ntt", 2**20), 12)),
    row("proofs", "r1cs-read", 2**20, Costs(Job("ntt", 2**20), 20)),
]

# The most that each may cost, in n-by-n products.
IN_PRODUCTS = {
    "inverse": 2,
    "division": 3.2,
    "sqrt": 3,
    "log": 3.5,
    "exp": 5,
    "evaluate": 40,
    "interpolate": 60,
}

# Sixteen times the size may cost forty times the time.
QUASI_LINEAR = (
    *("product", "division", "gcd", "xgcd", "taylor-shift", "scale", "derivative", "integral"),
    *("product-of-many", "from-roots", "evaluate", "interpolate"),
    *("series-multiply", "inverse", "series-divide", "log", "exp", "power", "sqrt", "root"),
    *("sin", "cos", "tan", "asin", "atan", "sinh", "cosh", "tanh", "asinh", "atanh", "newton"),
    *("recurrence-term", "shift-samples"),
)

OTHERS = [
    *on_each_backend("transforms", "galois-ntt", 2**14, {"galois": (100,) * 4}),
    row("arithmetic", "elementwise-product", N, Costs(Job("ntt", N))),
    row("arithmetic", "division", 2**20, Beats(FLINT), Beats(NTL, 7), backend=IFMA),
    row(
        "odd-sizes",
        "division-longer-quotient",
        N,
        Beats(PYTHON_FLINT, 20),
        Beats(NTL, 7),
        backend=IFMA,
    ),
    row("conversion", "json-read", 2**20, Costs(Job("json-load-and-int", 2**20), 2)),
    row("start-up", "quotient-command", 2**13, Costs(Job("import-numpy-and-gmpy2", 1), 2)),
    *on_each_backend("proofs", "r1cs-quotient", 2**20, {ARKWORKS: (None, 4, 2.2)}),
    row("proofs", "zkey-scalars", 2**20, Costs(Job("ntt", 2**20), 9)),
    row("proofs", "vector-times-matrix", 2**20, Costs(Job("matrix-times-vector", 2**20), 3)),
    row("proofs", "r1cs-read", 2**17, Costs(Job("r1cs-read", 2**17), 3), field="goldilocks"),
    *(
        row("scaling", name, 10 * usual, Costs(Job(name, usual), 13))  # 10, and room for noise
        for name, usual in (
            ("columns", 100),
            ("constraints", 100),
            ("terms", 100),
            ("nested-rotations", 20),
        )
    ),
    *(
        row("scaling", name, 400, Costs(Job("horner-to-poly", 400)))
        for name in ("horner-evaluate", "horner-quotient")
    ),
    row("scaling", "boundary-constraints", N, Costs(Job("boundary-summed", N), 3)),
    row("scaling", "running-sums", 2000, Costs(Job("running-sums", 500), 20)),
    row("high-degree", "range-check", 256, Costs(Job("range-check-by-hand", 256), 1.3)),
    row("high-degree", "poly-of-column", 300, Costs(Job("range-check-by-hand", 300), 1.3)),
    row("high-degree", "range-sumcheck", 250, Costs(Job("range-sumcheck", 25), 100)),
    row("arithmetic", "floor-division", N, Costs(Job("division", N), 0.95)),
    *on_each_backend("proofs", "blob-cells", 2**12, {"ckzg": (3,)}, field="bls12-381"),
    row("proofs", "blob-opening", 2**12, Costs(Job("ntt", 2**12, "bls12-381")), field="bls12-381"),
    *(row("butterfly", "ntt", 2**20, PerButterfly(), backend=backend) for backend in BACKENDS),
    *(row("newton", name, N, Costs(Job("product", N), most)) for name, most in IN_PRODUCTS.items()),
    *(row("scaling", name, N, Costs(Job(name, N // 16), 40)) for name in QUASI_LINEAR),
    Row("memory", Job("geometric-ntt", 2**26), Peaks("input", 3)),
    Row("memory", Job("huge-division", 2**23), Peaks("dividend", 8)),
    Row("memory", Job("plonk-quotient", 2**18), Peaks("12 columns", 3)),
    Row("memory", Job("tall-columns", 200), Peaks("the columns", 1.5)),
    Row("memory", Job("columns", 2000), Peaks("the columns", 1.5)),
    Row("memory", Job("random-wiring", 3000), Peaks("the columns", 3.2)),
]

PLONK = [
    *on_each_backend("proofs", "plonk-quotient-kept", 2**18, {MIDNIGHT: (9, 5.5, 3.6)}),
    row("proofs", "plonk-quotient", 2**18, Costs(Job("ntt", 2**18), 60)),
    row("proofs", "plonk-quotient-kept", 2**18, Costs(Job("ntt", 2**18), 36)),
    row("proofs", "plonk-blinded", 2**18, Costs(Job("plonk-unblinded", 2**18), 1.1)),
    row("proofs", "plonk-blinded-kept", 2**18, Costs(Job("plonk-unblinded-kept", 2**18), 1.1)),
    row("proofs", "plonk-public-lagrange", 2**16, Costs(Job("plonk-public-column", 2**16), 1.3)),
]

SUMCHECK = [
    *(
        row(
            "sumcheck",
            "sumcheck-prover",
            2**20,
            Beats(VEGA, target),
            Costs(Job("sumcheck-loop", 2**20)),
            backend=backend,
        )
        for backend, target in zip(BACKENDS, (2.5, 1.8, 1.2, None), strict=True)
    ),
    row("sumcheck", "sumcheck-prover", 2**10, Costs(Job("sumcheck-loop", 2**10))),
    *on_each_backend("sumcheck", "multilinear-evaluate", 2**20, {ARKWORKS: (4, 4, 2.2), GNARK: ()}),
    row("sumcheck", "sumcheck", 2**20, Costs(Job("ntt", 2**20), 3)),
    row("sumcheck", "fold", 2**20, Costs(Job("ntt", 2**20), 0.4)),
    row("sumcheck", "index", 2**20, Costs(Job("index-by-dict", 2**20), 1 / 3)),
    Row("memory", Job("one-sumcheck", 2**20), Peaks("the tables", 1.7)),
    # The caller holds on to the tables, so this leaves the prover 0.6 of their size.
    Row("memory", Job("sumcheck-prover", 2**20), Peaks("the tables", 1.6)),
]

ANY_SIZE = [
    row("any-size", "ntt", 9 * 2**17, Costs(Job("ntt", 2**21), 0.8)),
    row("any-size", "ntt", 3 * 2**18, Costs(Job("ntt", 2**20), 1)),
    *(
        row("any-size", "ntt", size, Costs(Job("ntt", 2**20)))
        for size in (377 * 2**11, 983 * 2**10)
    ),
    *on_each_backend("composition", "series-compose", 2**13, {PYTHON_FLINT: (3, 3, 3)}),
    *on_each_backend("composition", "roots", 2**10, {PYTHON_FLINT: (3, 3, 3)}),
    *on_each_backend("proofs", "blob-recovery", 2**12, {"ckzg": (3, 3, 3)}, field="bls12-381"),
]

PROTOTYPES = [
    row("prototypes", "to-coefficients", 2**20, Costs(Job("ntt", 2**20), 2)),
    row("prototypes", "from-coefficients", 2**20, Costs(Job("ntt", 2**20), 2)),
    row("prototypes", "from-entries", 2**20, Costs(Job("ntt", 2**20), 12)),
    row("prototypes", "multiplicities", 2**12, Costs(Job("multiplicities", 2**8), 40)),
    row("prototypes", "product-of-linear", 50_000, Costs(Job("from-roots", 50_000), 1.5)),
    row("prototypes", "compose-short", N, Costs(Job("product", N), 1.5)),
    row("prototypes", "compose-with-monomial", N, Costs(Job("product", N), 0.5)),
    row("prototypes", "revert-linear", N, Costs(Job("revert-linear", 2), 1.5)),
    row("prototypes", "index-one", 2**20, Costs(Job("index-scalar", 2**20), 3)),
    row("prototypes", "index-ten", 2**20, Costs(Job("index-scalar", 2**20), 3)),
]

SCALARS = [
    row("scalars", "scalar-multiply-add", 2**8, Costs(Job("py-ecc-multiply-add", 2**8), 2.5)),
    row("scalars", "scalar-running-sum", 2**8, Costs(Job("py-ecc-running-sum", 2**8), 3.5)),
    row("scalars", "element-at", 2**8, Costs(Job("py-ecc-product", 2**8), 2.5)),
    row("scalars", "challenge", 2**8, Costs(Job("py-ecc-product", 2**8))),
]

CLUSTER = [
    # Twice the columns may cost twice as much, and a little more: where Dask puts a task varies.
    row(
        "cluster",
        "cluster-columns",
        128,
        Costs(Job("columns-from-files", 128), 1.4),
        Costs(Job("columns-in-memory", 128)),
        Counts(Job("cluster-columns", 64), 2.6, "tasks"),
        Counts(Job("cluster-columns", 64), 2.6, "bytes sent"),
    ),
    Row("cluster", Job("cluster-beyond-memory", 256), Peaks("1 GiB", 1)),
]

_MSMS: dict[tuple[str, int, str], dict[str, Targets]] = {
    ("msm", 2**12, "bn254"): {GNARK: (3, 1.8, 1.2, 0.7), ARKWORKS: ()},
    ("msm", N, "bn254"): {GNARK: (4.5, 2.5, 1.5, 0.9), ARKWORKS: ()},
    ("msm", 2**20, "bn254"): {GNARK: (3, 1.8, 1.2, 0.7), ARKWORKS: ()},
    ("msm-g2", N, "bn254"): {GNARK: (3.5, 2, 1.2, 0.7), ARKWORKS: ()},
    ("msm", N, "bls12-381"): {GNARK: (3, 1.1, 1.1, 0.65), ARKWORKS: (), MCL: ()},
}
# The most that each may cost, in MSMs of its size over its field.
IN_MSMS = {
    ("msm-mostly-bits", "bn254"): 0.25,
    ("msm-one-point", "bn254"): 1.5,
    ("msm-one-scalar", "bn254"): 1.5,
    ("generator-times-vector", "bn254"): 2,
    ("points-times-scalar", "bn254"): 15,
    ("read-points", "bls12-381"): 1.5,
}
CURVES = [
    *(
        entry
        for (operation, size, field), peers in _MSMS.items()
        for entry in on_each_backend("msm", operation, size, peers, field, turns=5)
    ),
    row("msm", "msm-mostly-bits", N, Beats(GNARK, turns=5), Beats(ARKWORKS, turns=5)),
    *(
        row("curves", operation, N, Costs(Job("msm", N, field), most), field=field)
        for (operation, field), most in IN_MSMS.items()
    ),
    *(
        row("curves", operation, size, Beats(PY_ECC, target), field=field)
        for operation, size, target in (
            ("scalar-times-point", 2**4, 3),
            ("scalar-times-point-g2", 2**4, 3),
            ("pairing-check", 2, 5),
        )
        for field in ("bn254", "bls12-381")
    ),
    # The peak includes the inputs, so this leaves the MSM as much again.
    Row("memory", Job("msm", 2**22), Peaks("the inputs", 2)),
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
    *FIELDS,
    *NO_ROOTS,
    *WIDE_PRIME,
    *BOTH_FIELDS,
    *(entry.over_bls12_381() for entry in BOTH_FIELDS),
    *OTHERS,
    *PLONK,
    *SUMCHECK,
    *ANY_SIZE,
    *PROTOTYPES,
    *SCALARS,
    *CLUSTER,
    *CURVES,
    *WEAK_SPOTS,
]
