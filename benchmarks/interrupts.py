"""How long Ctrl-C can go unnoticed at 2^22: `python -m benchmarks.interrupts`.

Python runs a signal's handler only between calls into native code. So a timer fires all the while,
and the longest gap between two runs of its handler is the longest wait.
"""

import argparse
import signal
import time
from collections.abc import Callable
from itertools import pairwise

import numpy as np

import zkpoly
from zkpoly import BN254, GF, Column, Domain, Poly, Vector, series, vanishing_quotient
from zkpoly.curves import Curve, Points, pairing_check

SIZE = 2**22
SECONDS_EACH = 8

Jobs = dict[str, Callable[[], object]]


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


def polynomial_jobs() -> Jobs:
    domain, values = Domain(BN254, SIZE), Vector.powers(BN254, 5, SIZE)
    f, column, root = Poly(BN254, values), Column(domain, domain.points), int(domain.root)
    half, other = f.truncate(SIZE // 2), Poly(GF(2**255 - 19), values.tolist())
    return {
        "NTT": lambda: domain.ntt(values),
        "product": lambda: f * half,
        "division": lambda: divmod(f, half),
        "long division": lambda: zkpoly.divide(f, half, method="long"),
        "exponential": lambda: series.exp(f - 1, SIZE),
        "from roots": lambda: Poly.from_roots(BN254, values),
        "a thousand constraints": lambda: vanishing_quotient(
            {str(i): column * (column.rotate(1) - root * column) * i for i in range(1000)},
            domain,
            challenge=2,
        ),
        "to and from integers": lambda: Vector(BN254, values.tolist()),
        "product with no roots of unity": lambda: other * other,
    }


def curve_jobs(curve: Curve) -> Jobs:
    # Points repeat, as making so many different ones would take longer than all the jobs.
    points = Points.random(curve, SIZE // 64, seed=1)[np.arange(SIZE) % (SIZE // 64)]
    scalars, reverse = Vector.random(curve.field, SIZE, seed=2), points[::-1]
    full, short = (points.to_bytes("gnark", compressed=form) for form in (False, True))
    pair = Curve(curve.name).generator, Curve(curve.name, 2).generator
    jobs: Jobs = {
        "MSM": lambda: points.dot(scalars),
        "MSM with one scalar": lambda: points.dot(scalars * 0 + scalars[0]),
        "sum": points.sum,
        "points + points": lambda: points + reverse,
        "point * vector": lambda: curve.generator * scalars,
        "points * scalar": lambda: points * scalars[0],
        "points * vector": lambda: points * scalars,
        "random points": lambda: Points.random(curve, SIZE),
        "to bytes": lambda: points.to_bytes("gnark"),
        "from bytes": lambda: Points.from_bytes(curve, full, "gnark", compressed=False),
        "from compressed bytes": lambda: Points.from_bytes(curve, short, "gnark", compressed=True),
        "to and from coordinates": lambda: Points(curve, points.tolist()),
        "a thousand pairings": lambda: pairing_check([pair] * 1000),
    }
    return {f"{curve.name} G{curve.group}, {name}": work for name, work in jobs.items()}


def report(jobs: Jobs) -> None:
    for name, work in jobs.items():
        print(f"{name}: {longest_wait(work):.2f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.interrupts")
    parser.add_argument("only", nargs="?", choices=["polynomials", "curves"])
    only = parser.parse_args().only
    print(f"back end: {zkpoly.backend(BN254)}")
    if only != "curves":
        report(polynomial_jobs())
    if only != "polynomials":
        for curve in (Curve("bn254"), Curve("bls12-381", 2)):  # the quickest and the slowest
            report(curve_jobs(curve))


if __name__ == "__main__":
    main()
