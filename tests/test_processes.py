"""Forks, fresh processes, interrupts, memory caps and the settings in the environment."""

import json
import multiprocessing
import os
import pickle
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from backends import NATIVE_BACKENDS, RUNS_HERE, forget_kernels

import zkpoly
from zkpoly import BLS12_381, BN254, Domain, Poly, Vector
from zkpoly._kernel import _native

PACKAGE = Path(zkpoly.__file__).parent


def run_python(code, stdin=b"", path=PACKAGE.parent, **settings):
    """Gives the finished process. One that hangs fails the test."""
    inherited = {key: value for key, value in os.environ.items() if key != "ZKPOLY_THREADS"}
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        input=stdin,
        cwd=path,
        env=inherited | settings,
        capture_output=True,
        timeout=300,
    )
    assert result.returncode == 0, result.stderr.decode()
    return result


def test_fork_while_other_threads_use_the_pool():
    result = run_python(
        """
        import os, threading
        from zkpoly import BN254, Domain, Vector

        H, values = Domain(BN254, 2**13), Vector.random(BN254, 2**13, seed=1)
        expected, stop = H.ntt(values), threading.Event()

        def keep_busy():
            while not stop.is_set():
                H.ntt(values)

        thread = threading.Thread(target=keep_busy)
        thread.start()
        for _ in range(20):
            if (child := os.fork()) == 0:
                right = H.ntt(values) == expected
                workers = len(os.listdir("/proc/self/task")) - 1 if os.path.isdir("/proc") else 2
                os._exit(0 if right and workers == 2 else 1)
            print(os.waitpid(child, 0)[1])
        stop.set()
        """,
        ZKPOLY_THREADS="3",
        ZKPOLY_BACKEND="portable",
    )
    assert result.stdout.split() == [b"0"] * 20


def test_exit_while_a_daemon_thread_computes():
    result = run_python("""
        import threading, time
        from zkpoly import BN254, Domain

        def keep_busy():
            while True:
                Domain(BN254, 2**12).ntt([1, 2])

        for _ in range(3):
            threading.Thread(target=keep_busy, daemon=True).start()
        time.sleep(0.2)
        """)
    assert result.stderr == b""


def test_spawned_workers():
    domain, f = Domain(BLS12_381, 64, offset=7), Poly.random(BLS12_381, 63, seed=1)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        values = pool.apply(domain.evaluate, (f,))
    coeffs, p = f.coeffs.tolist(), BLS12_381.order
    points = domain.points.tolist()
    assert values.tolist() == [
        sum(c * pow(x, i, p) for i, c in enumerate(coeffs)) % p for x in points
    ]


@pytest.mark.parametrize("other_backend", ["portable", "python"])
def test_a_pickle_opens_on_another_back_end_with_no_factoring(other_backend):
    # p - 1 is twice a product of two 127-bit primes: factoring it would never end.
    hard = zkpoly.GF(
        0x2008CB4D02C6CEB2EEA8B281F6068305F03BBFE471B1C98615505ADC4F93E9BF, primitive_element=7
    )
    vectors = [Vector(field, [1, -1, 2**200]) for field in (BLS12_381, hard)]
    result = run_python(
        """
        import json, pickle, sys
        rows = [[v.field.order, int(v.field.primitive_element), *v.tolist()]
                for v in pickle.load(sys.stdin.buffer)]
        print(json.dumps(rows))
        """,
        pickle.dumps(vectors),
        ZKPOLY_BACKEND=other_backend,
    )
    assert json.loads(result.stdout) == [
        [field.order, int(field.primitive_element), 1, field.order - 1, 2**200]
        for field in (BLS12_381, hard)
    ]


def test_an_interrupt_ends_a_computation_and_spoils_nothing():
    """Each would take hours. `python -m benchmarks.interrupts` measures how soon they stop."""
    result = run_python("""
        import os, signal, threading
        from zkpoly import BN254 as F, Domain, Poly, divide, sequences

        # A suite that a shell started in the background passes on an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        f = Poly(F, range(1, 2**21))
        for work in (
            lambda: divide(f, f.truncate(2**20), method="long"),
            lambda: sequences.recurrence_term(F, range(2**16), range(2**16), 2**10**6),
        ):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                work()
            except KeyboardInterrupt:
                print(int(Domain(F, 2**12).ntt(range(2**12))[0]))
        """)
    assert result.stdout.split() == [b"%d" % sum(range(2**12))] * 2


def test_an_interrupt_ends_a_long_job_on_points():
    """Uncut, the second would be one native call of hours."""
    result = run_python(
        """
        import os, signal, threading
        import numpy as np
        from zkpoly._kernel.interface import Sums
        from zkpoly.curves import Curve

        signal.signal(signal.SIGINT, signal.default_int_handler)
        G = Curve("bls12-381", group=2).generator
        few = G * range(1, 257)
        many = few[np.arange(2**18) % 256]
        sums = Sums(np.arange(256, dtype="u4"), np.zeros(2**20, int), np.full(2**20, 256))
        for work in (
            lambda: many * 3**150,
            lambda: G.curve._group.kernel.sum_points(few._data, sums, doublings=16),
        ):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                work()
            except KeyboardInterrupt:
                print(few.dot([2] * 256) == 256 * 257 * G)
        """,
        ZKPOLY_THREADS="2",
    )
    assert result.stdout.split() == [b"True"] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_impossible_sizes_under_a_memory_cap(backend):
    result = run_python("""
        import resource
        from zkpoly import BLS12_381 as F, GF, Column, Domain, Poly, Vector, sequences, series
        from zkpoly import Transcript

        H, X, K = Domain(F, 2**32), Poly.x(F), GF(2**255 - 19)
        huge = Domain(GF("stark252"), 2**150)
        long = Poly(K, [-1] * 2**20)  # On Python integers, GMP would abort for lack of memory.

        def used(key):
            with open("/proc/self/status") as status:
                return next(int(line.split()[1]) << 10 for line in status if line.startswith(key))

        resource.setrlimit(resource.RLIMIT_AS, (used("VmSize") + (400 << 20), -1))
        before = used("VmHWM")
        calls = [
            lambda: H.ntt([1, 2]),
            lambda: H.points,
            lambda: H.vanishing_polynomial(),
            lambda: H.lagrange_at(5),
            lambda: huge.ntt([1]),
            lambda: huge.points,
            lambda: Column.lagrange(H, 0).to_poly(),
            lambda: Vector.zeros(F, 2**32),
            lambda: Vector.random(F, 2**32),
            lambda: Vector.powers(F, 2, 2**70),
            lambda: (X + 1) ** 2**32,
            lambda: X.padded(2**32),
            lambda: X.split(1, 2**33),
            lambda: X.split(1, 2**23),
            lambda: Transcript(F, "").indices(2**33, 5),
            lambda: Transcript(F, "").indices(2**24, 2**64),
            lambda: series.inverse(1 + X, 2**32),
            lambda: series.divide(X, 1 + X, 2**32),
            lambda: series.exp(X, 2**32),
            lambda: series.log(1 + X, 2**32),
            lambda: series.sqrt(1 + X, 2**32),
            lambda: series.tan(X, 2**32),
            lambda: series.newton(F, lambda y, m: y * y - 1 - X, lambda y, m: 2 * y, 1, 2**32),
            lambda: sequences.shift_samples(F, [1, 2], 5, 2**32),
        ]
        for number, call in enumerate(calls):
            try:
                call()
            except MemoryError:
                assert used("VmHWM") - before < 20 << 20, f"call {number} did not fail at once"
            else:
                raise AssertionError(f"call {number} did not fail")
        try:
            long * (long + 1)
        except MemoryError:
            print(Domain(F, 2).ntt([3, 1]).tolist())
        """)
    assert result.stdout.strip() == b"[4, 2]"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ten_thousand_domains_leave_the_caches_bounded():
    result = run_python("""
        from zkpoly import BN254 as F, Domain

        def resident_after(offsets):
            for offset in offsets:
                Domain(F, 1024, offset=offset).ntt([1, 2])
            with open("/proc/self/statm") as statm:
                return int(statm.read().split()[1]) * 4096

        full = resident_after(range(1, 1000))
        print(resident_after(range(1000, 11000)) - full)
        """)
    assert int(result.stdout) < 8 << 20  # their tables would take 120 MB


def test_without_the_extension_there_is_one_warning(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "zkpoly", ignore=shutil.ignore_patterns("*.so"))
    result = run_python(
        """
        import sys, warnings
        sys.meta_path[:] = [f for f in sys.meta_path if "editable" not in repr(f).lower()]
        warnings.simplefilter("always", RuntimeWarning)
        import zkpoly as z
        z.set_threads(2)
        print(z.backend(z.BN254), z.Domain(z.BLS12_381, 2).ntt([3, 1]).tolist())
        """,
        path=tmp_path,
        ZKPOLY_BACKEND="",
    )
    assert result.stdout.strip() == b"python [4, 2]"
    assert result.stderr.count(b"native kernel is missing") == 1


@pytest.fixture
def unchosen(monkeypatch):
    """As at the start of a process. It gives a function that sets a variable."""
    threads = zkpoly.get_threads()
    monkeypatch.setattr(zkpoly._kernel.registry, "_threads", None)
    for name in "ZKPOLY_BACKEND", "ZKPOLY_THREADS":
        monkeypatch.delenv(name, raising=False)
    forget_kernels()
    yield monkeypatch.setenv
    forget_kernels()
    zkpoly.set_threads(threads)


def test_the_defaults(unchosen, monkeypatch):
    monkeypatch.setattr(zkpoly._kernel.registry, "cpu_quota", lambda: None)
    assert zkpoly.backend(BN254) == next(name for name in NATIVE_BACKENDS if RUNS_HERE[name])
    if hasattr(os, "sched_getaffinity"):
        assert zkpoly.get_threads() == len(os.sched_getaffinity(0))


@pytest.mark.parametrize(
    ("quota", "setting", "threads"), [(2, "", 2), (100, "", 64), (None, "", 64), (2, "5", 5)]
)
def test_a_quota_on_64_cores(unchosen, monkeypatch, quota, setting, threads):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    monkeypatch.setattr(zkpoly._kernel.registry, "cpu_quota", lambda: quota)
    unchosen("ZKPOLY_THREADS", setting)
    assert zkpoly.get_threads() == threads


def test_settings_from_the_environment(unchosen):
    unchosen("ZKPOLY_BACKEND", "Portable")
    unchosen("ZKPOLY_THREADS", "5")
    assert (zkpoly.backend(BN254), zkpoly.get_threads()) == ("portable", 5)


@pytest.mark.parametrize(
    ("name", "value"),
    [("ZKPOLY_BACKEND", "gpu"), *(("ZKPOLY_THREADS", text) for text in ("0", "-1", "two", "1.5"))],
)
def test_bad_settings_are_named(unchosen, name, value):
    unchosen(name, value)
    with pytest.raises(ValueError, match=name):
        Vector(BN254, [1])


@pytest.mark.skipif(not Path("/proc/cpuinfo").exists(), reason="reads /proc")
def test_the_back_ends_are_those_that_the_processor_has():
    flags = set(Path("/proc/cpuinfo").read_text().split())
    avx512 = {"avx512f", "avx512vl", "avx512dq"}
    needs = {"avx512ifma": {*avx512, "avx512ifma"}, "avx512": avx512, "avx2": {"avx2", "fma"}}
    expected = [(name, needs.get(name, set()) <= flags) for name in [*needs, "portable"]]
    assert [(name, RUNS_HERE[name]) for name in NATIVE_BACKENDS] == expected


def test_a_missing_instruction_set_is_passed_over_unless_it_is_forced(unchosen, monkeypatch):
    without_ifma = [(name, needs, "ifma" not in name) for name, needs, _ in _native.backends()]
    monkeypatch.setattr(_native, "backends", lambda: without_ifma)
    unchosen("ZKPOLY_BACKEND", "avx512ifma")
    with pytest.raises(ValueError, match="no AVX-512 IFMA"):
        zkpoly.backend(BN254)
    unchosen("ZKPOLY_BACKEND", "")
    assert zkpoly._kernel.preferred_backend() == "avx512"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_more_live_vectors_than_linux_allows_mappings():
    result = run_python("""
        from zkpoly._kernel import _native

        arrays = [_native.new_array(False, 1, 2048, 4) for _ in range(70_000)]  # never touched
        with open("/proc/self/maps") as maps:
            print(len(maps.readlines()))
        """)
    assert int(result.stdout) < 5000


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_two_threads_wake_one_worker_of_many():
    result = run_python(
        """
        import glob, re, time
        from zkpoly import BN254, Vector, set_threads

        def sleeps():
            texts = (open(path).read() for path in glob.glob("/proc/self/task/*/status"))
            return sum(int(re.search(r"\\bvoluntary\\D*(\\d+)", text)[1]) for text in texts)

        v = Vector.zeros(BN254, 2**17)
        set_threads(32), v * v, set_threads(2), time.sleep(0.2)
        before = sleeps()
        for _ in range(50):
            v * v, time.sleep(0.005)
        print((sleeps() - before) // 50)
        """,
        ZKPOLY_BACKEND="portable",
    )
    assert 1 <= int(result.stdout) < 10
