"""How long Ctrl-C can go unnoticed at 2^22: `python -m benchmarks.interrupts`.

Python runs a signal's handler only between calls into native code. So a timer fires all the while,
and the longest gap between two runs of its handler is the longest wait.
"""

import signal
import time
from collections.abc import Callable
from itertools import pairwise

import zkpoly
from zkpoly import BN254, GF, Column, Domain, Poly, Vector, series, vanishing_quotient

SIZE = 2**22
SECONDS_EACH = 8


def longest_wait(work: Callable[[], object]) -> float:
    """Over the whole of the work, or its first seconds."""
    times = [time.perf_counter()]

    def tick(*_: object) -> None:
        times.append(time.perf_counter())
        if times[-1] - times[0] > SECONDS_EACH:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        work()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        pass
    times.append(time.perf_counter())
    return max(later - earlier for earlier, later in pairwise(times))


def main() -> None:
    domain, values = Domain(BN254, SIZE), Vector.powers(BN254, 5, SIZE)
    f, column = Poly(BN254, values), Column(domain, values)
    half, other = f.truncate(SIZE // 2), Poly(GF(2**255 - 19), values.tolist())
    jobs: dict[str, Callable[[], object]] = {
        "NTT": lambda: domain.ntt(values),
        "product": lambda: f * half,
        "division": lambda: divmod(f, half),
        "long division": lambda: zkpoly.divide(f, half, method="long"),
        "exponential": lambda: series.exp(f - 1, SIZE),
        "from roots": lambda: Poly.from_roots(BN254, values),
        "a thousand constraints": lambda: vanishing_quotient(
            {str(i): column * (column.rotate(1) - 5 * column) * i for i in range(1000)},
            domain,
            challenge=2,
        ),
        "to and from integers": lambda: Vector(BN254, values.tolist()),
        "product with no roots of unity": lambda: other * other,
    }
    print(f"back end: {zkpoly.backend(BN254)}")
    for name, work in jobs.items():
        print(f"{name}: {longest_wait(work):.2f} s", flush=True)


if __name__ == "__main__":
    main()
