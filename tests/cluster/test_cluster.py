"""Lazy columns give what local ones give, on Dask's local schedulers and on a cluster."""

import asyncio
import ctypes
import gc
import operator
import os
import re
import select
import subprocess
import sys
import weakref
from itertools import pairwise

import dask
import dask.array
import dask.bag
import galois
import numpy as np
import pytest
from clusters import lazy, local_client
from dask.sizeof import sizeof
from distributed import Client, Event, get_task_stream
from distributed.protocol import serialize
from graphs import widths_of
from oracles import BN, Inputs, add, division, ints, product

import zkpoly
from zkpoly import (
    GF,
    Column,
    Domain,
    DomainError,
    FieldMismatchError,
    NotDivisibleError,
    Poly,
    SparseMatrix,
    Vector,
    failing_rows,
    vanishing_quotient,
)
from zkpoly._kernel.registry import _default_threads
from zkpoly._types.packed import unwrap

pytestmark = pytest.mark.usefixtures("batches_on_any_domain")

F = GF(BN)
H = Domain(F, 32)


@pytest.fixture(scope="module")
def client():
    with local_client(2, "1GiB") as client:
        yield client


@pytest.fixture(params=["synchronous", "threads", "distributed"])
def scheduler(request):
    if request.param == "distributed":
        request.getfixturevalue("client")
    with dask.config.set(scheduler=request.param):
        yield


def circuit(domain, promise, broken=(), count=40):
    """Local gates, a blinded column, selectors, X, and sums over every column."""
    n, order = domain.size, Domain(F, domain.size, order=domain.order)
    values = [Vector.random(F, n, seed=seed) for seed in (1, 2)]
    while len(values) < count:
        values.append(values[-2] * domain.evaluate(Column(domain, values[-1]).rotate(1)))
    total = Vector.combine(values, 2)
    for column, row in broken:
        values[column] += order.points == order[row]
    columns = [Column(domain, v if i % 7 == 3 else promise(v)) for i, v in enumerate(values)]
    blinded = domain.interpolate(values[0]) + domain.vanishing_polynomial() * Poly(F, [3, 4])
    columns[0] = Column(domain, promise(blinded), degree=n + 1)
    triples = enumerate(zip(columns, columns[1:], columns[2:], strict=False))
    wide = sum(2**i * column for i, column in enumerate(columns)) - Column(
        domain, promise(total.tolist())
    )
    return {f"gate {i}": a * b.rotate(1) - c for i, (a, b, c) in triples} | {
        "start": Column.lagrange(domain, 0) * (columns[1] - values[1][0]),
        "sum": wide,
        "selected sum": columns[5] * (Poly.x(F) - 3) * wide.rotate(-2),
        "nothing": 0 * columns[2],
    }


@pytest.mark.parametrize(
    "domain", [H, Domain(F, 16, offset=5, order="bit-reversed"), Domain(F, 12)]
)
def test_every_call_agrees(scheduler, any_levels, domain):
    local, remote = circuit(domain, lambda v: v), circuit(domain, lazy)
    expected = vanishing_quotient(local, domain, challenge=7, method="long")
    assert vanishing_quotient(remote, domain, challenge=7) == expected != 0
    assert failing_rows(remote, domain) == {}
    e, f = (sum(named.values()) + named["sum"].rotate(1) * 5 + 1 for named in (local, remote))
    assert (f(12345), f.to_poly(), domain.evaluate(f)) == (e(12345), e.to_poly(), [1] * domain.size)
    assert type(f(1)) is f.to_poly().field is F


@pytest.mark.parametrize("method", ["auto", "newton"])
def test_against_flint(scheduler, method):
    f, g = Inputs(BN).coeffs(32), Inputs(BN, 1).coeffs(32)
    q, r = division(BN, product(BN, f, g), add(BN, [0] * 32 + [1], [-1]))
    a, b, c = (Column(H, lazy(Poly(F, coeffs))) for coeffs in (f, g, r))
    assert ints(vanishing_quotient(a * b - c, H, method=method)) == q


@pytest.mark.parametrize("first", [0, -3, -2])
def test_failures_agree(scheduler, first):
    domain, errors, rows = Domain(F, 16, order="bit-reversed"), [], []
    for promise in (lambda v: v), lazy:
        named = dict(list(circuit(domain, promise, broken=[(30, 9), (12, 4)]).items())[first:])
        rows.append(list(failing_rows(named, domain).items()))
        with pytest.raises(NotDivisibleError) as caught:
            vanishing_quotient(named, domain, challenge=7)
        # A line for a cell has a value only if its column is local.
        text = re.sub(r"( = | is lazy).*", "", str(caught.value))
        errors.append((text, caught.value.constraint, caught.value.rows))
    assert errors[0] == errors[1] and rows[0] == rows[1]
    assert first or errors[1][1:] == ("gate 10", [4])


@pytest.mark.parametrize(
    ("values", "degree", "error", "message"),
    [
        ([1] * 31, None, DomainError, "needs that many values, not 31"),
        (Vector(GF(17), [1] * 32), None, FieldMismatchError, "17"),
        (Poly.x(F) ** 32, 31, ValueError, "degree 32, above its bound of 31"),
        (H.points**3, 2, ValueError, "degree 3, above its bound of 2"),
        (None, None, TypeError, "NoneType"),
    ],
)
def test_a_wrong_column_says_so(scheduler, values, degree, error, message):
    with pytest.raises(error, match=message):
        Column(H, values, degree=degree)
    a = Column(H, lazy(values), degree=None if degree == 31 else degree)
    for e in a * a, a - a:
        with pytest.raises(error, match=message):
            vanishing_quotient(e, H)


@pytest.mark.slow
def test_the_processes_scheduler(monkeypatch):
    monkeypatch.delenv("ZKPOLY_THREADS", raising=False)
    a = Column(H, lazy([0, 1] * 15 + [2, 1]))
    # This column is loaded by a task of its own, before any batch.
    threads = Column(H, dask.delayed(zkpoly.get_threads)() * lazy(Vector(F, [1] * 32)))
    named = {"bits": a * (a - 1), "the only process has all cores": threads - _default_threads()}
    with dask.config.set(scheduler="processes", num_workers=1):
        assert failing_rows(named, H) == {"bits": [30]}


def test_a_dask_array_is_lazy_and_each_chunk_is_computed_once(scheduler, tmp_path):
    def noted(chunk):
        with open(tmp_path / "chunks", "a") as file:
            print(chunk[0, 0], file=file)
        return chunk

    rows = np.arange(32)
    table = dask.array.from_array(np.stack([rows, rows**2], axis=1), chunks=(10, 2))
    table = table.map_blocks(noted, meta=np.empty((0, 0), int))
    a, square = Column(H, table[:, 0]), Column(H, table[:, 1])
    assert not (tmp_path / "chunks").exists()
    assert H.evaluate(a + square) == rows + rows**2
    assert sorted(np.loadtxt(tmp_path / "chunks", int)) == [0, 10, 20, 30]


def test_a_column_ignores_a_later_assignment_to_its_dask_array(scheduler):
    values = dask.array.arange(32, chunks=10)
    before = Column(H, values)
    values[7] = 0
    assert H.evaluate(before) == range(32)
    assert failing_rows(before - Column(H, values), H) == [7]


def test_other_dask_collections_and_wrong_ones(scheduler):
    large = [BN - i for i in range(32)]
    for values in (
        dask.bag.from_sequence(large, npartitions=3),
        dask.array.from_array(np.array(large, object), chunks=20),
        dask.array.from_array(F([x % BN for x in large]), chunks=20).persist(),
    ):
        assert H.evaluate(Column(H, values)) == list(values.compute())
    rows = dask.array.arange(64, chunks=20)
    assert H.evaluate(Column(H, rows[rows % 2 == 1])) == range(1, 64, 2)  # Its length is unknown.
    with pytest.raises(DomainError, match="not 64"):
        Column(H, rows)(5)
    with pytest.raises(TypeError, match="not of float64"):
        Column(H, rows[:32] / 2)(5)
    with pytest.raises(ValueError, match=r"1-D array, not one of shape \(32, 2\)"):
        Column(H, rows.reshape(32, 2))
    with pytest.raises(ValueError, match="lazy column cannot keep"):
        Column(H, rows[:32], keep=True)


@pytest.mark.parametrize(
    "operation", [operator.add, operator.sub, operator.mul, operator.truediv, operator.eq]
)
def test_a_delayed_operand_gives_a_delayed_result(operation):
    v, w = Vector(F, [6, 8]), Vector(F, [3, 2])
    for result in operation(v, lazy(w)), operation(lazy(v), w):
        assert result.compute(scheduler="synchronous") == operation(v, w)


def test_a_delayed_exponent_matrix_or_polynomial():
    v, x = Vector(F, [2, 3]), Poly.x(F)
    results = v ** lazy(2), v @ lazy(SparseMatrix(F, [[0, 1], [1, 0]])), x * lazy(x)
    assert dask.compute(*results, scheduler="synchronous") == ([4, 9], [3, 2], x**2)


def test_an_async_loader(client):
    async def load(start):
        await asyncio.sleep(0)
        return list(range(start, start + 32))

    a, b = (Column(H, dask.delayed(load)(start)) for start in (0, 5))
    assert H.evaluate(b - a) == [5] * 32


@pytest.mark.slow
def test_a_galois_array_is_not_taken_for_integers_once_it_has_been_sent(client):
    K, (here, there) = GF(17), client.nthreads()
    values, own = K(list(range(16))), Domain(K, 16)
    assert type(client.submit(lambda: values[3]).result()) is np.ndarray  # Dask drops the class.
    with dask.annotate(workers=[there]):
        delayed, scalars, integers = lazy(values), lazy(list(values)), lazy(np.arange(16))
    scattered = client.scatter(values)
    sources = [
        scattered,
        dask.delayed(scattered),
        client.submit(lambda: values, workers=[there]),
        delayed,
        scalars,
        dask.array.from_delayed(delayed, (16,), dtype=values.dtype),
        dask.array.from_delayed(scattered, (16,), dtype=values.dtype),
        dask.array.from_array(values, chunks=5)[::-1][::-1],
    ]
    large = Domain(F, 16)
    with dask.annotate(workers=[here]):
        assert large.evaluate(Column(large, integers)) == range(16)
        for source in sources:
            assert own.evaluate(Column(own, source)) == range(16)
            with pytest.raises(FieldMismatchError):
                Column(large, source)(5)


def test_a_sent_array_may_have_another_generator(client):
    own = Domain(GF(17), 4)
    sent = client.scatter(galois.GF(17, primitive_element=5)([1, 2, 3, 4]))
    assert own.evaluate(Column(own, sent)) == [1, 2, 3, 4]


def test_the_option_to_fuse_tasks_changes_no_result(client):
    with dask.config.set({"optimization.fuse.delayed": True}):
        assert H.evaluate(Column(H, dask.delayed(np.arange)(32) + 1)) == range(1, 33)


def test_a_future_needs_a_client_of_its_own_cluster(client):
    with Client(client.scheduler.address, set_as_default=False) as second:
        future = second.submit(list, range(32))
        assert H.evaluate(Column(H, future)) == range(32)
        named = "needs a future of the client <Client: '" + client.scheduler.address
        for source in future, dask.delayed(sum)([future], []), second.persist(lazy([0] * 32)):
            with dask.config.set(scheduler="threads"), pytest.raises(ValueError, match=named):
                Column(H, source)(5)
    with pytest.raises(ValueError, match=f"{second.id}, which is closed"):
        Column(H, future)(5)


@pytest.mark.slow
def test_a_future_of_another_cluster(client):
    a = Column(H, client.submit(list, range(32)))
    with local_client(1, processes=False) as other:
        both = f"{client.scheduler.address}.*current scheduler is.*{other.scheduler.address}"
        with pytest.raises(ValueError, match=both):
            a(1)
        with client.as_current():
            assert a(1) == 0


def test_a_call_does_not_wait_for_a_worker_whose_gil_is_held(client, tmp_path):
    def hold():
        # A function of a PyDLL keeps the GIL. This one returns when the pipe is written to.
        pipe = os.open(tmp_path / "pipe", os.O_RDWR)
        Event("holding").set()
        request = (ctypes.c_int * 2)(pipe, select.POLLIN)
        return ctypes.PyDLL(None).poll(request, 1, 15_000)

    os.mkfifo(tmp_path / "pipe")
    holder = client.submit(hold, workers=[min(client.nthreads())])
    Event("holding").wait()
    with (
        open(tmp_path / "pipe", "r+b", buffering=0) as pipe,
        Client(client.scheduler.address, set_as_default=False) as fresh,
        fresh.as_current(),
    ):
        assert H.evaluate(Column(H, lazy([3] * 32)) ** 2) == [9] * 32
        # This job has several batches, and its columns are loaded by tasks of their own.
        columns = [Column(H, lazy(Vector.zeros(F, 32)) + i) for i in range(30)]
        gates = {i: a * b - i * (i + 1) for i, (a, b) in enumerate(pairwise(columns))}
        assert failing_rows(gates, H) == {}
        pipe.write(b"go")
        assert holder.result() == 1  # It would be 0 if its time had run out.


def test_futures_and_the_share_of_a_worker(client):
    before, values = zkpoly.get_threads(), Vector.random(F, 32, seed=1)
    a, square = (Column(H, client.submit(lambda k: values**k, k)) for k in (1, 2))
    expected = vanishing_quotient(Column(H, values) ** 2 - Column(H, values**2), H)
    assert vanishing_quotient(a * a - square, H) == expected
    kept = Column(H, client.persist(lazy(values**2)))
    assert vanishing_quotient(a * a - kept, H) == expected
    assert set(client.run(zkpoly.get_threads).values()) == {max(before // 2, 1)}
    assert zkpoly.get_threads() == before


@pytest.mark.slow
def test_a_worker_dies_in_mid_run(client, tmp_path):
    promised = []

    def load(value, is_fatal):
        if is_fatal and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return value

    def promise(value):
        promised.append(dask.delayed(load)(lazy(value), len(promised) == 20))
        return promised[-1]

    expected = vanishing_quotient(circuit(H, lambda v: v), H, challenge=7)
    assert vanishing_quotient(circuit(H, promise), H, challenge=7) == expected
    assert (tmp_path / "died").exists()
    client.wait_for_workers(2, timeout=60)


def test_each_column_is_loaded_once_and_never_by_the_client(client, tmp_path):
    def load(number, *_):
        with open(tmp_path / "loads", "a") as file:
            print(number, os.getpid(), file=file)
        return Vector.random(zkpoly.GF(BN), 32)

    handles = [dask.delayed(load)(number) for number in range(30)]
    handles += dask.delayed(load)(30, handles[4]), dask.delayed(load)(31, client.submit(int))
    columns = [Column(H, handle) for handle in handles]
    assert len(failing_rows(dict(enumerate(a * b for a, b in pairwise(columns))), H)) == 31
    numbers, processes = np.loadtxt(tmp_path / "loads", int).T.tolist()
    assert sorted(numbers) == list(range(32)) and os.getpid() not in processes


def test_a_constraint_that_fits_no_worker_fails_before_any_task(client):
    tall = Domain(F, 2**21)
    a, *others = (Column(tall, dask.delayed(pytest.fail)(str(i))) for i in range(6))
    wide = a * others[0] * others[1] * others[2] * others[3] * others[4]
    with get_task_stream(client) as stream, pytest.raises(MemoryError) as caught:
        vanishing_quotient({"small": a * a, "wide": wide}, tall, challenge=2)
    assert caught.match("'wide' cannot fit any worker.*6 columns.*has 1,024 MiB")
    assert stream.data == []


def test_a_deep_expression_travels():
    values = Vector.random(F, 32, seed=1)
    a = e = Column(H, lazy(values))
    expected = values
    for i in range(1500):
        e, expected = e * a + i, expected * values + i
    assert H.evaluate(e) == expected


def test_selectors_on_different_rows_name_their_constraint(scheduler):
    a = Column(H, lazy([*range(30), 0, 0]))
    named = {i: Column.lagrange(H, i) * (a - i) for i in range(32)}
    assert failing_rows(named, H) == {30: [30], 31: [31]}


def test_a_task_lets_go_of_its_columns_without_the_garbage_collector():
    arrays = []

    def load(seed):
        vector = Vector.random(F, 32, seed=seed)
        arrays.append(weakref.ref(unwrap(vector)[1]))
        return vector

    total = sum(Column(H, dask.delayed(load)(seed)) for seed in range(60))
    gc.disable()
    try:
        with dask.config.set(scheduler="synchronous"):
            H.evaluate(total)
        assert len(arrays) == 60 and sum(array() is not None for array in arrays) <= 2
    finally:
        gc.enable()


def test_a_sum_under_a_selector_is_split():
    selector, *columns = (Column(H, lazy(i)) for i in range(101))
    widths = widths_of(H, [selector * sum(columns).rotate(1)], most=8)
    assert max(widths) <= 8 and sum(widths) <= 120


def test_a_vector_has_a_size_and_is_sent_from_its_own_memory():
    v = Vector.random(F, 2**16)
    assert 2**21 <= sizeof(v) < 2**21 + 200
    small, large = sorted(map(memoryview, serialize(v)[1]), key=lambda frame: frame.nbytes)
    assert small.nbytes < 500 and np.shares_memory(np.asarray(large), unwrap(v)[1])


def test_dask_is_not_imported():
    code = """
import sys, zkpoly as z
H = z.Domain(z.BN254, 2)
a = z.Column(H, [0, 1])
z.vanishing_quotient(a * a - a, H), a(3)
assert not {"dask", "distributed", "zkpoly._cluster"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)
