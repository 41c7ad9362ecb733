"""The thread pool, shared by many callers. `tools/sanitize.sh thread` runs this for races."""

from concurrent.futures import ThreadPoolExecutor

from moduli import randoms, reference_transform

import zkpoly
from zkpoly import BN254, Divisor, Domain, Poly, Vector
from zkpoly._kernel import Transform

P = BN254.order


def test_eight_threads_share_domains_and_divisors(backend):
    size = 256 if backend == "python" else 4096
    domains = [Domain(BN254, size), Domain(BN254, size, offset=5, order="bit-reversed")]
    g = Poly.random(BN254, size // 4, seed=1)
    divisor = Divisor(g)
    inputs = [randoms(P, size - 99 * seed % size, seed) for seed in range(8)]
    expected = [
        [reference_transform(P, Transform(*d._coset[1:]), values) for d in domains]
        for values in inputs
    ]

    def work(index):
        values = Vector(BN254, inputs[index])
        q, r = Poly(BN254, values), Poly(BN254, values[: size // 4])
        for _ in range(6):
            assert [domain.ntt(values).tolist() for domain in domains] == expected[index]
            assert divisor.divmod(q * g + r) == (q, r)
        return index

    with ThreadPoolExecutor(8) as callers:
        assert list(callers.map(work, range(8))) == list(range(8))


def test_the_thread_count_may_change_at_any_time(backend):
    domain, values = Domain(BN254, 2048), randoms(P, 2048)
    expected = reference_transform(P, Transform(*domain._coset[1:]), values)

    def work(threads):
        zkpoly.set_threads(threads)
        return domain.ntt(values).tolist()

    with ThreadPoolExecutor(2) as callers:
        assert all(result == expected for result in callers.map(work, [1, 7, 2, 16, 3] * 6))
