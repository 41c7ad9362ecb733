"""A job fits the memory and the cores of the workers, whatever those are."""

import os
import re
import threading
from math import inf, prod
from types import SimpleNamespace

import dask
import pytest
from clusters import lazy, local_client
from distributed import get_task_stream, get_worker, wait
from graphs import outputs_of

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Vector, failing_rows, vanishing_quotient
from zkpoly._cluster import reservations, scheduler, workers
from zkpoly._cluster.memory import PROCESS_BYTES
from zkpoly._cluster.placement import Placement
from zkpoly._cluster.plan import plan_for
from zkpoly._cluster.workers import Worker, Workers
from zkpoly._compiler.check import Check
from zkpoly._compiler.expansion import Expansion
from zkpoly._compiler.jobs import Output, job_of
from zkpoly._compiler.quotient import Quotient
from zkpoly._kernel import registry

MIB = 2**20


def powers(H, base):
    """The column of the powers of `base`. Such columns multiply as their bases do."""
    return Column(H, dask.delayed(Vector.powers)(F, base, H.size))


def product_of_five(H):
    return prod(powers(H, base) for base in range(2, 7)) - powers(H, 720)


def is_quotient(t, numerator, H):
    return t != 0 and numerator(12345) == t(12345) * H.vanishing_at(12345)


def planned(H, constraints, known, work=None):
    work = work or Quotient(H._coset, first_only=True, most_pieces=32)
    plan, useful = plan_for(job_of(work, [*map(Output, outputs_of(H, constraints))], []), known)
    return [batch.column_count for group in plan for batch in group], list(useful)


@pytest.mark.slow
def test_an_adaptive_cluster_that_has_no_worker_yet():
    H = Domain(F, 2**18)
    gates = {i: powers(H, i) * powers(H, i + 1) - powers(H, i * (i + 1)) for i in range(2, 18, 2)}
    with local_client(0, "400MiB") as client:
        client.cluster.adapt(minimum=0, maximum=1, interval="200ms", wait_count=50)
        t = vanishing_quotient(gates, H, challenge=1)
        assert is_quotient(t, sum(gates.values()), H)
        assert not client.get_events("worker-restart-memory")


@pytest.mark.slow
def test_a_product_runs_on_the_only_worker_that_can_hold_it():
    H = Domain(F, 2**18)
    with local_client(2, "250MiB") as client:
        with pytest.raises(MemoryError, match=r"5 columns.*has 250 MiB"):
            vanishing_quotient(product_of_five(H), H)
        small, cluster = set(client.nthreads()), client.cluster
        cluster.new_spec = {**cluster.new_spec, "options": dict(cluster.new_spec["options"])}
        cluster.new_spec["options"]["memory_limit"] = "1GiB"
        cluster.scale(3)
        client.wait_for_workers(3, timeout=60)
        (large,) = set(client.nthreads()) - small

        # The last column is loaded by tasks of the user's own, which must not go astray either.
        ones = Column(H, dask.delayed(Vector.zeros)(F, H.size) + 1)
        numerator = product_of_five(H) + ones - 1
        with get_task_stream(client) as stream:
            t = vanishing_quotient(numerator, H)
        assert {task["worker"] for task in stream.data} == {large}
        assert set(client.nthreads()) == small | {large}
        with dask.config.set(scheduler="synchronous"):
            assert is_quotient(t, numerator, H)

        fatal = Column(H, dask.delayed(os._exit)(1))
        with pytest.raises(MemoryError, match="large enough for this call have left"):
            vanishing_quotient(fatal * product_of_five(H), H)


@pytest.mark.parametrize(
    "option",
    [{"optimization.fuse.delayed": True}, {"delayed_optimize": lambda graph, keys: dict(graph)}],
    ids=["fusion", "the user's own"],
)
def test_no_optimization_lets_a_task_onto_too_small_a_worker(monkeypatch, option):
    def where(_):
        return Vector(F, [get_worker().address == large.address] * H.size)

    # The small worker has room for the batch of one column, but for none of the products.
    H, room = Domain(F, 2**10), 10 * 32 * 2**10
    named = {
        i: prod(Column(H, dask.delayed(where)((i, j))) for j in range(12)) - 1 for i in range(8)
    }
    named["narrow"] = Column(H, dask.delayed(Vector.zeros)(F, H.size))
    with local_client(2, "1GiB", processes=False) as client:
        small, large = (real := workers.workers_of(client)).known
        small = small._replace(memory_limit=(PROCESS_BYTES + room) / 0.95)
        monkeypatch.setattr(scheduler, "workers_of", lambda _: real._replace(known=(small, large)))
        with dask.config.set(option):
            assert failing_rows(named, H) == {}


@pytest.mark.slow
def test_stored_results_go_to_disk_before_a_task_needs_their_memory():
    def stored_beside(needed):
        with reservations.reserved(needed * MIB, 0):
            return sum(key.startswith("bytes") for key in get_worker().data.memory)

    # This worker lives in the tests' own process, whose size must not make it spill or pause.
    unwatched = {f"distributed.worker.memory.{name}": False for name in ("spill", "pause")}
    with dask.config.set(unwatched), local_client(1, "1000MiB", processes=False) as client:
        stored = [client.submit(bytes, 10 * MIB, pure=False) for _ in range(5)]
        wait(stored)
        # The tasks and the stored results together may take 600 MiB.
        assert client.submit(stored_beside, 545).result() == 5
        assert client.submit(stored_beside, 575).result() == 2
        assert client.gather(stored) == [bytes(10 * MIB)] * 5


@pytest.mark.slow
def test_all_of_many_workers_are_known():
    with local_client(7, "1GiB", processes=False) as client:
        known = workers.workers_of(client).known
        ids = client.run(lambda dask_worker: (dask_worker.id, dask_worker.ip))
    assert {w.address: (w.id, w.host) for w in known} == ids and len(ids) == 7
    assert {(w.threads, w.memory_limit, w.process) for w in known} == {(1, 1024 * MIB, os.getpid())}


def test_the_error_says_how_much_memory_is_enough():
    H = Domain(F, 2**20)
    product = [product_of_five(H)]
    with pytest.raises(MemoryError, match=r"5 columns.*has 600 MiB") as caught:
        planned(H, product, [Worker(1, 600 * MIB)])
    needed = int(re.search(r"takes (\d+) MiB", str(caught.value))[1]) * MIB
    enough = (needed + MIB + PROCESS_BYTES) / 0.95  # Dask restarts a worker at 95% of its limit.
    assert planned(H, product, [Worker(1, enough)])[0] == [5, 1]
    with pytest.raises(MemoryError):
        planned(H, product, [Worker(1, enough - 3 * MIB)])
    with dask.config.set({"distributed.worker.memory.terminate": 0.9}), pytest.raises(MemoryError):
        planned(H, product, [Worker(1, enough)])
    with pytest.raises(MemoryError, match="it has degree 8,388,600"):
        planned(H, [powers(H, 2) ** 8], [Worker(1, 600 * MIB)])


def test_each_kind_of_work_has_its_own_needs():
    H, known = Domain(F, 2**20), [Worker(1, 600 * MIB)]
    product = [product_of_five(H)]
    assert planned(H, product, known, Check(H._coset, first_only=False))[0] == [5, 1]
    with pytest.raises(MemoryError, match="5 columns"):
        planned(H, product, known, Expansion(H._coset))


def test_workers_that_can_hold_no_batch_do_not_narrow_the_batches():
    H, large = Domain(F, 2**20), Worker(1, 4096 * MIB)
    gates = [powers(H, i) * powers(H, i) for i in range(12)]
    mixed = planned(H, gates, [Worker(1, 300 * MIB), large, Worker(1, 300 * MIB)])
    assert mixed == planned(H, gates, [large]) and max(mixed[0]) > 3


@pytest.fixture
def worker_of_four_threads(monkeypatch):
    limit, state = SimpleNamespace(memory_limit=1000 * MIB), SimpleNamespace(nthreads=4)
    worker = SimpleNamespace(id="own", ip="here", memory_manager=limit, state=state, data={})
    monkeypatch.setattr(reservations, "this_worker", lambda: worker)
    return worker


@pytest.mark.parametrize(("second", "must_wait"), [(250, False), (251, True), (5000, True)])
def test_the_tasks_of_a_worker_wait_for_memory(worker_of_four_threads, second, must_wait):
    has_started = threading.Event()

    def run():
        with reservations.reserved(second * MIB, 0):
            has_started.set()

    with reservations.reserved(500 * MIB, 0):  # The worker has room for 750 MiB.
        threading.Thread(target=run, daemon=True).start()
        assert has_started.wait(0.1 if must_wait else 10) != must_wait
    assert has_started.wait(10)


def test_a_loader_may_make_a_lazy_call_of_its_own(worker_of_four_threads):
    H, results = Domain(F, 4), []
    worker_of_four_threads.memory_manager.memory_limit = 1  # So no two tasks fit at once.
    inner = Column(H, lazy([1, 2, 3, 4]))
    outer = Column(H, dask.delayed(lambda: H.evaluate(inner * inner))())
    call = threading.Thread(target=lambda: results.append(H.evaluate(outer + 1)), daemon=True)
    with dask.config.set(scheduler="synchronous"):
        call.start()
        call.join(10)
    assert results == [[2, 5, 10, 17]]


@pytest.mark.parametrize(
    ("own", "other", "host", "on_cores", "on_host"),
    [
        (range(16), range(16), "here", 6, 6),
        (range(8), range(8, 16), "here", 4, 6),
        (range(8), range(16), "here", 6, 6),
        (range(8), None, "here", 6, 6),
        (range(16), range(16), "elsewhere", 4, 4),
    ],
)
def test_only_tasks_on_the_same_cores_share_them(
    monkeypatch, worker_of_four_threads, own, other, host, on_cores, on_host
):
    def cores_of(process):
        if process and other is None:
            raise ProcessLookupError
        return set(other if process else own)

    shares = []
    monkeypatch.setattr(os, "sched_getaffinity", cores_of, raising=False)
    monkeypatch.setattr(workers, "share_the_machine", lambda *share: shares.append(share))
    known = Worker(4, host="here", process=1, id="own"), Worker(2, host=host, process=2, id="other")
    Workers(("the client", 0), known).take_a_share(worker_of_four_threads)
    assert shares == [(on_cores, on_host, 1000 * MIB)]


@pytest.mark.parametrize(
    ("ids", "quota", "threads"),
    [(["own", "other"], None, 8), (["own", "other"], 16, 2), (["other"], None, 1)],
    ids=["known", "under a quota", "joined during the call"],
)
def test_the_threads_of_a_worker_on_64_cores(
    monkeypatch, worker_of_four_threads, ids, quota, threads
):
    chosen = []
    monkeypatch.delenv("ZKPOLY_THREADS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    monkeypatch.setattr(registry, "cpu_quota", lambda: quota)
    monkeypatch.setattr(registry, "set_threads", chosen.append)
    monkeypatch.setattr(registry, "_extension", ImportError)  # This spares the real block cache.
    known = tuple(Worker(4, host="here", id=name) for name in ids)
    Workers(("the client", 0), known).take_a_share(worker_of_four_threads)
    assert chosen == [threads]


def test_a_silent_worker_is_used_only_if_no_other_is_large_enough():
    def placed(known, needed):
        with Placement(known).with_room_for(needed * MIB):
            return dict(dask.get_annotations())

    small, large = Worker(1, 400 * MIB, "small"), Worker(1, 4096 * MIB, "large")
    silent = large._replace(address="silent", is_silent=True)
    assert placed([silent], 10) == placed([small, large], 10) == {}
    assert placed([small, silent], 10) == {"workers": ["small"], "allow_other_workers": True}
    assert placed([small, silent], 999) == {"workers": ["silent"], "allow_other_workers": False}
    assert placed([small, silent, large], 999)["workers"] == ["large"]


def test_the_processes_of_a_local_scheduler_share_the_cores(monkeypatch):
    shares = []
    monkeypatch.setattr(workers, "share_the_machine", lambda *share: shares.append(share))
    with dask.config.set(scheduler="processes", num_workers=5):
        local = workers.workers_of(workers.current_client())
    local.take_a_share()  # The caller's own process is left alone.
    local._replace(caller=("the parent", 0)).take_a_share()
    assert shares == [(5, 5, inf)]
