"""Every row of the suite, with its targets."""

from .model import Beats, Comparison, Costs, Job, Peaks, PerButterfly, Row

GNARK, ARKWORKS, NTL, FLINT = "gnark-crypto", "arkworks", "NTL", "python-flint"
N = 2**16


def row(group: str, operation: str, size: int, *against: Comparison, portable: bool = False) -> Row:
    return Row(group, Job(operation, size), against, portable)


# These targets hold over BN254, and within 10% over BLS12-381.
BOTH_FIELDS = [
    *(
        row("transforms", operation, size, Beats(GNARK, 3), Beats(ARKWORKS, 3))
        for operation in ("ntt", "intt")
        for size in (2**16, 2**20, 2**22)
    ),
    *(
        row("cosets", f"coset-{operation}", size, Costs(Job(operation, size), 1.15), Beats(GNARK))
        for operation in ("ntt", "intt")
        for size in (2**16, 2**20, 2**22)
    ),
    row("arithmetic", "product", N, Beats(FLINT, 15), Beats(NTL, 4)),
    row("arithmetic", "inverse", N, Beats(FLINT, 15), Beats(NTL, 4)),
    row("arithmetic", "division", 2**6, Beats(FLINT, 1), Beats(NTL)),
    row("arithmetic", "division", 2**10, Beats(FLINT, 5), Beats(NTL)),
    row("arithmetic", "division", 2**16, Beats(FLINT, 20), Beats(NTL, 7)),
    row("arithmetic", "division", 2**20, Beats(FLINT, 20), Beats(NTL, 7)),
    row("arithmetic", "evaluate", 2**14, Beats(FLINT, 15)),
    row("odd-sizes", "product", N + 1, Costs(Job("product", N), 1.3)),
    row("odd-sizes", "inverse", N + 1, Costs(Job("inverse", N), 1.3)),
    row("conversion", "from-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    row("conversion", "to-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    row("proofs", "r1cs-quotient", 2**20, Costs(Job("ntt", 2**20), 12)),
    row("proofs", "r1cs-read", 2**20, Costs(Job("ntt", 2**20), 20)),
]

PORTABLE = [
    row("transforms", "ntt", 2**16, Beats(GNARK), Beats(ARKWORKS), portable=True),
    row("transforms", "ntt", 2**20, Beats(GNARK, 0.6), Beats(ARKWORKS, 1), portable=True),
    Row(
        "transforms",
        Job("ntt", 2**20, "bls12-381"),
        (Beats(GNARK), Beats(ARKWORKS, 0.9)),
        portable=True,
    ),
    row("transforms", "galois-ntt", 2**14, Beats("galois", 100), portable=True),
    row("arithmetic", "product", N, Beats(FLINT), Beats(NTL), portable=True),
    row("arithmetic", "inverse", N, Beats(FLINT), Beats(NTL), portable=True),
    row("arithmetic", "division", 2**10, Beats(FLINT), Beats(NTL), portable=True),
    row("arithmetic", "division", N, Beats(FLINT, 3), Beats(NTL), portable=True),
    row("butterfly", "ntt", 2**20, PerButterfly(), portable=True),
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
    row("transforms", "galois-ntt", 2**14, Beats("galois", 100)),
    # Small sizes, for the chart.
    *(row("transforms", "ntt", size, Beats(GNARK), Beats(ARKWORKS)) for size in (2**8, 2**12)),
    *(
        row("arithmetic", operation, size, Beats(FLINT), Beats(NTL))
        for operation in ("product", "inverse")
        for size in (2**6, 2**10)
    ),
    row("odd-sizes", "division-longer-quotient", N, Beats(FLINT, 20), Beats(NTL, 7)),
    row("conversion", "json-read", 2**20, Costs(Job("json-load-and-int", 2**20), 2)),
    row("proofs", "plonk-quotient", 2**18, Costs(Job("ntt", 2**18), 110)),
    Row("proofs", Job("blob-cells", 2**12, "bls12-381"), (Beats("ckzg", 3),)),
    Row(
        "proofs",
        Job("blob-opening", 2**12, "bls12-381"),
        (Costs(Job("ntt", 2**12, "bls12-381")),),
    ),
    *(row("butterfly", "ntt", size, PerButterfly()) for size in (2**16, 2**20)),
    *(
        Row("fields", Job(operation, size, "bls12-381"), (Costs(Job(operation, size), 1.1),))
        for operation, size in (("ntt", 2**20), ("product", N), ("inverse", N), ("division", N))
    ),
    *(row("newton", name, N, Costs(Job("product", N), most)) for name, most in IN_PRODUCTS.items()),
    *(row("scaling", name, N, Costs(Job(name, N // 16), 40)) for name in QUASI_LINEAR),
    Row("memory", Job("geometric-ntt", 2**26), Peaks("input", 3)),
    Row("memory", Job("huge-division", 2**23), Peaks("dividend", 8)),
    Row("memory", Job("plonk-quotient", 2**18), Peaks("12 columns", 4)),
]

# Where the peers are at their best.
WEAK_SPOTS = [
    row("weak-spots", "ntt", 2**4, Beats(GNARK), Beats(ARKWORKS)),
    row("weak-spots", "ntt", 2**8, Beats(GNARK), Beats(ARKWORKS), portable=True),
    *(
        row("weak-spots", operation, size, Beats(FLINT), Beats(NTL), portable=portable)
        for operation in ("product", "inverse", "division")
        for size, portable in ((2**3, False), (2**6, True))
    ),
    *(row("weak-spots", "gcd", size, Beats(FLINT)) for size in (2**6, 2**14)),
    *(
        Row("weak-spots", Job("product", N, field), (Beats(FLINT),))
        for field in ("babybear", "goldilocks", str(10**9 + 7))
    ),
]

ROWS = [
    *BOTH_FIELDS,
    *(entry.over_bls12_381() for entry in BOTH_FIELDS),
    *OTHERS,
    *PORTABLE,
    *WEAK_SPOTS,
]
