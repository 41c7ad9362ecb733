"""The rows that only guard against slowing down, or against taking more memory.

They take the processor's fastest back end, unless they name one. A job has no guard if another
row's target would catch the same loss.
"""

from .model import SECP256K1_ORDER, Costs, Counts, Job, Peaks, PerButterfly, Row
from .rows import BACKENDS, PORTABLE, N, row

# The most that a job may cost in another field, over its time in BN254.
OTHER_FIELDS = {"bls12-381": 1.1, "goldilocks": 1, "babybear": 1, str(2**224 - 2**96 + 1): None}
FIELDS = [
    *(
        row("fields", "ntt", 2**20, Costs(Job("ntt", 2**20), most), field=field, backend=backend)
        for field, most in OTHER_FIELDS.items()
        for backend in BACKENDS
    ),
    *(
        row("fields", "division", N, Costs(Job("division", N), most), field=field)
        for field, most in OTHER_FIELDS.items()
    ),
    *(
        row("no-roots", name, N, Costs(Job(name, N), 4.5), field=field, backend=backend)
        for name, field in (("product", SECP256K1_ORDER), ("division", "grumpkin"))
        for backend in BACKENDS
        if backend != PORTABLE
    ),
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
    *("gcd", "xgcd", "taylor-shift", "scale", "derivative", "integral"),
    *("product-of-many", "from-roots", "series-divide", "power", "root", "newton"),
    *("sin", "tan", "asin", "atan", "sinh", "tanh"),  # The other four share their code with these.
    *("recurrence-term", "shift-samples"),
)

OTHERS = [
    *(
        row("cosets", f"coset-{operation}", size, Costs(Job(operation, size), 1.15))
        for operation in ("ntt", "intt")
        for size in (2**16, 2**22)
    ),
    row("odd-sizes", "product", N + 1, Costs(Job("product", N), 1.3)),
    row("odd-sizes", "inverse", N + 1, Costs(Job("inverse", N), 1.3)),
    row("conversion", "from-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    row("conversion", "to-integers", 2**20, Costs(Job("list-comprehension", 2**20), 2)),
    *(
        row("proofs", "r1cs-quotient", 2**20, Costs(Job("ntt", 2**20, field), most), field=field)
        for field, most in (("bn254", 12), ("bls12-381", 13.2))
    ),
    row("proofs", "r1cs-read", 2**20, Costs(Job("ntt", 2**20), 20)),
    row("arithmetic", "elementwise-product", N, Costs(Job("ntt", N))),
    row("conversion", "json-read", 2**20, Costs(Job("json-load-and-int", 2**20), 2)),
    row("start-up", "quotient-command", 2**13, Costs(Job("import-numpy-and-gmpy2", 1), 2)),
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
    row("proofs", "plonk-quotient", 2**18, Costs(Job("ntt", 2**18), 60)),
    row("proofs", "plonk-quotient-kept", 2**18, Costs(Job("ntt", 2**18), 36)),
    row("proofs", "plonk-blinded", 2**18, Costs(Job("plonk-unblinded", 2**18), 1.1)),
    row("proofs", "plonk-blinded-kept", 2**18, Costs(Job("plonk-unblinded-kept", 2**18), 1.1)),
    row("proofs", "plonk-public-lagrange", 2**16, Costs(Job("plonk-public-column", 2**16), 1.3)),
]

SUMCHECK = [
    row("sumcheck", "sumcheck-prover", 2**20, Costs(Job("sumcheck-loop", 2**20))),
    row("sumcheck", "sumcheck-prover", 2**10, Costs(Job("sumcheck-loop", 2**10))),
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
        row("curves", operation, N, Costs(Job("msm", N, field), most), field=field)
        for (operation, field), most in IN_MSMS.items()
    ),
    *(
        row("provers", "read-zkey", N, Costs(Job("groth16-prover", N, field), 2), field=field)
        for field in ("bn254", "bls12-381")
    ),
    # The peak includes the inputs, so this leaves the MSM as much again.
    Row("memory", Job("msm", 2**22), Peaks("the inputs", 2)),
]

GUARDS = [*FIELDS, *OTHERS, *PLONK, *SUMCHECK, *ANY_SIZE, *PROTOTYPES, *SCALARS, *CLUSTER, *CURVES]
